//! The traits that generated types implement, and their implementations for Rust's own types.

use super::{AnyId, Binary, BinaryRef, Content, Field, Id, Instance, List, Reader};
use crate::eval::{self, Operand, Repr, Value};
use crate::logical::Logical;
use crate::model::Writer;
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
    fn write(&self, writer: &Writer<'_>) -> Vec<Value>;
}

/// Says that an entity is `Super` or one of its subtypes. Only generated code implements this.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a subtype of `{Super}`")]
pub trait Is<Super> {}

/// The Rust type of an attribute. Only this crate and generated code implement this.
pub trait Data: Sized + 'static {
    /// What a view gives for it: the value itself if that is small, or else a borrow of the model.
    type View<'m>: Copy;

    #[doc(hidden)]
    type Operand: Operand;
    #[doc(hidden)]
    fn view(field: Field<'_>) -> Option<Self::View<'_>>;
    #[doc(hidden)]
    fn read(field: Field<'_>) -> Option<Self>;
    #[doc(hidden)]
    fn write(&self, writer: &Writer<'_>) -> Value;
}

macro_rules! plain {
    ($ty:ty: $operand:ty, $content:ident => $read:expr, $this:ident => $write:expr) => {
        impl Data for $ty {
            type View<'m> = Self;
            type Operand = $operand;

            fn view(field: Field<'_>) -> Option<Self> {
                let $content = field.content();
                $read
            }

            fn read(field: Field<'_>) -> Option<Self> {
                Self::view(field)
            }

            fn write(&self, _: &Writer<'_>) -> Value {
                let $this = *self;
                $write.into()
            }
        }
    };
}

plain!(Logical: eval::Truth,
    content => if let Content::Logical(value) = content { Some(value) } else { None },
    this => Repr::Logical(this));

plain!(bool: eval::Truth,
    content => if let Content::Logical(value) = content { value.to_bool() } else { None },
    this => Repr::Logical(this.into()));

plain!(i64: eval::Integer,
    content => match content {
        Content::Integer(value) => Some(value),
        Content::Real(value) => eval::whole(value),
        _ => None,
    },
    this => Repr::Integer(this));

plain!(f64: eval::Real,
    content => match content {
        Content::Integer(value) => Some(value as f64),
        Content::Real(value) => Some(value),
        _ => None,
    },
    this => Repr::Real(this));

impl Data for String {
    type View<'m> = &'m str;
    type Operand = eval::Text;

    fn view(field: Field<'_>) -> Option<&str> {
        if let Content::String(text) = field.content() { Some(text) } else { None }
    }

    fn read(field: Field<'_>) -> Option<Self> {
        Self::view(field).map(str::to_owned)
    }

    fn write(&self, _: &Writer<'_>) -> Value {
        Repr::Text(self.as_str().into()).into()
    }
}

impl Data for Binary {
    type View<'m> = BinaryRef<'m>;
    type Operand = Value;

    fn view(field: Field<'_>) -> Option<BinaryRef<'_>> {
        if let Content::Binary(bits) = field.content() { Some(bits) } else { None }
    }

    fn read(field: Field<'_>) -> Option<Self> {
        Self::view(field).map(BinaryRef::to_binary)
    }

    fn write(&self, _: &Writer<'_>) -> Value {
        Value::binary(&self.as_bits().0.to_bits())
    }
}

impl<T: Entity> Data for Id<T> {
    type View<'m> = T::View<'m>;
    type Operand = eval::Entity;

    fn view(field: Field<'_>) -> Option<T::View<'_>> {
        AnyId::view(field)?.downcast::<T>()
    }

    fn read(field: Field<'_>) -> Option<Self> {
        Self::view(field).and(AnyId::read(field)).map(|id| Id::new(id.0))
    }

    fn write(&self, writer: &Writer<'_>) -> Value {
        writer.reference(self.number(), Some(T::TYPE_ID))
    }
}

impl Data for AnyId {
    type View<'m> = Instance<'m>;
    type Operand = eval::Entity;

    fn view(field: Field<'_>) -> Option<Instance<'_>> {
        if let Content::Instance(instance) = field.content() { Some(instance) } else { None }
    }

    fn read(field: Field<'_>) -> Option<Self> {
        Self::view(field).filter(|instance| instance.is_stored()).map(|instance| Self(instance.number()))
    }

    fn write(&self, writer: &Writer<'_>) -> Value {
        writer.reference(self.0, None)
    }
}

impl<T: Data> Data for Vec<T> {
    type View<'m> = List<'m, T>;
    type Operand = eval::Aggregate<T::Operand>;

    fn view(field: Field<'_>) -> Option<List<'_, T>> {
        if let Content::List(list) = field.content() { Some(list.cast()) } else { None }
    }

    fn read(field: Field<'_>) -> Option<Self> {
        Self::view(field)?.to_vec()
    }

    fn write(&self, writer: &Writer<'_>) -> Value {
        Value::list(self.iter().map(|member| member.write(writer)).collect())
    }
}

impl<T: Data> Data for Option<T> {
    type View<'m> = Option<T::View<'m>>;
    type Operand = T::Operand;

    fn view(field: Field<'_>) -> Option<Self::View<'_>> {
        if let Content::Unset = field.content() { Some(None) } else { T::view(field).map(Some) }
    }

    fn read(field: Field<'_>) -> Option<Self> {
        if let Content::Unset = field.content() { Some(None) } else { T::read(field).map(Some) }
    }

    fn write(&self, writer: &Writer<'_>) -> Value {
        self.as_ref().map_or(Value::UNSET, |value| value.write(writer))
    }
}

/// Stands for a GENERIC value, which a view gives as a [`Field`].
///
/// Only an abstract entity has such an attribute, and its subtypes give it a type. So this holds
/// nothing, and [`Model::update`](crate::Model::update) leaves the value as it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Generic;

impl Data for Generic {
    type View<'m> = Field<'m>;
    type Operand = Value;

    fn view(field: Field<'_>) -> Option<Field<'_>> {
        Some(field)
    }

    fn read(_: Field<'_>) -> Option<Self> {
        Some(Self)
    }

    fn write(&self, _: &Writer<'_>) -> Value {
        Value::UNSET
    }
}
