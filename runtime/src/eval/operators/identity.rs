//! Instance equality (`:=:`), which IN, SETs and UNIQUE rest on, and a hash that agrees with it.

use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::fast::FixedState;
use foldhash::{HashMap, HashMapExt};

use super::compare;
use crate::eval::state::scope::{spend, with_model, with_stack};
use crate::eval::values::collection::SMALL;
use crate::eval::{FALSE, Members, Repr, Truth, UNKNOWN, Value};
use crate::model::AnyModel;

impl Value {
    /// `self :=: other`.
    #[inline]
    pub fn is_same(&self, other: impl Into<Value>) -> Truth {
        fn inner(left: &Value, right: Value) -> Truth {
            with_model(|model| same(model, left, &right))
        }
        inner(self, other.into())
    }

    /// `self IN [a, b, c]`, without building the aggregate.
    #[inline]
    pub fn is_among(&self, members: impl IntoIterator<Item: Into<Value>>) -> Truth {
        fn inner(value: &Value, members: &mut dyn Iterator<Item = Value>) -> Truth {
            let none_yet = if value.is_unset() { UNKNOWN } else { FALSE };
            with_model(|model| members.fold(none_yet, |found, member| found.or(|| same(model, value, &member))))
        }
        inner(self, &mut members.into_iter().map(Into::into))
    }

    /// `self IN aggregate`.
    #[inline]
    pub fn is_in(&self, aggregate: impl Into<Value>) -> Truth {
        fn inner(value: &Value, aggregate: Value) -> Truth {
            with_model(|model| match (&aggregate.repr, aggregate.members(model)) {
                _ if value.is_unset() => UNKNOWN,
                (Repr::Collection(all), _) if !value.is_aggregate() => match all.has(model, value) {
                    false if all.has_unset(model) => UNKNOWN,
                    found => found.into(),
                },
                // The users in one role are sorted.
                (&Repr::Users(index, role @ Some(_), _), _) => {
                    let Repr::Stored(user) = value.repr else { return FALSE };
                    model.users(index, role).binary_search_by_key(&user, |usage| usage.user).is_ok().into()
                }
                (_, Some(members)) => (!value.is_aggregate())
                    .then(|| value.look_up_in(&aggregate, members))
                    .flatten()
                    .unwrap_or_else(|| compare::any(members, |member| same(model, value, member))),
                (_, None) => UNKNOWN,
            })
        }
        inner(self, aggregate.into())
    }
}

#[inline]
pub(crate) fn same(model: &AnyModel, left: &Value, right: &Value) -> Truth {
    match (&left.repr, &right.repr) {
        (Repr::Stored(left), Repr::Stored(right)) => (left == right).into(),
        (Repr::Built(left), Repr::Built(right)) => Arc::ptr_eq(left, right).into(),
        _ => match left.members(model).zip(right.members(model)) {
            Some((left, right)) => compare::aggregates(left, right, &mut |left, right| same(model, left, right)),
            None if left.is_instance() && right.is_instance() => FALSE,
            None => compare::simple(model, left, right),
        },
    }
}

/// A hash that is the same for values that are instance equal.
pub(crate) fn hash(model: &AnyModel, value: &Value) -> u64 {
    let state = FixedState::default();
    match &value.repr {
        Repr::Unset => 0,
        Repr::Stored(index) => state.hash_one(index),
        Repr::Built(built) => state.hash_one(Arc::as_ptr(built)),
        Repr::Logical(logical) => state.hash_one(logical),
        Repr::Item(name) => name.bytes().fold(1, |sum, byte| state.hash_one((sum, byte.to_ascii_uppercase()))),
        _ => {
            if let Some(number) = value.as_number() {
                // Adding zero turns -0.0 into 0.0.
                state.hash_one((number + 0.0).to_bits())
            } else if let Some(text) = value.as_text(model) {
                state.hash_one(text)
            } else if let Some(members) = value.members(model).filter(|members| spend(members.len())) {
                // The hashes are summed, since order does not count in a SET or a BAG.
                with_stack(|| {
                    state.hash_one(members.iter().fold(0u64, |sum, member| sum.wrapping_add(hash(model, &member))))
                })
            } else {
                state.hash_one(value.as_binary(model).map(|digits| digits.to_bits()))
            }
        }
    }
}

/// The members of an aggregate, to be crossed off one by one.
pub(crate) struct Tally<'a> {
    members: Members<'a>,
    /// For a small aggregate: a bit for each member that is crossed off.
    taken: u32,
    /// For a large aggregate: the first position that is left with each hash.
    first: Option<HashMap<u64, u32>>,
    /// For each position, the next position that is left with the same hash.
    next: Vec<u32>,
}

const END: u32 = u32::MAX;

impl<'a> Tally<'a> {
    pub fn of(members: Members<'a>) -> Self {
        let mut tally = Self { members, taken: 0, first: None, next: Vec::new() };
        if members.len() > SMALL && spend(members.len()) {
            let first = tally.first.insert(HashMap::with_capacity(members.len()));
            tally.next = vec![END; members.len()];
            for (position, next) in tally.next.iter_mut().enumerate().rev() {
                *next = first.insert(hash(members.model, &members.get(position)), position as u32).unwrap_or(END);
            }
        }
        tally
    }

    /// Crosses off a member that is instance equal to `value`, and gives its position.
    pub fn take(&mut self, value: &Value) -> Option<usize> {
        self.take_if(value, |_| true)
    }

    /// Crosses off a member as [`take`](Self::take) does, but only one for which `admits` holds.
    pub fn take_if(&mut self, value: &Value, admits: impl Fn(&Value) -> bool) -> Option<usize> {
        let members = self.members;
        let is_it = |position: usize| {
            let member = members.get(position);
            admits(&member) && same(members.model, &member, value).is_true()
        };
        let Some(first) = &mut self.first else {
            let position = (0..members.len().min(SMALL)).find(|&at| self.taken >> at & 1 == 0 && is_it(at))?;
            self.taken |= 1 << position;
            return Some(position);
        };
        let first = first.get_mut(&hash(members.model, value))?;
        let (mut before, mut position) = (None, *first as usize);
        while position != END as usize && spend(1) {
            let next = self.next[position];
            if is_it(position) {
                *before.map_or(first, |before: usize| &mut self.next[before]) = next;
                return Some(position);
            }
            (before, position) = (Some(position), next as usize);
        }
        None
    }
}
