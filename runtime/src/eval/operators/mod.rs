//! The operators, qualifiers and constructors of EXPRESS, and assignment.

pub(super) mod aggregate;
pub(super) mod arithmetic;
pub(super) mod assign;
pub(super) mod attribute;
pub(super) mod compare;
pub(super) mod construct;
pub(super) mod identity;
pub(super) mod like;
pub(super) mod query;
