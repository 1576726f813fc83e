//! The traits of generated bindings, entities and their views.

use super::{AnyId, Instance, InstanceId, Reader, Visitor, Writer};
use crate::eval::Value;
use crate::schema::Schema;
use crate::table::TypeId;

/// The bindings of one schema. Only generated code implements this.
pub trait Bindings: 'static {
    /// The schema that they were generated from.
    fn schema() -> &'static Schema;
}

/// The struct of an entity. Only generated code implements this.
pub trait Entity: Sized + 'static {
    /// The bindings that it belongs to.
    type Bindings: Bindings;
    /// The view that reads an instance in its model.
    type View<'m>: Copy;

    #[doc(hidden)]
    const TYPE_ID: TypeId;
    #[doc(hidden)]
    fn wrap(instance: Instance<'_>) -> Self::View<'_>;
    #[doc(hidden)]
    fn read(reader: &mut Reader<'_>) -> Option<Self>;
    #[doc(hidden)]
    fn visit(&self, _: &mut Visitor<'_>) {}
    /// Generated code has either this or `visit`.
    #[doc(hidden)]
    fn write(&self, writer: &Writer<'_>) -> Vec<Value> {
        let mut values = Vec::new();
        self.visit(&mut |fields| values = writer.fields(&fields.iter().map(|&field| field as _).collect::<Vec<_>>()));
        values
    }
}

/// The view of an entity, or an [`Instance`]. Only this crate and generated code implement this.
///
/// Views are equal if they are of the same instance of the same model.
pub trait View<'m>: Copy {
    /// `Id<T>` for the view of a `T`, and [`AnyId`] for an `Instance`.
    type Id: InstanceId<Like = Self::Id>;

    /// The instance, untyped.
    fn instance(self) -> Instance<'m>;

    /// The id of the instance, or `None` if a derived attribute has constructed it and so nothing
    /// can refer to it.
    fn stored_id(self) -> Option<Self::Id> {
        let instance = self.instance();
        instance.is_stored().then(|| Self::Id::like(instance.own_number()))
    }
}

impl<'m> View<'m> for Instance<'m> {
    type Id = AnyId;

    fn instance(self) -> Self {
        self
    }
}

/// Says that an entity is `Super` or one of its subtypes. Only generated code implements this.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a subtype of `{Super}`")]
pub trait Is<Super> {}
