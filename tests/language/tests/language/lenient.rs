//! Bodies that have errors.

use express_language_tests::faulty;

use crate::back_ends::BackEnds;

#[test]
fn what_needs_a_faulty_body_is_neither_kept_nor_broken() {
    let models = BackEnds::of::<faulty::Schema>("schemas/faulty.exp").read("#1=THING(11);");
    let mut expected = vec!["#1 evaluation tally.in_type".to_owned(), "#1 where thing.sound".to_owned()];
    let rules = ["in_rule", "in_derived", "in_function", "in_procedure", "in_constant", "undeclared"];
    expected.extend(rules.map(|rule| format!("#1 evaluation thing.{rule}")));
    expected.extend(["#0 evaluation all_things.in_clause".to_owned(), "#0 global all_things.sound".to_owned()]);
    assert_eq!(models.summary(), expected);
    assert!(models.value(1, "double").starts_with("fails: "));
}

#[test]
fn the_errors_stop_a_strict_build() {
    let error = express_codegen::Config::new().schema("schemas/faulty.exp").generate().unwrap_err();
    assert!(error.to_string().contains("`missing`"), "{error}");
}
