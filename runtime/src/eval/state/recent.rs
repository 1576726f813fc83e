//! The derived integers that were read last. Rules compare the dimensions of neighbouring instances
//! again and again, and each is too cheap for the memo but still several reads away.

use std::cell::Cell;

use super::scope::STATE;
use crate::eval::{Repr, Tag, Value};
use crate::table::AttributeId;

const SIZE: usize = 512;

#[derive(Clone, Copy)]
struct Entry {
    /// Which [`forget`] it was made after.
    era: u64,
    key: (AttributeId, u32),
    value: (i64, Tag),
}

struct Recent {
    era: Cell<u64>,
    entries: [Cell<Option<Entry>>; SIZE],
}

thread_local! {
    static RECENT: Recent = const { Recent { era: Cell::new(0), entries: [const { Cell::new(None) }; SIZE] } };
}

#[inline]
fn position(attribute: AttributeId, index: u32) -> usize {
    (index as usize + 31 * attribute.entity.index() + usize::from(attribute.index)) % SIZE
}

#[inline]
pub(crate) fn get(attribute: AttributeId, index: u32) -> Option<Value> {
    let (entry, era) = RECENT.with(|recent| (recent.entries[position(attribute, index)].get(), recent.era.get()));
    let (integer, tag) = entry.filter(|entry| entry.key == (attribute, index) && entry.era == era)?.value;
    Some(Value { repr: Repr::Integer(integer), tag })
}

#[inline]
pub(crate) fn note(attribute: AttributeId, index: u32, value: &Value) {
    if let Repr::Integer(integer) = value.repr
        && STATE.with(|state| !state.is_tainted.get() && state.failure.get().is_none())
    {
        RECENT.with(|recent| {
            let entry = Entry { era: recent.era.get(), key: (attribute, index), value: (integer, value.tag) };
            recent.entries[position(attribute, index)].set(Some(entry));
        });
    }
}

/// For when the model in scope changes.
pub(crate) fn forget() {
    RECENT.with(|recent| recent.era.set(recent.era.get() + 1));
}
