//! Pointing the references to one instance at another.

use crate::model::{AnyModel, Usage};
use crate::schema::Shape;
use crate::store::{Cell, Parameter, Raw};
use crate::table::{AggregateKind, Type};
use crate::view::{AnyId, EditError, InstanceId};

impl AnyModel {
    /// Points every reference to `from` at `to`, and gives the users that have changed. `from` stays
    /// in the model. An aggregate of unique members that has `to` already just loses `from`.
    ///
    /// References that `to` itself has to `from` stay, so that `to` can wrap it.
    ///
    /// # Errors
    ///
    /// If either is not in the model, an attribute that holds `from` does not admit `to`, or a
    /// record that mentions `from` is broken.
    pub fn redirect(&mut self, from: impl InstanceId, to: impl InstanceId) -> Result<Vec<AnyId>, EditError> {
        self.redirect_at(self.locate(from.handle())?, self.locate(to.handle())?)
    }

    fn redirect_at(&mut self, from: u32, to: u32) -> Result<Vec<AnyId>, EditError> {
        let shape = self.shape(to).ok_or(EditError::BrokenRecord(self.store().own_id(to)))?;
        let usages = self.usages_from(from, Usage::default()).filter(|usage| from != to && usage.user != to);
        let mut changes = Vec::new();
        for Usage { role, user, .. } in usages {
            let slot = self.slot_in_role(user, role).ok_or(EditError::BrokenRecord(self.store().own_id(user)))?;
            self.check_admits(user, slot, from, shape)?;
            let rewritten = self.cell(user, slot).filter(|_| self.references_in(user, slot).is_none());
            let types: Vec<_> = self.slots(user)[slot].types().collect();
            changes.push((user, slot, rewritten.map(|cell| self.redirected(cell, &types, from, to))));
        }
        let sizes = changes.iter().filter_map(|(user, _, new)| Some(new.as_ref()?.size() + self.slots(*user).len()));
        self.store().check_room_for(0, sizes.sum())?;

        let mut users: Vec<_> = changes.iter().map(|(user, ..)| *user).collect();
        for (user, slot, rewritten) in changes {
            if let Some(parameter) = rewritten {
                self.overwrite(user, &[(slot, parameter)])?;
            } else {
                let declared = &self.slots(user)[slot];
                let has_it =
                    declared.has_unique_members(self.schema()) && self.count_references(to, declared.number, user) > 0;
                let is_array = declared.aggregates(self.schema()).any(|it| it.kind == AggregateKind::Array);
                self.replace_members(user, slot, from, (is_array || !has_it).then_some(to));
            }
        }
        users.sort_unstable();
        users.dedup();
        Ok(users.into_iter().map(|user| AnyId(self.store().own_id(user))).collect())
    }

    fn redirected(&self, cell: Cell, types: &[&'static Type], from: u32, to: u32) -> Parameter {
        let store = self.store();
        match store.decode(cell) {
            Raw::Reference(target) if target == from => Parameter::Reference(to),
            Raw::Typed(name, inner) => {
                let inner = self.redirected(inner, self.type_named(name).as_slice(), from, to);
                Parameter::Typed(store.symbol(name).to_owned(), inner.into())
            }
            Raw::List(members) => {
                let aggregates = || types.iter().filter_map(|ty| self.schema().aggregate(ty));
                let has_it = aggregates().any(|it| it.is_unique() && it.kind != AggregateKind::Array)
                    && members.iter().any(|member| member.reference() == Some(to));
                let elements: Vec<_> = aggregates().map(|aggregate| aggregate.element).collect();
                let kept = members.iter().filter(|member| !has_it || member.reference() != Some(from));
                Parameter::List(kept.map(|&member| self.redirected(member, &elements, from, to)).collect())
            }
            _ => store.parameter(cell),
        }
    }

    /// Fails unless a slot would admit an instance of `shape` wherever it admits `target` now.
    pub(super) fn check_admits(&self, user: u32, slot: usize, target: u32, shape: &Shape) -> Result<(), EditError> {
        let declared = &self.slots(user)[slot];
        let admits = |ty| match (self.schema().aggregate(ty), self.cell(user, slot)) {
            // This spares a look at each member.
            (Some(aggregate), _) if self.schema().is_always_instance(aggregate.element) => {
                self.still_admits(aggregate.element, target, shape)
            }
            (_, cell) => cell.is_none_or(|cell| self.admits_within(cell, ty, target, shape)),
        };
        match declared.types().all(admits) {
            true => Ok(()),
            false => Err(EditError::NotAdmitted {
                user: self.store().own_id(user),
                attribute: self.schema().attribute_name(declared.id),
                entity: shape.name(self.schema()),
            }),
        }
    }

    fn admits_within(&self, cell: Cell, ty: &'static Type, target: u32, shape: &Shape) -> bool {
        match self.store().decode(cell) {
            Raw::Reference(index) => index != target || self.still_admits(ty, target, shape),
            Raw::Typed(name, inner) => {
                self.type_named(name).is_none_or(|ty| self.admits_within(inner, ty, target, shape))
            }
            Raw::List(members) => self.schema().aggregate(ty).is_none_or(|aggregate| {
                members.iter().all(|&member| self.admits_within(member, aggregate.element, target, shape))
            }),
            _ => true,
        }
    }

    /// A reference that is ill-typed already cannot get worse.
    fn still_admits(&self, ty: &'static Type, target: u32, shape: &Shape) -> bool {
        self.schema().admits(ty, shape) || self.shape(target).is_some_and(|old| !self.schema().admits(ty, old))
    }
}
