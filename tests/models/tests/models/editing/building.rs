use express_model_tests::workshop::*;
use express_runtime::{AnyModel, Binary, EditError, Header, Instance, Logical};

use super::{BOLT, SHELF, joint, model, records};
use crate::support::{briefs, file, written};

#[test]
fn a_model_is_built_from_structs() -> Result<(), EditError> {
    let mut model = Model::new();
    let shelf = model.insert(Shelf {})?;
    let bolt = model.insert(Part { store: Some(shelf), ..Part::new("it's é".into(), Mass(0.1)) })?;
    let washer = model.insert(Washer::new("washer".into()))?;
    model.insert(Assembly::new("joint".into(), vec![bolt, washer.upcast()]))?;
    let expected = [
        "#1=SHELF();",
        r"#2=PART('it''s \X2\00E9\X0\',#1,0.1,$);",
        "#3=WASHER('washer',$,*,$);",
        "#4=ASSEMBLY('joint',$,(#2,#3));",
    ];
    assert_eq!(records(&model), expected);
    assert_eq!(model.validate().findings, []);
    assert_eq!(Model::from_reader(written(&model).as_bytes()).unwrap().validate().findings, []);
    Ok(())
}

#[test]
fn each_member_of_a_select_comes_back_as_it_went_in() -> Result<(), EditError> {
    let mut model = joint();
    for (about, text) in [
        (Subject::Item(BOLT.upcast()), "#2"),
        (Batch(vec![BOLT.upcast()]).into(), "BATCH((#2))"),
        (Label::from("a").into(), "LABEL('a')"),
        (Mass(1.0).into(), "MASS(1.)"),
        (Finish::Polished.into(), "FINISH(.POLISHED.)"),
    ] {
        let remark = Remark { about };
        let id = model.insert(remark.clone())?;
        assert_eq!(model.get(id).unwrap().to_struct()?, remark);
        assert_eq!(records(&model).pop().unwrap(), format!("{id}=REMARK({text});"));
    }
    assert_eq!(model.get(BOLT).unwrap().remarks().len(), 2);
    assert_eq!(model.validate().findings, []);
    Ok(())
}

#[test]
fn logicals_binaries_and_nested_aggregates() -> Result<(), EditError> {
    let gauge = Gauge {
        is_metric: false,
        is_true: Logical::Unknown,
        mark: Binary::from_iter([true, false, true, true, true]),
        offsets: vec![Some(1.5), None, Some(0.0)],
        table: vec![vec![], vec![i64::MIN, 2]],
    };
    let mut model = Model::new();
    let id = model.insert(gauge.clone())?;
    assert_eq!(records(&model), [r#"#1=GAUGE(.F.,.U.,"317",(1.5,$,0.),((),(-9223372036854775808,2)));"#]);
    let view = model.get(id).unwrap();
    assert_eq!(view.to_struct()?, gauge);
    assert_eq!([-2, -1, 0].map(|index| view.offsets().at(index)), [None, Some(Some(1.5)), Some(None)]);
    assert_eq!(view.mark().unwrap().to_bytes(), [0b1011_1000]);
    Ok(())
}

#[test]
fn a_number_is_not_used_twice() -> Result<(), EditError> {
    let mut model = model("#5=REMARK(#40);");
    let first = model.insert(Shelf {})?;
    model.remove(first)?;
    assert_eq!((first.number(), model.insert(Shelf {})?.number()), (41, 42));
    assert_eq!(super::model("#18446744073709551615=SHELF();").insert(Shelf {}), Err(EditError::Full));
    Ok(())
}

#[test]
fn the_header_is_kept_and_can_be_mended() {
    let text = file("OTHER", "").replace("NAME('',", "NAME(1,");
    let mut model = Model::from_reader(text.as_bytes()).unwrap();
    assert_eq!(briefs(&model.validate()), ["header", "header"]);
    let mut header: Header = model.header();
    (header.name, header.schemas) = ("shop.stp".into(), vec!["WORKSHOP".into()]);
    model.set_header(header.clone());
    assert_eq!(model.validate().findings, []);
    assert_eq!(Model::from_reader(written(&model).as_bytes()).unwrap().header(), header);
}

#[test]
fn a_clone_is_independent() -> Result<(), EditError> {
    let original = joint();
    assert_eq!(original.get(SHELF).unwrap().stock().len(), 2);
    let mut copy = original.clone();
    copy.unset(BOLT, Item::STORE)?;
    assert_eq!([&original, &copy].map(|model| model.get(SHELF).unwrap().stock().len()), [2, 1]);
    Ok(())
}

#[test]
fn models_and_views_cross_threads() {
    fn shareable<T: Send + Sync>() {}
    shareable::<(Model, AnyModel, Instance<'_>, PartRef<'_>, Id<Part>, EditError)>();
    let model = joint();
    let assembly = model.all::<Assembly>().next().unwrap();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!((assembly.weight(), assembly.heavy().unwrap().len()), (Some(3.5), 1)));
        }
    });
}
