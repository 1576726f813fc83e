//! Each input in `diagnostics/` gives the `.stderr` beside it. `UPDATE_GOLDEN=1` rewrites those.

use std::path::Path;
use std::{env, fs};

use express_parser::{Diagnostic, Sources, Span, parse, render};

#[test]
fn diagnostics_match_their_golden_files() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/diagnostics");
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let golden = path.with_extension("stderr");
        if path == golden {
            continue;
        }
        let mut sources = Sources::new();
        let parsed = parse(&mut sources, path.file_name().unwrap().to_str().unwrap(), &fs::read(&path).unwrap());
        assert!(parsed.has_errors(), "{path:?}");
        let rendered = render(&sources, &parsed.diagnostics, false);
        if env::var_os("UPDATE_GOLDEN").is_some() {
            fs::write(&golden, &rendered).unwrap();
        }
        assert_eq!(rendered, fs::read_to_string(&golden).unwrap().replace("\r\n", "\n"), "{path:?}");
    }
}

#[test]
fn broken_declarations_are_named_and_the_rest_are_kept() {
    let text = "SCHEMA s; ENTITY a x : t; END_ENTITY; TYPE t = REAL; END_TYPE;
        CONSTANT b : t := ; c : t := 1; END_CONSTANT; FUNCTION d : t; RETURN (1); ENTITY e; END_ENTITY; END_SCHEMA;";
    let parsed = parse(&mut Sources::new(), "a.exp", text.as_bytes());
    let schema = &parsed.schemas[0];
    assert_eq!(schema.broken.iter().map(|it| &it.name).collect::<Vec<_>>(), ["a", "b", "c", "d"]);
    assert_eq!(schema.declarations.iter().map(|it| &it.name().name).collect::<Vec<_>>(), ["t", "e"]);
    assert_eq!(parsed.diagnostics.len(), 3);
}

#[test]
fn labels_may_be_in_several_files_and_colour_is_optional() {
    let mut sources = Sources::new();
    let [a, b] =
        ["a.exp", "b.exp"].map(|name| Span { file: sources.add(name, "\nTYPE t".to_owned()), start: 6, end: 7 });
    let warning = [Diagnostic::warning("twice", "declared twice").at(a, "here").with_label(b, "and here")];
    let plain = render(&sources, &warning, false);
    assert!(plain.contains("--> a.exp:2:6") && plain.contains("::: b.exp:2:6"), "{plain}");
    assert!(!plain.contains('\u{1B}') && render(&sources, &warning, true).contains('\u{1B}'));
}
