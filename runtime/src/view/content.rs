use std::fmt;

use super::select::show_list;
use super::{BinaryRef, Generic, Instance, List};
use crate::logical::Logical;

/// What a [`Field`](crate::Field) or the view of a SELECT holds.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Content<'m> {
    /// No value: `$` in a file, `?` in EXPRESS.
    Unset,
    /// Something that is not of the attribute's type. Validation says what.
    Invalid,
    /// A LOGICAL or a BOOLEAN.
    Logical(Logical),
    /// An INTEGER.
    Integer(i64),
    /// A REAL.
    Real(f64),
    /// A STRING.
    String(&'m str),
    /// A BINARY.
    Binary(BinaryRef<'m>),
    /// An item of an enumeration, as the schema spells it.
    Item(&'static str),
    /// An instance.
    Instance(Instance<'m>),
    /// An ARRAY, LIST, SET or BAG.
    List(List<'m, Generic>),
}

impl<'m> Content<'m> {
    /// The number, if it is a REAL or an INTEGER.
    pub fn as_f64(self) -> Option<f64> {
        match self {
            Self::Integer(value) => Some(value as f64),
            Self::Real(value) => Some(value),
            _ => None,
        }
    }

    /// The number, if it is a whole one.
    pub fn as_i64(self) -> Option<i64> {
        match self {
            Self::Integer(value) => Some(value),
            Self::Real(value) => crate::eval::whole(value),
            _ => None,
        }
    }

    /// The text, if it is a STRING.
    pub fn as_str(self) -> Option<&'m str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    /// The truth, if it is a LOGICAL or a BOOLEAN.
    pub fn as_logical(self) -> Option<Logical> {
        if let Self::Logical(value) = self { Some(value) } else { None }
    }

    /// The truth, if it is TRUE or FALSE.
    pub fn as_bool(self) -> Option<bool> {
        self.as_logical()?.to_bool()
    }

    /// The instance, if it is one.
    pub fn as_instance(self) -> Option<Instance<'m>> {
        if let Self::Instance(instance) = self { Some(instance) } else { None }
    }
}

/// For a person: `2.5`, text without quotes, `TRUE`, `#12`, `(1, 2)`, and `?` for no value.
impl fmt::Display for Content<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Unset | Self::Invalid => "?".fmt(f),
            // A precision is meant for numbers, and must not cut these short.
            Self::Logical(value) => uncut(&value.to_string(), f),
            Self::Integer(value) => value.fmt(f),
            Self::Real(value) => value.fmt(f),
            Self::String(text) | Self::Item(text) => uncut(text, f),
            Self::Binary(bits) => uncut(&format!("{bits:?}"), f),
            Self::Instance(instance) if instance.is_stored() => uncut(&format!("#{}", instance.own_number()), f),
            Self::Instance(instance) => uncut(&format!("{instance:?}"), f),
            Self::List(members) => show_list(members.iter().map(|member| member.content()), f),
        }
    }
}

pub(super) fn uncut(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if f.precision().is_some() { write!(f, "{text:0$}", f.width().unwrap_or(0)) } else { f.pad(text) }
}
