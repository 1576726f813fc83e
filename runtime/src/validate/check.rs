//! The seam by which code outside the runtime adds findings to a validation.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use foldhash::HashSet;

use super::checker::Position;
use super::{Finding, FindingKind, Job, Selection, Severity};
use crate::model::AnyModel;
use crate::parallel;
use crate::view::Instance;

/// A check that is written in Rust, for what a schema does not say in EXPRESS. Add it to a validation with
/// [`Options::check`](crate::Options::check).
///
/// Its findings are treated like any others: they get their line and their element, and they can be waived.
pub trait Check: Send + Sync {
    /// The name of each rule that the check reports, such as `Wall.IsUpright`. Options and waivers go by these names.
    fn rules(&self) -> Vec<String>;

    /// Checks the instances of one batch. The batches run on several threads, after the schema's own checks.
    fn check(&self, batch: &mut Batch<'_>);
}

/// A part of a model for a [`Check`] to look at, and the findings about that part.
///
/// The division into batches depends only on the model. So the report is the same on any number of threads, as long as
/// the check keeps nothing from one batch to the next.
pub struct Batch<'m> {
    model: &'m AnyModel,
    indices: &'m [u32],
    faulty: &'m HashSet<u64>,
    findings: Vec<(Position, Finding)>,
}

impl<'m> Batch<'m> {
    /// The whole model.
    pub fn model(&self) -> &'m AnyModel {
        self.model
    }

    /// The instances in this batch that are of the entity with this name. There are none if the schema lacks it.
    pub fn instances_of(&self, entity: &str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let (model, entity) = (self.model, self.model.schema().find_entity(entity));
        let indices = self.indices.iter().filter(move |&&index| entity.is_some_and(|it| model.is(index, it)));
        indices.map(move |&index| Instance::stored(model, index))
    }

    /// Whether the report already has an error from the schema about the instance with this number.
    pub fn has_error(&self, number: u64) -> bool {
        self.faulty.contains(&number)
    }

    /// Adds a finding about an instance of the model, or about the whole model for `None`. A finding about the whole
    /// model is listed once, however many batches report it.
    pub fn report(&mut self, instance: Option<Instance<'m>>, finding: Finding) {
        let index = instance.filter(|it| std::ptr::eq(it.model(), self.model)).and_then(Instance::index);
        self.findings.push(match index {
            Some(index) => (Position::Instance(index), finding.about(self.model, index)),
            None => (Position::Global, finding),
        });
    }
}

impl fmt::Debug for Batch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("instances", &self.indices.len()).finish_non_exhaustive()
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

    /// Runs the checks on the instances of the jobs, and adds their findings to those of the schema.
    pub fn run(
        &self,
        model: &AnyModel,
        selection: &Selection,
        jobs: &[Job],
        threads: usize,
        all: &mut Vec<(Position, Finding)>,
    ) {
        let checks: Vec<_> =
            self.0.iter().filter(|it| it.rules().iter().any(|it| selection.has_added_rule(it))).collect();
        if checks.is_empty() {
            return;
        }
        let errors = all.iter().filter(|(_, finding)| finding.severity == Severity::Error);
        let faulty = errors.filter_map(|(_, finding)| finding.instance).collect();
        let found = parallel::map(jobs.len(), threads, |job| {
            let indices = match &jobs[job] {
                Job::Global(_) => return Vec::new(),
                Job::Instances(range) => range.clone().collect(),
                Job::Chosen(indices) => indices.clone(),
            };
            let mut batch = Batch { model, indices: &indices, faulty: &faulty, findings: Vec::new() };
            checks.iter().for_each(|check| check.check(&mut batch));
            batch.findings
        });
        let mut seen = HashSet::default();
        all.extend(found.into_iter().flatten().filter(|(position, Finding { rule, message, kind, .. })| {
            // An instance that cannot be evaluated is reported under one rule, but none of its rules has been checked.
            let is_wanted = match rule.as_deref() {
                Some(rule) if *kind == FindingKind::Evaluation => selection.has_any_rule_beside(rule),
                rule => rule.is_none_or(|rule| selection.has_added_rule(rule)),
            };
            is_wanted && (*position != Position::Global || seen.insert((rule.clone(), message.clone())))
        }));
    }
}
