//! `--check normative`, against the service's own verdicts and against cases of our own.

mod cases;
mod labelled;
mod reports;
mod templates;

use std::process::Command;

use serde_json::Value;

use crate::support::{Folder, in_repository, part21};

const VERSIONS: [&str; 3] = ["IFC2X3", "IFC4", "IFC4X3_ADD2"];

/// The command, with the official schemas as those of the lookup.
fn official(folder: &Folder, line: &str) -> Command {
    let mut command = folder.command(line);
    command.env("EXPRESS_SCHEMA_PATH", in_repository("../shared/schemas/ifc"));
    command
}

/// Runs a command with `--format json`, and returns the report of each file.
fn reports(command: &mut Command) -> Vec<Value> {
    let output = command.args(["--format", "json"]).output().unwrap();
    assert!(matches!(output.status.code(), Some(0 | 1)), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["files"].as_array().unwrap().clone()
}

fn of_kind<'a>(report: &'a Value, kind: &'a str) -> impl Iterator<Item = &'a Value> {
    report["findings"].as_array().unwrap().iter().filter(move |it| it["kind"] == kind)
}

/// The rule of each normative finding.
fn broken(report: &Value) -> Vec<&str> {
    of_kind(report, "normative").map(|it| it["rule"].as_str().unwrap()).collect()
}

fn unchecked(report: &Value) -> Vec<&str> {
    report["unchecked"].as_array().into_iter().flatten().map(|it| it["rule"].as_str().unwrap()).collect()
}

/// Writes a model for each case, which is a schema and records, and returns their reports.
fn check_all<'a>(folder: &Folder, options: &str, cases: impl Iterator<Item = (&'a str, String)>) -> Vec<Value> {
    let mut command = official(folder, &format!("validate {options}"));
    for (number, (schema, records)) in cases.enumerate() {
        folder.write(&format!("{number}.ifc"), part21(schema, &records));
        command.arg(format!("{number}.ifc"));
    }
    reports(&mut command)
}
