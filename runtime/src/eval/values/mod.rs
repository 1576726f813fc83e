//! The values of rule code, and how they are read from the model.

pub(super) mod binary;
pub(super) mod collection;
pub(super) mod load;
pub(super) mod members;
pub(super) mod number;
pub(super) mod operand;
pub(super) mod show;
pub(super) mod truth;
pub(super) mod value;
