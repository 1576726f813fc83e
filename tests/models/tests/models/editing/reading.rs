use express_model_tests::checks;
use express_model_tests::workshop::*;
use express_runtime::{Content, EditError, Logical};

use super::{BOLT, JOINT, SHELF, WASHER, joint, model};

#[test]
fn iteration_and_lookup_include_subtypes() {
    let model = joint();
    assert_eq!(model.all::<Item>().filter_map(|item| item.name()).collect::<Vec<_>>(), ["bolt", "washer", "joint"]);
    assert_eq!(model.all::<Part>().map(|part| part.id()).collect::<Vec<_>>(), [BOLT, WASHER]);
    assert_eq!(model.all::<Bought>().count(), 0);
    assert!(model.get(Id::<Item>::new(2)).is_some());
    assert!(model.get(Id::<Washer>::new(2)).is_none() && model.get(Id::<Item>::new(4)).is_none());
}

#[test]
fn views_follow_references_inverses_and_derived_attributes() {
    let model = joint();
    let washer = model.get(WASHER).unwrap();
    assert_eq!(washer.weight(), Some(Mass(0.5)));
    assert!(washer.downcast::<Washer>().is_some() && washer.downcast::<Assembly>().is_none());
    let joint = washer.upcast::<Item>().used_in().get(0).unwrap();
    assert_eq!((joint.id(), joint.weight()), (JOINT, Some(3.5)));
    assert_eq!(joint.heavy().unwrap().to_vec(), Some(vec![BOLT]));
    assert_eq!(joint.store().unwrap().users(), Some(2));
    assert_eq!((joint.liftable(), no_empty_shelf(&model)), (Ok(Logical::True), Ok(Logical::True)));
    assert_eq!(Mass(0.0).positive(&model), Ok(Logical::False));
}

#[test]
fn a_select_is_matched() {
    let model = model("#1=PART('a',$,1.,$); #2=REMARK(BATCH((#1))); #3=REMARK(#1); #4=REMARK(MASS(2.)); #5=REMARK(1);");
    let describe = |remark: RemarkRef<'_>| match remark.about() {
        Some(SubjectRef::Batch(items)) => format!("{} item", items.len()),
        Some(SubjectRef::Item(item)) => item.name().unwrap().to_owned(),
        Some(SubjectRef::Mass(mass)) => mass.to_string(),
        other => format!("{other:?}"),
    };
    assert_eq!(model.all::<Remark>().map(describe).collect::<Vec<_>>(), ["1 item", "a", "2", "None"]);
}

#[test]
fn the_struct_of_a_supertype_holds_derived_values() {
    assert_eq!(joint().get(WASHER).unwrap().to_struct(), Ok(Part::new("washer".into(), Mass(0.5))));
}

#[test]
fn bad_values_read_as_nothing_and_fit_no_struct() {
    let model = model("#1=SHELF(); #2=PART('a',$,'heavy',.ROUGH.); #7=ASSEMBLY('b',$,(#1,#2,#9));");
    let (part, assembly) = (model.get(BOLT).unwrap(), model.get(JOINT).unwrap());
    assert_eq!((part.name(), part.weight(), part.surface()), (Some("a"), None, None));
    assert_eq!((assembly.members().len(), assembly.members().iter().count(), assembly.weight()), (3, 1, None));
    assert_eq!(part.to_struct().unwrap_err().to_string(), "part.weight of #2 is missing or not of its type");
    assert!(matches!(assembly.to_struct(), Err(EditError::Unreadable { instance: 7, .. })));
}

#[test]
fn attributes_by_name() {
    let model = joint();
    let washer = model.instance(3).unwrap();
    let content = |name| washer.attribute(name).unwrap().map(|field| field.content());
    assert_eq!(content("NAME"), Some(Content::String("washer")));
    assert_eq!(content("Part.Weight"), Some(Content::Real(0.5)));
    assert_eq!(content("store"), Some(Content::Unset));
    assert!(matches!(content("used_in"), Some(Content::List(users)) if users.len() == 1));
    assert_eq!([content("price"), content("assembly.weight"), content("label.name"), content("")], [None; 4]);
    assert_eq!(washer.attribute("name").unwrap().unwrap().type_name(), Some("label"));
    assert_eq!(washer.explicit_attributes().collect::<Vec<_>>(), ["name", "store", "surface"]);
    assert_eq!(model.instances_of("PART").unwrap().count(), 2);
    assert!(model.instances_of("label").is_none());
    assert_eq!(model.get(SHELF).unwrap().referrers().map(|user| user.number()).collect::<Vec<_>>(), [2, 7]);
}

#[test]
fn renamed_attributes_and_failures_by_name() {
    let text = crate::validation::file("#1=STRICT_AMOUNT(1,2.,MASS(1.)); #2=CHAIN_LINK(#2); #3=WHOLE('a');");
    let model = checks::Model::from_reader(text.as_bytes()).unwrap();
    let content = |number, name| model.instance(number).unwrap().attribute(name).map(|field| field.unwrap().content());
    assert_eq!([content(1, "reach"), content(1, "d")], [Ok(Content::Real(2.0)), Ok(Content::Real(2.0))]);
    assert!(content(2, "depth").is_err());
    assert_eq!(content(3, "v"), Ok(Content::Invalid));
}

#[test]
fn an_instance_is_of_no_entity_of_other_bindings() {
    assert!(joint().instances().all(|instance| !instance.is::<checks::Account>() && !instance.is::<checks::Amount>()));
}
