//! Resolves EXPRESS syntax trees into a typed schema in which nothing is looked up by name.

mod ir;

pub use ir::*;
