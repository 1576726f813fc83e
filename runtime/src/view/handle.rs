//! From ids to instances, with a check of the entity that the id promises.

use std::any::{type_name, type_name_of_val};

use super::EditError;
use super::{AnyId, Bindings, Entity, Id};
use crate::model::AnyModel;
use crate::schema::Schema;
use crate::table::TypeId;

/// Names an instance: an [`Id`], whose entity the model checks, an [`AnyId`] or a number.
pub trait InstanceId: Copy {
    /// The id of a like instance, such as a copy: `Id<T>` for an `Id<T>`, and else [`AnyId`].
    type Like;

    #[doc(hidden)]
    fn handle(self) -> Handle;
    #[doc(hidden)]
    fn like(number: u64) -> Self::Like;
}

/// Any [`InstanceId`]. No other crate can name this, so none can implement the trait.
#[derive(Debug, Clone, Copy)]
pub struct Handle {
    pub(crate) number: u64,
    entity: Option<(&'static Schema, TypeId)>,
}

impl<T: Entity> InstanceId for Id<T> {
    type Like = Self;

    fn handle(self) -> Handle {
        Handle { number: self.number(), entity: Some((T::Bindings::schema(), T::TYPE_ID)) }
    }

    fn like(number: u64) -> Self {
        Self::new(number)
    }
}

impl InstanceId for AnyId {
    type Like = Self;

    fn handle(self) -> Handle {
        self.0.handle()
    }

    fn like(number: u64) -> Self {
        Self(number)
    }
}

impl InstanceId for u64 {
    type Like = AnyId;

    fn handle(self) -> Handle {
        Handle { number: self, entity: None }
    }

    fn like(number: u64) -> AnyId {
        AnyId(number)
    }
}

/// The name of the struct `T`, if `id` is an `Id<T>`.
///
/// Some signatures take `impl Into<u64>`, which admits neither a trait of ours nor `Any`. So only
/// the name of the type can tell.
pub(crate) fn promised_entity(id: &impl Into<u64>) -> Option<&'static str> {
    let (start, end) = type_name::<Id<()>>().split_once("()")?;
    type_name_of_val(id).strip_prefix(start)?.strip_suffix(end)?.rsplit("::").next()
}

impl AnyModel {
    /// The index of the instance with this number, if it is of the entity.
    pub(crate) fn find(&self, number: u64, entity: Option<TypeId>) -> Result<u32, EditError> {
        let index = match entity {
            Some(entity) => self.store().index_of(number).filter(|&index| self.is(index, entity)),
            None => self.store().first_written_as(number),
        };
        index.ok_or(EditError::NoSuchInstance(number))
    }

    pub(crate) fn locate(&self, Handle { number, entity }: Handle) -> Result<u32, EditError> {
        match entity {
            Some((schema, _)) if !std::ptr::eq(schema, self.schema()) => Err(EditError::NoSuchInstance(number)),
            _ => self.find(number, entity.map(|(_, entity)| entity)),
        }
    }

    /// As [`Self::find`], with what [`promised_entity`] gives.
    pub(crate) fn find_promised(&self, rust_name: Option<&str>, number: u64) -> Result<u32, EditError> {
        let Some(rust_name) = rust_name else { return self.find(number, None) };
        // A struct's name differs from its entity's only in letter case and underscores.
        let letters = |name: &str| name.replace('_', "").to_ascii_uppercase();
        let (wanted, index) = (letters(rust_name), self.store().index_of(number));
        let is_wanted = |&entity: &TypeId| letters(self.schema().name_of(entity)) == wanted;
        let index = index.filter(|&index| self.shape(index).is_some_and(|shape| shape.lineage.iter().any(is_wanted)));
        index.ok_or(EditError::NoSuchInstance(number))
    }
}
