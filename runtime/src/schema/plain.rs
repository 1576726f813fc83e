//! The types of most values in a large model, in a form that is quick to hold a value against.

use super::{Base, Schema};
use crate::table::{AggregateKind, Bound, Type, TypeId, Width};

/// How many levels of aggregates a plain type has at most, which ends a type that contains itself.
const MOST_LEVELS: usize = 3;

/// A type that has no rule and nothing computed, or `Other`.
pub(crate) enum Plain {
    /// An entity, or a SELECT as far as its entities go.
    Instance(TypeId),
    Real,
    Integer,
    /// The fewest and the most characters.
    Text(i64, i64),
    Boolean,
    /// The numbers of the items.
    Item(Vec<u32>),
    List {
        least: i64,
        most: i64,
        is_unique: bool,
        member: Box<Plain>,
    },
    Other,
}

impl Plain {
    pub(super) fn of(schema: &Schema, ty: &Type, level: usize) -> Self {
        match ty {
            Type::Boolean | Type::Logical => Self::Boolean,
            Type::Integer => Self::Integer,
            Type::Real | Type::Number => Self::Real,
            Type::String(Width::Any) => Self::Text(0, i64::MAX),
            Type::String(Width::AtMost(Bound::At(most))) => Self::Text(0, *most),
            Type::String(Width::Exactly(Bound::At(width))) => Self::Text(*width, *width),
            Type::Named(id) => match schema.defined(*id) {
                None => Self::Instance(*id),
                Some(defined) => match &defined.base {
                    _ if defined.has_rules => Self::Other,
                    Base::Type(base) => Self::of(schema, base, level),
                    Base::Enumeration { numbers, .. } => Self::Item(numbers.clone()),
                    Base::Select { id, has_nested_rules: false, .. } => Self::Instance(*id),
                    Base::Select { .. } => Self::Other,
                },
            },
            Type::Aggregate(ty) if ty.kind != AggregateKind::Array && level < MOST_LEVELS => {
                match (&ty.lower, &ty.upper) {
                    (Bound::Computed(_), _) | (_, Bound::Computed(_)) => Self::Other,
                    (lower, upper) => Self::List {
                        least: lower.constant().unwrap_or(0),
                        most: upper.constant().unwrap_or(i64::MAX),
                        is_unique: ty.is_unique(),
                        member: Box::new(Self::of(schema, ty.element, level + 1)),
                    },
                }
            }
            _ => Self::Other,
        }
    }
}
