//! The built-in functions that are no method of a number or an aggregate.

pub(super) mod format;
pub(super) mod text;
pub(super) mod types;
pub(super) mod usage;
