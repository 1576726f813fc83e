//! How the fields of a struct are read and written, in order.

use super::{Data, Entity, Instance};
use crate::eval::Value;
use crate::model::{EditError, Writer};
use crate::table::AttributeId;

/// The attributes of an instance that are still to be read.
pub struct Reader<'m> {
    instance: Instance<'m>,
    attributes: std::vec::IntoIter<AttributeId>,
    first_unreadable: Option<AttributeId>,
}

impl Reader<'_> {
    pub(super) fn read<T: Entity>(instance: Instance<'_>) -> Result<T, EditError> {
        let schema = instance.model().schema();
        let attributes: Vec<_> = schema.shape(T::TYPE_ID).struct_fields().collect();
        let mut reader = Reader { instance, attributes: attributes.into_iter(), first_unreadable: None };
        T::read(&mut reader).ok_or_else(|| EditError::Unreadable {
            instance: instance.number(),
            attribute: reader.first_unreadable.map(|id| schema.attribute_name(id)).unwrap_or_default(),
        })
    }

    /// The next field, or `None` if it is missing or not of its type.
    pub fn field<T: Data>(&mut self) -> Option<T> {
        let id = self.attributes.next()?;
        let value = self.instance.field_by_id(id).ok().and_then(T::read);
        if value.is_none() {
            self.first_unreadable.get_or_insert(id);
        }
        value
    }
}

/// A field of any type.
pub trait AnyData {
    /// As [`Data::write`].
    fn to_value(&self, writer: &Writer<'_>) -> Value;
}

impl<T: Data> AnyData for T {
    fn to_value(&self, writer: &Writer<'_>) -> Value {
        self.write(writer)
    }
}

impl Writer<'_> {
    /// The values of the fields of a struct.
    pub fn fields(&self, fields: &[&dyn AnyData]) -> Vec<Value> {
        fields.iter().map(|field| field.to_value(self)).collect()
    }
}
