//! Finds the culprits of a global rule, which are the instances that break it, by running the rule again in
//! ways that leave instances out.

use foldhash::HashSet;
use scoped_tls::scoped_thread_local;

use super::memo::Memo;
use super::scope::{Budget, evaluate, with_memo, with_model};
use super::trace::{Explanation, Forced, holds_with};
use crate::eval::{Repr, Truth, Value};
use crate::model::AnyModel;
use crate::table::TypeId;

/// How many instances are tried together.
const GROUP: usize = 64;
/// The most groups that break the rule which are searched for their culprits.
const MOST_GROUPS: usize = 16;

/// The instances that the populations hold during a search.
enum Visible {
    Only(Vec<u32>),
    AllBut(HashSet<u32>),
}

scoped_thread_local!(static VISIBLE: Visible);

pub(crate) fn is_searching() -> bool {
    VISIBLE.is_set()
}

/// The instances of `entity` that the rule may see during a search for culprits, or `None` outside a search.
pub(crate) fn visible(model: &AnyModel, entity: TypeId) -> Option<Vec<u32>> {
    is_searching().then(|| {
        VISIBLE.with(|visible| match visible {
            Visible::Only(all) => all.iter().copied().filter(|&index| model.is(index, entity)).collect(),
            Visible::AllBut(hidden) => model.population(entity).filter(|it| !hidden.contains(it)).collect(),
        })
    })
}

/// How certain the search is that no other instance breaks the rule.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Search {
    Complete,
    Doubtful,
    /// The search stopped early, and other instances are known to break the rule.
    CutShort,
}

/// Finds the culprits, in the order of the file. A rule that fails because something does not exist has none.
pub(crate) fn culprits(seen: &Explanation, budget: Budget, rule: &dyn Fn() -> Truth) -> (Vec<u32>, Search) {
    let (mut found, search) = by_queries(seen, budget, rule).unwrap_or_else(|| by_trial(seen, budget, rule));
    found.sort_unstable();
    found.dedup();
    (found, search)
}

fn instances(aggregate: &Value) -> Vec<u32> {
    let index = |member: Value| if let Repr::Stored(index) = member.repr { Some(index) } else { None };
    with_model(|model| {
        aggregate.members(model).into_iter().flat_map(|members| members.iter()).filter_map(index).collect()
    })
}

/// Takes the culprits from the rule's QUERYs. If the rule would hold had they found nothing, the culprits are
/// what they found. If it would hold had they found everything, the culprits are what they left out.
fn by_queries(seen: &Explanation, budget: Budget, rule: &dyn Fn() -> Truth) -> Option<(Vec<u32>, Search)> {
    let mut queries: Vec<(&Value, Vec<u32>)> = Vec::new();
    for (source, found) in &seen.queries {
        // If a QUERY's result is the source of the next QUERY, that result only narrows the search and is dropped.
        let is_source = |all: &[u32]| source.size().equals(all.len() as i64).is_true() && *all == instances(source);
        queries.pop_if(|(_, earlier)| !earlier.is_empty() && is_source(earlier));
        queries.push((source, instances(found)));
    }
    // The rule may have stopped before a later QUERY, or have found values that are no instances.
    let has_only_instances = |(_, found): &(Value, Value)| found.size().equals(instances(found).len() as i64).is_true();
    let conclude = |culprits: Vec<u32>, queries_run: usize| {
        let has_seen_all = queries_run <= seen.queries.len() && seen.queries.iter().all(has_only_instances);
        let is_complete = has_seen_all || holds_without(&culprits, rule);
        (culprits, if is_complete { Search::Complete } else { Search::Doubtful })
    };
    let found: Vec<_> = queries.iter().flat_map(|(_, found)| found).copied().collect();
    if !found.is_empty()
        && let Some(queries_run) = holds_with(Forced::Nothing, budget, rule)
    {
        return Some(conclude(found, queries_run));
    }
    let queries_run = holds_with(Forced::Everything, budget, rule).filter(|_| !is_broken_by(&[], budget, rule))?;
    let left_out = queries.into_iter().flat_map(|(source, mut found)| {
        found.sort_unstable();
        instances(source).into_iter().filter(move |index| found.binary_search(index).is_err())
    });
    let left_out = Some(Vec::from_iter(left_out)).filter(|left_out| !left_out.is_empty())?;
    Some(conclude(left_out, queries_run))
}

fn verdict_on(visible: Visible, budget: Budget, rule: &dyn Fn() -> Truth) -> Option<Truth> {
    VISIBLE.set(&visible, || with_memo(&mut Memo::default(), || evaluate(budget, rule).ok()))
}

fn is_broken_by(visible: &[u32], budget: Budget, rule: &dyn Fn() -> Truth) -> bool {
    verdict_on(Visible::Only(visible.to_vec()), budget, rule).is_some_and(Truth::is_false)
}

/// Whether the rule is shown to hold once its populations lack the instances in `hidden`. A search runs without
/// the optimiser's shortcuts, so this run gets only the smaller budget of a rule about one instance.
fn holds_without(hidden: &[u32], rule: &dyn Fn() -> Truth) -> bool {
    verdict_on(Visible::AllBut(hidden.iter().copied().collect()), with_model(Budget::for_instance), rule)
        .is_some_and(|verdict| !verdict.is_false())
}

/// Finds the culprits by trial: they are the instances that break the rule when the populations hold nothing
/// else, either each by itself or several together.
fn by_trial(seen: &Explanation, budget: Budget, rule: &dyn Fn() -> Truth) -> (Vec<u32>, Search) {
    let breaks = |visible: &[u32]| is_broken_by(visible, budget, rule);
    let mut all: Vec<_> =
        with_model(|model| seen.populations.iter().flat_map(|&entity| model.population(entity)).collect());
    if breaks(&[]) {
        return (Vec::new(), if all.is_empty() { Search::Complete } else { Search::Doubtful });
    }
    all.sort_unstable();
    all.dedup();
    let (mut alone, mut clashes) = (Vec::new(), Vec::new());
    let mut guilty = all.chunks(GROUP).filter(|group| breaks(group));
    for group in guilty.by_ref().take(MOST_GROUPS) {
        let before = alone.len();
        alone.extend(group.iter().copied().filter(|&index| breaks(&[index])));
        if alone.len() == before {
            clashes.push(together(group, &breaks));
        }
    }
    // A clash has two sides, and an instance of another group can clash with either. So the rule is run once
    // without each side, with all other instances visible.
    let holds_without_side = |side: usize| {
        let hidden = clashes.iter().flat_map(|sides| &sides[side]).chain(&alone);
        holds_without(&hidden.copied().collect::<Vec<_>>(), rule)
    };
    let found: Vec<_> = clashes.iter().flatten().flatten().chain(&alone).copied().collect();
    let search = if guilty.next().is_some() {
        Search::CutShort
    } else if !found.is_empty() && holds_without_side(0) && (clashes.is_empty() || holds_without_side(1)) {
        Search::Complete
    } else {
        Search::Doubtful
    };
    (found, search)
}

/// Finds a minimal set of instances in `group` that break the rule together, and each instance that could take
/// the place of the last one in that set.
///
/// The result is two overlapping lists, the sides of the clash. The first has the last instance and its
/// substitutes. The second has the rest of the set and the substitutes.
fn together(group: &[u32], breaks: &dyn Fn(&[u32]) -> bool) -> [Vec<u32>; 2] {
    let mut least = group.to_vec();
    for index in group.iter().rev() {
        let rest: Vec<_> = least.iter().copied().filter(|other| other != index).collect();
        least = if breaks(&rest) { rest } else { least };
    }
    let first = &least[..least.len().saturating_sub(1)];
    let completes = |index: &u32| !first.contains(index) && breaks(&[first, &[*index]].concat());
    let last: Vec<_> = group.iter().copied().filter(completes).collect();
    let all_but_one = first.iter().chain(last.iter().skip(1)).copied().collect();
    [last, all_but_one]
}
