//! Removing instances for good, with all that follows from it.

mod plan;
mod stranded;
mod trim;

use std::fmt;

use super::Inverse;
use crate::model::AnyModel;
use crate::text::Printable;
use crate::view::AnyId;
use crate::view::{EditError, Handle, InstanceId};
use plan::Plan;
use trim::Trim;

/// What [`AnyModel::purge`] is to remove. An id converts into this.
#[derive(Debug, Clone)]
#[must_use]
pub struct Purge {
    instances: Vec<Handle>,
    kept: Vec<Handle>,
    followed: Vec<Inverse>,
}

impl Purge {
    /// These instances, in one step.
    pub fn new(instances: impl IntoIterator<Item: InstanceId>) -> Self {
        Self {
            instances: instances.into_iter().map(InstanceId::handle).collect(),
            kept: Vec::new(),
            followed: Vec::new(),
        }
    }

    /// Keeps an instance even if it loses its last user.
    pub fn keep(mut self, id: impl InstanceId) -> Self {
        self.kept.push(id.handle());
        self
    }

    /// Has these users, such as styles, only describe an instance. They do not keep it in use, and
    /// one that refers to nothing else through that attribute goes with it.
    pub fn follow(mut self, users: impl Into<Inverse>) -> Self {
        self.followed.push(users.into());
        self
    }
}

impl<I: InstanceId> From<I> for Purge {
    fn from(id: I) -> Self {
        Self::new([id])
    }
}

/// What a purge does. Both lists are in the order of the file.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Removal {
    /// The instances that go.
    pub removed: Vec<Affected>,
    /// Those that stay, but lose a member of an aggregate or the value of an OPTIONAL attribute.
    pub changed: Vec<Affected>,
}

/// An instance in a [`Removal`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Affected {
    /// Its id.
    pub id: AnyId,
    /// The name of its entity.
    pub entity: String,
}

/// `#12=Entity`.
impl fmt::Display for Affected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}={}", self.id.0, Printable(&self.entity))
    }
}

impl AnyModel {
    /// Removes instances for good, and says what went.
    ///
    /// - Each is taken out of the aggregates and OPTIONAL attributes of its users.
    /// - A user that cannot stand without it goes too: one that would lose a required value, or be
    ///   left with fewer members than an aggregate needs.
    /// - So does an instance that only those that go have used.
    /// - So does one that needs such a user, for an INVERSE attribute or a WHERE rule, unless an
    ///   instance that stays has it as the value of an OPTIONAL attribute.
    ///
    /// # Errors
    ///
    /// If an instance is not in the model, if one that is to be kept would have to go, or if a
    /// record that cannot be changed refers to one that goes.
    pub fn purge(&mut self, what: impl Into<Purge>) -> Result<Removal, EditError> {
        let plan = Plan::new(self, &what.into())?;
        let removal = self.describe(&plan);
        self.carry_out(plan).map(|()| removal)
    }

    /// What [`purge`](Self::purge) would do.
    ///
    /// # Errors
    ///
    /// As [`purge`](Self::purge).
    pub fn preview_purge(&self, what: impl Into<Purge>) -> Result<Removal, EditError> {
        Ok(self.describe(&Plan::new(self, &what.into())?))
    }

    fn describe(&self, plan: &Plan) -> Removal {
        let affected =
            |&index: &u32| Affected { id: AnyId(self.store().own_id(index)), entity: self.entity_name(index) };
        let mut changed: Vec<_> = plan.trims.iter().map(|(user, ..)| *user).collect();
        changed.dedup();
        Removal {
            removed: plan.removed.iter().map(affected).collect(),
            changed: changed.iter().map(affected).collect(),
        }
    }

    fn carry_out(&mut self, plan: Plan) -> Result<(), EditError> {
        let size = |(user, _, trim): &(u32, usize, Trim)| match trim {
            Trim::Value(parameter) => parameter.size() + self.slots(*user).len(),
            Trim::Members(_) => 0,
        };
        self.store().check_room_for(0, plan.trims.iter().map(size).sum())?;
        for (user, slot, trim) in plan.trims {
            match trim {
                Trim::Value(parameter) => self.overwrite(user, &[(slot, parameter)])?,
                Trim::Members(members) => {
                    members.into_iter().for_each(|member| _ = self.replace_members(user, slot, member, None))
                }
            }
        }
        plan.removed.into_iter().for_each(|index| self.discard(index));
        Ok(())
    }
}
