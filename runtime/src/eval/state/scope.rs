//! The state of the evaluation that is running on this thread.

use std::cell::Cell;

use super::{memo, trace};
use crate::eval::{EvalError, Memo, Truth};
use crate::limits;
use crate::logical::Logical;
use crate::model::AnyModel;
use crate::on_exit::OnExit;
use crate::stack::{self, SEGMENT};

scoped_tls::scoped_thread_local!(static MODEL: AnyModel);

pub(crate) struct State {
    pub steps_left: Cell<u64>,
    pub depth: Cell<u32>,
    pub failure: Cell<Option<EvalError>>,
    /// Whether a value was read that breaks its type, and so has a finding of its own.
    pub is_tainted: Cell<bool>,
    pub is_traced: Cell<bool>,
    /// The families of the keys in the memo.
    pub remembered: Cell<u64>,
    is_running: Cell<bool>,
    added_stack: Cell<usize>,
}

thread_local! {
    pub(crate) static STATE: State = const {
        State {
            steps_left: Cell::new(u64::MAX),
            depth: Cell::new(0),
            failure: Cell::new(None),
            is_tainted: Cell::new(false),
            is_traced: Cell::new(false),
            remembered: Cell::new(0),
            is_running: Cell::new(false),
            added_stack: Cell::new(0),
        }
    };
}

/// How many steps an evaluation can take.
#[derive(Clone, Copy)]
pub(crate) struct Budget(u64);

impl Budget {
    pub fn for_instance(model: &AnyModel) -> Self {
        Self::scaled(model.store().cell_count(), 0)
    }

    pub fn for_global_rule(model: &AnyModel) -> Self {
        Self::scaled(model.store().cell_count(), model.store().len())
    }

    fn scaled(values: usize, instances: u32) -> Self {
        let extra = values as u64 * limits::STEPS_PER_VALUE + u64::from(instances) * limits::GLOBAL_STEPS_PER_INSTANCE;
        Self((limits::BASE_STEPS + extra).min(limits::MAX_STEPS))
    }

    /// The budget for a rule that has already run into a limit, and would otherwise spend a full budget on
    /// every instance.
    pub const SHORT: Self = Self(limits::BASE_STEPS / 1000);
}

/// Puts `model` in scope while `work` runs. The evaluations within `work` share their remembered results.
pub(crate) fn enter<T>(model: &AnyModel, work: impl FnOnce() -> T) -> T {
    enter_with(model, &mut Memo::default(), work)
}

/// Runs one evaluation for a view. It shares remembered results with the other views of the model, unless
/// another evaluation is using them.
pub(crate) fn evaluate_for_view<T>(model: &AnyModel, code: impl FnOnce() -> T) -> Result<T, EvalError> {
    let work = || evaluate(Budget::for_instance(model), code);
    match memo::ViewCache::of(model).memo.try_lock() {
        Ok(mut memo) => enter_with(model, &mut memo, work),
        Err(_) => enter(model, work),
    }
}

fn enter_with<T>(model: &AnyModel, memo: &mut Memo, work: impl FnOnce() -> T) -> T {
    // A function bound to Rust comes back here when it reads a derived attribute.
    if MODEL.is_set() && with_model(|current| std::ptr::eq(current, model)) {
        return work();
    }
    with_memo(memo, || MODEL.set(model, || stack::with_room(RED_ZONE + RED_ZONE / 2, work)))
}

pub(crate) fn with_memo<T>(memo: &mut Memo, work: impl FnOnce() -> T) -> T {
    memo::swap(memo);
    let _restore = OnExit(|| memo::swap(memo));
    work()
}

#[inline(always)]
pub(crate) fn with_model<T>(work: impl FnOnce(&AnyModel) -> T) -> T {
    MODEL.with(work)
}

/// Runs rule code, inside [`enter`]. An evaluation within another one spends the outer one's budget.
#[inline]
pub(crate) fn evaluate<T>(budget: Budget, code: impl FnOnce() -> T) -> Result<T, EvalError> {
    let is_outermost = STATE.with(|state| {
        let is_outermost = !state.is_running.replace(true);
        if is_outermost {
            state.steps_left.set(budget.0);
            state.depth.set(0);
            state.added_stack.set(0);
            state.failure.set(None);
            state.is_tainted.set(false);
        }
        is_outermost
    });
    let _finish = OnExit(|| STATE.with(|state| state.is_running.set(!is_outermost)));
    let result = code();
    STATE.with(|state| state.failure.get()).map_or(Ok(result), Err)
}

/// Ends the evaluation, unless it has failed already, and gives a stand-in for the missing result.
#[cold]
pub(crate) fn fail<T: Default>(error: EvalError) -> T {
    STATE.with(|state| {
        state.failure.set(state.failure.get().or(Some(error)));
        state.steps_left.set(0);
    });
    T::default()
}

/// Takes `steps` from the budget, and tells whether the evaluation can go on.
#[inline]
pub(crate) fn spend(steps: usize) -> bool {
    STATE.with(|state| match state.steps_left.get().checked_sub(steps as u64) {
        Some(left) => {
            state.steps_left.set(left);
            true
        }
        None => fail(EvalError::TooManySteps),
    })
}

/// Takes the cost of building `size` members from the budget, and tells whether the limits allow building them.
pub(crate) fn reserve(size: usize) -> bool {
    match size <= limits::MAX_AGGREGATE_SIZE {
        true => spend(2 * size),
        false => fail(EvalError::TooLarge),
    }
}

pub(crate) fn taint() {
    STATE.with(|state| state.is_tainted.set(true));
}

pub(crate) fn is_tainted() -> bool {
    STATE.with(|state| state.is_tainted.get())
}

/// Runs rule code ahead of its turn, so that the rule neither fails nor is tainted by it. Gives the result and whether
/// the code read an ill-typed value, or `None` if the code failed.
pub(crate) fn probe<T>(work: impl FnOnce() -> T) -> Option<(T, bool)> {
    STATE.with(|state| {
        state.failure.get().is_none().then_some(())?;
        let (steps, was_tainted) = (state.steps_left.get(), state.is_tainted.replace(false));
        let result = (trace::suspended(work), state.is_tainted.replace(was_tainted));
        state.failure.take().inspect(|_| state.steps_left.set(steps)).is_none().then_some(result)
    })
}

/// The verdict of a rule that has just given `result`. A FALSE that may rest on a value that breaks
/// its type is UNKNOWN, since that value has a finding of its own.
#[inline]
pub(crate) fn verdict(result: Truth) -> Logical {
    match result.logical() {
        Logical::False if is_tainted() => Logical::Unknown,
        verdict => verdict,
    }
}

/// The stack that must be left before a call. The largest generated functions take several hundred kilobytes
/// when unoptimised.
const RED_ZONE: usize = 1 << 20;

/// Runs `work` one call level deeper, which costs a step and fails past the limit on depth.
#[inline]
pub(crate) fn descend<T: Default>(work: impl FnOnce() -> T) -> T {
    let depth = STATE.with(|state| state.depth.get());
    if depth >= limits::MAX_EVALUATION_DEPTH {
        return fail(EvalError::TooDeep);
    }
    if !spend(1) {
        return T::default();
    }
    STATE.with(|state| state.depth.set(depth + 1));
    let result = with_stack(work);
    STATE.with(|state| state.depth.set(depth));
    result
}

/// Runs `work` with ample stack, which grows on the heap up to its limit.
#[inline]
pub fn with_stack<T: Default>(work: impl FnOnce() -> T) -> T {
    if stack::has_left(RED_ZONE) { work() } else { on_new_stack(work) }
}

#[cold]
fn on_new_stack<T: Default>(work: impl FnOnce() -> T) -> T {
    let added = STATE.with(|state| state.added_stack.get());
    if added + SEGMENT > limits::MAX_EVALUATION_STACK {
        return fail(EvalError::TooDeep);
    }
    STATE.with(|state| state.added_stack.set(added + SEGMENT));
    let result = stack::on_segment(work);
    STATE.with(|state| state.added_stack.set(added));
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_budget_grows_with_the_model_up_to_its_limit() {
        assert_eq!(Budget::scaled(1000, 0).0, 10_050_000);
        assert_eq!(Budget::scaled(1000, 10).0, 11_050_000);
        assert_eq!(Budget::scaled(u32::MAX as usize, u32::MAX).0, limits::MAX_STEPS);
    }

    #[test]
    fn the_stack_grows_up_to_its_limit() {
        fn grow(segments: usize) {
            if segments > 0 {
                on_new_stack(|| grow(segments - 1));
            }
        }
        let most = limits::MAX_EVALUATION_STACK / SEGMENT;
        assert_eq!(evaluate(Budget::SHORT, || grow(most)), Ok(()));
        assert_eq!(evaluate(Budget::SHORT, || grow(most + 1)), Err(EvalError::TooDeep));
    }
}
