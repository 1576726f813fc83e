//! Random edits give what they give in the plain model, and leave nothing stale.

use express_model_tests::studio::*;
use express_runtime::{AnyId, Copier};
use proptest::prelude::*;

use super::plain_model::{PlainModel, Record};
use super::{model, records};
use crate::support::{all_values, seeded};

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

proptest! {
    #![proptest_config(seeded(60))]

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
