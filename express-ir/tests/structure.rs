//! Inheritance, redeclarations, constraints and constructed types.

mod common;
use common::*;
use express_ir::*;

fn slots(schema: &Schema, name: &str) -> String {
    let slot = |it: &Slot| {
        let marks = if it.derived {
            "*"
        } else if it.optional {
            "?"
        } else {
            ""
        };
        format!("{}{marks}: {}", it.name, type_name(schema, &it.ty))
    };
    join(entity(schema, name).slots.iter().map(slot))
}

#[test]
fn a_diamond_has_each_attribute_once_with_the_redeclarations_of_both_sides() {
    let schema = schema(
        "ENTITY top; a : OPTIONAL NUMBER; b : OPTIONAL top; c : REAL; END_ENTITY;
        ENTITY left SUBTYPE OF (top); SELF\\top.a RENAMED count : INTEGER; SELF\\top.b : OPTIONAL bottom; l : REAL; END_ENTITY;
        ENTITY right SUBTYPE OF (top); SELF\\top.b : OPTIONAL right; r : REAL; DERIVE SELF\\top.c : REAL := 1; END_ENTITY;
        ENTITY bottom SUBTYPE OF (left, right); l : STRING; WHERE count > 0; END_ENTITY;",
    );
    assert_eq!(slots(&schema, "top"), "a?: Number, b?: top, c: Real");
    assert_eq!(slots(&schema, "bottom"), "count: Integer, b?: bottom, c*: Real, l: Real, r: Real, l: String");
    let lineage = entity(&schema, "bottom").lineage.iter();
    assert_eq!(join(lineage.map(|id| schema.entities[*id].declaration.name.clone())), "top, left, right, bottom");
}

#[test]
fn extensions_reach_their_bases_but_not_each_other() {
    let schema = schema(
        "TYPE base = EXTENSIBLE ENUMERATION OF (a); END_TYPE;
        TYPE one = ENUMERATION BASED_ON base WITH (b); END_TYPE;
        TYPE two = ENUMERATION BASED_ON base WITH (c, b); END_TYPE;",
    );
    let items = |name| match &defined(&schema, name).underlying {
        Underlying::Enumeration(items) => items.join(" "),
        other => panic!("{other:?}"),
    };
    assert_eq!(["base", "one", "two"].map(items), ["a b c", "a b", "a c b"]);
}

#[test]
fn selects_are_flattened_through_renamings_extensions_and_cycles() {
    let schema = schema(
        "ENTITY a; END_ENTITY; ENTITY b; END_ENTITY;
        TYPE inner = EXTENSIBLE SELECT (a, outer); END_TYPE;
        TYPE more = SELECT BASED_ON inner WITH (b); END_TYPE;
        TYPE renamed = inner; END_TYPE;
        TYPE tree = LIST OF outer; END_TYPE;
        TYPE outer = SELECT (renamed, tree, a); END_TYPE;",
    );
    let Underlying::Select(select) = &defined(&schema, "outer").underlying else { panic!() };
    assert_eq!(join(select.members.iter().map(|it| schema.declaration(*it).name.clone())), "a, b, tree");
}

#[test]
fn a_subtype_constraint_joins_its_entity() {
    let schema = schema(
        "ENTITY a SUBTYPE OF (top); END_ENTITY; ENTITY b SUBTYPE OF (top); END_ENTITY; ENTITY top; END_ENTITY;
        SUBTYPE_CONSTRAINT c FOR top; ABSTRACT SUPERTYPE; TOTAL_OVER (a, b); ONEOF (a, b); END_SUBTYPE_CONSTRAINT;",
    );
    let both = [Id::new(0), Id::new(1)];
    let expression = Some(Subtypes::OneOf(both.map(Subtypes::Entity).into()));
    let top = entity(&schema, "top");
    assert!(top.is_abstract);
    assert_eq!(
        top.constraints,
        [SubtypeConstraint { name: Some("c".to_owned()), expression, total_over: both.into() }]
    );
}

#[test]
fn bounds_are_constant_or_computed() {
    let schema = schema(
        "CONSTANT low : INTEGER := -1; END_CONSTANT;
        ENTITY e; n : INTEGER; a : ARRAY [low * 2 : n] OF REAL; WHERE EXISTS(a); END_ENTITY;",
    );
    let e = entity(&schema, "e");
    let Type::Aggregate(array) = &e.slots[1].ty else { panic!() };
    assert!(matches!((&array.lower, &array.upper), (Bound::Constant(-2), Bound::Computed(_))));
    assert!(!format!("{:?}", e.rules).contains("Computed"));
}

#[test]
fn the_order_of_the_text_does_not_matter() {
    let mut declarations =
        ["ENTITY b; x : t; END_ENTITY;", "TYPE t = SELECT (A, b); END_TYPE;", "ENTITY A SUBTYPE OF (b); END_ENTITY;"];
    let forward = format!("{:?}", schema(&declarations.join("\n")));
    declarations.reverse();
    assert_eq!(forward, format!("{:?}", schema(&declarations.join("\n"))));
}

#[test]
fn declarations_keep_their_text_and_remarks() {
    let schema = schema("  (* A thing. *)\r\n  ENTITY e;\r\n    x : REAL;\r\n  END_ENTITY;");
    let declaration = &entity(&schema, "e").declaration;
    assert_eq!(declaration.source, "ENTITY e;\n  x : REAL;\nEND_ENTITY;");
    assert_eq!(declaration.remark, "A thing.");
}
