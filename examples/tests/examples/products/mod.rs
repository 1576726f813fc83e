//! The everyday calls and the examples that use them, with the official schemas loaded at run time.

mod buildings;
mod merging;
mod reading;
mod removing;
mod setting;

use std::collections::BTreeMap;

use express_ifc::checks::NormativeCheck;
use express_ifc::runtime::{AnyModel, Options};

use crate::models::{assert_valid, at, model, text};

/// How often a model breaks each rule, the normative ones included.
fn broken_rules(model: &AnyModel) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    for finding in model.validate_with(&Options::new().check(NormativeCheck::new())).unwrap().findings {
        *counts.entry(finding.rule.or(finding.attribute).unwrap_or(finding.message)).or_default() += 1;
    }
    counts
}
