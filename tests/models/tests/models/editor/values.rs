//! The traits of views, SELECTs and structs.

use std::collections::HashSet;

use express_model_tests::studio::*;
use express_runtime::{Binary, Generic, Logical};

use super::model;

const SHEET: &str = "#1=LEAF('a',#1,'x'); #2=SHEET((CAPTION('it''s'),TALLY(3),SPAN(2.5),FLAG(.T.),FLAG(.U.),BITS(\"21\"),\
    TINT(.DEEP_BLUE.),PAIR((#1,#1)),#1),$,((0.1)),$);";

#[test]
fn views_are_equal_by_instance() {
    let (model, other) = (model(SHEET), model(SHEET));
    let leaf = model.all::<Leaf>().next().unwrap();
    assert!(leaf == leaf.link().unwrap() && leaf == leaf.instance() && leaf != other.all::<Leaf>().next().unwrap());
    assert_eq!(HashSet::from([leaf.upcast::<Node>(), leaf.link().unwrap()]).len(), 1);
    assert_eq!(leaf.try_get(Leaf::NAME), Ok(Some("a")));
}

#[test]
fn the_long_debug_form_shows_values() {
    let model = model(SHEET);
    let leaf = model.all::<Leaf>().next().unwrap();
    assert_eq!(format!("{leaf:?}"), "#1=leaf");
    assert_eq!(
        format!("{leaf:#?}"),
        "#1=leaf {\n    name: \"a\",\n    link: #1=leaf,\n    size: (not of its type),\n}"
    );
    let sheet = format!("{:#?}", model.instance(2).unwrap());
    assert!(sheet.contains("span(2.5), flag(TRUE), flag(UNKNOWN), bits(%01), deep_blue, pair([#1=leaf, #1=leaf]), #1=leaf],\n    counts: ?,"), "{sheet}");
}

#[test]
fn a_select_gives_its_value_without_a_match() {
    let model = model(SHEET);
    let data = model.all::<Sheet>().next().unwrap().data();
    macro_rules! check {
        ($values:expr) => {
            let values = $values;
            let shown: Vec<_> = values.iter().map(|value| format!("{value:.2}")).collect();
            assert_eq!(shown, ["it's", "3.00", "2.50", "TRUE", "UNKNOWN", "%01", "deep_blue", "(#1, #1)", "#1"]);
            assert_eq!(values.iter().filter_map(|value| value.as_f64()).collect::<Vec<_>>(), [3.0, 2.5]);
            assert_eq!(values.iter().filter_map(|value| value.as_i64()).collect::<Vec<_>>(), [3]);
            assert_eq!(values.iter().filter_map(|value| value.as_str()).collect::<Vec<_>>(), ["it's"]);
            assert_eq!(values.iter().filter_map(|value| value.as_bool()).collect::<Vec<_>>(), [true]);
            assert_eq!(values.iter().filter_map(|value| value.as_logical()).last(), Some(Logical::Unknown));
        };
    }
    check!(data.views().unwrap());
    check!(data.to_vec().unwrap());
    assert_eq!(data.iter().filter_map(|value| value.as_instance()).collect::<Vec<_>>(), [model.instance(1).unwrap()]);
}

#[test]
fn structs_go_to_json_and_back() {
    let sheet = model(SHEET).all::<Sheet>().next().unwrap().to_struct().unwrap();
    let json = serde_json::to_string(&sheet).unwrap();
    assert_eq!(
        json,
        r#"{"data":[{"Caption":"it's"},{"Tally":3.0},{"Span":2.5},{"Flag":"TRUE"},{"Flag":"UNKNOWN"},{"Bits":"21"},"#
            .to_owned()
            + r#"{"Tint":"DeepBlue"},{"Pair":[1,1]},{"Leaf":1}],"counts":null,"table":[[0.1]],"owner":null}"#
    );
    assert_eq!(serde_json::from_str::<Sheet>(&json).unwrap(), sheet);
    assert_eq!(serde_json::from_value::<Option<Generic>>(serde_json::json!(Some(Generic))).unwrap(), Some(Generic));
    assert!(["\"\"", "\"1\"", "\"4F\"", "\"0é\""].iter().all(|text| serde_json::from_str::<Binary>(text).is_err()));
    assert!(serde_json::from_str::<Logical>("\"maybe\"").is_err());
}
