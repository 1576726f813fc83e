//! The result of validation as data: reports, findings, baselines and waivers.

mod baseline;
#[cfg(feature = "json")]
mod baseline_json;
mod coverage;
mod digest;
mod element;
mod mark;
mod unchecked;
mod waivers;

use std::fmt;
use std::sync::Arc;

pub use baseline::Baseline;
#[cfg(feature = "json")]
pub use baseline_json::BaselineError;
pub use coverage::Coverage;
pub(crate) use digest::Digest;
pub use element::{Culprit, Element};
pub(crate) use mark::REPEATS;
pub use unchecked::Unchecked;
pub use waivers::Waivers;
#[cfg(feature = "cli")]
pub(crate) use {
    baseline_json::{Baselines, Located},
    waivers::names_rule,
};

use crate::text::Printable;

/// The result of validating a model: its findings, and counts of what was checked.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
#[must_use = "only the report tells whether the model is valid"]
pub struct Report {
    /// The findings: first those about the file, then those about each instance in order, then those of global rules.
    pub findings: Vec<Finding>,
    /// How many instances were checked.
    pub instances: u64,
    /// How many times a WHERE rule was evaluated.
    pub rules_evaluated: u64,
    /// How many of those evaluations gave UNKNOWN or `?`, which does not violate a rule.
    pub rules_unknown: u64,
    /// The verdicts of each rule that ran, in the order of their names. It is `None` unless
    /// [`Options::coverage`](crate::Options::coverage) asks for it.
    pub coverage: Option<Vec<Coverage>>,
    /// The rules that an added [`Check`](crate::Check) has left out, in the order of their names.
    pub unchecked: Vec<Unchecked>,
}

impl Report {
    /// Whether the model is valid, which means that every finding is a warning or is [waived](Self::waive).
    pub fn is_valid(&self) -> bool {
        self.findings.iter().all(|finding| finding.severity == Severity::Warning || finding.is_waived)
    }
}

/// One thing that is wrong with a model.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// Whether the finding is an error, which makes the model invalid, or a warning.
    pub severity: Severity,
    /// What sort of requirement is broken.
    pub kind: FindingKind,
    /// The name of the rule, which is the declaring entity, type or global rule and then the label:
    /// `IfcToroidalSurface.MajorLargerMinor`.
    pub rule: Option<String>,
    /// What the rule demands, in a sentence from the schema's remarks, from its documentation or from a
    /// [guide](crate::Guide).
    pub description: Option<String>,
    /// What to do about a finding of this rule, if a guide says.
    pub advice: Option<String>,
    /// The EXPRESS text of the rule.
    pub express: Option<&'static str>,
    /// The number of the instance: 12 for `#12`.
    pub instance: Option<u64>,
    /// The name of the instance's entity.
    pub entity: Option<String>,
    /// The attribute concerned, with its declaring entity: `IfcRoot.Name`.
    pub attribute: Option<String>,
    /// The line in the file, counted from 1.
    pub line: Option<u32>,
    /// The column in the line, counted from 1, if the reader knows it.
    pub column: Option<u32>,
    /// What is wrong, for a person to read. The message can quote the model, including control characters.
    pub message: String,
    /// Notes that may explain the finding: warnings about the rule's text, or doubts that the schema is the right one.
    pub notes: &'static [&'static str],
    /// A further note, which unlike `notes` is specific to this model.
    pub remark: Option<String>,
    /// The instance's `id`, if the model was read from XML.
    pub xml_id: Option<String>,
    /// The instance's own name, if it has one.
    pub name: Option<String>,
    /// The element that the instance belongs to, such as a wall.
    pub element: Option<Arc<Element>>,
    /// The instances that break a global rule, in order.
    pub culprits: Vec<Culprit>,
    /// What is wrong with the schema, if the finding comes from a known defect of the schema.
    pub known_defect: Option<String>,
    /// Whether the finding has been [waived](Report::waive).
    pub is_waived: bool,
    pub(crate) extent: Extent,
}

/// How much of what is wrong a finding shows, which decides whether a baseline can waive it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    /// The finding names each instance that it stands for.
    Listed,
    /// The finding stands for faults that it does not name, so a new fault could hide behind it. A baseline waives it
    /// only if the baseline has the same digest of the model.
    Open(Digest),
    /// A part of the file was not read, or no rule was checked. Such a finding cannot be waived.
    Unchecked,
}

impl Extent {
    /// The extent of an open finding whose digest is not yet known. Validation computes the digest at its end.
    pub const OPEN: Self = Self::Open(Digest::EMPTY);
}

impl Finding {
    /// Makes an error of the kind [`Proposition`](FindingKind::Proposition), for a [`Check`](crate::Check) to report.
    /// You can then set its other fields, such as its `description` or its `severity`.
    pub fn proposition(rule: impl Into<String>, message: impl Into<String>) -> Self {
        Self { rule: Some(rule.into()), ..Self::error(FindingKind::Proposition, message.into()) }
    }

    /// Returns the notes, then the remark and then the known defect, each as the text of a note.
    #[cfg(feature = "cli")]
    pub(crate) fn all_notes(&self) -> impl Iterator<Item = String> {
        let defect = self.known_defect.iter().map(|reason| format!("a known defect of the schema: {reason}"));
        self.notes.iter().map(|&note| note.to_owned()).chain(self.remark.clone()).chain(defect)
    }

    pub(crate) fn error(kind: FindingKind, message: String) -> Self {
        Self {
            severity: Severity::Error,
            kind,
            rule: None,
            description: None,
            advice: None,
            express: None,
            instance: None,
            entity: None,
            attribute: None,
            line: None,
            column: None,
            message,
            notes: &[],
            remark: None,
            xml_id: None,
            name: None,
            element: None,
            culprits: Vec::new(),
            known_defect: None,
            is_waived: false,
            extent: Extent::Listed,
        }
    }
}

/// Shows the finding on one line, with control characters escaped.
impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]", self.severity, self.kind)?;
        self.instance.map_or(Ok(()), |instance| write!(f, " #{instance}"))?;
        self.rule.as_ref().map_or(Ok(()), |rule| write!(f, " {rule}"))?;
        write!(f, ": {}", Printable(&self.message))
    }
}

/// Whether a finding is an error or a warning.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The model does not conform, or could not be checked.
    Error,
    /// The file was read in a way that deserves a look.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// The sort of requirement that a finding is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// The file breaks the syntax of Part 21 or the form of XML.
    Syntax,
    /// The header of the file is faulty, or names another schema.
    Header,
    /// A record has an unknown entity, the wrong number of values, or a value of the wrong type.
    Type,
    /// A reference leads to no instance, or an id is used twice.
    Reference,
    /// An aggregate has too few or too many members, or repeats a member that must be unique.
    Cardinality,
    /// An instance is of an ABSTRACT entity, or of subtypes that cannot be combined.
    Supertype,
    /// An INVERSE attribute has too few or too many members.
    Inverse,
    /// A UNIQUE clause is violated.
    Unique,
    /// A WHERE rule of an entity or a type is violated.
    Where,
    /// A global RULE is violated.
    Global,
    /// A rule could not be evaluated, so it is not known to be either satisfied or violated.
    Evaluation,
    /// A requirement that the specification states only in prose is broken. A [`Check`](crate::Check) finds these.
    Proposition,
    /// A rule that a standards body publishes beside the schema is broken. A [`Check`](crate::Check) finds these too.
    Normative,
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Syntax => "syntax",
            Self::Header => "header",
            Self::Type => "type",
            Self::Reference => "reference",
            Self::Cardinality => "cardinality",
            Self::Supertype => "supertype",
            Self::Inverse => "inverse",
            Self::Unique => "unique",
            Self::Where => "where",
            Self::Global => "global",
            Self::Evaluation => "evaluation",
            Self::Proposition => "proposition",
            Self::Normative => "normative",
        })
    }
}
