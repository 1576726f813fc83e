//! Finds the instances that break a global rule, by running it in ways that leave them out.

use scoped_tls::scoped_thread_local;

use super::memo::Memo;
use super::scope::{Budget, evaluate, with_memo, with_model};
use super::trace::{Explanation, Forced, holds_with};
use crate::eval::{Repr, Truth, Value};
use crate::model::AnyModel;
use crate::table::TypeId;

/// How many instances are tried together.
const GROUP: usize = 64;
/// How many groups that break the rule are looked into.
const MOST_GROUPS: usize = 16;

scoped_thread_local!(static VISIBLE: Vec<u32>);

pub(crate) fn is_searching() -> bool {
    VISIBLE.is_set()
}

/// During a search, all that the rule sees of a population.
pub(crate) fn visible(model: &AnyModel, entity: TypeId) -> Option<Vec<u32>> {
    is_searching().then(|| VISIBLE.with(|all| all.iter().copied().filter(|&index| model.is(index, entity)).collect()))
}

/// In order, and whether those may be all. A rule that wants something to exist has none.
pub(crate) fn culprits(seen: &Explanation, budget: Budget, rule: &dyn Fn() -> Truth) -> (Vec<u32>, bool) {
    let (mut found, is_whole) =
        by_queries(seen, budget, rule).map_or_else(|| by_trial(seen, budget, rule), |found| (found, true));
    found.sort_unstable();
    found.dedup();
    (found, is_whole)
}

fn instances(aggregate: &Value) -> Vec<u32> {
    let index = |member: Value| if let Repr::Stored(index) = member.repr { Some(index) } else { None };
    with_model(|model| {
        aggregate.members(model).into_iter().flat_map(|members| members.iter()).filter_map(index).collect()
    })
}

/// What the rule's QUERYs found, if it would hold had they found nothing, or what they left out, had they found all.
fn by_queries(seen: &Explanation, budget: Budget, rule: &dyn Fn() -> Truth) -> Option<Vec<u32>> {
    let mut queries: Vec<(Vec<u32>, Vec<u32>)> = Vec::new();
    for (source, found) in seen.queries.iter().map(|(source, found)| (instances(source), instances(found))) {
        // One that only prepares the source of the next has found no culprit.
        queries.pop_if(|(_, earlier)| *earlier == source && !source.is_empty());
        queries.push((source, found));
    }
    let found: Vec<_> = queries.iter().flat_map(|(_, found)| found).copied().collect();
    if !found.is_empty() && holds_with(Forced::Nothing, budget, rule) {
        return Some(found);
    }
    let left_out = queries.into_iter().flat_map(|(source, mut found)| {
        found.sort_unstable();
        source.into_iter().filter(move |index| found.binary_search(index).is_err())
    });
    let left_out: Vec<_> = left_out.collect();
    (!left_out.is_empty() && holds_with(Forced::Everything, budget, rule) && !is_broken_by(&[], budget, rule))
        .then_some(left_out)
}

fn is_broken_by(visible: &[u32], budget: Budget, rule: &dyn Fn() -> Truth) -> bool {
    VISIBLE.set(&visible.to_vec(), || {
        with_memo(&mut Memo::default(), || evaluate(budget, rule).is_ok_and(Truth::is_false))
    })
}

/// Those that break it when the populations hold nothing else: alone, or else together.
fn by_trial(seen: &Explanation, budget: Budget, rule: &dyn Fn() -> Truth) -> (Vec<u32>, bool) {
    let breaks = |visible: &[u32]| is_broken_by(visible, budget, rule);
    if breaks(&[]) {
        return (Vec::new(), true);
    }
    let mut all: Vec<_> =
        with_model(|model| seen.populations.iter().flat_map(|&entity| model.population(entity)).collect());
    all.sort_unstable();
    all.dedup();
    let (mut found, mut guilty) = (Vec::new(), all.chunks(GROUP).filter(|group| breaks(group)));
    for group in guilty.by_ref().take(MOST_GROUPS) {
        let alone: Vec<_> = group.iter().copied().filter(|&index| breaks(&[index])).collect();
        found.extend(if alone.is_empty() { together(group, &breaks) } else { alone });
    }
    (found, guilty.next().is_none())
}

/// The fewest that break it together, and each that could take the place of the last of them.
fn together(group: &[u32], breaks: &dyn Fn(&[u32]) -> bool) -> Vec<u32> {
    let mut least = group.to_vec();
    for index in group.iter().rev() {
        let rest: Vec<_> = least.iter().copied().filter(|other| other != index).collect();
        least = if breaks(&rest) { rest } else { least };
    }
    let others = &least[..least.len().saturating_sub(1)];
    group.iter().copied().filter(|index| others.contains(index) || breaks(&[others, &[*index]].concat())).collect()
}
