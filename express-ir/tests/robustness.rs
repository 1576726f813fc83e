//! No input makes the compiler panic or overflow the stack of a test thread.

mod common;
use common::*;
use express_ir::*;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

fn repeated(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|n| line(n, n + 1) + "\n").collect()
}

#[track_caller]
fn is_refused(declarations: &str) {
    assert_eq!(codes(&options(&wrap(declarations))), ["limit"]);
}

#[test]
fn long_chains_are_refused_once() {
    is_refused(
        &(repeated(3000, |n, next| format!("ENTITY e{n} SUBTYPE OF (e{next}); END_ENTITY;"))
            + "ENTITY e3000; END_ENTITY;"),
    );
    is_refused(&(repeated(3000, |n, next| format!("TYPE t{n} = t{next}; END_TYPE;")) + "TYPE t3000 = REAL; END_TYPE;"));
    is_refused(
        &(repeated(3000, |n, next| format!("TYPE t{n} = SELECT (t{next}); END_TYPE;"))
            + "TYPE t3000 = REAL; END_TYPE;"),
    );
    let constants = repeated(3000, |n, next| format!("c{n} : INTEGER := c{next};"));
    is_refused(&format!("CONSTANT {constants} c3000 : INTEGER := 1; END_CONSTANT;"));
    let aliases = repeated(100, |n, next| format!("ALIAS a{next} FOR a{n}[1][1][1];"));
    is_refused(&format!("PROCEDURE p(a0 : GENERIC); {aliases} ; {} END_PROCEDURE;", "END_ALIAS;".repeat(100)));
}

#[test]
fn schemas_too_large_for_the_runtime_are_refused() {
    is_refused(&repeated(30_001, |n, _| format!("ENTITY e{n}; END_ENTITY;")));
    let attributes = repeated(1000, |n, _| format!("a{n} : REAL;"));
    is_refused(&repeated(61, |n, _| format!("ENTITY e{n}; {attributes} END_ENTITY;")));
    let top = format!("ENTITY top; {} END_ENTITY;", repeated(2000, |n, _| format!("a{n} : REAL;")));
    is_refused(&(top + &repeated(1001, |n, _| format!("ENTITY e{n} SUBTYPE OF (top); END_ENTITY;"))));
}

#[test]
fn text_that_many_declarations_quote_is_limited() {
    let heads = repeated(100, |number, _| format!("FUNCTION f{number} : STRING;"));
    let tails = repeated(100, |_, _| "RETURN (''); END_FUNCTION;".to_owned());
    is_refused(&format!("{heads} (* {} *) {tails}", "x".repeat(3 << 20)));
}

#[test]
fn interfacing_and_capturing_are_limited() {
    let chain =
        repeated(2100, |n, next| format!("SCHEMA s{n}; USE FROM s{next}; ENTITY e{n}; END_ENTITY; END_SCHEMA;"));
    assert_eq!(codes(&options(&(chain + "SCHEMA s2100; END_SCHEMA;"))), ["limit"]);
    let (uses, locals) =
        (repeated(257, |n, _| format!("v{n} := 1;")), repeated(257, |n, _| format!("v{n} : INTEGER;")));
    is_refused(&format!("PROCEDURE p; PROCEDURE q; {uses} END_PROCEDURE; LOCAL {locals} END_LOCAL; q; END_PROCEDURE;"));
}

#[test]
fn folding_and_aliases_do_not_blow_up() {
    let doublings = repeated(200, |n, next| format!("c{n} : STRING := c{next} + c{next};"));
    assert_eq!(schema(&format!("CONSTANT {doublings} c200 : STRING := 'x'; END_CONSTANT;")).constants.len(), 201);
    let aliases = repeated(60, |n, next| format!("ALIAS a{next} FOR v[a{n} + a{n}];"));
    let schema = schema(&format!(
        "PROCEDURE p(v : LIST OF INTEGER; a0 : INTEGER); {aliases} a60 := 1; {} END_PROCEDURE;",
        "END_ALIAS;".repeat(60)
    ));
    assert_eq!(body(&schema, "p").len(), 121);
}

#[test]
fn the_deepest_expressions_compile() {
    let sum = " + i".repeat(500);
    let schema = schema(&format!(
        "PROCEDURE p(v : LIST OF INTEGER; i : INTEGER); v[i{sum}] := v[i{sum} : i{sum}]; END_PROCEDURE;"
    ));
    assert_eq!(schema.functions.len(), 1);
}

const SEED: &str = include_str!("seed.exp");

#[test]
fn the_seed_of_the_mutations_is_valid() {
    assert_eq!(codes(&options(SEED)), [""; 0]);
}

fn class(token: &str) -> u8 {
    match token.chars().next() {
        Some('a'..='z' | '0'..='9' | '\'' | '?') => 0,
        Some('A'..='Z') => 1,
        _ => 2,
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(10303), failure_persistence: None, ..ProptestConfig::default() })]

    /// Most mutations put one name for another, so that the text still parses.
    #[test]
    fn mutated_schemas_compile_or_have_errors(edits in prop::collection::vec((any::<Index>(), any::<Index>(), 0..12_u8), 1..5), lenient: bool) {
        let mut tokens: Vec<&str> = SEED.split_whitespace().collect();
        for (to, from, choice) in edits {
            let wanted = choice.saturating_sub(9);
            let places: Vec<usize> = (0..tokens.len()).filter(|it| class(tokens[*it]) == wanted).collect();
            tokens[*to.get(&places)] = tokens[*from.get(&places)];
        }
        let compilation = compile(&Options { lenient, ..options(&tokens.join(" ")) }).unwrap();
        prop_assert_eq!(compilation.schema.is_none(), compilation.diagnostics.iter().any(Diagnostic::is_error));
        prop_assert_eq!(compilation.render(false).is_empty(), compilation.diagnostics.is_empty());
        let placeholder = "Unevaluable(\"\")";
        let printed = format!("{:?}", compilation.schema);
        prop_assert!(!printed.contains(placeholder));
    }
}
