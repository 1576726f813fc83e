//! The public calls that load schemas at run time.

use std::{fs, ptr};

use express_interpreter::{LoadError, find_schema, load_schema, open, open_strict};

#[test]
fn a_file_is_loaded_once_until_it_changes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.exp");
    fs::write(&path, "SCHEMA a; ENTITY b; END_ENTITY; END_SCHEMA;").unwrap();
    let first = load_schema(&path).unwrap();
    assert!(first.has("b") && ptr::eq(first, load_schema(folder.path().join("./a.exp")).unwrap()));

    fs::write(&path, "SCHEMA a; ENTITY b; c : missing; END_ENTITY; END_SCHEMA;").unwrap();
    let error = load_schema(&path).unwrap_err().to_string();
    assert!(error.contains("a.exp cannot be loaded") && error.contains("missing"), "{error}");
    assert!(matches!(load_schema(folder.path().join("none.exp")), Err(LoadError::Schema { .. })));
}

#[test]
fn models_share_the_schema_that_they_name() {
    let folder = tempfile::tempdir().unwrap();
    let (path, text) = (folder.path().join("a.ifc"), fs::read_to_string("../examples/surfaces.ifc").unwrap());
    fs::write(&path, &text[..2000]).unwrap();
    let schemas = [open(&path), open_strict("../examples/surfaces.ifc")].map(|model| model.unwrap().schema());
    assert!(schemas.iter().all(|&schema| ptr::eq(schema, find_schema("ifc_geometry").unwrap())));
    assert!(open_strict(&path).unwrap_err().to_string().contains("truncated"));

    fs::write(&path, text.replace("'IFC_GEOMETRY'", "'NOWHERE'")).unwrap();
    assert!(matches!(open(&path), Err(LoadError::NotFound { name, .. }) if name == "NOWHERE"));
}
