//! Statements, conversions, nested declarations, and what becomes of faulty bodies.

mod common;
use common::*;
use express_ir::*;

#[test]
fn values_are_converted_to_declared_types() {
    let schema = schema(
        "TYPE distance = REAL; END_TYPE;
        FUNCTION f(b : BAG OF distance; d : distance) : SET OF distance;
          LOCAL grid : ARRAY [0:1] OF LIST OF distance := [[1], [d]]; same : BAG OF distance := b; END_LOCAL;
          RETURN (b);
        END_FUNCTION;",
    );
    let expected = ["let grid = Array<0>([List([distance(1.0)]), List([d])])", "let same = b", "return(Set(b))"];
    assert_eq!(body(&schema, "f"), expected);
}

#[test]
fn array_bounds_are_evaluated_on_entry() {
    let schema = schema(
        "FUNCTION f(low : INTEGER; a : ARRAY [low:9] OF REAL) : ARRAY [low:9] OF REAL;
          LOCAL b : ARRAY [0:2] OF REAL; END_LOCAL;
          low := 0; b[0] := a[1];
          RETURN (b);
        END_FUNCTION;",
    );
    let expected = [
        "let a_start = low",
        "let a = Array<a_start>(a)",
        "let result_start = low",
        "let b = Array<0>([? : 3])",
        "low := 0",
        "b[0] := a[1]",
        "return(Array<result_start>(b))",
    ];
    assert_eq!(body(&schema, "f"), expected);
}

#[test]
fn a_comma_for_a_colon_is_mended_only_where_it_is_evident() {
    let schema = schema(
        "FUNCTION f(l : LIST OF GENERIC : t; k : LIST OF INTEGER; n : INTEGER) : BOOLEAN;
          LOCAL
            a : ARRAY [1:n] OF GENERIC : t := [l[1], n];
            b : ARRAY [1:n] OF INTEGER := [k[1], n];
            c : ARRAY [1:2] OF GENERIC := [l[1], n];
          END_LOCAL;
          RETURN (?);
        END_FUNCTION;",
    );
    let expected = ["let a = Array<1>([l[1] : n])", "let b = Array<1>([k[1], n])", "let c = Array<1>([l[1], n])"];
    assert_eq!(body(&schema, "f")[..3], expected);
}

#[test]
fn a_collection_grows_in_place_unless_the_addends_mention_it() {
    let schema = schema(
        "PROCEDURE p(v : SET OF INTEGER; w : BAG OF INTEGER); v := v + 1 + w; v := v + SIZEOF(v); v := 1 + v; END_PROCEDURE;",
    );
    assert_eq!(body(&schema, "p"), ["v += (1, w)", "v := Add(v, Sizeof(v))", "v := Add(1, v)"]);
}

#[test]
fn an_alias_keeps_the_index_that_it_began_with() {
    let schema = schema(
        "ENTITY point; x : REAL; END_ENTITY;
        PROCEDURE p(VAR all : LIST OF point; i : INTEGER);
          ALIAS it FOR all[i]; i := 2; it.x := it.x * 2; END_ALIAS;
        END_PROCEDURE;",
    );
    let last = "all[it_index].point:x := Multiply(all[it_index].point:x, 2)";
    assert_eq!(body(&schema, "p"), ["let it_index = unset", "it_index := i", "i := 2", last]);
}

#[test]
fn nested_declarations_are_lifted_with_what_they_capture() {
    let schema = schema(
        "FUNCTION outer(n : INTEGER) : INTEGER;
          FUNCTION inner(k : INTEGER) : INTEGER; RETURN (k + twice); END_FUNCTION;
          PROCEDURE bump; total := total + inner(1); END_PROCEDURE;
          CONSTANT twice : INTEGER := once * 2; once : INTEGER := n; steady : LIST OF INTEGER := [1]; END_CONSTANT;
          LOCAL total : INTEGER := 0; END_LOCAL;
          bump;
          RETURN (total + steady[1]);
        END_FUNCTION;",
    );
    let outer = [
        "let once = n",
        "let twice = Multiply(once, 2)",
        "let total = 0",
        "bump(&total, twice)",
        "return(Add(total, steady[1]))",
    ];
    assert_eq!(body(&schema, "outer"), outer);
    assert_eq!(body(&schema, "bump"), ["total := Add(total, inner(1, total, twice))"]);
    assert_eq!(function(&schema, "inner").parameters.len(), 3);
    assert_eq!(schema.constants.len(), 1);
}

#[test]
fn an_entity_name_is_a_population_in_a_rule_and_its_functions() {
    let schema = schema(
        "ENTITY e; END_ENTITY;
        RULE r FOR (e);
          FUNCTION count : INTEGER; RETURN (SIZEOF(e)); END_FUNCTION;
        WHERE count < 2; END_RULE;",
    );
    assert_eq!(body(&schema, "count"), ["return(Sizeof(all(e)))"]);
    assert_eq!(schema.rules[Id::new(0)].code.body.clauses[0].declaration.name, "WR1");
}

#[test]
fn a_rule_has_the_warnings_of_the_functions_that_it_reaches() {
    let schema = schema(
        "ENTITY e; WHERE a : f(SELF); b : TRUE; END_ENTITY;
        FUNCTION f(x : e) : LOGICAL; RETURN (g(x)); END_FUNCTION;
        FUNCTION g(x : e) : LOGICAL; RETURN (('S.NOPE' IN TYPEOF(x)) OR f(x)); END_FUNCTION;",
    );
    let rules = &entity(&schema, "e").rules;
    assert_eq!(rules[0].notes, ["'S.NOPE' names no type, so it never matches"]);
    assert!(rules[1].notes.is_empty());
}

#[test]
fn lenient_gives_up_only_the_faulty_bodies() {
    let source = wrap(
        "CONSTANT a : INTEGER := b; b : INTEGER := a; END_CONSTANT;
        ENTITY e; DERIVE d : REAL := nope; WHERE bad : nope; good : d > 0; END_ENTITY;
        FUNCTION f(x : REAL) : REAL; LOCAL y : nope; END_LOCAL; RETURN (x); END_FUNCTION;
        RULE r FOR (e); WHERE bad : nope; good : TRUE; END_RULE;",
    );
    assert!(compile(&options(&source)).unwrap().schema.is_none());
    let schema = schema_from(&Options { lenient: true, ..options(&source) });
    let fails = |expr: &Expr| matches!(&expr.kind, ExprKind::Unevaluable(reason) if !reason.is_empty());
    let e = entity(&schema, "e");
    assert!(matches!(&e.attributes[0].kind, AttributeKind::Derived(code) if fails(&code.body)));
    assert_eq!(e.rules.iter().map(|it| fails(&it.code.body)).collect::<Vec<_>>(), [true, false]);
    let clauses = &schema.rules[Id::new(0)].code.body.clauses;
    assert_eq!(clauses.iter().map(|it| fails(&it.condition)).collect::<Vec<_>>(), [true, false]);
    assert!(matches!(function(&schema, "f").code.body, Body::Missing(_)));
    assert!(schema.constants.values().all(|it| fails(&it.code.body)));
}

#[test]
fn lenient_does_not_excuse_structure() {
    let options = Options { lenient: true, ..options(&wrap("ENTITY e; x : nope; END_ENTITY;")) };
    assert!(compile(&options).unwrap().schema.is_none());
}

#[test]
fn bindings_supply_and_replace_functions() {
    let source = wrap(
        "TYPE count = INTEGER; END_TYPE;
        ENTITY e; DERIVE n : count := Absent(SELF, 1); m : count := Absent(SELF, 'a'); END_ENTITY;
        FUNCTION present : REAL; RETURN (nope); END_FUNCTION;",
    );
    let bindings = [("ABSENT", "one"), ("present", "two")].map(|(name, text)| (name.to_owned(), text.to_owned()));
    let schema = schema_from(&Options { bindings: bindings.into(), ..options(&source) });
    let absent = function(&schema, "Absent");
    assert_eq!(join(absent.code.variables.values().map(|it| type_name(&schema, &it.ty))), "e, Generic");
    assert_eq!(type_name(&schema, absent.result.as_ref().unwrap()), "count");
    assert!(matches!(&absent.code.body, Body::Bound(text) if text == "one"));
    assert!(matches!(&function(&schema, "present").code.body, Body::Bound(text) if text == "two"));
}
