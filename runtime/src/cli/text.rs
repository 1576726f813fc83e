//! The report for a person: findings grouped by rule, then a summary.

use std::io::{self, BufWriter, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};

use super::groups::{self, belonging, counted, groups, subject, tally, title};
use super::{Checked, coverage};
use crate::report::{Coverage, Finding, Severity};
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
                for group in groups(&file.report.findings).into_iter().filter(|group| lists_all || !group[0].is_waived)
                {
                    write_group(&mut out, &palette, &file.path, &group, lists_all)?;
                }
                file.report.coverage.iter().try_for_each(|all| write_coverage(&mut out, &palette, all))?;
                file.report.unchecked.iter().try_for_each(|it| writeln!(out, "note: {it}"))?;
                write_summary(&mut out, &palette, &file, schema.name())?;
            }
            None => write_refusal(&palette, &file)?,
        }
        out.flush()?;
    }
    Ok(())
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
    writeln!(out, ": {}{}", counted(group.len() as u64, "finding"), if first.is_waived { ", waived" } else { "" })?;
    first.description.iter().try_for_each(|text| writeln!(out, "  {strong}{}{strong:#}", Printable(text)))?;
    for line in first.express.into_iter().flat_map(str::lines) {
        writeln!(out, "  {faint}|{faint:#} {}", Printable(&line.replace('\t', "  ")))?;
    }
    for note in first.all_notes() {
        writeln!(out, "  {faint}={faint:#} note: {}", Printable(&note))?;
    }
    first.advice.iter().try_for_each(|text| writeln!(out, "  {faint}={faint:#} help: {}", Printable(text)))?;
    let shown = |count: usize| if lists_all { count } else { count.min(EXAMPLES) };
    let place = |numbers: [Option<u32>; 2]| {
        let numbers: String = numbers.into_iter().flatten().map(|number| format!(":{number}")).collect();
        format!("{faint}{}{numbers}{faint:#}:", Printable(path))
    };
    for finding in &group[..shown(group.len())] {
        let about = subject(finding).map(|subject| format!(" {subject}:"));
        writeln!(
            out,
            "  {}{} {}",
            place([finding.line, finding.column]),
            Printable(&about.unwrap_or_default()),
            Printable(&finding.message)
        )?;
        belonging(finding.instance, finding.element.as_deref())
            .map_or(Ok(()), |text| writeln!(out, "    {}", Printable(&text)))?;
        for culprit in &finding.culprits[..shown(finding.culprits.len())] {
            let own = groups::culprit(culprit);
            let text = [Some(own), belonging(Some(culprit.instance), culprit.element.as_deref())]
                .into_iter()
                .flatten()
                .collect::<Vec<_>>();
            writeln!(out, "    {} {}", place([culprit.line, None]), Printable(&text.join(", ")))?;
        }
        write_rest(out, "    ", finding.culprits.len() - shown(finding.culprits.len()))?;
    }
    write_rest(out, "  ", group.len() - shown(group.len()))?;
    writeln!(out)
}

fn write_rest(out: &mut impl Write, indent: &str, count: usize) -> io::Result<()> {
    if count == 0 { Ok(()) } else { writeln!(out, "{indent}... and {count} more (--all lists them)") }
}

fn write_coverage(out: &mut impl Write, Palette { strong, .. }: &Palette, all: &[Coverage]) -> io::Result<()> {
    for [times_true, times_false, unknown, rule] in
        [coverage::HEADINGS.map(String::from)].into_iter().chain(coverage::rows(all))
    {
        writeln!(out, "{times_true:>9} {times_false:>9} {unknown:>9}  {rule}")?;
    }
    writeln!(out, "{strong}coverage: {}{strong:#}\n", coverage::summary(all))
}

fn write_summary(out: &mut impl Write, palette: &Palette, file: &Checked, schema: &str) -> io::Result<()> {
    let report = &file.report;
    let (style, verdict) = if report.is_valid() { (palette.valid, "valid") } else { (palette.error, "not valid") };
    let source = file.schema_file.as_ref().filter(|_| file.had_choice).map(|path| format!(" ({})", Printable(path)));
    let source = source.unwrap_or_default();
    writeln!(
        out,
        "{}: {style}{verdict}{style:#} {schema}{source}: {}; {}, {} evaluated, {} UNKNOWN",
        Printable(&file.path),
        tally(report),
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
