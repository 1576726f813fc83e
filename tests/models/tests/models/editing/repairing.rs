use express_model_tests::workshop::*;
use express_runtime::EditError;

use super::{BOLT, SHELF, WASHER, model, records};
use crate::support::briefs;

#[test]
fn what_was_not_understood_outlasts_edits() -> Result<(), EditError> {
    let strange = ["#3=NONSENSE(#2,X((1,'a')));", "#4=PART(1,,2);", "#5=(A(1)B(#2));", "#6=REMARK(#99);"];
    let mut model = model(&format!("#2=PART('a',$,1.#IND,.ROUGH.,'surplus'); {}", strange.concat()));
    // Enough for the store to discard old values several times.
    for round in 0..300 {
        model.set(BOLT, Item::NAME, Label(round.to_string().repeat(400)))?;
    }
    model.update(BOLT.upcast::<Item>(), |item| item.name = "b".into())?;
    assert_eq!(records(&model)[0], "#2=PART('b',$,1.#IND,.ROUGH.,'surplus');");
    assert_eq!(records(&model)[1..], strange);
    Ok(())
}

#[test]
fn set_ends_the_findings_of_that_value_only() -> Result<(), EditError> {
    let mut model = model("#2=PART('a',$,nan.,.ROUGH.);");
    assert!(matches!(model.update(BOLT, |_| {}), Err(EditError::Unreadable { .. })));
    model.set(BOLT, Part::SURFACE, Finish::Raw)?;
    assert_eq!(briefs(&model.validate()), ["syntax #2"]);
    model.set(BOLT, Part::WEIGHT, 1.0)?;
    assert_eq!(model.validate().findings, []);
    assert_eq!(model.clone().validate().findings, []);
    Ok(())
}

#[test]
fn replace_mends_a_whole_record() -> Result<(), EditError> {
    for record in ["#3=WASHER();", "#3=WASHER(1,2,3,4);", "#3=WASHER('a',$,$,$,#1,nan.);"] {
        let mut model = model(&format!("#1=SHELF(); {record}"));
        model.get(SHELF).unwrap().referrers().count();
        model.replace(Id::new(WASHER.number()), Washer::new("a".into()))?;
        model.remove(SHELF)?;
        assert_eq!(records(&model), ["#3=WASHER('a',$,*,$);"]);
        assert_eq!(model.validate().findings, [], "{record}");
    }
    Ok(())
}

#[test]
fn removing_a_record_ends_its_findings() -> Result<(), EditError> {
    let mut model = model("#1=PART(1,,2); #2=NONSENSE(nan.);");
    model.remove(1u64)?;
    model.remove(2u64)?;
    assert_eq!((model.validate().findings, records(&model)), (vec![], vec![]));
    Ok(())
}
