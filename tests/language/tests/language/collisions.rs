//! Names that collide. Users' code depends on the Rust names that are spelt here.

use express_language_tests::collisions as names;
use express_runtime::Logical;

use crate::back_ends::BackEnds;

const RECORDS: &str = "#1=VALUE_();
#2=FN(.A__B.,T(7),1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,'one','two',$,$,$,$,$,$,$,$,$,$,$,$,#1);";

#[test]
fn rules_mean_what_the_schema_means() {
    let models = BackEnds::of::<names::Schema>("schemas/collisions.exp").read(RECORDS);
    assert_eq!(models.findings(), []);
    assert_eq!(["this", "drop", "try_into"].map(|name| models.value(2, name)), ["113", "1013", "FALSE"]);
    assert!(models.value(2, "to_struct").starts_with("'*/ ``` \" \\ {} \u{202E}"));
}

#[test]
fn each_name_is_distinct() {
    let file = format!("ISO-10303-21;HEADER;ENDSEC;DATA;{RECORDS}ENDSEC;END-ISO-10303-21;");
    let mut model = names::Model::from_reader(file.as_bytes()).unwrap();
    let view = model.all::<names::Fn_>().next().unwrap();
    assert_eq!((view.id().number(), view.id_()), (2, Some(names::T(6))));
    assert_eq!((view.a_b(), view.fn_a_b()), (Some("one"), Some("two")));
    assert_eq!(view.type_().map(names::Item::as_str), Some("a__b"));
    assert_eq!(view.move_(), Ok(Logical::True));
    let owned = view.to_struct().unwrap();
    assert_eq!((owned.match_, owned.self_), (Some(names::Option_::T(names::T(7))), names::T(1)));
    assert_eq!(names::x_y(&model), Ok(Logical::True));

    let (plain, suffixed) = (model.insert(names::Foo {}).unwrap(), model.insert(names::FooRef {}).unwrap());
    let entities = [plain.number(), suffixed.number()].map(|number| model.instance(number).unwrap().entity_name());
    assert_eq!(entities, ["foo", "foo__ref"]);
}
