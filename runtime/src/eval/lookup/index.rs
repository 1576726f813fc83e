//! Indexes of large aggregates, which a job builds when it searches the same aggregate a second time.

use std::sync::{Arc, Weak};

use foldhash::HashMap;

use crate::eval::state::scope::{probe, spend};
use crate::eval::walk::with_learnt;
use crate::eval::{Collection, Members, Repr, Value};
use crate::store::Cell;
use crate::table::AggregateKind;

/// Up to this many members, looking at each is as fast as an index.
pub(super) const LARGE: usize = 32;

/// The positions of an aggregate's members, by the hashes of their keys.
pub(super) struct Index {
    sorted: Vec<(u64, u32)>,
    /// The members whose keys need an ill-typed value, in order.
    pub irregular: Vec<u32>,
}

#[derive(Clone)]
enum Entry {
    Seen,
    Built(Arc<Index>),
    /// A key could not be evaluated.
    Unusable,
}

/// The indexes by the place in the rules that searches, and by the stored aggregate. Of the aggregates that rules have
/// built, each place keeps only the last.
#[derive(Default)]
pub(crate) struct Indexes(HashMap<(u32, Option<Cell>), (Weak<Collection>, Entry)>);

impl Index {
    /// The index of `aggregate` for the search at `site`, from the second search on. `keys` hashes a member.
    pub fn of(site: u32, aggregate: &Value, members: Members<'_>, keys: &mut Keys<'_>) -> Option<Arc<Self>> {
        if members.kind == AggregateKind::Array {
            return None;
        }
        let (cell, built) = identity(aggregate)?;
        let known = with_learnt(|learnt| {
            let entry = learnt.indexes.0.get(&(site, cell)).filter(|(own, _)| own.ptr_eq(&built));
            entry.map(|(_, entry)| entry.clone())
        });
        let entry = match known {
            Some(Entry::Built(index)) => return Some(index),
            Some(Entry::Unusable) => return None,
            Some(Entry::Seen) => Self::build(members, keys).map_or(Entry::Unusable, |it| Entry::Built(Arc::new(it))),
            None => Entry::Seen,
        };
        set(site, aggregate, entry.clone());
        if let Entry::Built(index) = entry { Some(index) } else { None }
    }

    /// Keeps the search at `site` from trying an index of `aggregate` again.
    pub fn give_up(site: u32, aggregate: &Value) {
        set(site, aggregate, Entry::Unusable);
    }

    fn build(members: Members<'_>, keys: &mut Keys<'_>) -> Option<Self> {
        let (mut sorted, mut irregular) = (Vec::with_capacity(members.len()), Vec::new());
        for position in 0..members.len() as u32 {
            let add = || keys(members.get(position as usize), &mut |hash| sorted.push((hash, position)));
            let ((), is_tainted) = probe(add).filter(|_| spend(1))?;
            irregular.extend(is_tainted.then_some(position));
        }
        sorted.sort_unstable();
        sorted.dedup();
        Some(Self { sorted, irregular })
    }

    /// The positions of the members that have a key with this hash, in order.
    pub fn find(&self, hash: u64) -> impl ExactSizeIterator<Item = u32> {
        let rest = &self.sorted[self.sorted.partition_point(|&(own, _)| own < hash)..];
        rest[..rest.partition_point(|&(own, _)| own == hash)].iter().map(|&(_, position)| position)
    }
}

/// Passes each hash of a value to its second argument.
pub(super) type Keys<'a> = dyn FnMut(Value, &mut dyn FnMut(u64)) + 'a;

fn identity(aggregate: &Value) -> Option<(Option<Cell>, Weak<Collection>)> {
    match &aggregate.repr {
        Repr::StoredList(cell, _) => Some((Some(*cell), Weak::new())),
        // A collection that changes gets a new address while a weak pointer to it exists.
        Repr::Collection(collection) => Some((None, Arc::downgrade(collection))),
        _ => None,
    }
}

fn set(site: u32, aggregate: &Value, entry: Entry) {
    if let Some((cell, built)) = identity(aggregate) {
        with_learnt(|learnt| learnt.indexes.0.insert((site, cell), (built, entry)));
    }
}
