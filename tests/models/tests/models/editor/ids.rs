use std::collections::HashSet;

use express_model_tests::studio::*;
use express_model_tests::workshop;
use express_runtime::{AnyId, Copier, EditError, Options, SelectionError, View};

use super::{model, records, refusal};
use crate::support::briefs;

#[test]
fn every_use_of_an_id_checks_its_entity() {
    let mut model = model("#1=LEAF('a',$,$); #2=BUNDLE('b',$,(#3),$,$); #3=NODE('c',$);");
    let (before, wrong, bundle) = (records(&model), Id::<Edge>::new(1), Id::<Bundle>::new(2));
    let errors = [
        model.remove(wrong).unwrap_err(),
        model.remove(Id::<workshop::Shelf>::new(1)).unwrap_err(),
        model.purge(wrong).unwrap_err(),
        model.purge(Id::<workshop::Shelf>::new(1)).unwrap_err(),
        model.redirect(3, wrong).unwrap_err(),
        model.redirect(wrong, 3).unwrap_err(),
        model.change_entity::<Node>(wrong).unwrap_err(),
        model.set_named(wrong, "name", "x").unwrap_err(),
        model.set_named(bundle, "link", wrong).unwrap_err(),
        model.unset(wrong, Edge::LINK).unwrap_err(),
        Copier::new().duplicate(wrong, &mut model).unwrap_err(),
        Copier::new().map(wrong, 3).duplicate(bundle, &mut model).unwrap_err(),
    ];
    assert_eq!(errors, [const { EditError::NoSuchInstance(1) }; 12]);
    assert_eq!(model.validate_with(&Options::new().instance(wrong)), Err(SelectionError::NoSuchInstance(1)));
    assert_eq!(records(&model), before);
}

#[test]
fn the_typed_calls_check_the_entity_and_the_schema() {
    let mut model = model("#1=LEAF('a',$,$); #2=NODE('b',$);");
    let check = |model: &Model, options: Options| model.validate_with(&options).map(|report| report.instances);
    assert_eq!(check(&model, Options::new().instance_id(Id::<Leaf>::new(1)).instance_id(AnyId(2))), Ok(2));
    assert_eq!(check(&model, Options::new().instance_id(Id::<Leaf>::new(2))), Err(SelectionError::NoSuchInstance(2)));
    assert_eq!(model.remove_id(Id::<Leaf>::new(2)), Err(EditError::NoSuchInstance(2)));
    assert_eq!(model.remove_id(Id::<workshop::Shelf>::new(1)), Err(EditError::NoSuchInstance(1)));
    assert_eq!((model.remove_id(Id::<Node>::new(1)), model.instances().count()), (Ok(()), 1));
}

#[test]
fn remove_takes_whatever_converts_into_a_number() {
    fn remove(model: &mut Model, id: impl Into<u64>) -> Result<(), EditError> {
        model.remove(id)
    }
    let mut model = model("#1=LEAF('a',$,$); #2=NODE('b',$); #3=NODE('c',$); #4=TURNED_FRAME('d',*,*,*);");
    assert_eq!(remove(&mut model, Id::<Leaf>::new(2)), Err(EditError::NoSuchInstance(2)));
    let results = [model.remove(Id::<Node>::new(1)), model.remove(2_u8), model.remove(AnyId(3))];
    assert_eq!((results, remove(&mut model, Id::<TurnedFrame>::new(4))), ([const { Ok(()) }; 3], Ok(())));
}

const TWINS: &str = "#1=LEAF('a',$,1); #1=LEAF('b',$,10); #1=LEAF('c',$,100); #5=NODE('d',$);";

fn leaves(model: &Model) -> Vec<Id<Leaf>> {
    model.all::<Leaf>().map(|leaf| leaf.id()).collect()
}

#[test]
fn records_with_one_number_are_edited_apart() -> Result<(), EditError> {
    let mut model = model(TWINS);
    let ids = leaves(&model);
    ids.iter().try_for_each(|&id| model.update(id, |leaf| leaf.size = leaf.size.map(|size| size + 1)))?;
    assert_eq!(records(&model), "#1=LEAF('a',$,2); #1=LEAF('b',$,11); #1=LEAF('c',$,101); #5=NODE('d',$);");
    model.remove(ids[1])?;
    assert_eq!(briefs(&model.validate()), ["reference #1"]);
    model.remove(ids[0])?;
    assert_eq!((model.validate().findings, model.remove(ids[0])), (vec![], Err(EditError::NoSuchInstance(1))));
    assert_eq!(model.instance(1), model.get(ids[2]).map(|leaf| leaf.instance()));
    model.remove(ids[2])?;
    assert_eq!(records(&model), "#5=NODE('d',$);");
    Ok(())
}

#[test]
fn a_reference_to_the_second_record_gives_it_its_own_number() -> Result<(), EditError> {
    let mut model = model(TWINS);
    let ids = leaves(&model);
    model.set(Id::<Node>::new(5), Node::LINK, ids[1].upcast())?;
    model.insert(Node::new("e".into()))?;
    assert_eq!(
        records(&model),
        "#1=LEAF('a',$,1); #6=LEAF('b',$,10); #1=LEAF('c',$,100); #5=NODE('d',#6); #8=NODE('e',$);"
    );
    assert_eq!((leaves(&model), briefs(&model.validate())), (ids, vec!["reference #1".to_owned()]));
    Ok(())
}

#[test]
fn twins_get_ids_when_no_higher_number_is_left() {
    let mut model = model("#18446744073709551615=LEAF('a',$,$); #18446744073709551615=LEAF('b',$,$);");
    model.remove(leaves(&model)[1]).unwrap();
    assert_eq!(records(&model), "#18446744073709551615=LEAF('a',$,$);");
}

#[test]
fn constructed_instances_have_ids_that_differ_and_that_no_edit_takes() {
    let mut model = model("#1=TURNED_FRAME('a',*,*,*); #2=TURNED_FRAME('b',*,*,*);");
    let axes = || model.all::<Frame>().filter_map(|frame| frame.axis());
    let ids: Vec<_> = axes().map(|axis| axis.id()).collect();
    assert!(ids[0] != ids[1] && axes().map(|axis| axis.id()).eq(ids.iter().copied()));
    assert_eq!(axes().collect::<HashSet<_>>().len(), 2);
    assert!(axes().all(|axis| axis.stored_id().is_none() && model.get(axis.id()).is_none()));
    assert_eq!(model.all::<Frame>().next().unwrap().stored_id(), Some(Id::new(1)));
    assert!(model.all::<Frame>().all(|frame| frame.to_struct().is_err() && frame.axes().to_vec().is_none()));
    let frame = Frame { name: "c".into(), axis: ids[0], axes: vec![], note: Span(1.0).into() };
    assert!(refusal(model.insert(frame)).ends_with("a derived attribute constructs has no record to refer to"));
}

#[test]
fn an_id_widens_to_a_supertype_or_a_select() {
    let (leaf, edge) = (Id::<Leaf>::new(1), Id::<Edge>::new(2));
    let widened: (Id<Node>, Datum, Datum, Holder, AnyId) =
        (leaf.widen(), leaf.widen(), edge.widen(), edge.widen(), edge.widen());
    assert_eq!(widened, (Id::new(1), Datum::Node(Id::new(1)), Datum::Node(Id::new(2)), Holder::Edge(edge), AnyId(2)));
}

#[test]
fn used_in_gives_the_users_in_one_attribute() {
    let model =
        model("#1=NODE('a',$); #2=EDGE('b',#1,#1); #3=LEAF('c',#1,$); #4=BUNDLE('d',$,(#2),$,((#1,#1),(#1,#2)));");
    let node = model.get(Id::<Node>::new(1)).unwrap();
    assert_eq!(Vec::from_iter(node.used_in(Node::LINK).map(|it| it.name().unwrap())), ["b", "c"]);
    assert_eq!(Vec::from_iter(node.used_in(Edge::TARGET).map(|it| it.target())), [Some(node)]);
    assert_eq!((node.used_in(Bundle::GRID).count(), node.used_in(Bundle::MEMBERS).count()), (1, 0));
}
