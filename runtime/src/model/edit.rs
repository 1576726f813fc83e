//! Changes to a model, which keep its indices and what it has derived up to date.

use super::encode::Fields;
use super::{AnyModel, DerivedValues, EditError};
use crate::eval::Value;
use crate::schema::{Shape, Source};
use crate::store::{Cell, KindId, Parameter};
use crate::table::{AttributeId, TypeId};
use crate::view::Instance;

impl AnyModel {
    /// Adds an instance of all of `entities`, and gives its number.
    pub(super) fn add(&mut self, entities: &[TypeId], fields: &Fields) -> Result<u64, EditError> {
        let schema = self.schema;
        let shape = self.combined_shape(entities);
        if let Some(reason) = shape.defect(schema) {
            return Err(EditError::NotInstantiable(reason));
        }
        let mut slots: Vec<_> = shape.slots.iter().collect();
        if shape.leaves.len() > 1 {
            slots.sort_by_cached_key(|slot| (schema.name_of(slot.id.entity).to_ascii_uppercase(), slot.id.index));
        }
        let mut parameters = Vec::with_capacity(slots.len());
        for slot in slots {
            let given = fields.iter().filter(|(id, value)| *id == slot.id && !value.is_unset());
            let mut encoded = given.map(|(_, value)| self.parameter(slot, value));
            let parameter = encoded.next().unwrap_or_else(|| self.parameter(slot, &Value::UNSET))?;
            if encoded.any(|other| other.as_ref() != Ok(&parameter)) {
                return Err(self.unwritable(slot.id, "the parts give different values"));
            }
            parameters.push(parameter);
        }
        let kind = self.kind_for(&shape);
        self.bind_new_names();
        if !self.is_usable(kind) {
            return Err(EditError::Full);
        }
        let pushed = self.document.store.push(kind, &parameters);
        self.after_edit();
        let index = pushed?;
        self.index_references(index, None, true);
        Ok(self.store().id(index))
    }

    fn kind_for(&mut self, shape: &Shape) -> KindId {
        let schema = self.schema;
        if let [entity] = shape.leaves[..] {
            return self.document.store.simple_kind(schema.name_of(entity));
        }
        let size = |entity| shape.slots.iter().filter(|slot| slot.id.entity == entity).count() as u32;
        let mut parts: Vec<_> = shape.lineage.iter().map(|&entity| (schema.name_of(entity), size(entity))).collect();
        parts.sort_by_cached_key(|(name, _)| name.to_ascii_uppercase());
        self.document.store.complex_kind(&parts)
    }

    /// The slot of an explicit attribute of an instance.
    pub(super) fn slot(&self, index: u32, attribute: AttributeId) -> Result<usize, EditError> {
        match self.shape(index).and_then(|shape| shape.member(self.schema, attribute)).map(|member| &member.source) {
            Some(Source::Slot(slot)) => Ok(*slot),
            _ => Err(self.unwritable(attribute, "it is derived or inverse in this instance")),
        }
    }

    /// The fields as parameters, by slot. One that the instance derives becomes `*`.
    pub(super) fn parameters(&self, index: u32, fields: &Fields) -> Result<Vec<(usize, Parameter)>, EditError> {
        let slots = self.shape(index).map_or(&[][..], |shape| &shape.slots);
        let mut parameters = Vec::new();
        for (position, slot) in slots.iter().enumerate() {
            if let Some((_, value)) = fields.iter().find(|(id, _)| *id == slot.id) {
                if self.kind(index).position(position).is_none() {
                    return Err(self.unwritable(slot.id, "its part of the complex instance is malformed"));
                }
                parameters.push((position, self.parameter(slot, value)?));
            }
        }
        Ok(parameters)
    }

    pub(super) fn overwrite(&mut self, index: u32, parameters: &[(usize, Parameter)]) -> Result<(), EditError> {
        for (slot, parameter) in parameters {
            let Some(position) = self.kind(index).position(*slot) else { continue };
            // A reference that stays need not leave the users of its target, which can be many.
            let old = self.cell(index, *slot).and_then(Cell::reference);
            if old.is_none_or(|target| *parameter != Parameter::Reference(target)) {
                self.index_references(index, Some(*slot), false);
                let result = self.document.store.set(index, position, parameter);
                self.after_edit();
                self.index_references(index, Some(*slot), true);
                result?;
            }
            if !self.document.problems.is_empty() {
                self.overwritten.insert((index, position as u32));
            }
        }
        Ok(())
    }

    /// Mends what no struct has a field for: surplus parameters, and those that must be `*`.
    pub(super) fn tidy(&mut self, index: u32) -> Result<(), EditError> {
        let Some(shape) = self.kind(index).shape.clone() else { return Ok(()) };
        let surplus = shape.slots.len()..self.store().cells(index).len();
        if !self.kind(index).is_complex() && !surplus.is_empty() {
            self.overwritten.extend(surplus.map(|position| (index, position as u32)));
            self.index_references(index, None, false);
            self.document.store.truncate(index, shape.slots.len());
            self.after_edit();
            self.index_references(index, None, true);
        }
        let derived = (0..shape.slots.len()).filter(|&slot| shape.slots[slot].is_derived);
        self.overwrite(index, &derived.map(|slot| (slot, Parameter::Star)).collect::<Vec<_>>())
    }

    pub(super) fn delete(&mut self, number: u64) -> Result<(), EditError> {
        let index = self.find(number, None)?;
        let referrers = Instance::stored(self, index).referrers();
        let by: Vec<_> = referrers.map(Instance::number).filter(|&user| user != number).collect();
        if !by.is_empty() {
            return Err(EditError::StillUsed { instance: number, by });
        }
        self.index_references(index, None, false);
        self.document.store.remove(index);
        self.after_edit();
        Ok(())
    }

    fn after_edit(&mut self) {
        self.bind_new_names();
        self.derived = DerivedValues::default();
    }
}
