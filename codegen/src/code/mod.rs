//! Rules, derived attributes and functions as Rust, in the vocabulary of the runtime's `eval`.

mod building;
mod builtin;
mod call;
mod class;
mod constants;
mod expression;
mod function;
mod locals;
mod operator;
mod place;
mod rule;
mod scope;
mod shared;
mod statement;
mod term;
mod walk;

pub use call::{Callee, Calls};
pub use function::vec_conversion;
