use std::panic::{AssertUnwindSafe, catch_unwind};

use express_model_tests::studio::*;
use express_runtime::{AnyId, AnyModel, Bindings, EditError, Header, Options};

use super::{model, records};
use crate::support::{all_values, briefs, written};

fn ids(list: &[AnyId]) -> Vec<u64> {
    list.iter().map(|id| id.0).collect()
}

#[test]
fn a_transaction_lists_what_it_did() {
    let mut model = model("#1=NODE('a',$); #2=NODE('b',#1); #3=NODE('c',$); #4=NODE('d',$);");
    let (new, done) = model
        .transaction(|model| {
            let passing = model.insert(Node::new("passing".into()))?;
            model.remove(passing)?;
            model.set_named(4, "name", "d")?;
            _ = model.purge(1)?;
            model.insert(Node::new("new".into()))
        })
        .unwrap();
    assert_eq!([&done.added, &done.changed, &done.removed].map(|it| ids(it)), [[new.number()], [2], [1]]);
}

#[test]
fn an_undo_restores_a_broken_file_and_its_findings() {
    let mut model =
        model("#1=NODE('a',$); #1=NODE('twin',$); #2=NODE('b'; #3=NODE(1.2.3,$,1); #4=LEAF('\\Q'); #5=NODE('e',#9);");
    let state = |model: &Model| (written(model), briefs(&model.validate()), all_values(model));
    let (before, twin) = (state(&model), model.all::<Node>().nth(1).unwrap().id());
    let ((), done) = model
        .transaction(|model| {
            model.set_header(Header::default());
            model.set(Id::<Node>::new(5), Node::LINK, twin)?;
            model.remove(2_u64)?;
            model.replace(Id::new(3), Node::new("c".into()))?;
            model.set_named(4, "size", 2)?;
            model.set_named(4, "name", "d")?;
            model.change_entity::<Node>(4).map(drop)
        })
        .unwrap();
    let after = state(&model);
    assert!(before.1.len() > 4 && after.1.len() < 3, "{:?}\n{:?}", before.1, after.1);
    for _ in 0..2 {
        model.undo(&done).unwrap();
        assert_eq!(state(&model), before);
        model.redo(&done).unwrap();
        assert_eq!(state(&model), after);
    }
}

#[test]
fn undo_and_redo_refuse_any_other_state() {
    let mut model = model("#1=NODE('a',$);");
    let [first, second] = ["b", "c"].map(|name| model.transaction(|it| it.set_named(1, "name", name)).unwrap().1);
    assert_eq!(
        [model.undo(&first), model.redo(&second), model.clone().undo(&second)],
        [const { Err(EditError::OutOfOrder) }; 3]
    );
    assert_eq!([model.undo(&second), model.undo(&first), model.redo(&first)], [const { Ok(()) }; 3]);
    model.set_named(1, "name", "d").unwrap();
    assert_eq!([model.redo(&second), model.undo(&first)], [const { Err(EditError::OutOfOrder) }; 2]);
    assert_eq!(records(&model), "#1=NODE('d',$);");
}

#[test]
fn an_inner_transaction_fails_alone_and_is_undone_with_the_outer() {
    let mut model = model("#1=NODE('a',$);");
    let ((), outer) = model
        .transaction(|model| {
            model.transaction(|model| model.insert(Node::new("kept".into())))?;
            let fail = |model: &mut Model| -> Result<(), ()> { panic!("{:?}", model.insert(Node::new("lost".into()))) };
            assert!(catch_unwind(AssertUnwindSafe(|| model.transaction(fail))).is_err());
            model.set_named(1, "name", "b")
        })
        .unwrap();
    assert_eq!(records(&model), "#1=NODE('b',$); #2=NODE('kept',$);");
    model.undo(&outer).unwrap();
    assert_eq!(records(&model), "#1=NODE('a',$);");
}

#[test]
fn a_model_that_takes_the_place_of_another_is_left_alone() {
    let mut model = AnyModel::from(model("#1=NODE('a',$);"));
    let replace = |model: &mut AnyModel| {
        model.set_named(1, "name", "b")?;
        *model = AnyModel::new(Schema::schema());
        Ok::<_, EditError>(())
    };
    let ((), done) = model.transaction(replace).unwrap();
    assert_eq!((model.undo(&done), records(&model)), (Err(EditError::OutOfOrder), String::new()));
}

#[test]
fn a_removal_knows_its_errors_after_an_undo() {
    let mut model = model("#1=NODE('a',$); #2=NODE('b',$); #3=RACK((#1,#2),($,$)); #4=BUNDLE('c',$,(#1,#2),$,$);");
    let (first, done) = model.transaction(|model| model.purge(1)).unwrap();
    model.undo(&done).unwrap();
    assert_eq!(model.purge(1).unwrap(), first);
}

#[test]
fn options_and_removals_can_cross_a_catch_unwind() {
    let (options, mut model) = (Options::new(), Model::new());
    let node = model.insert(Node::new("a".into())).unwrap();
    let removal = model.purge(node).unwrap();
    let (borrowed, owned) = ((&options, &removal), (options.clone(), removal.clone()));
    let work = move || {
        let ((options, removal), (own_options, own_removal)) = (borrowed, owned);
        let errors = [options, &own_options].map(|it| Model::new().validate_with(it).unwrap().findings.len());
        (errors, removal.removed.len(), own_removal.errors().len())
    };
    assert_eq!(catch_unwind(work).unwrap(), ([0, 0], 1, 0));
}
