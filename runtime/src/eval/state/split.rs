//! Divides the members of a costly QUERY of a global rule among jobs.
//!
//! A condition cannot move to another thread, so each job runs the rule from its start, answers for its
//! share when it gets to that QUERY, and stops. A last run takes all the answers. Expressions have no
//! effects, so every run gets to the same QUERY. Steps decide on the shares, never time or threads.

use std::cell::Cell;
use std::ops::Range;

use super::scope::{Budget, STATE, evaluate, fail, spend, taint, verdict, with_model};
use crate::eval::{EvalError, Truth, Verdict};
use crate::on_exit::OnExit;

/// The cost of a QUERY is judged after each so many members.
const STRIDE: usize = 1 << 11;
/// A QUERY with fewer members is left alone.
const LARGE: usize = 4 * STRIDE;
/// The least that a share costs, in steps. Each job passes through the model for its populations, so it
/// also costs a step for each instance.
const LEAST_SHARE: u64 = 1 << 18;
/// And it costs this many times what each job repeats: the way to the QUERY, and learning what its members share.
const LEAST_GAIN: u64 = 8;
const MOST_SHARES: u64 = 16;

type Rule<'a> = &'a dyn Fn() -> Truth;

/// For members that follow each other: whether the condition holds.
#[derive(Default)]
pub(crate) struct Answers {
    holds: Vec<bool>,
    is_tainted: bool,
}

/// A rule that has stopped within a QUERY.
pub(crate) struct Split {
    /// How many large ones came before that.
    query: usize,
    first: Answers,
    /// The other members.
    pub shares: Vec<Range<usize>>,
}

enum Task {
    /// Counts the large QUERYs so far, and has the steps that the rule started with.
    Watch {
        passed: usize,
        steps: u64,
    },
    Share {
        ahead: usize,
        members: Range<usize>,
    },
    Finish {
        ahead: usize,
        answers: Answers,
    },
    Stopped(Split),
    Answered(Answers),
}

thread_local!(static TASK: Cell<Option<Task>> = const { Cell::new(None) });

fn run(task: impl FnOnce() -> Task, budget: Budget, rule: Rule<'_>) -> (Verdict, Option<Task>) {
    let _clear = OnExit(|| TASK.set(None));
    let result = evaluate(budget, || {
        TASK.set(Some(task()));
        verdict(rule())
    });
    (result, TASK.take())
}

/// Runs a rule, unless it turns out to be worth dividing.
pub(crate) fn start(budget: Budget, rule: Rule<'_>) -> Result<Verdict, Split> {
    match run(|| Task::Watch { passed: 0, steps: steps_left() }, budget, rule) {
        (_, Some(Task::Stopped(split))) => Err(split),
        (verdict, _) => Ok(verdict),
    }
}

impl Split {
    /// `None` if the share fails, which may be for want of the others' steps or memory.
    pub fn answer(&self, share: usize, budget: Budget, rule: Rule<'_>) -> Option<Answers> {
        let task = || Task::Share { ahead: self.query, members: self.shares[share].clone() };
        match run(task, budget.divided(self.shares.len()), rule) {
            (_, Some(Task::Answered(answers))) => Some(answers),
            _ => None,
        }
    }

    /// Takes what each share gave. If one has failed, the rule runs in one piece.
    pub fn finish(&self, shares: &[Option<Answers>], budget: Budget, rule: Rule<'_>) -> Verdict {
        let mut answers = Answers::default();
        for part in std::iter::once(Some(&self.first)).chain(shares.iter().map(Option::as_ref)) {
            let Some(part) = part else { return evaluate(budget, || verdict(rule())) };
            answers.holds.extend_from_slice(&part.holds);
            answers.is_tainted |= part.is_tainted;
        }
        run(|| Task::Finish { ahead: self.query, answers }, budget, rule).0
    }
}

/// For each of `len` members, whether a QUERY selects it. `None` if the QUERY is to run as usual.
#[inline]
pub(crate) fn selected(len: usize, holds: &mut dyn FnMut(usize) -> bool) -> Option<Vec<bool>> {
    if len < LARGE { None } else { carry_on(len, holds) }
}

#[cold]
fn carry_on(len: usize, holds: &mut dyn FnMut(usize) -> bool) -> Option<Vec<bool>> {
    // With no task set, a QUERY within the condition runs as usual.
    let mut ask = |members: Range<usize>| members.take_while(|_| spend(1)).map(&mut *holds).collect::<Vec<_>>();
    let (selected, next) = match TASK.take()? {
        // Only a function that is bound to Rust can make runs differ.
        Task::Share { ahead: 0, members } if members.end > len => return None,
        Task::Finish { ahead: 0, answers } if answers.holds.len() != len => return None,
        Task::Watch { passed, steps } => watch(len, passed, steps, &mut ask),
        Task::Share { ahead: 0, members } => {
            let holds = ask(members);
            (Vec::new(), stop(holds).map(Task::Answered))
        }
        Task::Finish { ahead: 0, answers } => {
            answers.is_tainted.then(taint);
            (answers.holds, None)
        }
        Task::Share { ahead, members } => (ask(0..len), Some(Task::Share { ahead: ahead - 1, members })),
        Task::Finish { ahead, answers } => (ask(0..len), Some(Task::Finish { ahead: ahead - 1, answers })),
        ended @ (Task::Stopped(_) | Task::Answered(_)) => (Vec::new(), Some(ended)),
    };
    TASK.set(next);
    Some(selected)
}

fn watch(
    len: usize,
    passed: usize,
    steps: u64,
    ask: &mut dyn FnMut(Range<usize>) -> Vec<bool>,
) -> (Vec<bool>, Option<Task>) {
    let mut holds = ask(0..STRIDE);
    let warmed_up = steps_left();
    let instances = with_model(|model| model.store().len());
    let least_share = LEAST_SHARE.max(instances.into()).max(LEAST_GAIN * (steps - warmed_up));
    for start in (STRIDE..len).step_by(STRIDE) {
        let done = len.min(start + STRIDE);
        holds.append(&mut ask(start..done));
        let expected = (warmed_up - steps_left()) / (done - STRIDE) as u64 * (len - done) as u64;
        if let count @ 2.. = MOST_SHARES.min(expected / least_share) {
            let size = (len - done).div_ceil(count as usize);
            let shares = (done..len).step_by(size).map(|start| start..len.min(start + size)).collect();
            return (Vec::new(), stop(holds).map(|first| Task::Stopped(Split { query: passed, first, shares })));
        }
    }
    (holds, Some(Task::Watch { passed: passed + 1, steps }))
}

/// Ends the run. `None` if it has failed before.
fn stop(holds: Vec<bool>) -> Option<Answers> {
    let (has_failed, is_tainted) = STATE.with(|state| (state.failure.get().is_some(), state.is_tainted.get()));
    fail::<()>(EvalError::TooManySteps);
    (!has_failed).then_some(Answers { holds, is_tainted })
}

fn steps_left() -> u64 {
    STATE.with(|state| state.steps_left.get())
}
