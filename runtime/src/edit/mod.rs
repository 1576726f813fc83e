//! Edits of a model. Each edit is planned in full before any of it is made, so one that fails leaves the model as it
//! was.

mod any_value;
mod complex;
mod copy;
mod entity;
mod forward;
mod inverse;
mod journal;
mod members;
mod named;
mod narrowed;
mod preserve;
mod purge;
mod record;
mod redirect;
mod structs;
mod transaction;

pub use any_value::AnyValue;
pub use complex::Complex;
pub use copy::{Copier, Editable, any_model};
pub use entity::EntityChange;
pub use inverse::Inverse;
pub use purge::{Affected, Purge, Removal};
pub use transaction::Transaction;
