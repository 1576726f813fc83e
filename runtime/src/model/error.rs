use std::fmt;

use crate::store::Full;

/// Why a model refused an edit, which leaves it as it was, or why an instance fits no struct.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The model has no instance with this number that is of the entity in question.
    NoSuchInstance(u64),
    /// Other instances refer to the one that was to be removed.
    #[non_exhaustive]
    StillUsed {
        /// The number of the instance.
        instance: u64,
        /// The numbers of those that refer to it.
        by: Vec<u64>,
    },
    /// An attribute is missing, or its value is not of its type.
    #[non_exhaustive]
    Unreadable {
        /// The number of the instance.
        instance: u64,
        /// `Entity.Attribute`.
        attribute: String,
    },
    /// A value cannot be stored in an attribute.
    #[non_exhaustive]
    Unwritable {
        /// `Entity.Attribute`.
        attribute: String,
        /// Why not.
        reason: &'static str,
    },
    /// The schema allows no instance of this entity or combination of entities. The text says why.
    NotInstantiable(String),
    /// The model has as many instances, values or kinds of complex instance as it can hold.
    Full,
}

impl From<Full> for EditError {
    fn from(_: Full) -> Self {
        Self::Full
    }
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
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
        }
    }
}

impl std::error::Error for EditError {}
