//! Finds the errors that a model has after its conversion and did not have before.

use std::{panic, thread};

use foldhash::HashSet;

use super::report::{ChangeKind, Log};
use crate::model::AnyModel;
use crate::parallel::available_threads;
use crate::report::{Finding, FindingKind};

/// What an error is about: its instance, its kind, and its rule or attribute. An attribute is named without its
/// declaring entity, which can differ between versions.
type Cause = (Option<u64>, FindingKind, Option<String>);

/// The causes of an error. A global rule has one for each of its culprits, so that a new culprit is a new error.
fn causes(finding: &Finding) -> Vec<Cause> {
    let attribute = finding.attribute.as_ref().and_then(|name| name.rsplit('.').next());
    let name = finding.rule.as_deref().or(attribute).map(str::to_ascii_uppercase);
    let culprits = finding.culprits.iter().filter(|_| finding.instance.is_none()).map(|it| Some(it.instance));
    let mut causes: Vec<_> = culprits.map(|culprit| (culprit, finding.kind, name.clone())).collect();
    causes.extend(causes.is_empty().then_some((finding.instance, finding.kind, name)));
    causes
}

/// Runs `convert`, which uses one thread, while the other threads find the errors that `source` already has.
pub(super) fn with_old_errors<T>(source: &AnyModel, convert: impl FnOnce() -> T) -> (T, HashSet<Cause>) {
    // A record of an entity that only the target knows is checked there for the first time.
    let is_known = |it: &Finding| {
        it.instance.is_none_or(|it| source.store().index_of(it).is_none_or(|it| source.shape(it).is_some()))
    };
    let causes = || {
        source
            .all_errors(available_threads().max(2) - 1)
            .into_iter()
            .filter(is_known)
            .flat_map(|it| causes(&it))
            .collect()
    };
    thread::scope(|scope| {
        let finder = thread::Builder::new().spawn_scoped(scope, causes);
        let converted = convert();
        (
            converted,
            finder.map_or_else(|_| causes(), |it| it.join().unwrap_or_else(|cause| panic::resume_unwind(cause))),
        )
    })
}

/// Logs the errors of `result` that are not in `before`. It skips the missing values that `log` has.
pub(super) fn note_new_errors(before: &HashSet<Cause>, result: &AnyModel, log: &mut Log) {
    let gaps = log.0.iter().filter(|((kind, ..), _)| *kind == ChangeKind::Unset);
    let gaps: HashSet<_> =
        gaps.flat_map(|((_, name, _), all)| all.iter().map(|&it| (Some(it), Some(name.clone())))).collect();
    let is_unset = |it: &Finding| it.rule.is_none() && gaps.contains(&(it.instance, it.attribute.clone()));
    for finding in result.all_errors(available_threads()).into_iter().filter(|finding| !is_unset(finding)) {
        let new: Vec<_> = causes(&finding).into_iter().filter(|cause| !before.contains(cause)).collect();
        let message = match (&finding.rule, finding.instance) {
            (Some(_), _) if finding.kind != FindingKind::Evaluation => {
                format!("breaks this rule of {}", result.schema().name())
            }
            (_, Some(_)) => format!("has a new `{}` error", finding.kind),
            (_, None) => finding.message,
        };
        let subject = finding.rule.or(finding.attribute).or(finding.entity);
        let subject = subject.unwrap_or_else(|| "the model".to_owned());
        new.into_iter()
            .for_each(|(instance, ..)| log.note(ChangeKind::Violation, subject.clone(), message.clone(), instance));
    }
}
