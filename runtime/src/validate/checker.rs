//! The state of one validation job, and the check of one record.

use std::sync::OnceLock;

use foldhash::HashSet;

use super::coverage::Tallies;
use super::faults::Fault;
use super::lost::Explained;
use super::quota::Quota;
use super::runaways::Runaways;
use super::unique::Key;
use super::values::Site;
use super::{Finding, FindingKind, Report, Selection, Severity};
use crate::eval::Budget;
use crate::model::AnyModel;
use crate::store::Kind;

/// Where in the report a finding goes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Position {
    /// The finding that the end of the file is missing. It comes first, since many others can follow from it.
    First,
    File,
    Instance(u32),
    Global,
}

#[derive(Default)]
pub(super) struct Outcome {
    pub findings: Vec<(Position, Finding)>,
    pub keys: Vec<Key>,
    pub quota: Quota,
    pub explained: Explained,
    pub coverage: Tallies,
    /// The counts of instances and rules. The other fields of this report are not used.
    pub counts: Report,
}

impl Outcome {
    pub fn append(&mut self, mut other: Self) {
        self.findings.append(&mut other.findings);
        self.keys.append(&mut other.keys);
        self.quota.add(&other.quota);
        self.explained.add(other.explained);
        self.coverage.add(other.coverage);
        self.counts.instances += other.counts.instances;
        self.counts.rules_evaluated += other.counts.rules_evaluated;
        self.counts.rules_unknown += other.counts.rules_unknown;
    }
}

/// What all jobs have in common.
pub(super) struct Shared<'a> {
    model: &'a AnyModel,
    selection: &'a Selection,
    /// The instances that are referred to by a faulty record whose values cannot be matched to its attributes.
    pub used_obscurely: OnceLock<HashSet<u32>>,
    /// The notes that may explain an unknown entity, and those that may explain a wrong number of values.
    excuses: [&'static [&'static str]; 2],
}

impl<'a> Shared<'a> {
    pub fn new(model: &'a AnyModel, selection: &'a Selection) -> Self {
        Self { model, selection, used_obscurely: OnceLock::new(), excuses: model.excuses() }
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
    /// The faults found so far in the attribute that is being checked.
    pub faults: Vec<Fault>,
    /// The counts of findings in those earlier jobs that were done when this one started.
    pub earlier: Quota,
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
            faults: Vec::new(),
            earlier: Quota::default(),
        }
    }

    pub fn instance(&mut self, index: u32) {
        let model = self.model;
        let kind = model.kind(index);
        if let Some(defect) = kind.finding() {
            let is_unknown = kind.shape.is_none() && !kind.is_user_defined();
            let excuses = [is_unknown, kind.has_unplaced_parts()].into_iter().zip(self.shared.excuses);
            let notes = excuses.filter(|(applies, _)| *applies).map(|(_, notes)| notes).next().unwrap_or_default();
            self.report_structure(index, Finding { notes, ..defect });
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
                    && !(cell.is_null() && slot.is_optional && !slot.is_derived)
                {
                    self.attribute(Site { index, slot, is_redeclared: false }, cell);
                }
            }
        } else if let Some(message) = model.wrong_count(index, shape) {
            // The values are not checked: one that is missing shifts all that follow.
            self.report_structure(
                index,
                Finding { notes: self.shared.excuses[1], ..Finding::error(FindingKind::Type, message) },
            );
        }
        if shape.is_dependent {
            self.dependence(index, shape);
        }
        self.inverses(index, shape);
        self.entity_rules(index, shape);
        self.collect_keys(index, shape);
    }

    /// Reports a finding that does not come from a labelled rule, unless only certain rules were chosen.
    #[cold]
    pub fn report_structure(&mut self, index: u32, finding: Finding) {
        if self.selection.has_structure() {
            self.report(Some(index), finding);
        }
    }

    #[cold]
    pub fn report(&mut self, index: Option<u32>, mut finding: Finding) {
        if finding.rule.as_deref().is_some_and(|rule| self.model.schema().warnings.contains(&rule)) {
            finding.severity = Severity::Warning;
        }
        if !self.selection.lists_all && !self.outcome.quota.admits(&finding, &self.earlier) {
            return;
        }
        self.outcome.findings.push(match index {
            Some(index) => (Position::Instance(index), finding.about(self.model, index)),
            None => (Position::Global, finding),
        });
    }
}
