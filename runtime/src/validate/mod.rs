//! Checks a model against all that its schema says.

mod added;
mod batch;
mod checker;
mod choice;
mod coverage;
mod digest;
mod faults;
mod file;
mod fit;
mod foreign;
mod gained;
mod guide;
mod inverse;
mod keywords;
mod lost;
mod mismatch;
mod options;
mod plain;
mod quota;
mod rules;
mod runaways;
mod unique;
mod values;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use added::Check;
pub use batch::Batch;
pub use choice::{Candidate, Choice, open_choosing};
pub use guide::{Guide, GuideError};
pub use options::{Options, SelectionError};

use crate::eval;
use crate::model::AnyModel;
use crate::parallel::available_threads;
use crate::report::{Extent, Finding, FindingKind, Report, Severity};
use crate::table::RuleTable;
use checker::{Checker, Outcome, Position, Shared};
use options::Selection;
use quota::Quotas;

enum Job {
    Global(&'static RuleTable<()>),
    Instances(Range<u32>),
    Chosen(Vec<u32>),
}

impl AnyModel {
    /// Checks the whole model against its schema, on all cores.
    pub fn validate(&self) -> Report {
        self.check(&Selection::default(), available_threads(), &|_, _| {})
    }

    /// Checks the model with [`Options`], which can choose instances, rules and the number of threads.
    ///
    /// # Errors
    ///
    /// If the options name an instance that the model lacks, or a rule that the schema lacks, or if their guide
    /// names an entity or an attribute that the schema lacks.
    pub fn validate_with(&self, options: &Options) -> Result<Report, SelectionError> {
        self.validate_showing(options, &|_, _| {})
    }

    /// Validates with options, and calls `progress` with the number of jobs that are done and the number of all jobs.
    pub(crate) fn validate_showing(&self, options: &Options, progress: Progress<'_>) -> Result<Report, SelectionError> {
        Ok(self.check(&options.select(self)?, options.thread_count(), progress))
    }

    fn check(&self, selection: &Selection, threads: usize, progress: Progress<'_>) -> Report {
        if let Some(obstacle) = self.obstacle() {
            return Report { findings: vec![obstacle], ..Report::default() };
        }
        self.index_inverses(threads);
        let (shared, quotas) = (Shared::new(self, selection), Quotas::default());
        let jobs = self.jobs(selection);
        let done = AtomicUsize::new(0);
        let outcomes = runaways::map(jobs.len(), threads, |job, runaways| {
            let mut checker = Checker { runaways, earlier: quotas.before(job), ..Checker::new(&shared) };
            eval::enter(self, || match &jobs[job] {
                Job::Global(rule) => checker.global_rule(rule),
                Job::Instances(range) => range.clone().for_each(|index| checker.instance(index)),
                Job::Chosen(indices) => indices.iter().for_each(|&index| checker.instance(index)),
            });
            progress(jobs.len().min(done.fetch_add(1, Ordering::Relaxed) + 1), jobs.len());
            quotas.record(job, &checker.outcome.quota);
            (checker.outcome, checker.runaways)
        });
        let mut all = Outcome::default();
        outcomes.into_iter().for_each(|outcome| all.append(outcome));
        let mut checker = Checker::new(&shared);
        eval::enter(self, || checker.find_duplicates(std::mem::take(&mut all.keys)));
        all.append(checker.outcome);
        if !selection.lists_all {
            all.quota.apply(&mut all.findings);
        }
        all.findings.splice(0..0, file::findings(self, selection));
        let unchecked = selection.checks.run(self, selection, &jobs, threads, &mut all.findings);
        all.findings.sort_by_key(|(position, _)| *position);
        if let Some((Position::First, truncation)) = all.findings.first_mut() {
            truncation.remark = all.explained.note();
        }
        if selection.is_strict {
            all.findings.iter_mut().for_each(|(_, finding)| finding.severity = Severity::Error);
        }
        digest::seal(self, &mut all.findings, threads);
        guide::annotate(self, selection, &mut all.findings, threads);
        let coverage = selection.has_coverage.then(|| all.coverage.into_sorted());
        Report {
            findings: all.findings.into_iter().map(|(_, finding)| finding).collect(),
            coverage,
            unchecked,
            ..all.counts
        }
    }

    /// Divides the work into jobs.
    ///
    /// Each job remembers only its own results, so the division must not depend on the number of threads. Then
    /// the report does not depend on it either, even where a rule comes near a limit.
    fn jobs(&self, selection: &Selection) -> Vec<Job> {
        let count = self.store().len();
        // Each job walks a long chain of references anew, so the number of jobs grows only in models far larger
        // than a chain can be.
        let size = (count / 16).clamp(1 << 10, 1 << 15);
        let globals = self.schema().table.rules.iter().filter(|rule| selection.has_rule(None, rule.label));
        if !selection.has_all_instances() {
            let chosen = selection.instances.chunks(size as usize).map(|indices| Job::Chosen(indices.to_vec()));
            return globals.map(Job::Global).chain(chosen).collect();
        }
        let starts = (0..count).step_by(size as usize);
        let instances = starts.map(|start| Job::Instances(start..count.min(start.saturating_add(size))));
        // Global rules go first, since one can take as long as all the rest.
        globals.map(Job::Global).chain(instances).collect()
    }
}

type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);
