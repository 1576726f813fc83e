//! Rules, derived attributes and functions as Rust, in the vocabulary of the runtime's `eval`.

mod builtin;
mod expression;
mod items;
mod locals;
mod operator;
mod place;
mod scope;
mod statement;
mod term;
mod walk;

pub use items::vec_conversion;
