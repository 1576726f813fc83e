//! Findings that are not to count.

use foldhash::HashMap;

use super::{Element, Finding, FindingKind, Report};

/// Which findings a [`Report`] is to [waive](Report::waive).
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Waivers {
    rules: Vec<String>,
    has_known_defects: bool,
    baseline: Baseline,
}

impl Waivers {
    /// None.
    pub fn new() -> Self {
        Self::default()
    }

    /// Those of `Entity.Label`, or of all the rules of a declaration, in any letter case.
    pub fn rule(mut self, name: impl Into<String>) -> Self {
        self.rules.push(name.into());
        self
    }

    /// Those that come from a [known defect](Finding::known_defect) of the schema.
    pub fn known_defects(self, has_known_defects: bool) -> Self {
        Self { has_known_defects, ..self }
    }

    /// Those that an earlier report has too.
    pub fn baseline(self, baseline: Baseline) -> Self {
        Self { baseline, ..self }
    }

    fn allows(&self, finding: &Finding) -> bool {
        let names = finding.rule.iter().flat_map(|rule| [rule, rule.split('.').next().unwrap_or(rule)]);
        self.has_known_defects && finding.known_defect.is_some() || { names }
            .any(|name| self.rules.iter().any(|own| own.eq_ignore_ascii_case(name)))
    }
}

/// The findings of an earlier report, without their instance numbers and lines.
#[derive(Debug, Clone, Default)]
pub struct Baseline {
    pub(super) marks: Vec<Mark>,
    /// Whether the report is from before findings had names, elements and culprits.
    pub(super) is_plain: bool,
}

/// What tells a finding, or one culprit of it, from others.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Mark {
    /// Its kind, its rule, its attribute and its entity.
    pub cause: String,
    /// Its name, and the id or else the name of its element.
    pub place: String,
    /// Its message, without the numbers of instances.
    pub wording: String,
}

impl Mark {
    pub fn new(cause: [Option<&str>; 4], place: [Option<&str>; 2], message: &str) -> Self {
        let mut parts = message.split('#');
        let first = parts.next().into_iter();
        let wording = first.chain(parts.map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit()))).collect();
        let joined =
            |parts: &[Option<&str>]| parts.iter().map(|part| part.unwrap_or_default()).collect::<Vec<_>>().join("\n");
        Self { cause: joined(&cause), place: joined(&place), wording }
    }
}

impl Finding {
    pub(crate) fn mark(&self) -> Mark {
        let kind = self.kind.to_string();
        let cause = [Some(kind.as_str()), self.rule.as_deref(), self.attribute.as_deref(), self.entity.as_deref()];
        Mark::new(cause, [self.name.as_deref(), key(self.element.as_deref())], &self.message)
    }

    /// One for each culprit, or else its own.
    fn marks(&self, is_plain: bool) -> Vec<Mark> {
        if is_plain {
            return vec![Mark { place: "\n".to_owned(), ..self.mark() }];
        }
        let culprits = self.culprits.iter().map(|it| {
            Mark::new(
                [None, self.rule.as_deref(), None, Some(&it.entity)],
                [it.name.as_deref(), key(it.element.as_deref())],
                "",
            )
        });
        if self.culprits.is_empty() { vec![self.mark()] } else { culprits.collect() }
    }
}

fn key(element: Option<&Element>) -> Option<&str> {
    element.and_then(|element| element.id.as_deref().or(element.name.as_deref()))
}

impl From<&Report> for Baseline {
    fn from(report: &Report) -> Self {
        Self { marks: report.findings.iter().flat_map(|finding| finding.marks(false)).collect(), is_plain: false }
    }
}

impl Baseline {
    /// Whether it has each finding. One of its own stands for one, and first for one of the same wording.
    fn covers(&self, findings: &[Finding]) -> Vec<bool> {
        let mut new: Vec<_> = findings
            .iter()
            .enumerate()
            .flat_map(|(at, it)| it.marks(self.is_plain).into_iter().map(move |mark| (at, mark)))
            .collect();
        let mut old = HashMap::<_, usize>::default();
        self.marks.iter().for_each(|mark| *old.entry(mark.clone()).or_default() += 1);
        for _ in ["with the wording", "without it"] {
            new.retain(|(_, mark)| old.get_mut(mark).filter(|left| **left > 0).map(|left| *left -= 1).is_none());
            new.iter_mut().for_each(|(_, mark)| mark.wording.clear());
            for (mark, left) in std::mem::take(&mut old) {
                *old.entry(Mark { wording: String::new(), ..mark }).or_default() += left;
            }
        }
        let mut covered = vec![true; findings.len()];
        new.into_iter().for_each(|(at, _)| covered[at] = false);
        covered
    }
}

impl Report {
    /// Marks findings as waived, so that they no longer keep the model from being valid.
    /// That no rule was checked at all cannot be waived.
    pub fn waive(&mut self, waivers: &Waivers) {
        let covered =
            if waivers.baseline.marks.is_empty() { Vec::new() } else { waivers.baseline.covers(&self.findings) };
        for (at, finding) in self.findings.iter_mut().enumerate() {
            let is_fixed =
                finding.kind == FindingKind::Evaluation && finding.rule.is_none() && finding.instance.is_none();
            finding.is_waived |= !is_fixed && (covered.get(at) == Some(&true) || waivers.allows(finding));
        }
    }
}
