use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use super::{Data, Is};
use crate::eval::TypedAttribute;
use crate::table::{AttributeId, TypeId};

/// A reference to an instance of `T` or of a subtype: the `#12` of a file.
///
/// It borrows nothing, and stays right through edits and through saving and reading again.
pub struct Id<T> {
    number: u64,
    entity: PhantomData<fn() -> T>,
}

impl<T> Id<T> {
    /// The id `#number`. A model checks that it is a `T` wherever it is used.
    pub const fn new(number: u64) -> Self {
        Self { number, entity: PhantomData }
    }

    /// 12 for `#12`.
    pub const fn number(self) -> u64 {
        self.number
    }

    /// The same instance as one of its supertypes.
    pub const fn upcast<Super>(self) -> Id<Super>
    where
        T: Is<Super>,
    {
        Id::new(self.number)
    }

    /// The same instance as whatever its place needs: the id of a supertype, or a SELECT that has
    /// the entity or a supertype as a member.
    ///
    /// Where it is of two unrelated members of the SELECT, choose one with [`upcast`](Self::upcast) first.
    pub fn widen<Wide: FromId<T, Member>, Member>(self) -> Wide {
        Wide::from_number(self.number)
    }
}

/// What the id of a `T` [widens](Id::widen) to, as the entity `Member`. Only this crate and
/// generated code implement this.
#[diagnostic::on_unimplemented(message = "an instance of `{T}` is no `{Self}`")]
pub trait FromId<T, Member> {
    #[doc(hidden)]
    fn from_number(number: u64) -> Self;
}

impl<T: Is<Super>, Super> FromId<T, Super> for Id<Super> {
    fn from_number(number: u64) -> Self {
        Self::new(number)
    }
}

impl<T> FromId<T, T> for AnyId {
    fn from_number(number: u64) -> Self {
        Self(number)
    }
}

impl<T> From<Id<T>> for u64 {
    fn from(id: Id<T>) -> Self {
        id.number
    }
}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T, U> PartialEq<Id<U>> for Id<T> {
    fn eq(&self, other: &Id<U>) -> bool {
        self.number == other.number
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialOrd for Id<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Id<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.number.cmp(&other.number)
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number.hash(state);
    }
}

impl<T> fmt::Display for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.number)
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A reference to an instance of any entity, by its number: GENERIC_ENTITY.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AnyId(pub u64);

impl<T> From<Id<T>> for AnyId {
    fn from(id: Id<T>) -> Self {
        Self(id.number)
    }
}

impl From<AnyId> for u64 {
    fn from(id: AnyId) -> Self {
        id.0
    }
}

/// Names an attribute that `Owner` declares, whose values are `T`s, as `IfcRoot::NAME` does.
pub struct Attribute<Owner, T> {
    id: AttributeId,
    types: PhantomData<fn(Owner) -> T>,
}

/// The constant of an attribute, in generated code.
#[doc(hidden)]
pub const fn attribute<Owner, T>(entity: TypeId, index: u16) -> Attribute<Owner, T> {
    Attribute { id: AttributeId { entity, index }, types: PhantomData }
}

impl<Owner, T> Attribute<Owner, T> {
    /// The same attribute, as a subtype redeclares it.
    #[doc(hidden)]
    #[inline]
    pub const fn redeclared<U>(self) -> Attribute<Owner, U> {
        Attribute { id: self.id, types: PhantomData }
    }

    #[doc(hidden)]
    #[inline]
    pub const fn id(self) -> AttributeId {
        self.id
    }
}

// The rules of interface 1 read through the public constants.
impl<Owner, T: Data> TypedAttribute for Attribute<Owner, T> {
    type Operand = T::Operand;

    #[inline]
    fn attribute_id(self) -> AttributeId {
        self.id
    }
}

impl<Owner, T> Clone for Attribute<Owner, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Owner, T> Copy for Attribute<Owner, T> {}

impl<Owner, T> fmt::Debug for Attribute<Owner, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.id.fmt(f)
    }
}
