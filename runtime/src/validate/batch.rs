//! The part of a model that a [`Check`](super::Check) looks at, and what it says about that part.

use std::fmt;

use foldhash::HashSet;

use super::Finding;
use super::checker::Position;
use crate::model::AnyModel;
use crate::report::Unchecked;
use crate::view::Instance;

/// A part of a model for a [`Check`](crate::Check) to look at, and the findings about that part.
///
/// The division into batches depends only on the model. So the report is the same on any number of threads, as long as
/// the check keeps nothing from one batch to the next.
pub struct Batch<'m> {
    pub(super) model: &'m AnyModel,
    pub(super) indices: &'m [u32],
    pub(super) faulty: &'m HashSet<u64>,
    pub(super) gathered: Gathered,
}

/// The number of an instance and the name of a rule, which together stand for a finding.
pub(super) type Twin = (u64, &'static str);

#[derive(Default)]
pub(super) struct Gathered {
    pub findings: Vec<(Position, Finding)>,
    pub twins: Vec<[Twin; 2]>,
    pub unchecked: Vec<Unchecked>,
}

impl<'m> Batch<'m> {
    /// The whole model.
    pub fn model(&self) -> &'m AnyModel {
        self.model
    }

    /// The instances in this batch, without those whose entity the schema lacks.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let model = self.model;
        let known = self.indices.iter().filter(move |&&index| model.shape(index).is_some());
        known.map(move |&index| Instance::stored(model, index))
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
        self.gathered.findings.push(match index {
            Some(index) => (Position::Instance(index), finding.about(self.model, index)),
            None => (Position::Global, finding),
        });
    }

    /// Says that a rule was not checked on an instance, or on the whole model for `None`. The report lists that under
    /// [`unchecked`](crate::Report::unchecked), and the model can still be valid.
    pub fn skip(&mut self, instance: Option<Instance<'m>>, rule: impl Into<String>, reason: impl Into<String>) {
        let instances = Vec::from_iter(instance.map(Instance::number));
        self.gathered.unchecked.push(Unchecked { rule: rule.into(), reason: reason.into(), instances });
    }

    /// Says that two findings, each given by its instance and its rule, would be about the same fault. If checks report
    /// both, the report keeps the error of the two, or else the first.
    #[doc(hidden)]
    pub fn twins(&mut self, findings: [(Instance<'m>, &'static str); 2]) {
        self.gathered.twins.push(findings.map(|(instance, rule)| (instance.number(), rule)));
    }
}

impl fmt::Debug for Batch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("instances", &self.indices.len()).finish_non_exhaustive()
    }
}
