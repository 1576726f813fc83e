//! What a conversion did, as data and as text.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fmt, io};

use crate::model::{AnyModel, with_path};
use crate::part21;
use crate::text::Printable;

/// How many instance numbers the text of a change shows as examples.
const EXAMPLES: usize = 3;

/// The report of a conversion, which lists everything that it did besides carrying values over.
///
/// Each record that was read is either kept, or listed in a change that [ends](ChangeKind::ends_instance) it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "a conversion can have losses, which only its report tells"]
pub struct Conversion {
    /// The name of the schema that the model was converted from.
    pub from: &'static str,
    /// The name of the schema that the model was converted to.
    pub to: &'static str,
    /// How many records the source had, including broken ones.
    pub read: u64,
    /// How many of the source's records the result still has. Each keeps its id, unless it is reported as renumbered.
    pub kept: u64,
    /// How many instances the conversion added.
    pub added: u64,
    /// The changes, sorted by kind and then by subject.
    pub changes: Vec<Change>,
    /// The faults in the source's text that caused no loss. Each is [`Irregular`](ChangeKind::Irregular).
    pub warnings: Vec<Change>,
}

/// One change that a conversion made, with the instances that it affects.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The kind of change.
    pub kind: ChangeKind,
    /// The entity, `Entity.Attribute` or rule that the change is about. It is named as in the old schema, unless the
    /// change is to a new attribute or rule.
    pub subject: String,
    /// The reason for the change, for a person to read. It can quote the model, including control characters.
    pub message: String,
    /// The numbers of the affected instances, in order. The list is empty if the change concerns the whole model.
    pub instances: Vec<u64>,
}

/// The kinds of [`Change`] that a conversion reports.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// A part of the file could not be read, or has no place in the result.
    Unread,
    /// The instance is not in the result.
    Dropped,
    /// The instance or the value has a more general type in the result.
    Generalised,
    /// A value, or a member of an aggregate, is not in the result.
    ValueDropped,
    /// The new schema requires a value, and there is none. This is a gap in the result.
    Unset,
    /// The instance has an error that it did not have before, for example because it breaks a rule that is new or
    /// renamed. This is a gap in the result.
    Violation,
    /// What the instance said is now in other instances, such as those that referred to it. Nothing is lost.
    Merged,
    /// A required attribute had no value, and was given a neutral one, such as the item for "not known". Nothing is lost.
    Defaulted,
    /// The instance has a new id, because an earlier record had the same one. Nothing is lost.
    Renumbered,
    /// The file leaves the meaning of a value unclear, so the result has a guess, or nothing, in its place.
    Guessed,
    /// The file broke its standard, but in a way that leaves the meaning evident. Nothing is lost.
    Irregular,
    /// The result says the same in another way, which the new schema needs. Nothing is lost.
    Rewritten,
}

impl ChangeKind {
    /// Whether a change of this kind means that something is lost or missing.
    pub fn is_loss(self) -> bool {
        self < Self::Merged || self == Self::Guessed
    }

    /// Whether a change of this kind means that the instance is not in the result.
    pub fn ends_instance(self) -> bool {
        matches!(self, Self::Dropped | Self::Merged)
    }
}

impl fmt::Display for ChangeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Unread => "unread",
            Self::Dropped => "dropped",
            Self::Generalised => "generalised",
            Self::ValueDropped => "value-dropped",
            Self::Unset => "unset",
            Self::Violation => "violation",
            Self::Merged => "merged",
            Self::Defaulted => "defaulted",
            Self::Renumbered => "renumbered",
            Self::Guessed => "guessed",
            Self::Irregular => "irregular",
            Self::Rewritten => "rewritten",
        })
    }
}

impl Change {
    /// Returns how many instances the change affects, or 1 if it concerns the whole model.
    pub fn count(&self) -> usize {
        self.instances.len().max(1)
    }
}

impl Conversion {
    /// Whether the conversion carried everything over, and the result lacks nothing.
    pub fn is_complete(&self) -> bool {
        !self.changes.iter().any(|change| change.kind.is_loss())
    }

    /// [Saves](AnyModel::save) the model that this conversion produced. If the source was a zip archive and `path` is
    /// not one, the other members of that archive are added to this report as losses.
    ///
    /// # Errors
    ///
    /// In the same cases as [`AnyModel::save`].
    pub fn save(&mut self, result: &AnyModel, path: impl AsRef<Path>) -> io::Result<()> {
        let path = path.as_ref();
        let members = part21::left_behind(&result.document, path).map_err(|error| with_path(error, path))?;
        result.save(path)?;
        let message = "this member of the archive is kept only in a zip archive".to_owned();
        let lost = |name: &String| Change {
            kind: ChangeKind::Unread,
            subject: name.clone(),
            message: message.clone(),
            instances: Vec::new(),
        };
        self.changes.splice(0..0, members.iter().map(lost));
        Ok(())
    }

    pub(super) fn unchanged(model: &AnyModel) -> Self {
        Log::default().finish(model, model)
    }
}

/// Shows the change on one line, with control characters escaped.
impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}: {}", self.kind, self.count(), Printable(&self.subject), Printable(&self.message))?;
        let examples: Vec<_> = self.instances.iter().take(EXAMPLES).map(|number| format!("#{number}")).collect();
        let more = if self.instances.len() > EXAMPLES { ", ..." } else { "" };
        if examples.is_empty() { Ok(()) } else { write!(f, " ({}{more})", examples.join(", ")) }
    }
}

/// Shows a line for each warning and each change, and then a summary line.
impl fmt::Display for Conversion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.warnings.iter().chain(&self.changes).try_for_each(|change| writeln!(f, "{change}"))?;
        if self.from != self.to {
            write!(f, "{} to {}: ", self.from, self.to)?;
        }
        let verdict = if self.is_complete() { "all was carried over" } else { "there are losses or gaps" };
        let instances = if self.read == 1 { "instance" } else { "instances" };
        writeln!(f, "{} {instances} read, {} kept, {} added; {verdict}", self.read, self.kept, self.added)
    }
}

/// The changes so far, as the affected instances for each kind, subject and message.
#[derive(Default)]
pub(super) struct Log(pub BTreeMap<(ChangeKind, String, String), Vec<u64>>);

impl Log {
    pub fn note(&mut self, kind: ChangeKind, subject: String, message: String, instance: Option<u64>) {
        let instances = self.0.entry((kind, subject, message)).or_default();
        // An instance counts once even if several members of one value change. A change that ends instances counts each
        // record, since broken records may share an id.
        instances.extend(instance.filter(|number| kind.ends_instance() || instances.last() != Some(number)));
    }

    pub fn finish(self, source: &AnyModel, result: &AnyModel) -> Conversion {
        let (before, after) = (source.store(), result.store());
        let changes = self.0.into_iter().map(|((kind, subject, message), instances)| Change {
            kind,
            subject,
            message,
            instances,
        });
        let (warnings, changes) = changes.partition(|change| change.kind == ChangeKind::Irregular);
        Conversion {
            from: source.schema().name(),
            to: result.schema().name(),
            read: (0..before.len()).filter(|&index| !before.is_removed(index)).count() as u64,
            kept: (0..before.len()).filter(|&index| !after.is_removed(index)).count() as u64,
            added: (before.len()..after.len()).filter(|&index| !after.is_removed(index)).count() as u64,
            changes,
            warnings,
        }
    }
}
