//! The error of the calls that edit products.

use std::fmt;

use express_runtime::__private::Printable;
use express_runtime::{EditError, Instance};

use crate::geometry;

/// The reason why [`set_property`](crate::set_property), [`remove`](crate::remove), [`extract`](crate::extract) or
/// [`merge`](crate::merge) failed. The model is then as it was before the call.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProductError {
    /// The model refused an edit.
    Edit(EditError),
    /// A placement or a unit could not be read.
    Geometry(geometry::Error),
    /// The call could not give a right result.
    #[non_exhaustive]
    Refused {
        /// The number of the instance that is in the way, if one is.
        instance: Option<u64>,
        /// The reason, for a person to read.
        reason: String,
    },
}

pub(super) fn refusal(instance: Instance<'_>, reason: &str) -> ProductError {
    ProductError::Refused { instance: Some(instance.own_number()), reason: format!("{instance:?} {reason}") }
}

impl From<EditError> for ProductError {
    fn from(error: EditError) -> Self {
        Self::Edit(error)
    }
}

impl From<geometry::Error> for ProductError {
    fn from(error: geometry::Error) -> Self {
        Self::Geometry(error)
    }
}

impl fmt::Display for ProductError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Edit(error) => error.fmt(f),
            Self::Geometry(error) => error.fmt(f),
            Self::Refused { reason, .. } => Printable(reason).fmt(f),
        }
    }
}

impl std::error::Error for ProductError {}
