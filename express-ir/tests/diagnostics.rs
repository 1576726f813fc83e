//! A golden file for each diagnostic. `UPDATE_GOLDEN=1` rewrites them.
//!
//! A case is named after its code. The `.txt` ones are pages, laid over `BASE`.

mod common;
use common::*;
use express_ir::*;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const BASE: &str = "SCHEMA base; ENTITY curve; END_ENTITY; END_SCHEMA;";

const DIRECTIVES: &str = "ENTITY e; WHERE
  a : size > 0; -- @warnign
  b : size > 1; -- @warning It is small.
  c : size > 2; -- @warning
  d : size > 3; -- @author unknown
END_ENTITY;";

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn in_crate(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[test]
fn diagnostics_match_their_golden_files() {
    let cases = files(&in_crate("tests/diagnostics"));
    for path in cases.iter().filter(|it| it.extension().unwrap() != "stderr") {
        let case = path.file_stem().unwrap().to_str().unwrap();
        let options = Options {
            inputs: vec![text(path.file_name().unwrap().to_str().unwrap(), &fs::read_to_string(path).unwrap())],
            default_base: (case != "no-schema").then(|| text("base.exp", BASE)),
            bindings: (case == "unknown-binding")
                .then(|| ("lenght_of".to_owned(), String::new()))
                .into_iter()
                .collect(),
            include_dirs: Vec::from_iter((case == "ambiguous-schema").then(|| "tests/included".into())),
            additions: match case {
                "not-a-rule" => vec![text("rules.exp", "ENTITY e; END_ENTITY;")],
                "left-out" => vec![text("rules.exp", "ENTITY e; WHERE\n  -- @not-in S\n  a : mass > 0;\nEND_ENTITY;")],
                "unknown-directive" => vec![text("rules.exp", DIRECTIVES)],
                "stray-code" => {
                    vec![text("rules.exp", "RULE r FOR (e); WHERE a : SIZEOF(e) > 0; END_RULE;\n  b : FALSE;")]
                }
                _ => Vec::new(),
            },
            lenient: case == "lenient",
            deny_warnings: case == "deny-warnings",
            lints: in_crate(&format!("src/lint/{}.rs", case.replace('-', "_"))).exists(),
            deny_lints: case == "deny-lints",
            ..Options::default()
        };
        let compilation = compile(&options).unwrap();
        if options.lints && options.additions.is_empty() {
            assert_only_marked_lines_have_the_lint(&compilation, case, &fs::read_to_string(path).unwrap());
        }
        let mut rendered = compilation.render(false);
        if !options.include_dirs.is_empty() {
            // A path of Windows is quoted with doubled backslashes.
            rendered = rendered.replace(r"\\", "/");
        }
        let golden = path.with_extension("stderr");
        if std::env::var_os("UPDATE_GOLDEN").is_some() {
            fs::write(&golden, &rendered).unwrap();
        }
        assert_eq!(rendered, fs::read_to_string(golden).unwrap().replace("\r\n", "\n"), "{case}");
    }
}

/// The lines of a lint's case that do not end in `-- lint` are near misses.
fn assert_only_marked_lines_have_the_lint(compilation: &Compilation, case: &str, text: &str) {
    let marked = (1..).zip(text.lines()).filter(|(_, line)| line.ends_with("-- lint")).map(|(line, _)| (line, case));
    let found =
        compilation.diagnostics.iter().map(|it| (compilation.sources.location(it.span().unwrap()).line, it.code));
    assert_eq!(Vec::from_iter(found), Vec::from_iter(marked), "{}", compilation.render(false));
}

#[test]
fn every_code_has_a_golden_file_and_is_documented() {
    let mut codes = BTreeSet::new();
    for path in files(&in_crate("src")) {
        let source: String = fs::read_to_string(path).unwrap().split_whitespace().collect();
        for opening in
            ["::error(\"", "::warning(\"", "::note(\"", "cycle(\"", "code:\"", "CODE:&str=\"", "name,\"", "it,\"bad"]
        {
            let rest = source.match_indices(opening).map(|(at, _)| source[at..].split('"').nth(1).unwrap());
            codes.extend(rest.map(str::to_owned));
        }
    }
    assert!(codes.len() > 30);
    let manual = fs::read_to_string(in_crate("../docs/diagnostics.md")).unwrap();
    for code in codes {
        assert!(manual.contains(&format!("| `{code}` |")), "{code} is not documented");
        let golden = fs::read_to_string(in_crate(&format!("tests/diagnostics/{code}.stderr"))).expect(&code);
        assert!(golden.contains(&format!("[{code}]")), "{code}");
    }
}
