//! The everyday questions about the products of a model, and the everyday edits.

mod describers;
mod error;
mod extract;
mod merge;
pub(crate) mod placements;
mod relatives;
mod remove;
mod set_property;

pub use error::ProductError;
pub use extract::extract;
pub use merge::{Clash, Merger, merge};
pub(crate) use relatives::types;
pub use relatives::{container, materials, parent, parts, storey, type_of};
pub use remove::remove;
pub use set_property::set_property;
#[cfg(feature = "convert")]
pub(crate) use {relatives::materials_in, remove::purge_of, set_property::unshared};
