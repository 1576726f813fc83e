//! Finding a schema by the name inside its file.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use express_parser::{Sources, ast::Declaration, parse};
use express_schemas::{GEOMETRY, GEOMETRY_FILE, GEOMETRY_NAME, Likeness, Lookup, PATH_VARIABLE, likeness};
use tempfile::TempDir;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (file, schema) in files {
        fs::write(folder.path().join(file), format!("(* SCHEMA IFC4; *) SCHEMA {schema}; END_SCHEMA;")).unwrap();
    }
    folder
}

fn lookup(folders: &[&TempDir]) -> Lookup {
    Lookup::in_folders(folders.iter().map(|it| it.path().to_owned()))
}

#[test]
fn names_are_compared_by_version() {
    use Likeness::*;
    for (a, b, expected) in [
        ("Ifc4", "IFC4", Same),
        (" s { 1 2 3 }", "S", Same),
        ("IFC2X3_FINAL", "IFC2X3", Near),
        ("IFC4X3", "IFC4X3_ADD2", Near),
        ("IFC4_ADD2_TC1", "IFC4", Near),
        ("AUTOMOTIVE_DESIGN_CC2", "automotive_design", Near),
        ("IFC4X3", "IFC4", Different),
        ("IFC4_3", "IFC4", Different),
        ("IFC2X2_FINAL", "IFC2X3", Different),
        ("PERSON_ADDRESS", "PERSON", Different),
    ] {
        assert_eq!(likeness(a, b), expected, "{a} and {b}");
    }
}

#[test]
fn the_name_inside_counts_and_not_that_of_the_file() {
    let here = folder(&[("IFC4.exp", "other"), ("download.txt", "Ifc4")]);
    let found = lookup(&[&here]).find("IFC4").unwrap();
    assert_eq!((found.name.as_str(), found.is_near), ("Ifc4", false));
    assert_eq!(found.bytes, fs::read(here.path().join("download.txt")).unwrap());
}

#[test]
fn the_first_folder_and_then_the_first_file_wins() {
    let (first, second) = (folder(&[("c.exp", "s"), ("b.exp", "s")]), folder(&[("a.exp", "s")]));
    assert_eq!(lookup(&[&first, &second]).find("s").unwrap().path, Some(first.path().join("b.exp")));
}

#[test]
fn an_exact_match_anywhere_beats_a_near_one() {
    let near = folder(&[("a.exp", "IFC4X3_RC4"), ("b.exp", "IFC4X3_ADD2"), ("c.exp", "IFC4X3_ADD1")]);
    let found = lookup(&[&near]).find("IFC4X3").unwrap();
    assert_eq!((found.name.as_str(), found.is_near), ("IFC4X3_ADD2", true));
    let exact = folder(&[("a.exp", "IFC4X3")]);
    assert!(!lookup(&[&near, &exact]).find("IFC4X3").unwrap().is_near);
}

#[test]
fn the_embedded_schema_comes_last() {
    assert_eq!(lookup(&[]).find("ifc_geometry").unwrap().bytes, GEOMETRY.as_bytes());
    let own = folder(&[("mine.exp", GEOMETRY_NAME)]);
    assert!(lookup(&[&own]).find(GEOMETRY_NAME).unwrap().path.is_some());
}

#[test]
fn the_error_says_what_to_download_and_where_to_put_it() {
    let here = folder(&[("a.exp", "IFC4")]);
    let message = |name| lookup(&[&here]).find(name).unwrap_err().to_string();
    assert!(message("IFC4X3").contains("/IFC/RELEASE/IFC4_3/HTML/IFC4X3_ADD2.exp"));
    assert!(message("IFC4X3").contains(here.path().to_str().unwrap()));
    assert!(message("CONFIG_CONTROL_DESIGN").contains("from its publisher"));
    assert!(!message("\u{1B}[2J").contains('\u{1B}'));
}

#[test]
fn the_environment_comes_before_the_enclosing_checkout() {
    // A test may not change its own environment, so this one runs itself again in another.
    if env::var_os(PATH_VARIABLE).is_some_and(|it| it == "listed") {
        let lookup = Lookup::from_env(None);
        let checkout = env::current_dir().unwrap().parent().unwrap().join("official");
        assert_eq!(lookup.folders()[..2], [Path::new("listed"), &checkout]);
        assert!(lookup.folders()[2].ends_with("express-gen/schemas"));
        assert_eq!(Lookup::from_env(Some(Path::new("given"))).folders()[1], Path::new("given/schemas/official"));
        return;
    }
    let checkout = TempDir::new().unwrap();
    let inside = checkout.path().join("schemas/official");
    fs::create_dir_all(&inside).unwrap();
    let mut again = Command::new(env::current_exe().unwrap());
    let output = again.arg("the_environment").env(PATH_VARIABLE, "listed").current_dir(inside).output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"), "{output:?}");
}

#[test]
fn the_geometry_schema_parses_and_is_documented() {
    let parsed = parse(&mut Sources::new(), GEOMETRY_FILE, GEOMETRY.as_bytes());
    assert_eq!(parsed.diagnostics, []);
    assert_eq!(parsed.schemas[0].name.name, GEOMETRY_NAME);
    for declaration in &parsed.schemas[0].declarations {
        let remarks = match declaration {
            Declaration::Type(it) => &it.remarks,
            Declaration::Entity(it) => &it.remarks,
            Declaration::Function(it) => &it.remarks,
            other => panic!("unexpected {other:?}"),
        };
        assert_eq!(remarks.leading.len(), 1, "{}", declaration.name().name);
    }
}
