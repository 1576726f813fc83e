//! Finds the members of a large aggregate by their hashes, where a rule as it is written compares them one by one.
//!
//! A lookup must not hide an ill-typed value that the rule would have read, since that value turns FALSE into UNKNOWN.
//! So each lookup first makes sure that the members which it passes over have none, and otherwise tries them all.

mod index;
mod join;
mod likeness;
mod membership;
mod soundness;
mod unique;

pub(super) use index::Indexes;
pub use join::Join;
pub(super) use soundness::Soundness;
