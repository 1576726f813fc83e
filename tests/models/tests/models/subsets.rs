//! Bindings with only some structs, and without rules.

use express_model_tests::{light_studio, studio};
use express_runtime::Options;

use crate::support::{all_values, briefs, file, written};

fn both(data: &str) -> (light_studio::Model, studio::Model) {
    let text = file("STUDIO", data);
    (light_studio::Model::from_reader(text.as_bytes()).unwrap(), studio::Model::from_reader(text.as_bytes()).unwrap())
}

#[test]
fn a_subset_holds_the_whole_schema() {
    let (light, whole) = both("#1=NODE('a',$);#2=BODY('b',#1);#3=POSTER('c',1.,.RED.);#4=TURNED_FRAME('d',*,*,*);");
    assert_eq!(light.all::<light_studio::Node>().filter_map(|node| node.name()).collect::<Vec<_>>(), ["a", "b"]);
    let frame = light.all::<light_studio::TurnedFrame>().next().unwrap();
    assert_eq!(frame.axis().unwrap().y(), Some(1.0));
    assert_eq!((all_values(&light), written(&light)), (all_values(&whole), written(&whole)));
}

#[test]
fn without_rules_no_model_is_valid() {
    let (light, whole) = both("#1=BODY('a',$);#2=NODE(1,$);");
    assert_eq!(briefs(&whole.validate()), ["where #1 body.is_shown", "type #2 node.name"]);
    assert_eq!(briefs(&light.validate()), ["evaluation", "type #2 node.name"]);

    let (light, whole) = both("#1=NODE('a',$);");
    let reports = [light.validate(), light.validate_with(&Options::new().instance(1_u64)).unwrap()];
    assert!(whole.validate().is_valid() && light.read_findings().is_empty());
    assert!(reports.iter().all(|report| !report.is_valid() && report.findings[0].message.contains("were not checked")));
}

#[test]
fn without_rules_only_the_functions_that_are_called_remain() {
    let rust = include_str!(concat!(env!("OUT_DIR"), "/light_studio.rs"));
    assert!(rust.contains("fn kind_of(") && !rust.contains("fn turned(") && !rust.contains("fn is_shown("));
}
