//! The report as SARIF 2.1.0, for code-scanning tools.

use std::io::{self, Write};
use std::rc::Rc;

use foldhash::HashMap;
use serde_json::{Value, json};

use super::groups::{self, belonging, rank, subject};
use super::{Checked, json};
use crate::report::Finding;
use crate::sort;

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// GitHub refuses a run with more.
const MOST_RESULTS: usize = 25_000;
const MOST_CHARACTERS: usize = 1024;
const MOST_RELATED: usize = 100;

pub(super) fn write(out: &mut dyn Write, files: impl Iterator<Item = Checked>) -> io::Result<()> {
    let (mut results, mut count, mut is_successful) = (Vec::new(), 0, true);
    for file in files {
        is_successful &= file.status < 2;
        count += file.report.findings.len();
        let (uri, mut namesakes) = (Rc::<str>::from(uri(&file.path)), HashMap::default());
        results.extend(
            file.report
                .findings
                .into_iter()
                .map(|finding| (uri.clone(), fingerprint(&finding, &mut namesakes), finding)),
        );
        if results.len() > MOST_RESULTS {
            sort::by_key(&mut results, |(.., finding)| rank(finding));
            results.truncate(MOST_RESULTS);
        }
    }
    write!(
        out,
        "{{\"$schema\": \"{SCHEMA}\", \"version\": \"2.1.0\", \"runs\": [{{\"columnKind\": \"unicodeCodePoints\", \"results\": "
    )?;
    json::array(out, results.iter(), |out, (uri, fingerprint, finding)| {
        json::value(out, &result(uri, fingerprint, finding))
    })?;
    let mut invocation = json!({"executionSuccessful": is_successful});
    if count > results.len() {
        let text = format!(
            "Only {MOST_RESULTS} of the {count} findings are results here, errors first. The JSON report has them all."
        );
        invocation["toolExecutionNotifications"] = json!([{"level": "warning", "message": {"text": text}}]);
    }
    let rules: HashMap<_, _> = results.iter().map(|(.., finding)| (rule_id(finding), finding.express)).collect();
    let rules = sort::entries(&rules)
        .into_iter()
        .map(|(id, express)| json!({"id": id, "shortDescription": {"text": text(express.unwrap_or(id))}}));
    write!(out, ",\n\"invocations\": [{invocation}], \"tool\": ")?;
    json::value(
        out,
        &json!({"driver": {"name": "express-gen", "version": env!("CARGO_PKG_VERSION"), "rules": Vec::from_iter(rules)}}),
    )?;
    out.write_all(b"}]}\n")
}

fn rule_id(finding: &Finding) -> String {
    finding.rule.clone().unwrap_or_else(|| finding.kind.to_string())
}

/// FNV-1a of what a new export leaves as it is, and how many findings have had that so far.
fn fingerprint(finding: &Finding, namesakes: &mut HashMap<u64, u32>) -> String {
    let mark = finding.mark();
    let bytes = mark.cause.bytes().chain(mark.place.bytes());
    let hash =
        bytes.fold(0xCBF2_9CE4_8422_2325_u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3));
    let count = namesakes.entry(hash).or_default();
    *count += 1;
    format!("{hash:016x}:{count}")
}

fn location(uri: &str, line: Option<u32>, column: Option<u32>) -> Value {
    let region = json!({"startLine": line.unwrap_or(1).max(1), "startColumn": column.unwrap_or(1)});
    json!({"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}})
}

fn result(uri: &str, fingerprint: &str, finding: &Finding) -> Value {
    let mut place = location(uri, finding.line.or_else(|| finding.culprits.first()?.line), finding.column);
    let mut message = finding.message.clone();
    if let Some((number, subject)) = finding.instance.zip(subject(finding)) {
        place["logicalLocations"] = json!([{"name": format!("#{number}"), "kind": "object"}]);
        message = format!("{subject}: {message}");
    }
    let notes = finding.all_notes().map(|note| format!("note: {note}"));
    belonging(finding.instance, finding.element.as_deref())
        .into_iter()
        .chain(notes)
        .for_each(|it| message = format!("{message} ({it})"));
    let mut result = json!({
        "ruleId": rule_id(finding),
        "level": finding.severity.to_string(),
        "message": {"text": text(&message)},
        "locations": [place],
        "partialFingerprints": {"primaryLocationLineHash": fingerprint},
        "properties": {"kind": finding.kind.to_string()},
    });
    if finding.is_waived {
        result["suppressions"] = json!([{"kind": "external"}]);
    }
    let related = finding.culprits.iter().take(MOST_RELATED).enumerate().map(|(id, culprit)| {
        let mut place = location(uri, culprit.line, None);
        (place["id"], place["message"]) = (json!(id), json!({"text": text(&groups::culprit(culprit))}));
        place
    });
    if !finding.culprits.is_empty() {
        result["relatedLocations"] = related.collect();
    }
    result
}

/// SARIF reads `{0}` in a message as a placeholder, and `[a](b)` as a link.
fn text(message: &str) -> String {
    let escaped = message.replace('{', "{{").replace('}', "}}").replace("](", "] (");
    match escaped.char_indices().nth(MOST_CHARACTERS - 3).filter(|_| escaped.chars().count() > MOST_CHARACTERS) {
        Some((end, _)) => format!("{}...", escaped[..end].trim_end_matches(['{', '}'])),
        None => escaped,
    }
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
