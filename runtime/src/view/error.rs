use std::fmt;

use super::is_constructed_number;
use crate::store::Full;
use crate::text::Printable;

/// The reason why a model refused an edit, or why an instance could not be read into a struct.
///
/// A refused edit leaves the model as it was.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The model has no instance with this number, or the instance is not of the entity that was expected.
    NoSuchInstance(u64),
    /// An instance cannot be removed, because other instances refer to it.
    #[non_exhaustive]
    StillUsed {
        /// The number of the instance.
        instance: u64,
        /// The numbers of the instances that refer to it.
        by: Vec<u64>,
    },
    /// An attribute is missing, or its value is not of its type.
    #[non_exhaustive]
    Unreadable {
        /// The number of the instance.
        instance: u64,
        /// The name of the attribute, as `Entity.Attribute`.
        attribute: String,
    },
    /// A value cannot be stored in an attribute.
    #[non_exhaustive]
    Unwritable {
        /// The name of the attribute, as `Entity.Attribute`.
        attribute: String,
        /// The reason why the value cannot be stored.
        reason: &'static str,
    },
    /// The schema allows no instance of this entity or combination of entities. The text says why.
    NotInstantiable(String),
    /// The model cannot hold any more instances, values or kinds of complex instance.
    Full,
    /// The schema has no entity with this name.
    NoSuchEntity(String),
    /// An entity has no attribute with this name.
    #[non_exhaustive]
    NoSuchAttribute {
        /// The name of the entity.
        entity: String,
        /// The name that was given.
        attribute: String,
    },
    /// A value does not have the type of the attribute that it was given for.
    #[non_exhaustive]
    WrongType {
        /// The name of the attribute, as `Entity.Attribute`.
        attribute: String,
        /// A description of the type that was expected of the value, or of the aggregate member that does not fit.
        expected: String,
    },
    /// The edit would make an attribute refer to an instance of an entity that the attribute's type does not admit.
    #[non_exhaustive]
    NotAdmitted {
        /// The number of the instance that has the attribute.
        user: u64,
        /// The name of the attribute, as `Entity.Attribute`.
        attribute: String,
        /// The name of the entity that the attribute does not admit.
        entity: String,
    },
    /// The edit needs the record with this number, but the record has a syntax error or does not match the schema.
    /// Validation reports what is wrong with it.
    BrokenRecord(u64),
    /// The source and the target of a copy have different schemas, or they are not the models that the
    /// [`Copier`](crate::Copier) was first used with.
    WrongModel,
    /// A line in the guide of a [`Purge`](crate::Purge) names something that the schema lacks. The text says which.
    Guide(String),
    /// The model that was to be merged was read from a truncated file.
    Truncated,
    /// A [`Transaction`](crate::Transaction) cannot be undone or redone, because the model is not in the state that it
    /// needs, or is another model.
    OutOfOrder,
}

impl From<Full> for EditError {
    fn from(_: Full) -> Self {
        Self::Full
    }
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchInstance(number) if is_constructed_number(*number) => write!(
                f,
                "#{number} is not in the model: an instance that a derived attribute constructs has no record to refer to"
            ),
            Self::NoSuchInstance(number) => write!(f, "the model has no instance #{number} of that entity"),
            Self::StillUsed { instance, by } => {
                let first: Vec<_> = by.iter().take(5).map(|number| format!("#{number}")).collect();
                write!(f, "#{instance} is still used by {}", first.join(", "))?;
                if by.len() > first.len() { write!(f, " and {} more", by.len() - first.len()) } else { Ok(()) }
            }
            Self::Unreadable { instance, attribute } => {
                write!(f, "{attribute} of #{instance} is missing or not of its type")
            }
            Self::Unwritable { attribute, reason } => write!(f, "cannot write {attribute}: {reason}"),
            Self::NotInstantiable(reason) => f.write_str(reason),
            Self::Full => f.write_str("the model cannot hold more"),
            Self::NoSuchEntity(name) => write!(f, "the schema has no entity {name:?}"),
            Self::NoSuchAttribute { entity, attribute } => {
                write!(f, "{} has no attribute {attribute:?}", Printable(entity))
            }
            Self::WrongType { attribute, expected } => write!(f, "cannot write {attribute}: expected {expected}"),
            Self::NotAdmitted { user, attribute, entity } => {
                write!(f, "{attribute} of #{user} cannot refer to an instance of {}", Printable(entity))
            }
            Self::BrokenRecord(number) => write!(f, "the record #{number} is broken: repair or remove it first"),
            Self::WrongModel => f.write_str("a copier serves one source and one target, which have the same schema"),
            Self::Guide(reason) => write!(f, "in the guide, {reason}"),
            Self::Truncated => f.write_str("the file of the source is truncated, so it cannot be merged whole"),
            Self::OutOfOrder => f.write_str("the model is not in the state from which this transaction leads"),
        }
    }
}

impl std::error::Error for EditError {}
