//! The informal propositions, each with sound and broken cases, and with cases on both sides of the precision.

mod embedded;
mod notation;
#[cfg(all(feature = "ifc2x3", feature = "ifc4", feature = "ifc4x3_add2"))]
mod official;

use express_ifc::checks::GeometryCheck;
use express_ifc::runtime::{AnyModel, Check, Finding, FindingKind, Options, Schema, Severity};

use crate::support::file;

/// The tolerance of an item that is in no context.
const PRECISION: f64 = 1e-5;

/// The findings that the check adds to those of the schema.
fn added(model: &AnyModel) -> Vec<Finding> {
    let report = model.validate_with(&Options::new().check(GeometryCheck::new())).unwrap();
    report
        .findings
        .into_iter()
        .filter(|it| matches!(it.kind, FindingKind::Proposition | FindingKind::Evaluation))
        .collect()
}

/// The finding's rule, after a word that says if it is a warning or if the rule could not be evaluated.
fn verdict(finding: &Finding) -> String {
    let rule = finding.rule.as_deref().unwrap_or("all");
    match (finding.kind, finding.severity) {
        (FindingKind::Evaluation, _) => format!("unchecked {rule}"),
        (_, Severity::Warning) => format!("warning {rule}"),
        _ => rule.to_owned(),
    }
}

/// Checks records that are written in the [`notation`], against one schema.
#[derive(Clone, Copy)]
struct Cases(&'static Schema);

impl Cases {
    #[track_caller]
    fn findings(self, records: &str) -> Vec<Finding> {
        let model = AnyModel::from_reader(self.0, file(&notation::expand(records)).as_bytes()).unwrap();
        // A slip in a case would hide the failure to evaluate it.
        let slips = [FindingKind::Syntax, FindingKind::Type, FindingKind::Reference, FindingKind::Cardinality];
        assert_eq!(model.validate().findings.iter().find(|it| slips.contains(&it.kind)), None, "{records}");
        added(&model)
    }

    #[track_caller]
    fn gives(self, expected: &[&str], records: &str) {
        let findings = self.findings(records);
        let messages: Vec<_> = findings.iter().map(|it| &it.message).collect();
        assert_eq!(findings.iter().map(verdict).collect::<Vec<_>>(), expected, "{messages:?} in {records}");
    }

    #[track_caller]
    fn is_sound(self, records: &str) {
        self.gives(&[], records);
    }

    /// Holds a shape that misses by a given distance against the rules that it breaks beyond the precision.
    #[track_caller]
    fn limits_miss(self, rules: &[&str], shape: impl Fn(f64) -> String) {
        for (miss, rules) in [(0.0, &[][..]), (0.9 * PRECISION, &[]), (1.1 * PRECISION, rules), (0.05, rules)] {
            self.gives(rules, &shape(miss));
        }
    }

    /// Holds a shape that keeps a given clearance against the rules that it breaks within the precision.
    #[track_caller]
    fn needs_clearance(self, rules: &[&str], shape: impl Fn(f64) -> String) {
        for (clearance, rules) in [(0.05, &[][..]), (1.1 * PRECISION, &[]), (0.9 * PRECISION, rules), (0.0, rules)] {
            self.gives(rules, &shape(clearance));
        }
    }
}

#[test]
fn the_manual_lists_each_rule() {
    let manual = include_str!("../../../../docs/propositions.md");
    for rule in GeometryCheck::new().rules() {
        let (entity, label) = rule.split_once('.').unwrap();
        let row = manual.lines().find(|line| line.starts_with(&format!("| {entity} |")));
        assert!(row.is_some_and(|row| row.contains(&format!("`{label}`"))), "{rule}");
    }
}
