//! The report for a person: findings grouped by rule, then a summary.

use std::io::{self, BufWriter, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use foldhash::HashMap;

use super::Checked;
use crate::report::{Finding, Severity};
use crate::text::Printable;

const EXAMPLES: usize = 3;

#[derive(Default)]
struct Palette {
    error: Style,
    warning: Style,
    valid: Style,
    strong: Style,
    faint: Style,
}

impl Palette {
    fn for_stdout() -> Self {
        if AutoStream::choice(&io::stdout()) == ColorChoice::Never {
            return Self::default();
        }
        Self {
            error: AnsiColor::Red.on_default().bold(),
            warning: AnsiColor::Yellow.on_default().bold(),
            valid: AnsiColor::Green.on_default().bold(),
            strong: Style::new().bold(),
            faint: AnsiColor::Blue.on_default(),
        }
    }
}

pub(super) fn write(files: impl Iterator<Item = Checked>, lists_all: bool) -> io::Result<()> {
    let palette = Palette::for_stdout();
    for file in files {
        let mut out = BufWriter::new(AutoStream::always(io::stdout().lock()));
        match file.schema {
            Some(schema) => {
                for group in groups(&file.report.findings) {
                    write_group(&mut out, &palette, &file.path, &group, lists_all)?;
                }
                write_summary(&mut out, &palette, &file, schema)?;
            }
            None => write_refusal(&palette, &file)?,
        }
        out.flush()?;
    }
    Ok(())
}

/// By rule or else by attribute, in the order of their first findings.
fn groups(findings: &[Finding]) -> Vec<Vec<&Finding>> {
    let mut positions = HashMap::default();
    let mut groups = Vec::<Vec<_>>::new();
    for finding in findings {
        let position = *positions.entry((finding.severity, finding.kind, title(finding))).or_insert(groups.len());
        if position == groups.len() {
            groups.push(Vec::new());
        }
        groups[position].push(finding);
    }
    groups
}

fn title(finding: &Finding) -> Option<&str> {
    finding.rule.as_deref().or(finding.attribute.as_deref()).or(finding.entity.as_deref())
}

fn write_group(
    out: &mut impl Write,
    palette: &Palette,
    path: &str,
    group: &[&Finding],
    lists_all: bool,
) -> io::Result<()> {
    let Palette { strong, faint, .. } = palette;
    let first = group[0];
    let style = if first.severity == Severity::Error { palette.error } else { palette.warning };
    write!(out, "{style}{}[{}]{style:#}", first.severity, first.kind)?;
    title(first).map_or(Ok(()), |title| write!(out, " {strong}{}{strong:#}", Printable(title)))?;
    writeln!(out, ": {}", counted(group.len() as u64, "finding"))?;
    for line in first.express.into_iter().flat_map(str::lines) {
        writeln!(out, "  {faint}|{faint:#} {}", Printable(&line.replace('\t', "  ")))?;
    }
    for note in first.all_notes() {
        writeln!(out, "  {faint}={faint:#} note: {}", Printable(note))?;
    }
    let shown = if lists_all { group.len() } else { group.len().min(EXAMPLES) };
    for finding in &group[..shown] {
        write!(out, "  {faint}{}", Printable(path))?;
        [finding.line, finding.column].into_iter().flatten().try_for_each(|number| write!(out, ":{number}"))?;
        write!(out, "{faint:#}:")?;
        if let Some(number) = finding.instance {
            let entity = finding.entity.as_ref().map(|entity| format!(" {entity}")).unwrap_or_default();
            write!(out, " #{number}{}:", Printable(&entity))?;
        }
        writeln!(out, " {}", Printable(&finding.message))?;
    }
    if shown < group.len() {
        writeln!(out, "  ... and {} more (--all lists them)", group.len() - shown)?;
    }
    writeln!(out)
}

fn write_summary(out: &mut impl Write, palette: &Palette, file: &Checked, schema: &str) -> io::Result<()> {
    let report = &file.report;
    let count = |severity| report.findings.iter().filter(|finding| finding.severity == severity).count() as u64;
    let (style, verdict) = if report.is_valid() { (palette.valid, "valid") } else { (palette.error, "not valid") };
    let source = file.schema_file.as_ref().filter(|_| file.had_choice).map(|path| format!(" ({})", Printable(path)));
    let source = source.unwrap_or_default();
    writeln!(
        out,
        "{}: {style}{verdict}{style:#} {schema}{source}: {}, {}; {}, {} evaluated, {} UNKNOWN",
        Printable(&file.path),
        counted(count(Severity::Error), "error"),
        counted(count(Severity::Warning), "warning"),
        counted(report.instances, "instance"),
        counted(report.rules_evaluated, "rule"),
        report.rules_unknown,
    )
}

/// A file that could not be checked has no report, so its error goes to standard error.
fn write_refusal(palette: &Palette, file: &Checked) -> io::Result<()> {
    let (style, mut out) = (palette.error, AutoStream::auto(io::stderr().lock()));
    write!(out, "{style}error{style:#}: {}: ", Printable(&file.path))?;
    let mut lines = file.report.findings.iter().flat_map(|finding| finding.message.lines());
    lines.try_for_each(|line| writeln!(out, "{}", Printable(line)))
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
