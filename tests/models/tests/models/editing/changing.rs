use express_model_tests::checks;
use express_model_tests::workshop::*;
use express_runtime::EditError;

use super::{BOLT, JOINT, SHELF, WASHER, joint, model, records};
use crate::support::{all_values, briefs, written};

#[test]
fn update_reaches_derived_values_and_the_report() -> Result<(), EditError> {
    let mut model = joint();
    assert_eq!(model.get(JOINT).unwrap().weight(), Some(3.5));
    model.update(BOLT, |bolt| bolt.weight = Mass(20.0))?;
    assert_eq!(model.get(JOINT).unwrap().weight(), Some(20.5));
    assert_eq!(briefs(&model.validate()), ["where #7 assembly.liftable"]);
    model.update(JOINT, |joint| joint.members.retain(|&member| member != BOLT))?;
    assert!(model.get(BOLT).unwrap().used_in().is_empty());
    assert_eq!(model.validate().findings, []);
    Ok(())
}

#[test]
fn edits_through_a_supertype_leave_the_rest() -> Result<(), EditError> {
    let mut model = joint();
    model.update(BOLT.upcast::<Item>(), |item| item.name = "screw".into())?;
    model.update(WASHER, |part| part.surface = Some(Finish::Polished))?;
    model.replace(JOINT.upcast(), Item { name: "hinge".into(), store: None })?;
    let expected =
        ["#2=PART('screw',#1,3.,.RAW.);", "#3=WASHER('washer',$,*,.POLISHED.);", "#7=ASSEMBLY('hinge',$,(#2,#3));"];
    assert_eq!(records(&model)[1..], expected);
    Ok(())
}

#[test]
fn replace_keeps_the_entity_and_what_it_derives() -> Result<(), EditError> {
    let mut model = joint();
    model.replace(WASHER, Part::new("ring".into(), Mass(9.0)))?;
    assert_eq!(records(&model)[2], "#3=WASHER('ring',$,*,$);");
    Ok(())
}

#[test]
fn set_and_unset() -> Result<(), EditError> {
    let mut model = joint();
    model.set(WASHER, Item::STORE, SHELF)?;
    model.set(BOLT, Part::WEIGHT, 1.0)?;
    model.unset(BOLT, Part::SURFACE)?;
    model.unset(BOLT, Item::NAME)?;
    assert_eq!(records(&model)[1..3], ["#2=PART($,#1,1.,$);", "#3=WASHER('washer',#1,*,$);"]);
    assert_eq!(model.get(SHELF).unwrap().stock().iter().map(|item| item.number()).collect::<Vec<_>>(), [2, 3, 7]);
    assert_eq!(briefs(&model.validate()), ["type #2 item.name"]);
    Ok(())
}

#[test]
fn a_redeclared_attribute_is_spelt_as_first_declared() -> Result<(), EditError> {
    use checks::{Mass, Positive, StrictAmount};
    let mut model = checks::Model::new();
    let amount = StrictAmount { n: 1, reach: Positive(2.0), m: Mass(3.0) };
    let id = model.insert(amount.clone())?;
    assert!(written(&model).contains("#1=STRICT_AMOUNT(1,2.,MASS(3.));"));
    assert_eq!(model.get(id).unwrap().to_struct()?, amount);
    assert_eq!(model.validate().findings, []);
    Ok(())
}

#[test]
fn remove_names_the_users() -> Result<(), EditError> {
    let mut model = joint();
    assert!(matches!(model.remove(SHELF), Err(EditError::StillUsed { instance: 1, by, .. }) if by == [2, 7]));
    model.remove(JOINT)?;
    model.remove(BOLT)?;
    assert_eq!(briefs(&model.validate()), ["global no_empty_shelf.stocked"]);
    model.remove(SHELF)?;
    assert_eq!(records(&model), ["#3=WASHER('washer',$,*,$);"]);
    assert_eq!((model.instances().count(), model.validate().instances), (1, 1));
    assert_eq!(model.remove(BOLT), Err(EditError::NoSuchInstance(2)));
    assert_eq!(model.set(WASHER, Item::STORE, SHELF), Err(EditError::NoSuchInstance(1)));
    Ok(())
}

#[test]
fn any_record_but_itself_keeps_an_instance_in_use() {
    for user in ["#2=NONSENSE((#1));", "#2=SHELF(#1);", "#2=REMARK(BATCH((#1)));", "#2=PART('a',#1,,$);"] {
        let result = model(&format!("#1=SHELF(); {user}")).remove(SHELF);
        assert!(matches!(result, Err(EditError::StillUsed { by, .. }) if by == [2]), "{user}");
    }
    assert_eq!(model("#1=REMARK(#1);").remove(1u64), Ok(()));
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut model = joint();
    let before = (written(&model), all_values(&model));
    let errors = [
        model.insert(Item { name: "a".into(), store: None }).unwrap_err(),
        model.insert(Part::new("a".into(), Mass(f64::NAN))).unwrap_err(),
        model.insert(Assembly::new("a".into(), vec![BOLT, Id::new(1)])).unwrap_err(),
        model.update(BOLT, |bolt| (bolt.name, bolt.weight) = ("a".into(), Mass(f64::INFINITY))).unwrap_err(),
        model.update(WASHER, |part| (part.name, part.weight) = ("a".into(), Mass(1.0))).unwrap_err(),
        model.replace(JOINT, Assembly::new("a".into(), vec![Id::new(99)])).unwrap_err(),
        model.set(WASHER, Part::WEIGHT, 1.0).unwrap_err(),
        model.set(JOINT, Assembly::WEIGHT, 1.0).unwrap_err(),
        model.unset(BOLT, Item::USED_IN).unwrap_err(),
        model.remove(BOLT).unwrap_err(),
    ];
    let expected = [
        "item is ABSTRACT: only its subtypes have instances",
        "cannot write part.weight: a REAL must be finite",
        "the model has no instance #1 of that entity",
        "cannot write part.weight: a REAL must be finite",
        "cannot write part.weight: it is derived or inverse in this instance",
        "the model has no instance #99 of that entity",
        "cannot write part.weight: it is derived or inverse in this instance",
        "cannot write assembly.weight: it is derived or inverse in this instance",
        "cannot write item.used_in: it is derived or inverse in this instance",
        "#2 is still used by #7",
    ];
    assert_eq!(errors.map(|error| error.to_string()), expected);
    assert_eq!((written(&model), all_values(&model)), before);
    assert_eq!(model.insert(Shelf {}).unwrap().number(), 8);
}
