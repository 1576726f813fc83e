//! The vocabulary of compiled rules: values that can be `?`, operators, built-ins and control.
//!
//! Both back ends call this, and nothing else should. Rule code runs inside an evaluation, which
//! puts the model and the budget in the thread's scope. That keeps a rule as short as its EXPRESS:
//! no context is passed around, and a failure needs no `?` at each step, since it ends all loops
//! and calls and then overrides the result.

mod aggregate;
mod arithmetic;
mod assign;
mod attribute;
mod binary;
mod collection;
mod compare;
mod construct;
mod control;
mod error;
mod format;
mod identity;
mod initialiser;
mod like;
mod load;
mod members;
mod memo;
mod number;
mod operand;
mod query;
mod recent;
mod scope;
mod show;
mod text;
mod trace;
mod truth;
mod types;
mod usage;
mod value;
mod walk;

pub use assign::Step;
pub use attribute::Selector;
pub use construct::construct;
pub use control::{aggregate_of, call, constant, procedure, proceed, repeat, repeat_by, repeated, unevaluable};
pub use error::EvalError;
pub use memo::remember;
pub use number::{Integer, Real};
pub use operand::{Aggregate, Entity, Item, Kind, Operand, Text};
pub use query::Hoisted;
pub use scope::with_stack;
pub use truth::{FALSE, TRUE, Truth, UNKNOWN};
pub use usage::population;
pub use value::Value;
pub use walk::{Link, candidates};

pub(crate) use binary::Digits;
pub(crate) use collection::Collection;
pub(crate) use construct::{Built, ShapeRef};
pub(crate) use identity::{hash, same};
pub(crate) use load::decode;
pub(crate) use members::{Members, Sequence};
pub(crate) use memo::Memo;
pub(crate) use number::whole;
pub(crate) use scope::{Budget, enter, evaluate, evaluate_for_view, fail, verdict, with_model};
pub(crate) use show::{Quoted, show};
pub(crate) use trace::explain;
pub(crate) use usage::without_users;
pub(crate) use value::{Repr, Tag};
