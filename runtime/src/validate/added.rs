//! The seam by which code outside the runtime adds findings to a validation.

use std::collections::BTreeMap;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::batch::{Batch, Gathered, Twin};
use super::checker::Position;
use super::{Finding, FindingKind, Job, Selection, Severity};
use crate::model::AnyModel;
use crate::parallel;
use crate::report::Unchecked;

/// A check that is written in Rust, for what a schema does not say in EXPRESS. Add it to a validation with
/// [`Options::check`](crate::Options::check).
///
/// Its findings are treated like any others: they get their line and their element, and they can be waived.
pub trait Check: Send + Sync {
    /// The name of each rule that the check reports, such as `Wall.IsUpright`. Options and waivers go by these names.
    fn rules(&self) -> Vec<String>;

    /// Checks the instances of one batch. The batches run on several threads, after the schema's own checks.
    fn check(&self, batch: &mut Batch<'_>);

    /// Checks what concerns the model as a whole. It is called once, with a batch of all the instances, unless the
    /// options choose some instances. By default it does nothing.
    fn check_whole(&self, batch: &mut Batch<'_>) {
        let _ = batch;
    }
}

/// The checks of a validation.
#[derive(Clone, Default)]
pub(super) struct Checks(pub Vec<Arc<dyn Check>>);

// Programs can rely on `Options` being unwind safe, and a check is only ever borrowed.
impl UnwindSafe for Checks {}
impl RefUnwindSafe for Checks {}

impl fmt::Debug for Checks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.rules()).finish()
    }
}

impl Checks {
    pub fn rules(&self) -> impl Iterator<Item = String> {
        self.0.iter().flat_map(|check| check.rules())
    }

    /// Runs the checks on the instances of the jobs, and adds their findings to those of the schema. Returns what they
    /// have left out.
    pub fn run(
        &self,
        model: &AnyModel,
        selection: &Selection,
        jobs: &[Job],
        threads: usize,
        all: &mut Vec<(Position, Finding)>,
    ) -> Vec<Unchecked> {
        let checks: Vec<_> =
            self.0.iter().filter(|it| it.rules().iter().any(|it| selection.has_added_rule(it))).collect();
        if checks.is_empty() {
            return Vec::new();
        }
        // A check looks up such things as units in each batch, and must not pass through the whole model for that.
        model.list_by_kind();
        let errors = all.iter().filter(|(_, finding)| finding.severity == Severity::Error);
        let faulty = errors.filter_map(|(_, finding)| finding.instance).collect();
        // The whole model goes first, since it can take as long as all the batches.
        let gathered = parallel::map(1 + jobs.len(), threads, |job| {
            let indices = match job.checked_sub(1).map(|job| &jobs[job]) {
                None if selection.has_all_instances() => (0..model.store().len()).collect(),
                None | Some(Job::Global(_)) => return Gathered::default(),
                Some(Job::Instances(range)) => range.clone().collect(),
                Some(Job::Chosen(indices)) => indices.clone(),
            };
            let mut batch = Batch { model, indices: &indices, faulty: &faulty, gathered: Gathered::default() };
            checks.iter().for_each(|it| if job == 0 { it.check_whole(&mut batch) } else { it.check(&mut batch) });
            batch.gathered
        });
        let (mut findings, mut twins, mut unchecked) = (Vec::new(), Vec::new(), Vec::new());
        for batch in gathered {
            findings.extend(batch.findings);
            twins.extend(batch.twins);
            unchecked.extend(batch.unchecked.into_iter().filter(|it| selection.has_any_rule_beside(&it.rule)));
        }
        keep_wanted(&mut findings, selection);
        drop_twins(&mut findings, &twins);
        all.append(&mut findings);
        merged(unchecked)
    }
}

fn keep_wanted(findings: &mut Vec<(Position, Finding)>, selection: &Selection) {
    let mut seen = HashSet::default();
    findings.retain(|(position, Finding { rule, message, kind, .. })| {
        // An instance that cannot be evaluated is reported under one rule, but none of its rules has been checked.
        let is_wanted = match rule.as_deref() {
            Some(rule) if *kind == FindingKind::Evaluation => selection.has_any_rule_beside(rule),
            rule => rule.is_none_or(|rule| selection.has_added_rule(rule)),
        };
        is_wanted && (*position != Position::Global || seen.insert((rule.clone(), message.clone())))
    });
}

/// Drops one finding of each pair in `twins` that has been reported in full. An error is kept before a warning, and
/// otherwise the first of the pair is kept.
fn drop_twins(findings: &mut Vec<(Position, Finding)>, twins: &[[Twin; 2]]) {
    fn key(finding: &Finding) -> Option<(u64, &str)> {
        finding.instance.zip(finding.rule.as_deref()).filter(|_| finding.kind != FindingKind::Evaluation)
    }
    // An error sorts before a warning.
    let mut severities = HashMap::default();
    for (key, severity) in findings.iter().filter_map(|(_, it)| Some((key(it)?, it.severity))) {
        severities.entry(key).and_modify(|known| *known = severity.min(*known)).or_insert(severity);
    }
    let lesser = |&[first, second]: &[Twin; 2]| {
        Some(if severities.get(&first)? <= severities.get(&second)? { second } else { first })
    };
    let dropped: HashSet<(u64, &str)> = twins.iter().filter_map(lesser).collect();
    findings.retain(|(_, finding)| key(finding).is_none_or(|key| !dropped.contains(&key)));
}

/// Makes one entry of those that the batches have for a rule.
fn merged(entries: Vec<Unchecked>) -> Vec<Unchecked> {
    let mut by_rule = BTreeMap::<_, Unchecked>::new();
    for entry in entries {
        let key = (entry.rule.clone(), entry.instances.len());
        by_rule.entry(key).and_modify(|first| first.instances.extend(&entry.instances)).or_insert(entry);
    }
    by_rule.into_values().collect()
}
