//! The coverage of the rules, as the reports show it.

use serde_json::{Value, json};

use super::groups::counted;
use crate::report::Coverage;

pub(super) const HEADINGS: [&str; 4] = ["TRUE", "FALSE", "UNKNOWN", "rule"];

/// A row of cells for each rule. The rules that were never decided come last, where a reader of a terminal sees them.
pub(super) fn rows(coverage: &[Coverage]) -> impl Iterator<Item = [String; 4]> {
    let (decided, others): (Vec<_>, Vec<_>) = coverage.iter().partition(|it| it.is_decided());
    decided.into_iter().chain(others).map(|it| {
        let failed = (it.times_failed > 0).then(|| format!(", not evaluated {}", counted(it.times_failed, "time")));
        let rule = format!(
            "{}{}{}",
            it.rule,
            if it.is_decided() { "" } else { ", never decided" },
            failed.unwrap_or_default()
        );
        [it.times_true.to_string(), it.times_false.to_string(), it.times_unknown.to_string(), rule]
    })
}

pub(super) fn summary(coverage: &[Coverage]) -> String {
    let undecided = coverage.iter().filter(|it| !it.is_decided()).count();
    format!("{} ran, {undecided} never decided", counted(coverage.len() as u64, "rule"))
}

pub(super) fn json(it: &Coverage) -> Value {
    let mut counts =
        json!({"rule": it.rule, "true": it.times_true, "false": it.times_false, "unknown": it.times_unknown});
    if it.times_failed > 0 {
        counts["failed"] = it.times_failed.into();
    }
    counts
}
