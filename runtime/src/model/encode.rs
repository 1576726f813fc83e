//! From the fields of structs to the parameters of records.

use std::cell::Cell;

use super::{AnyModel, EditError};
use crate::eval::{Repr, Value};
use crate::logical::Logical;
use crate::schema::Slot;
use crate::store::Parameter;
use crate::table::{AttributeId, Type, TypeId};
use crate::view::Entity;

/// Turns ids into instances of one model, and remembers one that it could not.
#[doc(hidden)]
pub struct Writer<'m> {
    model: &'m AnyModel,
    missing: Cell<Option<u64>>,
}

impl<'m> Writer<'m> {
    pub(crate) fn run<T>(model: &'m AnyModel, write: impl FnOnce(&Self) -> T) -> Result<T, EditError> {
        let writer = Self { model, missing: Cell::new(None) };
        let written = write(&writer);
        writer.missing.get().map_or(Ok(written), |number| Err(EditError::NoSuchInstance(number)))
    }

    /// Gives the content of a newtype its type. A member of a renamed SELECT keeps its own.
    pub fn typed(&self, value: Value, ty: TypeId) -> Value {
        if self.model.schema.is_select(ty) { value } else { value.retyped(ty) }
    }

    pub(crate) fn reference(&self, number: u64, entity: Option<TypeId>) -> Value {
        match self.model.find(number, entity) {
            Ok(index) => Repr::Stored(index).into(),
            Err(_) => {
                self.missing.set(Some(number));
                Value::UNSET
            }
        }
    }
}

/// Values for some attributes.
pub(super) type Fields = Vec<(AttributeId, Value)>;

impl AnyModel {
    /// The index of the instance with this number, if it is of the entity.
    pub(crate) fn find(&self, number: u64, entity: Option<TypeId>) -> Result<u32, EditError> {
        let index = self.store().index_of(number);
        index
            .filter(|&index| entity.is_none_or(|entity| self.is(index, entity)))
            .ok_or(EditError::NoSuchInstance(number))
    }

    pub(super) fn fields<T: Entity>(&self, entity: &T) -> Result<Fields, EditError> {
        let values = Writer::run(self, |writer| entity.write(writer))?;
        Ok(self.schema.shape(T::TYPE_ID).struct_fields().zip(values).collect())
    }

    pub(super) fn unwritable(&self, attribute: AttributeId, reason: &'static str) -> EditError {
        EditError::Unwritable { attribute: self.schema.attribute_name(attribute), reason }
    }

    pub(super) fn parameter(&self, slot: &Slot, value: &Value) -> Result<Parameter, EditError> {
        match slot.is_derived {
            true => Ok(Parameter::Star),
            false => self.encode(value, slot.ty, 0).map_err(|reason| self.unwritable(slot.id, reason)),
        }
    }

    /// Refuses a change to a field that a subtype derives, which would be lost.
    pub(super) fn keeps_derived(&self, index: u32, old: &Fields, new: &Fields) -> Result<(), EditError> {
        let encoded = |value| self.encode(value, &Type::Generic, 0);
        old.iter().zip(new).try_for_each(|((id, old), (_, new))| match self.slot(index, *id) {
            Err(refusal) if encoded(old) != encoded(new) => Err(refusal),
            _ => Ok(()),
        })
    }

    fn encode(&self, value: &Value, ty: &'static Type, level: usize) -> Result<Parameter, &'static str> {
        if level >= crate::store::MAX_NESTING {
            return Err("the value nests too deeply");
        }
        let ty = self.schema.underlying(ty);
        let needs_name = matches!(ty, Type::Named(id) if self.schema.is_select(*id)) || matches!(ty, Type::Generic);
        match value.tag.get().filter(|_| needs_name && !value.is_unset()) {
            Some(id) => {
                let base = self.schema.defined(id).and_then(|defined| defined.base.as_type());
                let inner = self.encode_bare(value, base.unwrap_or(&Type::Generic), level + 1)?;
                Ok(Parameter::Typed(self.schema.name_of(id).to_owned(), Box::new(inner)))
            }
            None => self.encode_bare(value, ty, level),
        }
    }

    fn encode_bare(&self, value: &Value, ty: &'static Type, level: usize) -> Result<Parameter, &'static str> {
        Ok(match value.repr {
            Repr::Unset => Parameter::Null,
            Repr::Stored(index) => Parameter::Reference(index),
            Repr::Integer(integer) if matches!(ty, Type::Real) => Parameter::Real(integer as f64),
            Repr::Integer(integer) => Parameter::Integer(integer),
            Repr::Real(real) if real.is_finite() => Parameter::Real(real),
            Repr::Real(_) => return Err("a REAL must be finite"),
            Repr::Logical(Logical::True) => Parameter::Item("T".to_owned()),
            Repr::Logical(Logical::False) => Parameter::Item("F".to_owned()),
            Repr::Logical(Logical::Unknown) => Parameter::Item("U".to_owned()),
            Repr::Item(name) => Parameter::Item(name.to_owned()),
            _ => {
                if let Some(members) = value.members(self) {
                    let element = if let Type::Aggregate(aggregate) = ty { aggregate.element } else { &Type::Generic };
                    let encoded = members.iter().map(|member| self.encode(&member, element, level + 1));
                    Parameter::List(encoded.collect::<Result<_, _>>()?)
                } else if let Some(text) = value.as_text(self) {
                    Parameter::String(text.to_owned())
                } else {
                    Parameter::Binary(value.as_binary(self).ok_or("the value has no form in a file")?.to_hex())
                }
            }
        })
    }
}
