//! Finds the values that made a rule false, by running it once more and watching what it reads.

use std::cell::RefCell;

use super::scope::{Budget, STATE, evaluate, with_model};
use crate::eval::values::show;
use crate::eval::{Repr, Truth, Value};

const MOST_VALUES: usize = 8;

#[derive(Default)]
struct Trace {
    subject: Option<u32>,
    /// Within a QUERY only the subject's own attributes are of interest.
    is_in_query: bool,
    values: Vec<(String, String)>,
}

thread_local!(static TRACE: RefCell<Trace> = RefCell::default());

/// Runs `rule` and gives the name and the text of each value that it depended on.
pub(crate) fn explain(subject: Option<u32>, budget: Budget, rule: &dyn Fn() -> Truth) -> Vec<(String, String)> {
    TRACE.set(Trace { subject, ..Trace::default() });
    STATE.with(|state| state.is_traced.set(true));
    // Should it fail this time, the values so far still help.
    let _ = evaluate(budget, rule);
    STATE.with(|state| state.is_traced.set(false));
    TRACE.take().values
}

#[inline]
pub(crate) fn is_on() -> bool {
    STATE.with(|state| state.is_traced.get())
}

/// Runs `work` unwatched.
pub(crate) fn suspended<T>(work: impl FnOnce() -> T) -> T {
    let was_traced = STATE.with(|state| state.is_traced.replace(false));
    let result = work();
    STATE.with(|state| state.is_traced.set(was_traced));
    result
}

/// Runs the passes of a QUERY.
pub(crate) fn in_query<T>(work: impl FnOnce() -> T) -> T {
    let was_in_query = TRACE.with_borrow_mut(|trace| std::mem::replace(&mut trace.is_in_query, true));
    let result = work();
    TRACE.with_borrow_mut(|trace| trace.is_in_query = was_in_query);
    result
}

/// Notes the value of an attribute of `owner`.
#[cold]
pub(crate) fn attribute(owner: &Value, name: &str, value: &Value) {
    let subject = TRACE.with_borrow(|trace| trace.subject);
    match owner.repr {
        Repr::Stored(index) if subject == Some(index) => note(name.to_owned(), value),
        _ => result(&format!("{}.{name}", with_model(|model| show::briefly(model, owner))), value),
    }
}

/// Notes a result, if the rule itself asked for it.
#[cold]
pub(crate) fn result(name: &str, value: &Value) {
    if notes_results() {
        note(name.to_owned(), value);
    }
}

/// Whether what is being evaluated is watched, and a part of the rule itself.
#[inline]
pub(crate) fn notes_results() -> bool {
    is_on() && STATE.with(|state| state.depth.get()) == 0 && !TRACE.with_borrow(|trace| trace.is_in_query)
}

fn note(name: String, value: &Value) {
    if TRACE.with_borrow(|trace| trace.values.len() < MOST_VALUES) {
        let entry = (name, with_model(|model| show::show(model, value)));
        TRACE.with_borrow_mut(|trace| {
            if !trace.values.contains(&entry) {
                trace.values.push(entry);
            }
        });
    }
}
