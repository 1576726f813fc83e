//! Remembers costly results, which keeps long chains linear, and finds cycles.

use std::cell::RefCell;

use foldhash::HashMap;

use super::scope::{STATE, descend, fail};
use super::{Entity, EvalError, Operand, Repr, Value, call};

/// A result that took fewer steps is cheaper to work out again than to keep.
const WORTH_KEEPING: u64 = 48;
/// A cycle goes on for ever, so looking for one can wait until the calls are this deep.
const SUSPICIOUS_DEPTH: u32 = 32;
/// How many results are kept at a time.
const CAPACITY: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// An attribute's number, and the instance.
    Derived(u16, u32),
    /// A function, and its arguments.
    Call(Name, [u32; 2]),
    Constant(Name),
    Population(u16),
}

/// The address and length of a name, which the back ends keep unique.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Name(usize, u16);

impl Name {
    pub fn of(name: &'static str) -> Self {
        Self(name.as_ptr().addr(), name.len() as u16)
    }
}

#[derive(Clone)]
enum Entry {
    Running,
    Done { value: Value, is_tainted: bool },
    Failed(EvalError),
}

#[derive(Default)]
pub(crate) struct Memo {
    entries: HashMap<Key, Entry>,
}

thread_local!(static MEMO: RefCell<Memo> = RefCell::default());

pub(super) fn swap(other: &mut Memo) {
    MEMO.with_borrow_mut(|memo| std::mem::swap(memo, other));
}

/// Runs the body of the function `name`, whose result depends only on one or two instances.
#[inline]
pub fn remember<T: Operand, const N: usize>(
    name: &'static str,
    arguments: [Entity; N],
    body: impl FnOnce([Entity; N]) -> T,
) -> T {
    let key = call_key(name, &arguments);
    let mut pending = Some((body, arguments));
    let mut run = || pending.take().map_or(Value::UNSET, |(body, arguments)| body(arguments).into());
    T::of(remember_call(name, key, &mut run))
}

fn call_key(name: &'static str, arguments: &[Entity]) -> Option<Key> {
    let mut indices = [0; 2];
    for (position, argument) in arguments.iter().enumerate() {
        let Repr::Stored(index) = argument.repr else { return None };
        *indices.get_mut(position)? = index;
    }
    Some(Key::Call(Name::of(name), indices))
}

fn remember_call(name: &'static str, key: Option<Key>, body: &mut dyn FnMut() -> Value) -> Value {
    // An explanation needs to see what the function reads.
    match key.filter(|_| !STATE.with(|state| state.is_traced.get() && state.depth.get() == 0)) {
        Some(key) => recall(key, body),
        None => call(name, body),
    }
}

/// Gives the remembered result for `key`, or works it out one level deeper.
pub(super) fn recall(key: Key, compute: &mut dyn FnMut() -> Value) -> Value {
    match MEMO.with_borrow(|memo| memo.entries.get(&key).cloned()) {
        Some(Entry::Running) => return fail(EvalError::Cycle),
        Some(Entry::Failed(error)) => return fail(error),
        Some(Entry::Done { value, is_tainted }) => {
            STATE.with(|state| state.is_tainted.set(state.is_tainted.get() | is_tainted));
            return value;
        }
        None => {}
    }
    let (steps, was_tainted, is_watched) = STATE
        .with(|state| (state.steps_left.get(), state.is_tainted.replace(false), state.depth.get() >= SUSPICIOUS_DEPTH));
    if is_watched {
        keep(key, Entry::Running);
    }
    let value = descend(compute);
    let (cost, is_tainted, failure) = STATE.with(|state| {
        let is_tainted = state.is_tainted.get();
        state.is_tainted.set(is_tainted | was_tainted);
        (steps - state.steps_left.get(), is_tainted, state.failure.get())
    });
    let is_worth_keeping = cost >= WORTH_KEEPING || matches!(key, Key::Constant(_) | Key::Population(_));
    match failure {
        // Running out of steps is no fault of this result: another rule may have enough for it.
        Some(error) if steps > 0 && error != EvalError::TooManySteps => keep(key, Entry::Failed(error)),
        None if is_worth_keeping => keep(key, Entry::Done { value: value.clone(), is_tainted }),
        _ if is_watched => drop(MEMO.with_borrow_mut(|memo| memo.entries.remove(&key))),
        _ => {}
    }
    value
}

fn keep(key: Key, entry: Entry) {
    MEMO.with_borrow_mut(|memo| {
        if memo.entries.len() >= CAPACITY + crate::limits::EVALUATION_DEPTH as usize {
            memo.entries.retain(|key, entry| matches!(entry, Entry::Running) || matches!(key, Key::Constant(_)));
        }
        memo.entries.insert(key, entry);
    });
}
