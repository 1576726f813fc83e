use express_model_tests::studio::*;
use express_runtime::{AnyModel, AnyValue, Binary, Bindings, EditError, Logical};

use super::{model, records, refusal};
use crate::support::interpret;

#[test]
fn any_model_is_built_by_name() -> Result<(), EditError> {
    for schema in [Schema::schema(), interpret("schemas/studio.exp".as_ref())] {
        let mut model = AnyModel::new(schema);
        let leaf = model.insert_named("Leaf", [("NAME", "a".into()), ("size", 3.into())])?;
        let both = model.insert_named("leaf+edge", [("node.name", "b".into()), ("target", AnyValue::UNSET)])?;
        model.set_named(both, "target", both)?;
        let data = [
            AnyValue::typed("wide_span", 2),
            AnyValue::typed("tally", 9_007_199_254_740_993_i64),
            AnyValue::typed("tint", "Deep_Blue"),
            AnyValue::typed("flag", Logical::Unknown),
            AnyValue::typed("bits", Binary::from_bytes(&[15])),
            AnyValue::typed("pair", [leaf, both]),
            leaf.into(),
        ];
        let sheet = model.insert_named("sheet", [("data", data.into()), ("owner", Some(both).into())])?;
        model.set_named(sheet, "table", vec![vec![1.5], vec![]])?;
        model.insert_named("rack", [("bolted", [leaf, leaf].into()), ("spare", [None, Some(leaf)].into())])?;
        model.insert_named("number_box", [("name", "c".into()), ("content", 1.into()), ("contents", [2].into())])?;
        let read = AnyValue::from(model.instance(3).unwrap().attribute("data").unwrap().unwrap());
        model.set_named(sheet, "data", read)?;
        assert_eq!(
            records(&model),
            "#1=LEAF('a',$,3); #2=(EDGE(#2)LEAF($)NODE('b',$)); #3=SHEET((SPAN(2.),TALLY(9007199254740993),\
             TINT(.DEEP_BLUE.),FLAG(.U.),BITS(\"00F\"),PAIR((#1,#2)),#1),$,((1.5),()),#2); #4=RACK((#1,#1),($,#1)); \
             #5=NUMBER_BOX('c',1,(2));"
        );
        assert_eq!(model.validate().findings, []);
        model.remove(5)?;
    }
    Ok(())
}

#[test]
fn what_does_not_fit_is_refused_by_name() {
    let mut model = model(
        "#1=POSTER('a',1.,$); #2=SHEET((),$,$,$); #3=NUMBER_BOX('b',1,()); #4=NONSENSE(); #5=TURNED_FRAME('c',*,*,*);",
    );
    let before = records(&model);
    let errors = [
        refusal(model.insert_named("postr", [])),
        refusal(model.insert_named("box", [])),
        refusal(model.insert_named("arrow", [("x", 1.into())])),
        refusal(model.insert_named("arrow", [("x", 1.into()), ("X", 2.into())])),
        refusal(model.set_named(1, "sise\n", 1)),
        refusal(model.set_named(1, "size", "wide")),
        refusal(model.set_named(1, "size", f64::NAN)),
        refusal(model.set_named(1, "colour", "green")),
        refusal(model.set_named(2, "data", [1.0])),
        refusal(model.set_named(2, "counts", [AnyValue::UNSET])),
        refusal(model.set_named(2, "owner", AnyValue::typed("span", 1))),
        refusal(model.set_named(2, "owner", Id::<Poster>::new(1))),
        refusal(model.set_named(3, "content", "seven")),
        refusal(model.set_named(4, "name", "d")),
        refusal(model.set_named(5, "axes", AnyValue::UNSET)),
    ];
    let member = |select| format!("expected a member of {select}: an instance, or a value with the name of its type");
    let expected = [
        "the schema has no entity \"postr\"",
        "box is ABSTRACT: only its subtypes have instances",
        "cannot write arrow.y: it is not OPTIONAL, and no value is given",
        "cannot write arrow.x: it is given twice",
        "poster has no attribute \"sise\\n\"",
        "cannot write poster.size: expected REAL",
        "cannot write poster.size: a REAL must be finite",
        "cannot write poster.colour: expected an item of tint",
        &format!("cannot write sheet.data: {}", member("datum")),
        "cannot write sheet.counts: expected NUMBER",
        &format!("cannot write sheet.owner: {}", member("holder")),
        &format!("cannot write sheet.owner: {}", member("holder")),
        "cannot write box.content: expected INTEGER",
        "the record #4 is broken: repair or remove it first",
        "cannot write frame.axes: it is derived or inverse in this instance",
    ];
    assert_eq!(errors, expected);
    assert_eq!(records(&model), before);
}
