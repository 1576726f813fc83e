//! The vocabulary of compiled rules: values that can be `?`, operators, built-ins and control.
//!
//! The public items are for the two back ends, generated code and the interpreter, and nothing else should call
//! them. Rule code runs inside an evaluation, which puts the model and the budget in the thread's scope. That
//! keeps a rule as short as its EXPRESS: no context is passed around, and a failure needs no Rust `?` at each
//! step, since it ends all loops and calls and then overrides the result.

mod builtins;
mod lookup;
mod notation;
mod operators;
mod state;
mod values;
mod walk;

pub use builtins::usage::population;
pub use lookup::Join;
pub use notation::*;
pub use operators::assign::Step;
pub use operators::attribute::{Selector, TypedAttribute};
pub use operators::construct::{construct, new};
pub use operators::query::Hoisted;
pub use state::control::{aggregate_of, call, constant, procedure, proceed, repeat, repeat_by, repeated, unevaluable};
pub use state::error::{EvalError, Verdict};
pub use state::memo::{remember, remembered};
pub use state::scope::with_stack;
pub use values::number::{Integer, Real};
pub use values::operand::{Aggregate, Entity, Item, Kind, Operand, Text};
pub use values::truth::{FALSE, TRUE, Truth, UNKNOWN};
pub use values::value::Value;
pub use walk::{Link, candidates};

pub(crate) use builtins::usage::without_users;
pub(crate) use operators::construct::{Built, ShapeRef};
pub(crate) use operators::identity::{hash, same};
pub(crate) use state::culprits::{Search, culprits};
pub(crate) use state::memo::{Memo, ViewCache};
pub(crate) use state::scope::{Budget, enter, evaluate, evaluate_for_view, fail, is_tainted, verdict, with_model};
pub(crate) use state::trace::explain;
pub(crate) use values::binary::Digits;
pub(crate) use values::collection::Collection;
pub(crate) use values::load::decode;
pub(crate) use values::members::{Members, Sequence};
pub(crate) use values::number::whole;
pub(crate) use values::show::show;
pub(crate) use values::value::{Repr, Tag};
