//! The changes as JSON, one on each line. docs/versions.md has the contract.

use express_runtime::__private::is_unsafe;
use serde_json::{Value, json};

use super::change::{Action, Change, Risk};
use super::versions::Versions;

const TARGETS: [&str; 2] = ["part21", "rust"];

pub fn write(versions: &Versions, changes: &[Change]) -> String {
    let lines: Vec<_> = changes.iter().map(|change| format!("\n  {}", object(change))).collect();
    let [old, new] = [versions.old, versions.new].map(|schema| json!({"schema": schema.name}));
    format!("{{\"old\": {old}, \"new\": {new}, \"changes\": [{}]}}\n", lines.join(","))
}

fn object(change: &Change) -> String {
    let subject = &change.subject;
    let (part, name) = subject.part.as_ref().map(|(part, name)| (part.word(), name)).unzip();
    let (action, aspect) = match change.action {
        Action::Added => ("added", None),
        Action::Removed => ("removed", None),
        Action::Changed(aspect) => ("changed", Some(aspect.word())),
    };
    let members = [
        ("change", json!(action)),
        ("kind", json!(subject.kind.word())),
        ("declaration", json!(subject.declaration)),
        ("part", json!(part)),
        ("name", json!(name)),
        ("aspect", json!(aspect)),
        ("old", json!(change.old)),
        ("new", json!(change.new)),
        ("breaks", json!(change.breaks.at(Risk::Yes, TARGETS))),
        ("may_break", json!(change.breaks.at(Risk::Maybe, TARGETS))),
        ("inherited_by", json!(change.inherited_by)),
    ];
    format!("{{{}}}", members.map(|(name, value)| format!("\"{name}\": {}", escaped(&value))).join(", "))
}

fn escaped(value: &Value) -> String {
    let escape = |c: char| if is_unsafe(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() };
    value.to_string().chars().map(escape).collect()
}
