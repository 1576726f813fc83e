use std::marker::PhantomData;

use crate::eval::{Operand, TypedAttribute};
use crate::table::{AttributeId, TypeId};

/// An attribute whose values are `T`s. Unlike the public constant, it needs no struct.
pub struct Attribute<T>(AttributeId, PhantomData<fn() -> T>);

impl<T> Attribute<T> {
    /// The one at this position in its entity.
    pub const fn new(entity: TypeId, index: u16) -> Self {
        Self(AttributeId { entity, index }, PhantomData)
    }

    /// The same without its type.
    #[inline]
    pub const fn id(self) -> AttributeId {
        self.0
    }
}

impl<T: Operand> TypedAttribute for Attribute<T> {
    type Operand = T;

    #[inline]
    fn attribute_id(self) -> AttributeId {
        self.0
    }
}
