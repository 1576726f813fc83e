//! Several schemas, `-I` folders, and pages.

mod common;
use common::*;
use express_ir::*;
use std::fs;

const LIBRARY: &str = "
SCHEMA library;
  TYPE choice = SELECT (kept, dropped); END_TYPE;
  ENTITY top SUPERTYPE OF (ONEOF (kept, dropped) ANDOR (part AND dropped_too)); pick : choice; END_ENTITY;
  ENTITY kept SUBTYPE OF (top); with_part : part; WHERE check(SELF); END_ENTITY;
  ENTITY part SUBTYPE OF (top); END_ENTITY;
  ENTITY dropped SUBTYPE OF (top); extra : REAL; END_ENTITY;
  ENTITY dropped_too SUBTYPE OF (top); END_ENTITY;
  FUNCTION check(t : top) : LOGICAL; RETURN (('LIBRARY.DROPPED' IN TYPEOF(t)) AND (t.extra > 0)); END_FUNCTION;
  FUNCTION unused : REAL; RETURN (1); END_FUNCTION;
  RULE comes FOR (kept, top); WHERE TRUE; END_RULE;
  RULE stays FOR (kept, dropped); WHERE TRUE; END_RULE;
END_SCHEMA;";

#[test]
fn only_what_is_needed_is_interfaced_implicitly() {
    let options = options(&format!("{LIBRARY} SCHEMA app; USE FROM library (kept AS mine); END_SCHEMA;"));
    assert!(codes(&options).is_empty());
    let schema = schema_from(&options);
    assert_eq!(schema.name, "app");
    assert_eq!(entity_names(&schema), ["mine", "part", "top"]);
    assert_eq!(entity(&schema, "mine").declaration.schema, "library");
    assert_eq!(join(schema.rules.values().map(|it| it.declaration.name.clone())), "comes");
    assert_eq!(schema.functions.len(), 1);
    assert_eq!(body(&schema, "check"), ["return(And(IsA<>(t), Greater(?, 0)))"]);
    let [mine, part] = [0, 1].map(Id::new);
    assert!(
        matches!(&defined(&schema, "choice").underlying, Underlying::Select(it) if it.members == [Named::Entity(mine)])
    );
    let never_part = Subtypes::OneOf(vec![Subtypes::Entity(part); 2]);
    assert_eq!(
        entity(&schema, "top").constraints[0].expression,
        Some(Subtypes::AndOr(vec![Subtypes::Entity(mine), never_part]))
    );
}

#[test]
fn use_is_passed_on_and_reference_is_not() {
    let source = |kind: &str| {
        options(&format!(
            "SCHEMA c; USE FROM b; ENTITY z; it : renamed; END_ENTITY; END_SCHEMA;
            SCHEMA b; {kind} FROM a (x AS renamed); END_SCHEMA;
            SCHEMA a; ENTITY x; END_ENTITY; END_SCHEMA;"
        ))
    };
    assert_eq!(entity_names(&schema_from(&source("USE"))), ["renamed", "z"]);
    assert_eq!(codes(&source("REFERENCE")), ["undefined-name"]);
}

#[test]
fn cycles_and_unrelated_roots_are_merged() {
    let schema = schema_from(&options(
        "SCHEMA a; USE FROM b; ENTITY x; it : y; END_ENTITY; END_SCHEMA;
        SCHEMA b; USE FROM a; ENTITY y; it : x; END_ENTITY; END_SCHEMA;
        SCHEMA c; ENTITY z; END_ENTITY; END_SCHEMA;",
    ));
    assert_eq!((schema.name.as_str(), entity_names(&schema)), ("a", vec!["x", "y", "z"]));
}

#[test]
fn folders_are_searched_by_the_name_inside_a_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("library.exp"), "SCHEMA decoy; not even EXPRESS").unwrap();
    fs::write(folder.path().join("other.exp"), LIBRARY).unwrap();
    let include_dirs = vec![folder.path().to_owned()];
    let compilation =
        compile(&Options { include_dirs, ..options("SCHEMA app; USE FROM Library; END_SCHEMA;") }).unwrap();
    assert_eq!(compilation.files_read, [folder.path().join("other.exp")]);
    assert_eq!(compilation.schema.unwrap().entities.len(), 5);
}

#[test]
fn what_cannot_be_read_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("missing");
    let file = Options { inputs: vec![Input::File(path.clone())], ..Options::default() };
    assert_eq!(compile(&file).unwrap_err().path, path);
    let include = Options { include_dirs: vec![path.clone()], ..options(LIBRARY) };
    assert_eq!(compile(&include).unwrap_err().path, path);
}

#[test]
fn pages_replace_and_add_to_the_base() {
    let base = Some(text("base.exp", &wrap("ENTITY a; old : REAL; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;")));
    let inputs = vec![
        text("one.txt", "Some prose.\n\nENTITY a;\n  new : c;\nEND_ENTITY;\n"),
        text("two.txt", "More prose.\n\nENTITY c;\nWHERE\n  wr1 : elsewhere(SELF);\nEND_ENTITY;\n"),
    ];
    let by_default = Options { inputs, default_base: base.clone(), ..Options::default() };
    assert_eq!(codes(&by_default), ["default-base", "undefined-function"]);
    let chosen = Options { base, ..by_default };
    assert_eq!(codes(&chosen), ["undefined-function"]);
    let schema = schema_from(&chosen);
    assert_eq!(entity(&schema, "b").slots[0].name, "new");
    let elsewhere = function(&schema, "elsewhere");
    assert!(matches!((&elsewhere.code.body, &elsewhere.result), (Body::Missing(_), Some(Type::Logical))));
}
