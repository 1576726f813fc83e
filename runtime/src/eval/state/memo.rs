//! Remembers costly results, so that evaluating a long chain of references takes linear time, and detects cycles.

use std::cell::RefCell;
use std::sync::Mutex;

use elsa::sync::FrozenMap;
use foldhash::HashMap;

use super::scope::{STATE, descend, fail};
use crate::eval::lookup::Soundness;
use crate::eval::{Entity, EvalError, Operand, Repr, Value, call, walk};
use crate::model::AnyModel;

/// A result that took fewer steps than this is cheaper to work out again than to keep.
const WORTH_KEEPING: u64 = 12;
/// A cycle goes on for ever, so looking for one can wait until the calls are this deep.
const SUSPICIOUS_DEPTH: u32 = 32;
/// How many results are kept at a time.
const CAPACITY: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    /// A derived attribute's number, and the index of the instance.
    Derived(u16, u32),
    /// A function, and the indices of the instances that are its arguments.
    Call(Name, [u32; 2]),
    Constant(Name),
    Population(u16),
    /// The instances of an entity that `walk::candidates` always includes, for the attribute with this number.
    Irregular(u16, Option<u16>),
    /// A condition that depends only on an instance's type, by the condition's number and the kind of record.
    ByType(u32, u32),
}

impl Key {
    /// The key's family, which is a bit that all keys of one attribute or function share. If the memo has no
    /// key of a family, as for a cheap function, no lookup is needed.
    #[inline]
    fn family(self) -> u64 {
        match self {
            Self::Derived(number, _) => 1 << (number % 32),
            Self::Call(Name(address, _), _) => 1 << (32 + address % 31),
            _ => 1 << 63,
        }
    }

    #[inline]
    fn is_worth_keeping(self, cost: u64) -> bool {
        cost >= WORTH_KEEPING || !matches!(self, Self::Derived(..) | Self::Call(..))
    }
}

/// The address and length of a name, which the back ends keep unique.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Name(usize, u16);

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
    /// The families of this memo's keys. They are kept here while another memo is in use.
    families: u64,
    learnt: walk::Learnt,
}

/// What views and rules have worked out since the last edit.
#[derive(Default)]
pub(crate) struct ViewCache {
    /// The values that views borrow from, keyed by instance and attribute number. Each entry holds the instance
    /// and the attribute's value.
    pub kept: FrozenMap<(usize, u16), Box<(Value, Value)>>,
    pub memo: Mutex<Memo>,
    pub soundness: Soundness,
}

impl ViewCache {
    pub fn of(model: &AnyModel) -> &Self {
        model.derived.of_views.get_or_init(Self::default)
    }
}

thread_local!(static MEMO: RefCell<Memo> = RefCell::default());

pub(crate) fn swap(other: &mut Memo) {
    walk::swap(&mut other.learnt);
    MEMO.with_borrow_mut(|memo| std::mem::swap(&mut memo.entries, &mut other.entries));
    other.families = STATE.with(|state| state.remembered.replace(other.families));
}

/// Runs the body of the function `name`, or returns its remembered result. The result must depend only on the
/// one or two instances in `arguments`.
#[inline]
pub fn remembered<T: Operand, const N: usize>(
    name: &'static str,
    arguments: [&Entity; N],
    body: impl FnOnce() -> T,
) -> T {
    let mut body = Some(body);
    let mut run = || body.take().map_or(Value::UNSET, |body| body().into());
    T::of(remember_call(name, call_key(name, arguments), &mut run))
}

/// Does what [`remembered`] does, for a body that takes ownership of the arguments.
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

fn call_key<'a>(name: &'static str, arguments: impl IntoIterator<Item = &'a Entity>) -> Option<Key> {
    let mut indices = [0; 2];
    for (position, argument) in arguments.into_iter().enumerate() {
        let Repr::Stored(index) = argument.repr else { return None };
        *indices.get_mut(position)? = index;
    }
    Some(Key::Call(Name::of(name), indices))
}

fn remember_call(name: &'static str, key: Option<Key>, body: &mut dyn FnMut() -> Value) -> Value {
    // While a rule is being explained, its own calls bypass the memo, so that the trace sees what the function reads.
    match key.filter(|_| !STATE.with(|state| state.is_traced.get() && state.depth.get() == 0)) {
        Some(key) => recall(key, body),
        None => call(name, body),
    }
}

/// Gives the remembered result for `key`, or works it out one level deeper.
#[inline]
pub(crate) fn recall(key: Key, compute: impl FnOnce() -> Value) -> Value {
    if STATE.with(|state| state.remembered.get()) & key.family() != 0
        && let Some(value) = look_up(key)
    {
        return value;
    }
    let (steps, was_tainted, is_watched) = STATE
        .with(|state| (state.steps_left.get(), state.is_tainted.replace(false), state.depth.get() >= SUSPICIOUS_DEPTH));
    if is_watched {
        keep(key, Entry::Running);
    }
    let value = descend(compute);
    let (left, is_tainted) =
        STATE.with(|state| (state.steps_left.get(), state.is_tainted.replace(state.is_tainted.get() | was_tainted)));
    // A failure leaves no steps, so `left == 0` catches it.
    if is_watched || left == 0 || key.is_worth_keeping(steps - left) {
        settle(key, &value, steps, is_tainted);
    }
    value
}

fn look_up(key: Key) -> Option<Value> {
    MEMO.with_borrow(|memo| {
        Some(match memo.entries.get(&key)? {
            Entry::Running => fail(EvalError::Cycle),
            Entry::Failed(error) => fail(*error),
            Entry::Done { value, is_tainted } => {
                STATE.with(|state| state.is_tainted.set(state.is_tainted.get() | is_tainted));
                value.clone()
            }
        })
    })
}

/// Keeps or forgets the outcome of a computation that started with `steps` left.
fn settle(key: Key, value: &Value, steps: u64, is_tainted: bool) {
    match STATE.with(|state| (state.failure.get(), steps - state.steps_left.get())) {
        // Running out of steps is no fault of this result: another rule may have enough for it.
        (Some(error), _) if steps > 0 && error != EvalError::TooManySteps => keep(key, Entry::Failed(error)),
        (None, cost) if key.is_worth_keeping(cost) => keep(key, Entry::Done { value: value.clone(), is_tainted }),
        _ => drop(MEMO.with_borrow_mut(|memo| memo.entries.remove(&key))),
    }
}

fn keep(key: Key, entry: Entry) {
    STATE.with(|state| state.remembered.set(state.remembered.get() | key.family()));
    MEMO.with_borrow_mut(|memo| {
        if memo.entries.len() >= CAPACITY + crate::limits::MAX_EVALUATION_DEPTH as usize {
            memo.entries.retain(|key, entry| matches!(entry, Entry::Running) || matches!(key, Key::Constant(_)));
        }
        memo.entries.insert(key, entry);
    });
}
