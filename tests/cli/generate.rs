use std::collections::HashSet;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Folder, in_repository, run};

#[test]
fn the_same_rust_goes_to_standard_output_or_a_file() {
    let folder = Folder::new();
    let printed = folder.run("rings.exp", 0).prints("pub struct Ring {");
    let written = folder.run("rings.exp -o new/rings.rs", 0);
    assert_eq!([printed.err, written.out, written.err], [""; 3]);
    assert_eq!(folder.read("new/rings.rs"), printed.out);
}

#[test]
fn output_depends_on_neither_the_path_nor_the_order_of_declarations() {
    let folder = Folder::new();
    let chain = "ENTITY chain;\n  links : LIST [2:?] OF ring;\nEND_ENTITY;\n";
    folder.derive("a/b.exp", "rings.exp", chain, "").derive(
        "a/b.exp",
        "a/b.exp",
        "TYPE span",
        &format!("{chain}TYPE span"),
    );
    assert_eq!(folder.run("a/b.exp", 0).out, folder.run("rings.exp", 0).out);
}

#[test]
fn unchanged_output_is_not_rewritten() {
    let folder = Folder::new();
    let generate = || folder.run("rings.exp -o rings.rs", 0);
    generate();
    assert!(!folder.is_written_by("rings.rs", generate));
    folder.derive("rings.exp", "rings.exp", "[2:?]", "[3:?]");
    assert!(folder.is_written_by("rings.rs", generate));
}

#[test]
fn verify_finds_missing_and_stale_output_and_writes_nothing() {
    let folder = Folder::new();
    let verify = |status| folder.run("rings.exp -o rings.rs --verify", status);
    verify(1).tells("\"rings.rs\" is not up to date");
    assert!(!folder.path("rings.rs").exists());
    folder.run("rings.exp -o rings.rs", 0);
    verify(0);
    folder.derive("rings.rs", "rings.rs", "\n", "\r\n");
    verify(0);
    folder.derive("rings.exp", "rings.exp", "[2:?]", "[3:?]");
    assert!(!folder.is_written_by("rings.rs", || verify(1)));
}

#[test]
fn a_small_change_to_a_schema_is_a_small_change_to_the_rust() {
    let folder = Folder::new();
    folder.write("old.exp", express_schemas::GEOMETRY);
    // Its name sorts first, so every other declaration's number changes.
    folder.derive("new.exp", "old.exp", "END_SCHEMA;", "ENTITY Aaa; size : REAL; END_ENTITY;\nEND_SCHEMA;");
    let [old, new] = ["old.exp", "new.exp"].map(|name| folder.run(name, 0).out);
    let [old, new] = [&old, &new].map(|rust| rust.lines().collect::<HashSet<_>>());
    let changed: Vec<_> = old.symmetric_difference(&new).collect();
    assert!((1..60).contains(&changed.len()), "{changed:#?}");
}

#[test]
fn a_bad_schema_is_located_and_leaves_earlier_output() {
    let folder = Folder::new();
    folder.derive("broken.exp", "rings.exp", "OF ring", "OF rung");
    for (target, file) in [("-o rings.rs", "rings.rs"), ("--crate out", "out/src/bindings.rs")] {
        folder.run(&format!("rings.exp {target}"), 0);
        let fail = || folder.run(&format!("broken.exp {target}"), 1).tells("broken.exp:20:25").tells("OF rung;");
        assert!(!folder.is_written_by(file, fail));
    }
    assert_eq!(folder.run("broken.exp", 1).has_no_controls().out, "");
}

#[test]
fn an_input_is_never_the_output() {
    let folder = Folder::new();
    for line in ["rings.exp -o ./rings.exp", "page.md --base rings.exp -o rings.exp"] {
        assert!(!folder.is_written_by("rings.exp", || folder.run(line, 2).tells("is an input")));
    }
}

#[test]
fn a_page_is_laid_over_its_base() {
    let folder = Folder::new();
    folder
        .run("page.md --base rings.exp", 0)
        .prints("pub struct Washer {")
        .prints("pub struct Ring {")
        .tells("`widest`");
    folder.run("page.md", 1).tells("--base");
    folder.write("label.txt", "A label is text.\n\nTYPE Tag = STRING;\nEND_TYPE;\n");
    folder.run("label.txt", 0).prints("pub struct Tag(").prints("pub struct IfcPlane {").tells("note");
    folder.run("label.txt page.md --base rings.exp", 0).prints("pub struct Tag(").prints("pub struct Washer {");
}

#[test]
fn a_function_can_be_bound_to_rust() {
    let folder = Folder::new();
    assert_eq!(folder.run("page.md --base rings.exp --bind widest=crate::own", 0).prints("crate::own(").err, "");
    folder.run("page.md --base rings.exp --bind widest=1+1", 2).tells("no Rust path");
}

/// The files of the bindings in a folder, by their paths.
fn bindings_in(folder: &Path) -> BTreeMap<PathBuf, String> {
    let (mut files, mut pending) = (BTreeMap::new(), vec![folder.join("bindings.rs"), folder.join("bindings")]);
    while let Some(path) = pending.pop() {
        pending.extend(fs::read_dir(&path).into_iter().flatten().map(|entry| entry.unwrap().path()));
        let text = fs::read_to_string(&path).map(|text| text.replace('\r', ""));
        files.extend(text.map(|text| (path.strip_prefix(folder).unwrap().to_owned(), text)));
    }
    files
}

#[test]
fn the_checked_in_bindings_are_up_to_date() {
    let (folder, checked_in) = (Folder::new(), in_repository("generated/src/ifc_geometry"));
    run(folder.command("--crate out").arg(in_repository("schemas/ifc_geometry.exp")), 0);
    let fresh = bindings_in(&folder.path("out/src"));
    if std::env::var_os("UPDATE_GOLDEN").is_some() {
        let _ = fs::remove_dir_all(&checked_in);
        for (path, text) in &fresh {
            fs::create_dir_all(checked_in.join(path).parent().unwrap()).unwrap();
            fs::write(checked_in.join(path), text).unwrap();
        }
    }
    assert!(fresh.len() > 8 && fresh == bindings_in(&checked_in), "run with UPDATE_GOLDEN=1 and review the change");
}

#[test]
fn only_keeps_what_the_entities_need() {
    let folder = Folder::new();
    folder.write(
        "few.exp",
        "SCHEMA few; TYPE size = REAL; END_TYPE; TYPE unused = REAL; END_TYPE;
         ENTITY base; width : size; INVERSE holders : SET OF holder FOR held; END_ENTITY;
         ENTITY wanted SUBTYPE OF (base); END_ENTITY; ENTITY special SUBTYPE OF (wanted); END_ENTITY;
         ENTITY holder; held : base; INVERSE owners : SET OF owner FOR owned; END_ENTITY;
         ENTITY owner; owned : holder; END_ENTITY; END_SCHEMA;",
    );
    let rust = folder.run("few.exp --only WANTED", 0).out;
    let structs = rust.split("pub struct ").skip(1).filter_map(|rest| rest.split([' ', '(', '<']).next());
    assert_eq!(structs.filter(|name| !name.ends_with("Ref")).collect::<Vec<_>>(), ["Size", "Base", "Holder", "Wanted"]);
    assert!(rust.contains("fn holders(") && !rust.contains("fn owners(") && rust.contains("named(\"owner\")"));
    folder.run("few.exp --only wanted,size", 2).tells("few has no entity \"size\"");
}
