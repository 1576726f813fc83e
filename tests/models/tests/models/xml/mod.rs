//! ISO 10303-28 in its forms.

mod faults;
mod forms;
mod mutation;

use std::path::Path;
use std::sync::LazyLock;

use express_runtime::{AnyModel, Schema};

use crate::support::{interpret, read, written};

static SCHEMA: LazyLock<&Schema> =
    LazyLock::new(|| interpret(&Path::new(env!("CARGO_MANIFEST_DIR")).join("schemas/orchard.exp")));

/// The data starts on line 2.
fn document(data: &str) -> String {
    format!("<orchardXML xmlns='http://example.org/Orchard2/final' xmlns:xsi='urn:x'>\n{data}</orchardXML>")
}

fn model(data: &str) -> AnyModel {
    read(&SCHEMA, &document(data))
}

fn records(model: &AnyModel) -> String {
    written(model).lines().filter(|line| line.starts_with('#')).collect()
}

fn findings(model: &AnyModel) -> Vec<String> {
    model.validate().findings.iter().map(ToString::to_string).collect()
}

#[track_caller]
fn reads_as(data: &str, expected: &str, expected_findings: &[&str]) {
    let model = model(data);
    assert_eq!(records(&model), expected);
    assert_eq!(findings(&model), expected_findings);
}
