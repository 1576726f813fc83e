//! What can be said of a value from its static type.

use super::{Resolver, aggregate_of};
use crate::*;

/// The kinds of value that an expression can have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Kinds(u8);

impl Kinds {
    pub const LOGICAL: Self = Self(1);
    pub const INTEGER: Self = Self(2);
    pub const REAL: Self = Self(4);
    pub const NUMBER: Self = Self::INTEGER.or(Self::REAL);
    pub const STRING: Self = Self(8);
    pub const BINARY: Self = Self(16);
    pub const ITEM: Self = Self(32);
    pub const ENTITY: Self = Self(64);
    pub const AGGREGATE: Self = Self(128);
    pub const ANY: Self = Self(u8::MAX);

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// Whether the value can be of one of the `other` kinds.
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether the value is certainly of one of the `other` kinds.
    pub fn within(self, other: Self) -> bool {
        self.and(other) == self
    }

    /// Whether two values can be compared or assigned. Any number goes with any other.
    pub fn agrees_with(self, other: Self) -> bool {
        self.has(other) || (self.has(Self::NUMBER) && other.has(Self::NUMBER))
    }
}

impl Resolver<'_> {
    pub fn kinds(&self, ty: &Type) -> Kinds {
        match self.schema.underlying(ty) {
            Type::Boolean | Type::Logical => Kinds::LOGICAL,
            Type::Integer => Kinds::INTEGER,
            Type::Real => Kinds::REAL,
            Type::Number => Kinds::NUMBER,
            Type::String(_) => Kinds::STRING,
            Type::Binary(_) => Kinds::BINARY,
            Type::Entity(_) | Type::GenericEntity => Kinds::ENTITY,
            Type::Aggregate(_) => Kinds::AGGREGATE,
            Type::Generic => Kinds::ANY,
            Type::Defined(id) => match self.schema.types[*id].underlying {
                Underlying::Enumeration(_) => Kinds::ITEM,
                _ => self.members.kinds.get(id).copied().unwrap_or(Kinds::ANY),
            },
        }
    }

    pub fn aggregate<'t>(&'t self, ty: &'t Type) -> Option<&'t AggregateType> {
        match self.schema.underlying(ty) {
            Type::Aggregate(aggregate) => Some(aggregate),
            _ => None,
        }
    }

    pub fn aggregate_kind(&self, ty: &Type) -> Option<AggregateKind> {
        self.aggregate(ty)?.kind
    }

    pub fn select(&self, ty: &Type) -> Option<&Select> {
        let Type::Defined(id) = ty else { return None };
        match &self.schema.types[self.schema.base_of(*id)].underlying {
            Underlying::Select(select) => Some(select),
            _ => None,
        }
    }

    /// The type of the members that a value has if it is an aggregate.
    pub fn element_type(&self, ty: &Type) -> Type {
        match self.schema.underlying(ty) {
            Type::Aggregate(aggregate) => aggregate.element.clone(),
            Type::Defined(id) if self.kinds(ty) != Kinds::ANY => {
                self.members.elements.get(id).cloned().unwrap_or(Type::Generic)
            }
            _ => Type::Generic,
        }
    }

    /// A type that the values of both `a` and `b` have.
    pub fn common_type(&self, a: &Type, b: &Type) -> Type {
        // Types can be recursive, so the depth is limited.
        self.common_within(a, b, 8)
    }

    fn common_within(&self, a: &Type, b: &Type, depth: usize) -> Type {
        if a == b {
            return a.clone();
        }
        match (self.schema.underlying(a), self.schema.underlying(b)) {
            (Type::Entity(a), Type::Entity(b)) => {
                let mut lineage = self.schema.entities[*a].lineage.iter().rev();
                lineage.find(|it| self.schema.is_subtype(*b, **it)).map_or(Type::GenericEntity, |it| Type::Entity(*it))
            }
            (Type::Aggregate(a), Type::Aggregate(b)) if depth > 0 => {
                aggregate_of(a.kind.filter(|_| a.kind == b.kind), self.common_within(&a.element, &b.element, depth - 1))
            }
            (Type::Defined(a), Type::Defined(b)) if a == b => Type::Defined(*a),
            _ => match self.kinds(a).or(self.kinds(b)) {
                Kinds::ENTITY => Type::GenericEntity,
                // A simple type would lose which member of the SELECT the value is.
                _ if self.select(a).is_some() || self.select(b).is_some() => Type::Generic,
                Kinds::LOGICAL => Type::Logical,
                Kinds::INTEGER => Type::Integer,
                Kinds::REAL => Type::Real,
                Kinds::NUMBER => Type::Number,
                Kinds::STRING => Type::String(None),
                Kinds::BINARY => Type::Binary(None),
                _ => Type::Generic,
            },
        }
    }
}
