//! Checks that the file names the schema that it is read with.

use crate::model::AnyModel;
use crate::part21::{Area, Fit};
use crate::report::{Finding, FindingKind, Severity};
use crate::text::Quoted;

const OTHER_EDITION: &str = "the schema may be another edition than the one that the file was written for";
const OTHER_SCHEMA: &str = "FILE_SCHEMA names a second schema, which was not used and may declare this";

impl AnyModel {
    /// The names in FILE_SCHEMA, sorted so that the one which best fits the model's schema comes first.
    fn named_schemas(&self) -> Vec<(Fit, String)> {
        let names = self.header().schemas.into_iter().filter(|name| !name.trim().is_empty());
        let mut named: Vec<_> = names.map(|name| (Fit::of(&name, self.schema().name()), name)).collect();
        named.sort_unstable();
        named
    }

    /// The findings about the schemas that FILE_SCHEMA and the DATA sections name.
    pub(crate) fn schema_findings(&self) -> Vec<Finding> {
        let (named, ours) = (self.named_schemas(), self.schema().name());
        let at = |line, severity, message| Finding { severity, line, ..Finding::error(FindingKind::Header, message) };
        let finding = |severity, message| at(self.document.schema_line(), severity, message);
        let mut findings = match named.first() {
            Some((Fit::Exact, _)) => Vec::new(),
            Some((Fit::Near, name)) => {
                vec![finding(
                    Severity::Warning,
                    format!("FILE_SCHEMA names {}, which was checked as {ours}", Quoted(name)),
                )]
            }
            Some((Fit::Foreign, name)) => {
                return vec![finding(
                    Severity::Error,
                    format!("FILE_SCHEMA names {}, and this is {ours}", Quoted(name)),
                )];
            }
            // The reader has reported a FILE_SCHEMA that is missing or malformed.
            None if self.document.problems.iter().any(|it| it.is_error && it.area == Area::Header) => {
                return Vec::new();
            }
            None => return vec![finding(Severity::Error, format!("FILE_SCHEMA names no schema, and this is {ours}"))],
        };
        let sections = self.foreign_sections();
        let has_section = |name: &str| sections.iter().any(|(other, ..)| Fit::of(name, other) == Fit::Exact);
        if let Some((_, name)) = named.iter().find(|(fit, name)| *fit == Fit::Foreign && !has_section(name)) {
            findings.push(finding(
                Severity::Warning,
                format!("FILE_SCHEMA also names {}, which was not used", Quoted(name)),
            ));
        }
        findings.extend(sections.iter().map(|(name, line, _)| {
            at(
                Some(*line),
                Severity::Warning,
                format!("this DATA section is of the schema {}, and was not checked", Quoted(name)),
            )
        }));
        findings
    }

    /// Whether FILE_SCHEMA names the model's schema and another one.
    pub(crate) fn names_second_schema(&self) -> bool {
        let named = self.named_schemas();
        named.first().zip(named.last()).is_some_and(|(best, worst)| best.0 < worst.0 && worst.0 == Fit::Foreign)
    }

    /// The notes that may explain a faulty record. The first list is for a record of an unknown entity, and the
    /// second for a record with too many or too few values.
    pub(crate) fn excuses(&self) -> [&'static [&'static str]; 2] {
        let named = self.named_schemas();
        // An object identifier, as in `{ 1 0 10303 }`, distinguishes editions of a schema that share one name.
        let has_editions =
            named.first().is_some_and(|(fit, name)| *fit == Fit::Near || *fit == Fit::Exact && name.contains('{'));
        match (has_editions, self.names_second_schema()) {
            (false, false) => [&[], &[]],
            (false, true) => [&[OTHER_SCHEMA], &[]],
            (true, false) => [&[OTHER_EDITION], &[OTHER_EDITION]],
            (true, true) => [&[OTHER_SCHEMA, OTHER_EDITION], &[OTHER_EDITION]],
        }
    }
}
