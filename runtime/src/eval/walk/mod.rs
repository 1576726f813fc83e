//! Walks: the searches through the model with which the optimiser replaces a schema's own search functions.
//!
//! A walk runs no rule code, and fails only if the budget of steps runs out. What it learns is kept in the memo.

mod acyclic;
mod candidates;
mod gather;
mod marks;
mod reach;

use std::cell::RefCell;

pub use candidates::candidates;

use crate::eval::builtins::usage::is_present;
use crate::eval::lookup::Indexes;
use crate::eval::values::collection::Collection;
use crate::eval::values::load;
use crate::eval::{Repr, Value};
use crate::model::AnyModel;
use crate::schema::Source;
use crate::table::{AggregateKind, AttributeId, TypeId};

/// One step of a walk, from an instance to its users. It is USEDIN together with a test of the users' types.
#[derive(Clone, Copy, PartialEq)]
pub struct Link {
    role: Option<(TypeId, AttributeId)>,
    types: &'static [TypeId],
}

impl Link {
    /// The link to the users in any role.
    pub const ANY: Self = Self { role: None, types: &[] };

    /// Makes the link to the instances of `entity` that refer to an instance through `attribute`.
    pub const fn role(entity: TypeId, attribute: AttributeId) -> Self {
        Self { role: Some((entity, attribute)), types: &[] }
    }

    /// Restricts the link to the users that are of one of `types`. An empty list restricts nothing.
    pub const fn to(self, types: &'static [TypeId]) -> Self {
        Self { types, ..self }
    }

    #[inline]
    fn users(self, model: &AnyModel, index: u32) -> impl DoubleEndedIterator<Item = u32> {
        let usages = model.users(index, self.role.map(|(_, attribute)| model.schema().number(attribute)));
        usages.iter().filter(is_present).map(|usage| usage.user).filter(move |&user| {
            let kind = model.kind(user);
            kind.shape.is_some()
                && self.role.is_none_or(|(entity, _)| kind.types.contains(entity))
                && (self.types.is_empty() || self.types.iter().any(|&ty| kind.types.contains(ty)))
        })
    }
}

/// What the walks and the lookups have learnt about the model in scope.
#[derive(Default)]
pub(super) struct Learnt {
    gathered: Vec<gather::Gathered>,
    heights: Vec<acyclic::Heights>,
    pub indexes: Indexes,
}

thread_local!(static LEARNT: RefCell<Learnt> = RefCell::default());

pub(super) fn swap(other: &mut Learnt) {
    with_learnt(|learnt| std::mem::swap(learnt, other));
}

pub(super) fn with_learnt<T>(work: impl FnOnce(&mut Learnt) -> T) -> T {
    LEARNT.with_borrow_mut(work)
}

fn find_or_add<T>(all: &mut Vec<T>, is_it: impl Fn(&T) -> bool, new: impl FnOnce() -> T) -> &mut T {
    let position = all.iter().position(is_it).unwrap_or_else(|| {
        all.push(new());
        all.len() - 1
    });
    &mut all[position]
}

fn aggregate(kind: AggregateKind, indices: impl IntoIterator<Item = u32>) -> Value {
    Collection::flat(kind, indices.into_iter().map(|index| Repr::Stored(index).into()).collect()).into()
}

/// Reads an attribute as a rule would. Returns `None` if the value is computed or is not of its type.
fn plain_value(model: &AnyModel, index: u32, attribute: AttributeId) -> Option<Value> {
    let shape = model.shape(index)?;
    let Some(member) = shape.member(model.schema(), attribute) else { return Some(Value::UNSET) };
    let Source::Slot(position) = member.source else { return None };
    let slot = Some(&shape.slots[position]).filter(|slot| !slot.has_computed_start)?;
    load::decode(model, model.cell(index, position)?, slot.ty)
}

impl Value {
    #[inline]
    pub(super) fn stored_index(&self) -> Option<u32> {
        if let Repr::Stored(index) = self.repr { Some(index) } else { None }
    }
}
