//! The JSON report, which is streamed, with each finding and each culprit on a line of its own.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Checked, coverage};
use crate::report::{Element, Extent, Finding};
use crate::schema::Schema;
use crate::text::is_unsafe;

pub(super) fn write(out: &mut dyn Write, files: impl Iterator<Item = Checked>) -> io::Result<()> {
    out.write_all(b"{\"files\": ")?;
    array(out, files, |out, file| {
        let report = &file.report;
        out.write_all(b"{")?;
        members(
            out,
            &[
                ("path", json!(file.path)),
                ("schema", json!(file.schema.map(Schema::name))),
                ("schema_file", json!(file.schema_file)),
                ("valid", json!(report.is_valid())),
                ("waived", json!(report.findings.iter().filter(|finding| finding.is_waived).count())),
                ("instances", json!(report.instances)),
                ("rules_evaluated", json!(report.rules_evaluated)),
                ("rules_unknown", json!(report.rules_unknown)),
            ],
        )?;
        if let Some(all) = &report.coverage {
            out.write_all(b", \"coverage\": ")?;
            array(out, all.iter(), |out, counts| value(out, &coverage::json(counts)))?;
        }
        if !report.unchecked.is_empty() {
            out.write_all(b", \"unchecked\": ")?;
            array(out, report.unchecked.iter(), |out, it| {
                value(out, &json!({"rule": it.rule, "reason": it.reason, "instances": it.instances}))
            })?;
        }
        out.write_all(b", \"findings\": ")?;
        array(out, report.findings.iter(), finding)?;
        out.write_all(b"}")
    })?;
    out.write_all(b"}\n")
}

fn finding(out: &mut dyn Write, finding: &Finding) -> io::Result<()> {
    out.write_all(b"  {")?;
    members(
        out,
        &[
            ("severity", json!(finding.severity.to_string())),
            ("kind", json!(finding.kind.to_string())),
            ("rule", json!(finding.rule)),
            ("description", json!(finding.description)),
            ("advice", json!(finding.advice)),
            ("instance", json!(finding.instance)),
            ("entity", json!(finding.entity)),
            ("attribute", json!(finding.attribute)),
            ("line", json!(finding.line)),
            ("column", json!(finding.column)),
            ("message", json!(finding.message)),
            ("notes", json!(Vec::from_iter(finding.all_notes()))),
            ("xml_id", json!(finding.xml_id)),
            ("name", json!(finding.name)),
            ("element", element(finding.element.as_deref())),
            ("known_defect", json!(finding.known_defect)),
            ("waived", json!(finding.is_waived)),
            ("culprits", finding.culprits.iter().map(|culprit| culprit.instance).collect()),
        ],
    )?;
    if let Extent::Open(digest) = finding.extent {
        write!(out, ", \"digest\": \"{digest}\"")?;
    }
    out.write_all(b", \"culprit_details\": ")?;
    array(out, finding.culprits.iter(), |out, it| {
        out.write_all(b"    {")?;
        let (place, element) = (
            [
                ("instance", json!(it.instance)),
                ("entity", json!(it.entity)),
                ("line", json!(it.line)),
                ("xml_id", json!(it.xml_id)),
            ],
            element(it.element.as_deref()),
        );
        members(out, &[&place[..], &[("name", json!(it.name)), ("element", element)]].concat())?;
        out.write_all(b"}")
    })?;
    out.write_all(b"}")
}

fn element(element: Option<&Element>) -> Value {
    element.map_or(
        Value::Null,
        |it| json!({"instance": it.instance, "entity": it.entity, "id": it.id, "name": it.name, "others": it.others}),
    )
}

fn members(out: &mut dyn Write, members: &[(&str, Value)]) -> io::Result<()> {
    members.iter().enumerate().try_for_each(|(position, (name, member))| {
        write!(out, "{}\"{name}\": ", if position == 0 { "" } else { ", " })?;
        value(out, member)
    })
}

/// Writes an array with each item on a line of its own.
pub(super) fn array<T>(
    out: &mut dyn Write,
    items: impl Iterator<Item = T>,
    mut write_item: impl FnMut(&mut dyn Write, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(b"[")?;
    for (position, item) in items.enumerate() {
        out.write_all(if position == 0 { b"\n" } else { b",\n" })?;
        write_item(out, item)?;
    }
    out.write_all(b"]")
}

/// Writes a JSON value, and also escapes the characters that JSON allows but a terminal would act on.
pub(super) fn value(out: &mut dyn Write, value: &Value) -> io::Result<()> {
    let text = serde_json::to_string(value)?;
    let mut rest = text.as_str();
    while let Some((at, c)) = rest.char_indices().find(|&(_, c)| is_unsafe(c)) {
        write!(out, "{}\\u{:04x}", &rest[..at], u32::from(c))?;
        rest = &rest[at + c.len_utf8()..];
    }
    out.write_all(rest.as_bytes())
}
