//! The data that resolution produces and the back ends read.

mod algorithm;
mod arena;
mod class;
mod entity;
mod expression;
mod join;
mod origin;
mod schema;
mod statement;
mod types;
mod visit;
mod walk;

pub use algorithm::*;
pub use arena::*;
pub use class::*;
pub use entity::*;
pub use expression::*;
pub use join::*;
pub use origin::*;
pub use schema::*;
pub use statement::*;
pub use types::*;
pub use walk::*;
