use express_model_tests::studio::*;
use express_runtime::{EditError, Generic};

use super::{model, records, refusal};

#[test]
fn a_supertype_updates_an_instance_whatever_it_derives() -> Result<(), EditError> {
    let (mut model, frame) = (model("#1=TURNED_FRAME('a',*,*,*); #2=ARROW(1.,0.);"), Id::<Frame>::new(1));
    model.update(frame, |frame| frame.name.push('b'))?;
    let changes: [fn(&mut Frame); 4] = [
        |frame| frame.axis = Id::new(2),
        |frame| frame.axis = Id::new(99),
        |frame| frame.axes.reverse(),
        |frame| frame.note = Span(1.0).into(),
    ];
    for change in changes {
        assert!(refusal(model.update(frame, change)).ends_with("it is derived or inverse in this instance"));
    }
    assert_eq!(records(&model), "#1=TURNED_FRAME('ab',*,*,*); #2=ARROW(1.,0.);");
    Ok(())
}

#[test]
fn the_sign_of_zero_is_a_change() -> Result<(), EditError> {
    let mut model = model("#1=ARROW(0.,-0.); #2=SHEET((SPAN(0.)),$,$,$);");
    model.update(Id::new(1), |arrow: &mut Arrow| (arrow.x, arrow.y) = (-0.0, 0.0))?;
    model.update(Id::new(2), |sheet: &mut Sheet| sheet.data[0] = Span(-0.0).into())?;
    assert_eq!(records(&model), "#1=ARROW(-0.,0.); #2=SHEET((SPAN(-0.)),$,$,$);");
    Ok(())
}

#[test]
fn untouched_members_stay_as_the_file_has_them() {
    const BIG: &str = "TALLY(9007199254740993)";
    const TWIN: &str = "TALLY(9007199254740992)";
    let data = |change: fn(&mut Vec<Datum>)| {
        let mut model = model(&format!("#1=SHEET((TALLY(1),{BIG},{TWIN},WIDE_SPAN(2.)),$,$,$);"));
        model.update(Id::new(1), |sheet: &mut Sheet| change(&mut sheet.data)).unwrap();
        records(&model).replace("#1=SHEET((", "").replace("),$,$,$);", "")
    };
    assert_eq!(data(|data| data.push(Tally(5.0).into())), format!("TALLY(1),{BIG},{TWIN},WIDE_SPAN(2.),TALLY(5.)"));
    assert_eq!(data(|data| data[0] = Tally(5.0).into()), format!("TALLY(5.),{BIG},{TWIN},WIDE_SPAN(2.)"));
    assert_eq!(data(|data| data[1] = Tally(5.0).into()), format!("TALLY(1),TALLY(5.),{TWIN},WIDE_SPAN(2.)"));
    assert_eq!(data(|data| data.swap(0, 3)), format!("WIDE_SPAN(2.),{BIG},{TWIN},TALLY(1)"));
    assert_eq!(data(|data| _ = data.remove(0)), format!("{BIG},{TWIN},WIDE_SPAN(2.)"));
    assert_eq!(
        data(|data| data.insert(0, Tint::Red.into())),
        format!("TINT(.RED.),TALLY(1),{BIG},{TWIN},WIDE_SPAN(2.)")
    );

    let mut model = model("#1=SHEET((),$,((1,2),(3,9007199254740993)),$);");
    model.update(Id::new(1), |sheet: &mut Sheet| sheet.table.as_mut().unwrap()[1][0] = 0.5).unwrap();
    assert_eq!(records(&model), "#1=SHEET((),$,((1,2),(0.5,9007199254740993)),$);");
}

#[test]
fn a_generic_attribute_outlasts_its_supertype_s_struct() -> Result<(), EditError> {
    let (mut model, id) = (model("#1=NUMBER_BOX('a',7,(8,9));"), Id::<Box_>::new(1));
    model.replace(id, Box_ { name: "b".into(), content: Generic, contents: vec![Generic; 2] })?;
    model.update(id, |it| it.name.push('c'))?;
    model.set(id, Box_::CONTENT, Generic)?;
    assert!(refusal(model.update(id, |it| _ = it.contents.pop())).contains("its members are GENERIC"));
    assert_eq!(records(&model), "#1=NUMBER_BOX('bc',7,(8,9));");
    Ok(())
}
