//! The report as SARIF 2.1.0, for code-scanning tools.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::rc::Rc;

use foldhash::HashMap;
use serde_json::{Value, json};

use super::groups::{self, belonging, rank, subject};
use super::{Checked, coverage, json};
use crate::report::{Digest, Element, Finding, FindingKind};

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// GitHub refuses a run with more results than this.
const MOST_RESULTS: usize = 25_000;
const MOST_CHARACTERS: usize = 1024;
const MOST_RELATED: usize = 100;

pub(super) fn write(out: &mut dyn Write, files: impl Iterator<Item = Checked>) -> io::Result<()> {
    let (mut results, mut count, mut is_successful) = (Vec::new(), 0, true);
    let (mut covered, mut notices) = (Vec::new(), Vec::new());
    for file in files {
        is_successful &= file.status < 2;
        let counts = file.report.coverage.as_ref().map(|all| Value::from_iter(all.iter().map(coverage::json)));
        covered.extend(counts.map(|counts| json!({"uri": uri(&file.path), "coverage": counts})));
        for unchecked in &file.report.unchecked {
            let place = json!({"physicalLocation": {"artifactLocation": {"uri": uri(&file.path)}}});
            notices.push(
                json!({"level": "note", "message": {"text": text(&unchecked.to_string())}, "locations": [place]}),
            );
        }
        count += file.report.findings.len();
        let (uri, mut namesakes) = (Rc::<str>::from(uri(&file.path)), HashMap::default());
        results.extend(
            file.report
                .findings
                .into_iter()
                .map(|finding| (uri.clone(), fingerprint(&finding, &mut namesakes), finding)),
        );
        if results.len() > MOST_RESULTS {
            results.sort_by_key(|(.., finding)| rank(finding));
            results.truncate(MOST_RESULTS);
        }
    }
    write!(
        out,
        "{{\"$schema\": \"{SCHEMA}\", \"version\": \"2.1.0\", \"runs\": [{{\"columnKind\": \"unicodeCodePoints\", \"results\": "
    )?;
    // SARIF wants `suppressions` on all the results of a run, or on none.
    let has_waived = results.iter().any(|(.., finding)| finding.is_waived);
    json::array(out, results.iter(), |out, (uri, fingerprint, finding)| {
        let mut result = result(uri, fingerprint, finding);
        if has_waived {
            result["suppressions"] = if finding.is_waived { json!([{"kind": "external"}]) } else { json!([]) };
        }
        json::value(out, &result)
    })?;
    let mut invocation = json!({"executionSuccessful": is_successful});
    if !covered.is_empty() {
        invocation["properties"] = json!({"files": covered});
    }
    if count > results.len() {
        let text = format!(
            "Only {MOST_RESULTS} of the {count} findings are results here, errors first. The JSON report has them all."
        );
        notices.insert(0, json!({"level": "warning", "message": {"text": text}}));
    }
    if !notices.is_empty() {
        invocation["toolExecutionNotifications"] = json!(notices);
    }
    let rules: BTreeMap<_, _> = results.iter().map(|(.., finding)| (rule_id(finding), finding)).collect();
    let rules = rules.iter().map(|(id, finding)| rule(id, finding));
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

/// Describes a rule. GitHub requires all three texts: the short description, the full one and the help.
fn rule(id: &str, finding: &Finding) -> Value {
    let (full, help) = match finding.express {
        Some(express) => (
            format!("The schema has the rule {id}: {express}"),
            format!(
                "Each result shows the values that the rule read. Change the model so that the rule holds, or waive it with --allow {id}."
            ),
        ),
        None => (
            meaning(finding.kind).to_owned(),
            "Each result says what is wrong and where. Correct the file, or the program that wrote it.".to_owned(),
        ),
    };
    let led = |lead: &Option<String>, text: String| lead.as_ref().map_or(text.clone(), |lead| format!("{lead} {text}"));
    let (full, help) = (led(&finding.description, full), led(&finding.advice, help));
    let short = finding.description.as_deref().or(finding.express).unwrap_or(id);
    let [short, full, help] = [short, &full, &help].map(|it| json!({"text": text(it)}));
    json!({"id": id, "shortDescription": short, "fullDescription": full, "help": help})
}

/// Explains a kind of finding, for the findings that come from no labelled rule.
fn meaning(kind: FindingKind) -> &'static str {
    match kind {
        FindingKind::Syntax => "The file breaks the syntax of Part 21 or the form of XML, or it cannot be read.",
        FindingKind::Header => "The header of the file is faulty, or it names another schema.",
        FindingKind::Type => {
            "A record has an unknown entity, the wrong number of values, or a value of the wrong type."
        }
        FindingKind::Reference => "A reference leads to no instance, or an id is used twice.",
        FindingKind::Cardinality => "An aggregate has too few or too many members, or repeats one that must be unique.",
        FindingKind::Supertype => "An instance is of an abstract entity, or of entities that cannot be combined.",
        FindingKind::Inverse => "Too few or too many instances refer to an instance, by one of its INVERSE attributes.",
        FindingKind::Unique | FindingKind::Where | FindingKind::Global => "The model breaks a rule of its schema.",
        FindingKind::Evaluation => "A check could not be made, so the model is not known to pass it.",
        FindingKind::Proposition => "The model must meet what its specification demands in prose.",
        FindingKind::Normative => "The model must obey the rules that its standards body publishes beside the schema.",
    }
}

/// Returns the fingerprint of a finding. It is a hash of the facts that survive a new export of the model, followed by
/// the count of findings that have had this hash so far.
fn fingerprint(finding: &Finding, namesakes: &mut HashMap<Digest, u32>) -> String {
    let kind = finding.kind.to_string();
    let cause = [Some(&kind), finding.rule.as_ref(), finding.attribute.as_ref(), finding.entity.as_ref()];
    let cause = cause.map(|part| part.map_or("", String::as_str)).join("\n");
    let place = [finding.name.as_deref(), finding.element.as_deref().and_then(Element::key)];
    let hash = Digest::EMPTY.bytes(cause.as_bytes()).bytes(place.map(Option::unwrap_or_default).join("\n").as_bytes());
    let count = namesakes.entry(hash).or_default();
    *count += 1;
    format!("{hash}:{count}")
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
    finding.description.iter().for_each(|description| message = format!("{description} {message}"));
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

/// Escapes a message and cuts it to length. SARIF would read `{0}` as a placeholder, and `[a](b)` as a link.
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
