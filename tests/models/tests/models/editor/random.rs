//! Random edits give what they give in the plain model, and leave nothing stale.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use express_model_tests::studio::*;
use express_runtime::{AnyId, Copier, Transaction};
use proptest::prelude::*;

use super::plain_model::{PlainModel, Record};
use super::{model, records};
use crate::support::{all_values, seeded, written};

/// With enough members and users for the store and the index of users to treat them as many.
fn start(leaves: u64) -> PlainModel {
    let mut plain = PlainModel::default();
    plain.insert(Record { entity: "NODE", ..Record::default() });
    (0..leaves).for_each(|_| _ = plain.insert(Record { entity: "LEAF", link: Some(1), ..Record::default() }));
    let all: Vec<_> = (2..leaves + 2).collect();
    let grid = vec![vec![2, 3], vec![1, 3, 4]];
    plain.insert(Record { entity: "BUNDLE", members: all.clone(), extras: all, grid, ..Record::default() });
    plain
}

/// Makes one edit in both, and checks that they say the same of it.
fn edit(model: &mut Model, plain: &mut PlainModel, (kind, a, b): (u8, usize, usize)) {
    let pick = |entity: &str, choice: usize| {
        let fitting = plain.records.iter().filter(|(_, record)| record.entity.starts_with(entity));
        let numbers: Vec<_> = fitting.map(|(number, _)| *number).rev().collect();
        // The latest ones most often, so that edits build on each other.
        numbers.get(choice % numbers.len().clamp(1, if choice < 700 { 8 } else { 999 })).copied()
    };
    let (Some(one), Some(other)) = (pick("", a), pick("", b)) else { return };
    let (bundle, leaf) = (pick("BUNDLE", b).map(Id::<Bundle>::new), pick("LEAF", a));
    let is_small = plain.records.len() < 150;
    match (kind, bundle, leaf) {
        (0..4, ..) => {
            let entity = ["NODE", "LEAF", "HOLE", "EDGE", "EDGE", "BUNDLE"][b % 6];
            let mut record =
                Record { entity, name: a.to_string(), link: (a % 3 == 0).then_some(other), ..Record::default() };
            let mut values = vec![("name", record.name.as_str().into()), ("link", record.link.map(AnyId).into())];
            if entity == "EDGE" {
                record.target = Some(pick("HOLE", a).filter(|_| kind < 2).unwrap_or(one));
                values.push(("target", record.target.map(AnyId).into()));
            } else if entity == "BUNDLE" {
                (record.members, record.grid) = (vec![one], vec![vec![one, other]]);
                values.extend([("members", [AnyId(one)].into()), ("grid", [[one, other].map(AnyId)].into())]);
            }
            assert_eq!(model.insert_named(entity, values), Ok(AnyId(plain.insert(record))));
        }
        (4, ..) => {
            model.set_named(one, "link", AnyId(other)).unwrap();
            plain.record(one).link = Some(other);
        }
        (5 | 6, Some(bundle), _) => {
            let members = &mut plain.record(bundle.number()).members;
            assert_eq!(model.push(bundle, Bundle::MEMBERS, Id::new(one)), Ok(!members.contains(&one)));
            members.extend((!members.contains(&one)).then_some(one));
        }
        (7, Some(bundle), Some(leaf)) => {
            assert_eq!(model.push_named(bundle, "extras", AnyId(leaf)), Ok(true));
            plain.record(bundle.number()).extras.push(leaf);
        }
        (8, Some(bundle), Some(leaf)) => {
            let (record, count) =
                (plain.record(bundle.number()), |list: &[u64]| list.iter().filter(|&&it| it == leaf).count());
            assert_eq!(model.pull(bundle, Bundle::EXTRAS, Id::new(leaf)), Ok(count(&record.extras)));
            assert_eq!(model.pull_named(bundle, "members", AnyId(leaf)), Ok(count(&record.members)));
            [&mut record.extras, &mut record.members].into_iter().for_each(|list| list.retain(|&it| it != leaf));
        }
        (9, ..) => assert_eq!(model.redirect(one, other).ok().map(drop), plain.redirect(one, other)),
        (10, ..) => {
            let entity = ["NODE", "LEAF", "HOLE"][b % 3];
            assert_eq!(model.change_entity_named(one, entity).ok().map(drop), plain.change_entity(one, entity));
        }
        (11 | 12, ..) => {
            let removed = model.purge(one).unwrap().removed;
            assert_eq!(removed.iter().map(|it| it.id.0).collect::<Vec<_>>(), plain.purge(one));
        }
        (13 | 14, ..) if is_small => {
            let mut copier = if kind == 14 { Copier::new().follow(Node::BUNDLES) } else { Copier::new() };
            let shared = (b % 2 == 0).then_some(other);
            shared.into_iter().for_each(|shared| _ = copier.map(shared, shared));
            copier.duplicate(one, model).unwrap();
            plain.copy(&plain.clone(), &[one], shared, kind == 14);
        }
        (15, ..) if is_small => {
            let (source, plain_source) = (model.clone(), plain.clone());
            let roots = if a % 4 == 0 { plain.records.keys().copied().collect() } else { vec![one] };
            match roots.len() {
                1 => Copier::new().copy(source.instance(one).unwrap(), model).map(drop).unwrap(),
                _ => Copier::new().merge(&source, model).unwrap(),
            }
            plain.copy(&plain_source, &roots, None, false);
        }
        _ => {}
    }
}

/// A transaction, with the plain model and the bytes from the side of it that the model is not on.
type Entry = (Transaction, PlainModel, String);

/// Makes the edits in a transaction that succeeds, fails or panics, and returns it if it succeeds.
fn transact(model: &mut Model, plain: &mut PlainModel, edits: &[(u8, usize, usize)], ending: u8) -> Option<Entry> {
    let (before, bytes) = (plain.clone(), written(model));
    let work = |model: &mut Model| {
        edits.iter().for_each(|&step| edit(model, plain, step));
        if ending == 0 { resume_unwind(Box::new(())) } else { (ending > 1).then_some(()).ok_or(()) }
    };
    let done = match catch_unwind(AssertUnwindSafe(|| model.transaction(work))) {
        Ok(Ok(((), done))) => done,
        Err(failure) if !failure.is::<()>() => resume_unwind(failure),
        _ => {
            plain.records = before.records;
            assert_eq!(written(model), bytes);
            return None;
        }
    };
    let only_in = |one: &PlainModel, other: &PlainModel| {
        Vec::from_iter(one.records.keys().filter(|it| !other.records.contains_key(it)).map(|&it| AnyId(it)))
    };
    assert_eq!([&done.added, &done.removed], [&only_in(plain, &before), &only_in(&before, plain)]);
    for (&number, record) in before.records.iter().filter(|(number, _)| plain.records.contains_key(number)) {
        assert!(plain.records[&number] == *record || done.changed.contains(&AnyId(number)));
    }
    assert!(done.changed.iter().all(|it| before.records.contains_key(&it.0) && plain.records.contains_key(&it.0)));
    Some((done, before, bytes))
}

/// Undoes or redoes the last transaction of one stack, and moves it to the other.
fn step_over(model: &mut Model, plain: &mut PlainModel, [from, to]: [&mut Vec<Entry>; 2], is_undo: bool) {
    let Some((transaction, other, bytes)) = from.pop() else { return };
    let here = (plain.clone(), written(model));
    if is_undo { model.undo(&transaction) } else { model.redo(&transaction) }.unwrap();
    assert_eq!(written(model), bytes);
    plain.records = other.records;
    to.push((transaction, here.0, here.1));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn transactions_are_kept_rolled_back_undone_and_redone(
        leaves in prop::sample::select(&[3, 3, 70][..]),
        rounds in prop::collection::vec((0..10u8, prop::collection::vec((0..16u8, 0..999usize, 0..999usize), 0..7)), 16),
    ) {
        let mut plain = start(leaves);
        let (mut edited, mut done, mut undone) = (model(&plain.text()), Vec::new(), Vec::new());
        for (position, (choice, edits)) in rounds.into_iter().enumerate() {
            match choice {
                0..6 => if let Some(entry) = transact(&mut edited, &mut plain, &edits, choice) {
                    done.push(entry);
                    undone.clear();
                },
                6..8 => edits.iter().for_each(|_| step_over(&mut edited, &mut plain, [&mut done, &mut undone], true)),
                _ => edits.iter().for_each(|_| step_over(&mut edited, &mut plain, [&mut undone, &mut done], false)),
            }
            if position % 3 > 0 {
                prop_assert_eq!(records(&edited), plain.text());
                prop_assert_eq!(all_values(&edited), all_values(&model(&plain.text())));
            }
        }
    }

    #[test]
    fn edits_agree_with_the_plain_model(
        leaves in prop::sample::select(&[3, 3, 3, 70][..]),
        edits in prop::collection::vec((0..16u8, 0..999usize, 0..999usize), 50),
    ) {
        let mut plain = start(leaves);
        let mut edited = model(&plain.text());
        for (position, step) in edits.into_iter().enumerate() {
            edit(&mut edited, &mut plain, step);
            // Reading a list also changes how it is kept, so some edits follow each other unread.
            if position % 7 > 2 {
                prop_assert_eq!(records(&edited), plain.text(), "{:?}", step);
                prop_assert_eq!(all_values(&edited), all_values(&model(&plain.text())));
            }
        }
    }
}
