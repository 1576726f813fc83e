//! The marks by which a baseline recognises a finding in a later export of the model.
//!
//! A finding that comes from no rule shows its cause only in its message. Users keep their baselines,
//! so the wording of such messages must stay, and `scripts/check-release` holds us to that.

use super::{Element, Finding};

/// The text before and after the count that ends the message of a fault which repeats within one attribute.
pub(crate) const REPEATS: [&str; 2] = [" (the first of ", " in this attribute)"];

/// The fields of a finding that a baseline looks at, whether they come from a report or from its JSON.
pub(super) struct Facts<'a> {
    pub group: Group,
    pub subject: Subject<'a>,
    pub message: &'a str,
    pub culprits: Vec<Subject<'a>>,
}

/// The fields that a group of findings shares. One [open](super::Extent::Open) finding can stand for any in its group.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Group {
    pub severity: String,
    pub kind: String,
    pub rule: Option<String>,
    pub attribute: Option<String>,
}

/// The facts about an instance that survive a new export of the model.
#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub entity: Option<&'a str>,
    pub name: Option<&'a str>,
    /// The id of the instance's element, or else the name of that element.
    pub element: Option<&'a str>,
}

/// One fault, which is a finding or one culprit of a global rule.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Mark {
    pub identity: Identity,
    /// The message without instance numbers. Among faults with the same identity, it decides which are paired.
    pub wording: String,
    /// How many values of the attribute have the fault.
    pub repeats: u64,
}

/// The facts in which an old fault and a new one must agree to count as the same fault.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Identity {
    pub group: Group,
    /// The entity, the name and the element of the instance.
    subject: [Option<String>; 3],
    cause: String,
}

impl Facts<'_> {
    /// Returns a mark for each culprit, or one for the finding if it has none. With `is_plain`, names, elements and
    /// culprits are left out, since a baseline in the older format lacks them.
    pub fn marks(&self, is_plain: bool) -> Vec<Mark> {
        let mark = |Subject { entity, name, element }: Subject<'_>, message: &str| {
            let subject = if is_plain { [entity, None, None] } else { [entity, name, element] };
            let (wording, repeats) = split_repeats(message);
            let wording = without_instance_numbers(wording);
            let (group, subject) = (self.group.clone(), subject.map(|part| part.map(str::to_owned)));
            Mark { identity: Identity { group, subject, cause: self.cause(&wording) }, wording, repeats }
        };
        match &self.culprits[..] {
            culprits @ [_, ..] if !is_plain => culprits.iter().map(|&culprit| mark(culprit, "")).collect(),
            _ => vec![mark(self.subject, self.message)],
        }
    }

    /// Returns the part of the wording that identifies the cause of the finding.
    fn cause(&self, wording: &str) -> String {
        match self.group.kind.as_str() {
            // The rule is the cause, whichever values break it.
            "where" | "unique" | "proposition" => String::new(),
            // The counts in these messages tell one fault from another.
            "global" | "inverse" | "cardinality" => wording.to_owned(),
            _ => without_values(wording),
        }
    }
}

fn split_repeats(message: &str) -> (&str, u64) {
    let parts = message.strip_suffix(REPEATS[1]).and_then(|rest| rest.rsplit_once(REPEATS[0]));
    parts.and_then(|(wording, count)| Some((wording, count.parse().ok()?))).unwrap_or((message, 1))
}

fn without_instance_numbers(message: &str) -> String {
    let mut parts = message.split('#');
    let first = parts.next().into_iter();
    first.chain(parts.map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit()))).collect()
}

/// Leaves out the strings and the numbers that a message quotes from the file.
fn without_values(wording: &str) -> String {
    let (before, rest) = wording.split_once('\'').unwrap_or((wording, ""));
    let after = rest.rsplit_once('\'').map_or(rest, |(_, after)| after);
    [before, after].concat().replace(|c: char| c.is_ascii_digit() || c == '-', "")
}

impl Finding {
    pub(super) fn group(&self) -> Group {
        let (severity, kind) = (self.severity.to_string(), self.kind.to_string());
        Group { severity, kind, rule: self.rule.clone(), attribute: self.attribute.clone() }
    }

    pub(super) fn facts(&self) -> Facts<'_> {
        let culprits = self.culprits.iter().map(|it| Subject {
            entity: Some(&it.entity),
            name: it.name.as_deref(),
            element: it.element.as_deref().and_then(Element::key),
        });
        let element = self.element.as_deref().and_then(Element::key);
        let subject = Subject { entity: self.entity.as_deref(), name: self.name.as_deref(), element };
        Facts { group: self.group(), subject, message: &self.message, culprits: culprits.collect() }
    }
}

impl Element {
    /// What identifies the element from one export to the next.
    pub(crate) fn key(&self) -> Option<&str> {
        self.id.as_deref().or(self.name.as_deref())
    }
}
