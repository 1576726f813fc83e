use express_model_tests::studio::*;
use express_runtime::{AnyValue, EditError};

use super::{model, records, refusal};

#[test]
fn values_are_pushed_and_pulled_by_what_they_mean() -> Result<(), EditError> {
    let (mut model, sheet) =
        (model("#1=SHEET((TALLY(1),SPAN(1.),TALLY(1.)),$,$,$); #2=NODE('a',$);"), Id::<Sheet>::new(1));
    assert_eq!(model.pull(sheet, Sheet::DATA, Tally(1.0).into()), Ok(2));
    assert_eq!([model.push_named(sheet, "counts", 2)?, model.push(sheet, Sheet::COUNTS, 2.0)?], [true, false]);
    model.push(sheet, Sheet::TABLE, vec![3.0])?;
    model.push(sheet, Sheet::DATA, Pair(vec![Id::new(2); 2]).into())?;
    assert_eq!(records(&model), "#1=SHEET((SPAN(1.),PAIR((#2,#2))),(2),((3.)),$); #2=NODE('a',$);");
    assert!(model.remove(2_u64).is_err());

    assert_eq!([model.pull_named(sheet, "counts", 2.0)?, model.pull(sheet, Sheet::COUNTS, 2.0)?], [1, 0]);
    model.pull(sheet, Sheet::TABLE, vec![3.0])?;
    model.pull_named(sheet, "data", AnyValue::typed("pair", [Id::<Node>::new(2); 2]))?;
    model.remove(2_u64)?;
    assert_eq!(records(&model), "#1=SHEET((SPAN(1.)),$,(),$);");
    Ok(())
}

#[test]
fn only_a_list_a_set_or_a_bag_takes_members() {
    let mut model = model("#1=NODE('a',$); #2=RACK((#1,#1),($,$)); #3=SHEET(7,$,$,$); #4=BUNDLE('b',$,(#1),$,$);");
    let (before, node) = (records(&model), Id::<Node>::new(1));
    let errors = [
        refusal(model.push(Id::<Rack>::new(2), Rack::BOLTED, node)),
        refusal(model.push_named(node, "name", "b")),
        refusal(model.push(node, Node::BUNDLES, Id::new(4))),
        refusal(model.push_named(3, "data", node)),
        refusal(model.push_named(4, "extras", node)),
        refusal(model.push_named(4, "members", AnyValue::UNSET)),
    ];
    let expected = [
        "cannot write rack.bolted: it is no LIST, SET or BAG",
        "cannot write node.name: it is no LIST, SET or BAG",
        "cannot write node.bundles: it is derived or inverse in this instance",
        "sheet.data of #3 is missing or not of its type",
        "cannot write bundle.extras: expected leaf",
        "cannot write bundle.members: a member needs a value",
    ];
    assert_eq!((errors, records(&model)), (expected.map(str::to_owned), before));
}

#[test]
fn a_long_list_keeps_its_order_through_edits_and_compactions() -> Result<(), EditError> {
    let mut model = Model::new();
    let leaves = (0..2000).map(|_| model.insert(Leaf::new("a".into()))).collect::<Result<Vec<_>, _>>()?;
    let bundle = model.insert(Bundle::new("b".into(), vec![leaves[0].widen()]))?;
    let mut expected = Vec::new();
    for step in 0..12_000 {
        let leaf = match step % 50 {
            0 => expected.first().copied(),
            1 => expected.last().copied(),
            _ => None,
        };
        let leaf = leaf.unwrap_or(leaves[step * step % 1999]);
        if step % 50 < 2 || step % 3 == 0 || step > 9000 {
            let before = expected.len();
            expected.retain(|&member| member != leaf);
            assert_eq!(model.pull(bundle, Bundle::EXTRAS, leaf)?, before - expected.len());
        } else {
            model.push(bundle, Bundle::EXTRAS, leaf)?;
            expected.push(leaf);
        }
        model.set(bundle, Bundle::NAME, "garbage".repeat(20))?;
        if step % 500 < 3 {
            let extras = model.get(bundle).unwrap().extras();
            assert_eq!(extras.and_then(|extras| extras.to_vec()).unwrap_or_default(), expected, "step {step}");
            assert_eq!(
                model.get(leaf).unwrap().referrers().count() == 1,
                expected.contains(&leaf) || leaf == leaves[0]
            );
        }
    }
    Ok(())
}
