//! The report as SARIF 2.1.0, for code-scanning tools.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Checked, json};
use crate::report::Finding;

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

pub(super) fn write(out: &mut dyn Write, files: impl Iterator<Item = Checked>) -> io::Result<()> {
    write!(
        out,
        "{{\"$schema\": \"{SCHEMA}\", \"version\": \"2.1.0\", \"runs\": [{{\"columnKind\": \"unicodeCodePoints\", \"results\": "
    )?;
    let mut rules = BTreeMap::new();
    let mut is_successful = true;
    let results = files.flat_map(|file| {
        is_successful &= file.status < 2;
        let uri = uri(&file.path);
        file.report.findings.into_iter().map(move |finding| (uri.clone(), finding))
    });
    json::array(out, results, |out, (uri, finding)| {
        let id = rule_id(&finding);
        let result = result(&id, &uri, &finding);
        rules.entry(id).or_insert(finding.express);
        json::value(out, &result)
    })?;
    let rules: Vec<_> = rules
        .iter()
        .map(|(id, express)| json!({"id": id, "shortDescription": {"text": text(express.unwrap_or(id))}}))
        .collect();
    write!(out, ",\n\"invocations\": [{{\"executionSuccessful\": {is_successful}}}], \"tool\": ")?;
    json::value(
        out,
        &json!({"driver": {"name": "express-gen", "version": env!("CARGO_PKG_VERSION"), "rules": rules}}),
    )?;
    out.write_all(b"}]}\n")
}

fn rule_id(finding: &Finding) -> String {
    finding.rule.clone().unwrap_or_else(|| finding.kind.to_string())
}

fn result(rule: &str, uri: &str, finding: &Finding) -> Value {
    let mut location = json!({"physicalLocation": {"artifactLocation": {"uri": uri}}});
    if let Some(line) = finding.line {
        location["physicalLocation"]["region"] =
            json!({"startLine": line.max(1), "startColumn": finding.column.unwrap_or(1)});
    }
    let mut message = finding.message.clone();
    if let Some(number) = finding.instance {
        location["logicalLocations"] = json!([{"name": format!("#{number}"), "kind": "object"}]);
        message = format!(
            "#{number}{}: {message}",
            finding.entity.as_ref().map(|entity| format!(" {entity}")).unwrap_or_default()
        );
    }
    finding.all_notes().for_each(|note| message = format!("{message} (note: {note})"));
    json!({
        "ruleId": rule,
        "level": finding.severity.to_string(),
        "message": {"text": text(&message)},
        "locations": [location],
        "properties": {"kind": finding.kind.to_string()},
    })
}

/// SARIF reads `{0}` in a message as a placeholder, and `[a](b)` as a link.
fn text(message: &str) -> String {
    message.replace('{', "{{").replace('}', "}}").replace("](", "] (")
}

fn uri(path: &str) -> String {
    let is_absolute = std::path::Path::new(path).is_absolute();
    let path = path.replace(std::path::MAIN_SEPARATOR, "/");
    let mut uri = String::from(if !is_absolute {
        ""
    } else if path.starts_with('/') {
        "file://"
    } else {
        "file:///"
    });
    for byte in path.bytes() {
        match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) || is_absolute && byte == b':' {
            true => uri.push(char::from(byte)),
            false => uri.push_str(&format!("%{byte:02X}")),
        }
    }
    uri
}
