//! A hash that is the same for two values if `=` is TRUE for them.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use crate::eval::state::scope::{spend, with_stack};
use crate::eval::values::collection::SMALL;
use crate::eval::{Members, Value, hash};
use crate::model::AnyModel;
use crate::schema::Slot;

/// How many references the hash follows. That is enough to get from a placement to its coordinates.
const DEPTH: u8 = 3;

/// The hash of a value, or `None` if the value has a `?` that keeps it from being equal to anything.
pub(super) fn likeness(model: &AnyModel, value: &Value) -> Option<u64> {
    to_depth(model, value, DEPTH)
}

fn to_depth(model: &AnyModel, value: &Value, depth: u8) -> Option<u64> {
    let state = FixedState::default();
    if let Some(shape) = value.shape(model) {
        let mut slots = shape.slots.iter().filter(|slot| depth > 0 && !slot.is_derived && spend(1));
        let add =
            |sum, slot: &Slot| Some(state.hash_one((sum, to_depth(model, &value.attribute(slot.id), depth - 1)?)));
        // An instance that has a `?` equals only itself.
        return slots.try_fold(0, add).or_else(|| Some(hash(model, value)));
    }
    let Some(members) = value.members(model) else { return (!value.is_unset()).then(|| hash(model, value)) };
    // Many instances can share one long list, which would then be hashed for each of them.
    let mut members_read = members.iter().take_while(|_| (depth == DEPTH || members.len() <= SMALL) && spend(1));
    let add = |sum: u64, member| Some(sum.wrapping_add(to_depth(model, &member, depth)?));
    with_stack(|| members_read.try_fold(0, add)).map(|sum| state.hash_one((members.len(), sum)))
}

/// Whether comparing the value with `=` can read attributes.
pub(super) fn holds_instances(model: &AnyModel, value: &Value) -> bool {
    let is_within = |members: Members<'_>| members.iter().any(|it| holds_instances(model, &it));
    value.is_instance() || value.members(model).is_some_and(|members| with_stack(|| is_within(members)))
}
