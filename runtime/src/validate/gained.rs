//! Finds the errors that a model has after a change and did not have before.

use foldhash::{HashMap, HashSet};

use super::{Extent, Finding, FindingKind, Guide, Selection, Severity};
use crate::model::AnyModel;
use crate::parallel::available_threads;

impl AnyModel {
    /// The errors that `earlier`, which is this model before a change, does not have. An error that says
    /// that the model could not be checked is always among them, since it may hide new ones.
    pub(crate) fn errors_gained_since(&self, earlier: &Self, guide: &Guide) -> Vec<Finding> {
        let mut errors = self.errors(&Selection::unabridged(guide.clone()), available_threads());
        if errors.is_empty() || self.obstacle().is_some() {
            return errors;
        }
        let known = earlier.all_errors(available_threads());
        let known: HashMap<_, _> = known.iter().map(|error| (Identity::of(error), error)).collect();
        errors.retain(|error| {
            let says_unchecked = error.kind == FindingKind::Evaluation && error.extent == Extent::Unchecked;
            says_unchecked || known.get(&Identity::of(error)).is_none_or(|old| may_be_worse(error, old))
        });
        errors
    }

    /// Every error of the model, without the elements that it concerns.
    pub(crate) fn all_errors(&self, threads: usize) -> Vec<Finding> {
        let mut selection = Selection::unabridged(Guide::default());
        selection.skips_elements = true;
        self.errors(&selection, threads)
    }

    fn errors(&self, selection: &Selection, threads: usize) -> Vec<Finding> {
        let mut findings = self.check(selection, threads, &|_, _| {}).findings;
        findings.retain(|finding| finding.severity == Severity::Error);
        findings
    }
}

/// The parts of an error that stay the same while the values that it quotes change.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    /// The instance number and the line. The line tells apart two records that have the same number.
    place: (Option<u64>, Option<u32>),
    kind: FindingKind,
    rule: Option<String>,
    attribute: Option<String>,
    /// The letters of the message, which tell the causes apart where there is no rule.
    wording: String,
}

impl Identity {
    fn of(error: &Finding) -> Self {
        let words = error.message.split(" (").next().filter(|_| error.rule.is_none()).unwrap_or_default();
        Self {
            place: (error.instance, error.line),
            kind: error.kind,
            rule: error.rule.clone(),
            attribute: error.attribute.clone(),
            wording: words.chars().filter(|letter| letter.is_alphabetic()).collect(),
        }
    }
}

/// Whether an error that was there before may now stand for more faults.
fn may_be_worse(error: &Finding, old: &Finding) -> bool {
    let culprits: HashSet<_> = old.culprits.iter().map(|culprit| culprit.instance).collect();
    match error.kind {
        FindingKind::Global if error.culprits.iter().any(|it| !culprits.contains(&it.instance)) => true,
        FindingKind::Global if error.extent == Extent::Listed && !error.culprits.is_empty() => false,
        // A list of culprits that is cut short can hide a new one.
        FindingKind::Global => error.remark.is_some() || error.message != old.message,
        // The remark on a file whose end is lost counts the errors that are not listed.
        _ => error.remark != old.remark,
    }
}
