//! The basic steps that all edits are made of. They keep the model's indices and derived data up to date.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::model::AnyModel;
use crate::schema::{Shape, Slot, Source};
use crate::store::{Cell, KindId, Parameter};
use crate::table::{AttributeId, TypeId};
use crate::view::{EditError, Given, Instance};

impl AnyModel {
    /// Adds one instance that is of all of `entities`, and returns its number.
    pub(super) fn add(&mut self, entities: &[TypeId], fields: &[Given]) -> Result<u64, EditError> {
        let shape = self.instantiable(entities)?;
        let mut parameters = Vec::with_capacity(shape.slots.len());
        for slot in self.in_file_order(&shape) {
            let given = fields.iter().filter(|given| given.attribute == slot.id && given.has_value());
            let mut encoded = given.map(|given| self.admitted_parameter(slot, given));
            let parameter = encoded.next().unwrap_or_else(|| self.without_value(slot, fields))?;
            for other in encoded {
                if other? != parameter {
                    return Err(self.unwritable(slot.id, "the parts give different values"));
                }
            }
            parameters.push(parameter);
        }
        self.recorded(parameters.iter().map(Parameter::size).sum(), move |model| {
            let kind = model.kind_for(&shape)?;
            let pushed = model.document.store.push(kind, &parameters);
            model.after_edit();
            let index = pushed?;
            model.index_references(index, None, true);
            Ok(model.store().id(index))
        })
    }

    /// Returns the parameter for a slot of a new instance when none of `fields` has a value for it.
    fn without_value(&self, slot: &Slot, fields: &[Given]) -> Result<Parameter, EditError> {
        let is_postponed = || fields.iter().any(|given| given.attribute == slot.id && given.is_postponed);
        match slot.is_required() && !is_postponed() {
            true => Err(self.lacks_value(slot)),
            false => Ok(if slot.is_derived { Parameter::Star } else { Parameter::Null }),
        }
    }

    pub(super) fn lacks_value(&self, slot: &Slot) -> EditError {
        self.unwritable(slot.id, "it is not OPTIONAL, and no value is given")
    }

    pub(super) fn instantiable(&self, entities: &[TypeId]) -> Result<Arc<Shape>, EditError> {
        let shape = self.combined_shape(entities);
        shape.defect(self.schema()).map_or(Ok(shape), |reason| Err(EditError::NotInstantiable(reason)))
    }

    pub(crate) fn in_file_order<'s>(&self, shape: &'s Shape) -> Vec<&'s Slot> {
        let mut slots: Vec<_> = shape.slots.iter().collect();
        if shape.leaves.len() > 1 {
            let name = |slot: &Slot| self.schema().name_of(slot.id.entity);
            slots.sort_by(|one, other| order_of_parts(name(one), name(other)).then(one.id.index.cmp(&other.id.index)));
        }
        slots
    }

    pub(crate) fn kind_for(&mut self, shape: &Shape) -> Result<KindId, EditError> {
        let schema = self.schema();
        let kind = if let [entity] = shape.leaves[..] {
            self.document.store.simple_kind(schema.name_of(entity))
        } else {
            let size = |entity| shape.slots.iter().filter(|slot| slot.id.entity == entity).count() as u32;
            let mut parts: Vec<_> =
                shape.lineage.iter().map(|&entity| (schema.name_of(entity), size(entity))).collect();
            parts.sort_by(|(one, _), (other, _)| order_of_parts(one, other));
            self.document.store.complex_kind(&parts)
        };
        self.bind_new_names();
        if self.is_usable(kind) { Ok(kind) } else { Err(EditError::Full) }
    }

    /// Returns the slots of an instance. There are none if the schema does not know its entity.
    pub(super) fn slots(&self, index: u32) -> &[Slot] {
        self.shape(index).map_or(&[], |shape| &shape.slots)
    }

    /// Returns the slot of an attribute, or `None` if the attribute is not explicit in this instance.
    pub(super) fn explicit_slot(&self, index: u32, attribute: AttributeId) -> Option<usize> {
        let member = self.shape(index)?.member(self.schema(), attribute)?;
        if let Source::Slot(slot) = member.source { Some(slot) } else { None }
    }

    /// Returns the slot of an attribute that is to be written, or an error if it is not explicit in this instance.
    pub(super) fn slot(&self, index: u32, attribute: AttributeId) -> Result<usize, EditError> {
        let slot = self.explicit_slot(index, attribute);
        slot.ok_or_else(|| self.unwritable(attribute, "it is derived or inverse in this instance"))
    }

    /// Returns the slot through which an instance refers to others in `role`, which is the number of an attribute.
    pub(super) fn slot_in_role(&self, index: u32, role: u16) -> Option<usize> {
        self.slots(index).iter().position(|slot| slot.number == role)
    }

    /// Returns the slot that the parameter at `position` in the record belongs to.
    pub(super) fn slot_at(&self, index: u32, position: usize) -> Option<usize> {
        let (kind, count) = (self.kind(index), self.slots(index).len());
        match kind.is_complex() {
            true => (0..count).find(|&slot| kind.position(slot) == Some(position)),
            false => (position < count).then_some(position),
        }
    }

    /// Returns the position of a slot among the record's parameters, or an error if the slot cannot be written.
    pub(super) fn position(&self, index: u32, slot: usize) -> Result<usize, EditError> {
        let malformed = || self.unwritable(self.slots(index)[slot].id, "its part of the complex instance is malformed");
        self.kind(index).position(slot).ok_or_else(malformed)
    }

    pub(super) fn parameter_at(&self, index: u32, slot: usize, given: &Given) -> Result<Parameter, EditError> {
        self.position(index, slot)?;
        self.admitted_parameter(&self.slots(index)[slot], given)
    }

    /// Replaces the values in some slots. The problems that the reader found in the old values then cease to apply.
    pub(super) fn overwrite(&mut self, index: u32, parameters: Vec<(usize, Parameter)>) -> Result<(), EditError> {
        let size = parameters.iter().map(|(_, parameter)| parameter.size() + self.slots(index).len()).sum();
        self.store().check_room_for(0, size)?;
        self.recorded(size, move |model| model.write_slots(index, &parameters))
    }

    fn write_slots(&mut self, index: u32, parameters: &[(usize, Parameter)]) -> Result<(), EditError> {
        for (slot, parameter) in parameters {
            let Some(position) = self.kind(index).position(*slot) else { continue };
            // An unchanged reference is skipped, which saves updating its target's list of users. That list can be
            // long.
            let old = self.cell(index, *slot).and_then(Cell::reference);
            if old.is_none_or(|target| *parameter != Parameter::Reference(target)) {
                self.index_references(index, Some(*slot), false);
                let result = self.document.store.set(index, position, parameter);
                self.after_edit();
                self.index_references(index, Some(*slot), true);
                result?;
            }
            if self.faulty.contains(&index) && !parameter.is_malformed() {
                self.document.resolve_problems(index, position..position + 1);
            }
        }
        Ok(())
    }

    /// Repairs what no struct has a field for: it drops surplus parameters, and writes `*` for derived attributes.
    pub(super) fn tidy(&mut self, index: u32) -> Result<(), EditError> {
        let Some(shape) = self.kind(index).shape.clone() else { return Ok(()) };
        let surplus = shape.slots.len()..self.store().cells(index).len();
        if !self.kind(index).is_complex() && !surplus.is_empty() {
            self.recorded(0, move |model| {
                model.document.resolve_problems(index, surplus.clone());
                model.index_references(index, None, false);
                model.document.store.truncate(index, surplus.start);
                model.after_edit();
                model.index_references(index, None, true);
            });
        }
        let derived = (0..shape.slots.len()).filter(|&slot| shape.slots[slot].is_derived);
        self.overwrite(index, derived.map(|slot| (slot, Parameter::Star)).collect())
    }

    /// Removes an instance, or fails if another instance refers to it.
    pub(super) fn delete(&mut self, index: u32) -> Result<(), EditError> {
        let users = Instance::stored(self, index).referrers().filter(|user| user.index() != Some(index));
        let by: Vec<_> = users.map(Instance::own_number).collect();
        if !by.is_empty() {
            return Err(EditError::StillUsed { instance: self.store().own_id(index), by });
        }
        self.recorded(0, move |model| model.discard(index));
        Ok(())
    }

    /// Removes an instance without checking whether anything refers to it.
    pub(super) fn discard(&mut self, index: u32) {
        self.index_references(index, None, false);
        self.document.store.remove(index);
        self.after_edit();
    }
}

/// A file has the parts of a complex instance in the order of their names in upper case.
fn order_of_parts(one: &str, other: &str) -> Ordering {
    let upper = |byte: u8| byte.to_ascii_uppercase();
    one.bytes().map(upper).cmp(other.bytes().map(upper))
}
