//! Changing the entity of an instance.

use super::AnyValue;
use crate::model::{AnyModel, Usage};
use crate::schema::{Shape, Slot};
use crate::store::Parameter;
use crate::table::{Type, TypeId};
use crate::view::{AnyId, Bindings, EditError, Entity, Field, Id, InstanceId, Model};

/// The result of changing the entity of an instance. Attributes are named as `Entity.Attribute`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the change may have dropped values, or left required attributes without one"]
pub struct EntityChange<I> {
    /// The id of the instance, which keeps its number.
    pub id: I,
    /// The attributes whose values were dropped, because the new entity has no place for them.
    pub dropped: Vec<String>,
    /// The required attributes of the new entity that have no value. You must set them yourself.
    pub missing: Vec<String>,
}

impl<B: Bindings> Model<B> {
    /// Changes the entity of an instance to `T`.
    ///
    /// The instance keeps its number, and references to it stay as they are. It keeps the value of an attribute if `T`
    /// has the same attribute, or one of the same name, and the value fits that attribute's type.
    ///
    /// # Errors
    ///
    /// If the instance is not in the model or its record does not fit its entity, `T` is abstract,
    /// or an attribute that refers to the instance does not admit a `T`.
    pub fn change_entity<T: Entity<Bindings = B>>(
        &mut self,
        id: impl InstanceId,
    ) -> Result<EntityChange<Id<T>>, EditError> {
        let EntityChange { id, dropped, missing } = self.model.recast(self.locate(id.handle())?, &[T::TYPE_ID])?;
        Ok(EntityChange { id: Id::new(id.0), dropped, missing })
    }
}

impl AnyModel {
    /// Changes the entity of an instance to the entity with this name, as [`Model::change_entity`] does for a Rust
    /// type. For a complex instance, join several names with `+`.
    ///
    /// # Errors
    ///
    /// In the same cases as [`Model::change_entity`], or if a name is unknown.
    pub fn change_entity_named(&mut self, id: impl InstanceId, entity: &str) -> Result<EntityChange<AnyId>, EditError> {
        self.recast(self.locate(id.handle())?, &self.entities_named(entity)?)
    }

    fn recast(&mut self, index: u32, entities: &[TypeId]) -> Result<EntityChange<AnyId>, EditError> {
        let (schema, id, shape) = (self.schema(), self.store().own_id(index), self.instantiable(entities)?);
        if !self.has_all_values(index) || self.kind(index).has_unplaced_parts() {
            return Err(EditError::BrokenRecord(id));
        }
        for Usage { role, user, .. } in self.usages_from(index, Usage::default()) {
            let is_kept = user != index || shape.slots.iter().any(|slot| slot.number == role);
            if let Some(slot) = self.slot_in_role(user, role).filter(|_| is_kept) {
                self.check_admits(user, slot, index, &shape)?;
            }
        }
        let mut change = EntityChange { id: AnyId(id), dropped: Vec::new(), missing: Vec::new() };
        // `origins` holds, for each new parameter, the old slot that its value comes from.
        let (mut parameters, mut origins) = (Vec::new(), Vec::new());
        for slot in self.in_file_order(&shape) {
            let origin = self.counterpart(index, &shape, slot).filter(|old| !origins.contains(&Some(*old)));
            let carried = origin.and_then(|old| self.carried(index, old, slot));
            if carried.is_none() && slot.is_required() {
                change.missing.push(schema.attribute_name(slot.id));
            }
            origins.push(origin.filter(|_| carried.is_some()));
            parameters.push(carried.unwrap_or(if slot.is_derived { Parameter::Star } else { Parameter::Null }));
        }
        for (old, slot) in self.slots(index).iter().enumerate() {
            if !slot.is_derived
                && !origins.contains(&Some(old))
                && self.cell(index, old).is_some_and(|cell| !cell.is_null())
            {
                change.dropped.push(schema.attribute_name(slot.id));
            }
        }
        let positions: Vec<_> = origins.iter().map(|old| self.kind(index).position((*old)?)).collect();

        self.recorded(parameters.iter().map(Parameter::size).sum(), move |model| {
            let kind = model.kind_for(&shape)?;
            model.index_references(index, None, false);
            let rewritten = model.document.store.rewrite(index, kind, &parameters);
            model.after_edit();
            model.index_references(index, None, true);
            rewritten?;
            if model.faulty.contains(&index) {
                model.move_problems(index, &positions);
            }
            Ok::<_, EditError>(())
        })?;
        Ok(change)
    }

    /// Finds the slot of an instance whose value can move to the slot `new`. That is the slot of the same attribute, or
    /// else the slot of an attribute that has the same name and that the new `shape` lacks.
    fn counterpart(&self, index: u32, shape: &Shape, new: &Slot) -> Option<usize> {
        let (slots, name) = (self.slots(index), |slot: &Slot| self.schema().attribute(slot.id).name);
        let is_namesake = |old: &Slot| {
            name(old).eq_ignore_ascii_case(name(new)) && shape.slots.iter().all(|other| other.id != old.id)
        };
        let old = slots.iter().position(|old| old.id == new.id).or_else(|| slots.iter().position(is_namesake));
        old.filter(|&old| !slots[old].is_derived && !new.is_derived)
    }

    /// The value in the slot `old` as a parameter for `new`, if there is one and it fits.
    fn carried(&self, index: u32, old: usize, new: &Slot) -> Option<Parameter> {
        let (cell, old) = (self.cell(index, old).filter(|cell| !cell.is_null())?, &self.slots(index)[old]);
        let is_known = |ty: &Type| old.types().any(|known| std::ptr::eq(known, ty));
        if old.id == new.id && new.types().all(is_known) {
            return Some(self.store().parameter(cell));
        }
        self.parameter(new, &self.fitted(new, &AnyValue::from(Field::stored(self, cell, old.ty))).ok()?).ok()
    }

    /// Moves the problems that the reader found in parameters to those parameters' new positions. `origins` holds the
    /// old position of each new parameter.
    fn move_problems(&mut self, index: u32, origins: &[Option<usize>]) {
        self.document.problems_mut().retain_mut(|problem| {
            match problem.parameter.filter(|_| problem.instance == Some(index)) {
                None => true,
                Some(old) => {
                    problem.parameter =
                        origins.iter().position(|&origin| origin == Some(old as usize)).map(|new| new as u32);
                    problem.parameter.is_some()
                }
            }
        });
    }
}
