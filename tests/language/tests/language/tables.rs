//! The cases in `cases/`.

use express_language_tests::cases;

use crate::back_ends::BackEnds;
use crate::notation::Notation;

const INDEX: &str = include_str!(concat!(env!("OUT_DIR"), "/cases.tsv"));

#[test]
fn every_case_gives_what_its_table_expects() {
    let back_ends = BackEnds::of::<cases::Schema>(concat!(env!("OUT_DIR"), "/cases.exp"));
    let models = back_ends.read(include_str!("../../cases/model.stp"));
    assert_eq!(models.findings(), []);
    assert!(!INDEX.is_empty());
    let mut wrong = String::new();
    for line in INDEX.lines() {
        let [attribute, place, expression, expected] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("a case has a tab: {line}");
        };
        let is_expected = |value: &String| match expected.strip_prefix("fails: ") {
            Some(reason) => value.starts_with("fails: ") && value.contains(reason),
            None => value == expected,
        };
        let values = models.0.each_ref().map(|model| Notation::Plain.of(model, 1, attribute));
        if !values.iter().all(is_expected) {
            wrong += &format!("{place}: {expression} should be {expected}; compiled and interpreted: {values:?}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}
