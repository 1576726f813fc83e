//! Each check, holding and failing, in generated code and in the interpreter.

mod aggregates;
mod combinations;
mod damage;
mod edition_3;
mod files;
mod inverses;
mod options;
mod redeclarations;
mod rules;
mod unique;
mod values;
mod wrapping;

use std::path::Path;
use std::sync::LazyLock;

use express_model_tests::checks;
use express_runtime::{Bindings, Finding, Options, Report, Schema};

use crate::support::{self, FIRST_LINE, briefs, read};

static INTERPRETED: LazyLock<&Schema> =
    LazyLock::new(|| support::interpret(&Path::new(env!("CARGO_MANIFEST_DIR")).join("schemas/checks.exp")));

pub fn file(data: &str) -> String {
    support::file("CHECKS2_ADD1", data)
}

/// The report that both back ends give.
#[track_caller]
pub fn report_with(text: &str, options: &Options) -> Report {
    let compiled = read(checks::Schema::schema(), text).validate_with(options).unwrap();
    assert_eq!(compiled, read(&INTERPRETED, text).validate_with(options).unwrap(), "the back ends differ on {text}");
    compiled
}

#[track_caller]
fn report(text: &str) -> Report {
    report_with(text, &Options::new())
}

/// The only finding of a file.
#[track_caller]
fn only_finding(text: &str) -> Finding {
    let mut findings = report(text).findings;
    assert_eq!(findings.len(), 1, "{findings:#?}");
    findings.remove(0)
}

/// Each case is some records and all their findings, joined by commas.
#[track_caller]
fn expect(cases: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (data, expected) in cases {
        let text = file(data);
        let report = report(&text);
        if briefs(&report).join(", ") != *expected {
            let found: String = report.findings.iter().map(|finding| format!("\n    {finding}")).collect();
            wrong.push(format!("{data}\n  expected [{expected}], found {:?}{found}", briefs(&report)));
        }
        assert_eq!(report.is_valid(), report.findings.is_empty(), "{data}");
        for (number, line) in report.findings.iter().filter_map(|finding| Some((finding.instance?, finding.line))) {
            let line = text.lines().nth(line.unwrap() as usize - 1).unwrap();
            assert!(line.starts_with(&format!("#{number}=")), "a finding about #{number} points to {line}");
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// Each case is some records and the message of their only finding.
#[track_caller]
fn expect_messages(cases: &[(&str, &str)]) {
    let messages = |data| report(&file(data)).findings.into_iter().map(|finding| finding.message).collect::<Vec<_>>();
    let found: Vec<_> = cases.iter().flat_map(|(data, _)| messages(data)).collect();
    assert_eq!(found, cases.iter().map(|(_, message)| *message).collect::<Vec<_>>());
}
