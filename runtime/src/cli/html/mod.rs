//! The report as one HTML page, which loads no other resource and is readable without its script.
//!
//! A group shows its first rows in full. The other rows are lines in one block of text, which costs a browser next to
//! nothing while it is folded away, and which the filter still searches.

use std::fmt;
use std::io::{self, Write};

use foldhash::HashMap;

use super::groups::{belonging, counted, culprit, groups, subject, tally, title};
use super::{Checked, coverage};
use crate::model::AnyModel;
use crate::part21::record_text;
use crate::report::{Coverage, Element, Finding, Report};
use crate::text::Printable;

const FULL_ROWS: usize = 20;
const FULL_ELEMENTS: usize = 200;
const RECORD_BYTES: usize = 240;
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// Displays text with HTML's special characters and control characters escaped.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &Printable(self.0)
                .to_string()
                .replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('>', "&gt;")
                .replace('"', "&quot;"),
        )
    }
}

/// One row of a group, which shows a finding or one of its culprits.
struct Row<'a> {
    number: Option<u64>,
    subject: String,
    line: Option<u32>,
    message: &'a str,
    element: Option<&'a Element>,
}

fn rows(finding: &Finding) -> impl Iterator<Item = Row<'_>> {
    let (subject_of_own, element) =
        (subject(finding).unwrap_or_else(|| "The whole model".to_owned()), finding.element.as_deref());
    let culprits = finding.culprits.iter().map(|it| Row {
        number: Some(it.instance),
        subject: culprit(it),
        line: it.line,
        message: "",
        element: it.element.as_deref(),
    });
    std::iter::once(Row {
        number: finding.instance,
        subject: subject_of_own,
        line: finding.line,
        message: &finding.message,
        element,
    })
    .chain(culprits)
}

/// Returns the start of each record that the page shows, by the number of its instance.
pub(super) fn records(model: &AnyModel, report: &Report) -> HashMap<u64, String> {
    let shown = groups(&report.findings).into_iter().flat_map(|group| group.into_iter().flat_map(rows).take(FULL_ROWS));
    let record =
        |number| Some((number, record_text(model.store(), model.store().first_written_as(number)?, RECORD_BYTES)));
    shown.filter_map(|row| record(row.number?)).collect()
}

pub(super) fn write(out: &mut dyn Write, files: impl Iterator<Item = Checked>) -> io::Result<()> {
    write!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Validation report</title>\n<style>\n{}</style></head><body>\n\
         <div id=\"tools\" hidden><input id=\"filter\" type=\"search\" aria-label=\"Filter\" \
         placeholder=\"Filter by rule, element, name or #id\"><output id=\"matches\"></output></div>\n",
        include_str!("page.css")
    )?;
    { files }.try_for_each(|file| write_file(out, &file))?;
    writeln!(
        out,
        "<footer>express-gen {}</footer>\n<script>\n{}</script></body></html>",
        env!("CARGO_PKG_VERSION"),
        include_str!("filter.js")
    )
}

fn write_file(out: &mut dyn Write, file: &Checked) -> io::Result<()> {
    let report = &file.report;
    let (class, verdict) = match file.schema {
        None => ("error", "not checked"),
        Some(_) if report.is_valid() => ("valid", "valid"),
        Some(_) => ("error", "not valid"),
    };
    writeln!(
        out,
        "<article><h1>{}</h1>\n<p class=\"summary\"><b class=\"tag {class}\">{verdict}</b> {}</p>",
        Escaped(&file.path),
        tally(report)
    )?;
    if let Some(schema) = file.schema {
        let (instances, rules) = (counted(report.instances, "instance"), counted(report.rules_evaluated, "rule"));
        writeln!(
            out,
            "<p class=\"quiet\">{}; {instances}; {rules} evaluated, {} UNKNOWN</p>",
            Escaped(schema.name()),
            report.rules_unknown
        )?;
    }
    for unchecked in &report.unchecked {
        writeln!(out, "<p class=\"note\">{}</p>", Escaped(&unchecked.to_string()))?;
    }
    let groups = groups(&report.findings);
    if !groups.is_empty() {
        writeln!(out, "<h2>By rule</h2>")?;
    }
    groups.iter().try_for_each(|group| write_group(out, group, file, groups.len() <= 3))?;
    write_elements(out, &groups)?;
    report.coverage.iter().try_for_each(|all| write_coverage(out, all))?;
    writeln!(out, "</article>")
}

fn write_coverage(out: &mut dyn Write, all: &[Coverage]) -> io::Result<()> {
    writeln!(out, "<h2>Coverage</h2>\n<p>{}</p>", coverage::summary(all))?;
    writeln!(out, "<table><tr><th>{}</th></tr>", coverage::HEADINGS.join("</th><th>"))?;
    for cells in coverage::rows(all) {
        writeln!(out, "<tr><td>{}</td></tr>", cells.map(|cell| Escaped(&cell).to_string()).join("</td><td>"))?;
    }
    writeln!(out, "</table>")
}

fn write_group(out: &mut dyn Write, group: &[&Finding], file: &Checked, is_open: bool) -> io::Result<()> {
    let (first, kind) = (group[0], group[0].kind.to_string());
    let tag = if first.is_waived { "waived".to_owned() } else { first.severity.to_string() };
    let defect = if first.known_defect.is_some() { " <span class=\"tag\">known defect</span>" } else { "" };
    let count = if first.culprits.is_empty() {
        counted(group.len() as u64, "finding")
    } else {
        counted(first.culprits.len() as u64, "culprit")
    };
    let name = Escaped(title(first).unwrap_or("The file"));
    let (lead, name) = match &first.description {
        Some(description) => (Escaped(description), format!("<span class=\"rule\">{name}</span>, ")),
        None => (name, String::new()),
    };
    let class = if name.is_empty() { "quiet" } else { "quiet below" };
    writeln!(
        out,
        "<details class=\"group\"{}><summary><span class=\"tag {tag}\">{tag}</span> <b>{lead}</b>{defect} <span class=\"{class}\">{name}{count} ({kind})</span></summary>",
        if is_open { " open" } else { "" },
    )?;
    if let Some(express) = first.express {
        let lines: Vec<_> = express.lines().map(|line| Escaped(&line.replace('\t', "  ")).to_string()).collect();
        writeln!(out, "<pre class=\"express\">{}</pre>", lines.join("\n"))?;
    }
    first.all_notes().try_for_each(|note| writeln!(out, "<p class=\"note\">Note: {}</p>", Escaped(&note)))?;
    first
        .advice
        .iter()
        .try_for_each(|text| writeln!(out, "<p class=\"note advice\">What to do: {}</p>", Escaped(text)))?;
    let mut rows = group.iter().copied().flat_map(rows);
    for row in rows.by_ref().take(FULL_ROWS) {
        let line = row.line.map(|line| format!(" <span class=\"quiet\">line {line}</span>")).unwrap_or_default();
        write!(out, "<div class=\"row\"><b>{}</b>{line}", Escaped(&row.subject))?;
        let record = row.number.and_then(|number| file.records.get(&number)).cloned();
        for (class, text) in [
            ("element", belonging(row.number, row.element)),
            ("message", Some(row.message.to_owned())),
            ("record", record),
        ] {
            text.filter(|text| !text.is_empty())
                .map_or(Ok(()), |text| write!(out, " <div class=\"{class}\">{}</div>", Escaped(&text)))?;
        }
        writeln!(out, "</div>")?;
    }
    let lines = rows.map(|row| {
        let parts = [
            row.line.map(|line| format!("line {line}")),
            Some(row.subject),
            belonging(row.number, row.element),
            Some(row.message.to_owned()),
        ];
        parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(": ")
    });
    write_rest(out, &lines.collect::<Vec<_>>())?;
    writeln!(out, "</details>")
}

fn write_rest(out: &mut dyn Write, lines: &[String]) -> io::Result<()> {
    if lines.is_empty() {
        return Ok(());
    }
    write!(out, "<details class=\"rest\"><summary>{} more</summary><pre>", lines.len())?;
    lines.iter().try_for_each(|line| writeln!(out, "{}", Escaped(line)))?;
    writeln!(out, "</pre></details>")
}

/// Lists each element with how often it breaks each rule. The element with the most findings comes first.
fn write_elements(out: &mut dyn Write, groups: &[Vec<&Finding>]) -> io::Result<()> {
    let mut elements = HashMap::<u64, (&Element, Vec<(&str, usize)>)>::default();
    for finding in groups.iter().flatten().filter(|finding| !finding.is_waived) {
        for element in rows(finding).filter_map(|row| row.element) {
            let (rules, title) = (
                &mut elements.entry(element.instance).or_insert((element, Vec::new())).1,
                title(finding).unwrap_or_default(),
            );
            match rules.last_mut() {
                Some((last, count)) if *last == title => *count += 1,
                _ => rules.push((title, 1)),
            }
        }
    }
    let mut elements: Vec<_> = elements.into_values().collect();
    if elements.is_empty() {
        return Ok(());
    }
    elements.sort_by_key(|(element, rules)| {
        (usize::MAX - rules.iter().map(|(_, count)| count).sum::<usize>(), element.instance)
    });
    let count = counted(elements.len() as u64, "element");
    writeln!(
        out,
        "<h2>By element</h2>\n<details class=\"group elements\" open><summary><span class=\"quiet\">{count}</span></summary>"
    )?;
    let mut rows = elements.iter().map(|(element, rules)| {
        (
            element.to_string(),
            rules.iter().map(|(title, count)| format!("{count} \u{D7} {title}")).collect::<Vec<_>>().join(", "),
        )
    });
    for (element, rules) in rows.by_ref().take(FULL_ELEMENTS) {
        writeln!(
            out,
            "<div class=\"row\"><b>{}</b> <div class=\"message\">{}</div></div>",
            Escaped(&element),
            Escaped(&rules)
        )?;
    }
    write_rest(out, &rows.map(|(element, rules)| format!("{element}: {rules}")).collect::<Vec<_>>())?;
    writeln!(out, "</details>")
}
