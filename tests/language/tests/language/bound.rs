//! Functions that are bound to Rust, which only generated code can call.

use express_ir::{Input, Options};
use express_language_tests::bound::Schema;
use express_runtime::{Bindings, EvalError};

use crate::back_ends::{interpret, read};
use crate::notation::Notation;

const RECORDS: &str = "#1=NODE($,20.);#2=NODE(#1,1.5);#3=NODE(#2,2.);#4=NODE(#4,1.);";

fn value(instance: u64, attribute: &str) -> String {
    Notation::Exact.of(&read(Schema::schema(), RECORDS), instance, attribute)
}

#[test]
fn a_function_is_replaced_or_supplied() {
    assert_eq!(value(2, "doubled"), "mass(3.0)");
    let findings = read(Schema::schema(), RECORDS).validate().findings;
    let broken: Vec<_> = findings.iter().map(|finding| (finding.instance, finding.rule.as_deref())).collect();
    assert_eq!(broken, [(Some(1), Some("node.light"))]);
}

#[test]
fn a_function_can_recurse_through_a_derived_attribute() {
    assert_eq!(value(3, "depth"), "2");
    assert_eq!(value(4, "depth"), format!("fails: {}", EvalError::Cycle));
}

#[test]
fn each_kind_of_argument_arrives_as_a_view_gives_it() {
    let arguments = r#"(true, Unknown, 1, 2.0, "text", %101, Green, [#2=node], Mass(Mass(1.5)), "#;
    assert_eq!(value(2, "description"), format!("'{arguments}List([[1.5]]), #2=node)'"));
    assert_eq!(value(2, "no_description"), "?");
}

#[test]
fn a_result_gets_its_declared_type() {
    assert_eq!(value(2, "last_corner"), "1.5");
    assert_eq!([1, 2, 3].map(|node| value(node, "heaviest")), ["?", "#1", "#3"]);
    assert!(value(1, "endless").contains("not finite"));
}

#[test]
fn the_interpreter_says_that_it_cannot_call_one() {
    let inputs = vec![Input::File("schemas/bound.exp".into())];
    let bindings = ["replaced", "supplied"].map(|name| (name.to_owned(), "anything".to_owned())).into();
    let model = read(interpret(&Options { inputs, bindings, ..Options::default() }), RECORDS);
    assert!(Notation::Plain.of(&model, 1, "doubled").contains("bound to Rust"));
}
