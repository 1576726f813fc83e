//! The state of one job, and the check of one record.

use std::sync::OnceLock;

use foldhash::HashSet;

use super::runaways::Runaways;
use super::unique::Key;
use super::values::Site;
use super::{Finding, FindingKind, Report, Selection};
use crate::eval::Budget;
use crate::model::AnyModel;
use crate::schema::Shape;
use crate::store::Kind;

/// Where in the report a finding goes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Position {
    File,
    Instance(u32),
    Global,
}

#[derive(Default)]
pub(super) struct Outcome {
    pub findings: Vec<(Position, Finding)>,
    pub keys: Vec<Key>,
    /// Only the counts are used.
    pub counts: Report,
}

impl Outcome {
    pub fn append(&mut self, mut other: Self) {
        self.findings.append(&mut other.findings);
        self.keys.append(&mut other.keys);
        self.counts.instances += other.counts.instances;
        self.counts.rules_evaluated += other.counts.rules_evaluated;
        self.counts.rules_unknown += other.counts.rules_unknown;
    }
}

/// What all jobs have in common.
pub(super) struct Shared<'a> {
    model: &'a AnyModel,
    selection: &'a Selection,
    /// The instances that records refer to whose attributes cannot be told apart.
    pub used_obscurely: OnceLock<HashSet<u32>>,
}

impl<'a> Shared<'a> {
    pub fn new(model: &'a AnyModel, selection: &'a Selection) -> Self {
        Self { model, selection, used_obscurely: OnceLock::new() }
    }
}

pub(super) struct Checker<'a> {
    pub model: &'a AnyModel,
    pub selection: &'a Selection,
    pub shared: &'a Shared<'a>,
    pub outcome: Outcome,
    pub budget: Budget,
    pub runaways: Runaways,
    /// The EXPRESS indices that lead from the attribute to the value being checked.
    pub path: Vec<i64>,
}

impl<'a> Checker<'a> {
    pub fn new(shared: &'a Shared<'a>) -> Self {
        Self {
            model: shared.model,
            selection: shared.selection,
            shared,
            outcome: Outcome::default(),
            budget: Budget::for_instance(shared.model),
            runaways: Vec::new(),
            path: Vec::new(),
        }
    }

    pub fn instance(&mut self, index: u32) {
        let model = self.model;
        let kind = model.kind(index);
        if let Some((kind, message)) = &kind.defect {
            self.report_structure(index, Finding::error(*kind, message.clone()));
        }
        let Some(shape) = kind.shape.as_deref() else {
            self.outcome.counts.instances += u64::from(*model.record_kind(index) != Kind::Removed);
            return;
        };
        self.outcome.counts.instances += 1;
        if model.has_all_values(index) {
            let cells = model.store().cells(index);
            for (position, slot) in shape.slots.iter().enumerate() {
                if let Some(cell) = kind.position(position).map(|position| cells[position])
                    && !slot.plain.admits(model, cell)
                {
                    self.attribute(Site { index, slot, is_redeclared: false }, cell);
                }
            }
        } else {
            // The values are not checked: one that is missing shifts all that follow.
            self.report_structure(index, Finding::error(FindingKind::Type, model.wrong_count(index, shape)));
        }
        self.inverses(index, shape);
        self.entity_rules(index, shape);
        self.collect_keys(index, shape);
    }

    /// Reports what breaks no labelled rule.
    #[cold]
    pub fn report_structure(&mut self, index: u32, finding: Finding) {
        if self.selection.has_structure() {
            self.report(Some(index), finding);
        }
    }

    #[cold]
    pub fn report(&mut self, index: Option<u32>, finding: Finding) {
        self.outcome.findings.push(match index {
            Some(index) => (Position::Instance(index), finding.about(self.model, index)),
            None => (Position::Global, finding),
        });
    }
}

impl AnyModel {
    /// Says that a record has too many values, or too few.
    #[cold]
    pub(super) fn wrong_count(&self, index: u32, shape: &Shape) -> String {
        let schema = self.schema();
        let names: Vec<_> = shape.slots.iter().map(|slot| schema.attribute(slot.id).name).collect();
        let (given, needed) = (self.store().cells(index).len(), names.len());
        let values = if given == 1 { "value" } else { "values" };
        format!("the record has {given} {values}, and {} needs {needed} ({})", shape.name(schema), names.join(", "))
    }
}

impl Finding {
    pub(super) fn about(self, model: &AnyModel, index: u32) -> Self {
        let (number, is_readable) = (model.store().id(index), model.is_readable(index));
        Self {
            // A broken record that has no id is stored with 0.
            instance: (is_readable || number != 0).then_some(number),
            entity: is_readable.then(|| model.entity_name(index)),
            line: model.store().line(index),
            ..self
        }
    }
}
