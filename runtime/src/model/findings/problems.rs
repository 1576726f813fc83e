//! Turns the reader's problems into findings, leaving out those that an edit has resolved.

use crate::model::AnyModel;
use crate::part21::{Area, Cause, Problem};
use crate::report::{Extent, Finding, FindingKind, Severity};

impl AnyModel {
    /// The finding for a fault that makes the whole file unreliable, such as a merge conflict or short entity
    /// names. If there is one, it is the only finding that is reported.
    pub(crate) fn obstacle(&self) -> Option<Finding> {
        if let Some(problem) = self.problems().find(|problem| problem.cause == Cause::Obstacle) {
            return Some(self.finding_for(problem));
        }
        let (index, name) = self.first_short_name()?;
        let message = format!(
            "the file uses short entity names, such as {name}, which are not supported: export it with long names"
        );
        let (line, extent) = (self.store().line(index), Extent::Unchecked);
        Some(Finding { line, extent, ..Finding::error(FindingKind::Syntax, message) })
    }

    /// The reader's problems that no edit has resolved.
    pub(crate) fn problems(&self) -> impl Iterator<Item = &Problem> {
        let store = self.store();
        let has_broken = move || (0..store.len()).any(|index| store.broken_text(index).is_some());
        self.document.problems.iter().filter(move |problem| match (problem.cause, problem.instance) {
            // A merge conflict counts as resolved once the broken records have been removed.
            (Cause::Obstacle, _) => has_broken() || self.document.has_broken_header(),
            (Cause::LostEnd, _) | (_, None) => true,
            (_, Some(index)) => {
                !store.is_removed(index) && (problem.area != Area::Reference || store.is_shadowed(index))
            }
        })
    }

    pub(crate) fn finding_for(&self, problem: &Problem) -> Finding {
        let kind = match problem.area {
            Area::Syntax => FindingKind::Syntax,
            Area::Header => FindingKind::Header,
            Area::Reference => FindingKind::Reference,
        };
        let mut finding = Finding::error(kind, problem.message.clone());
        if let Some(index) = problem.instance {
            finding = finding.about(self, index);
        }
        finding.severity = if problem.is_error { Severity::Error } else { Severity::Warning };
        (finding.line, finding.column) = (Some(problem.line), problem.column);
        if problem.leaves_part_unread() {
            finding.extent = Extent::Unchecked;
        } else if problem.is_summary {
            finding.extent = Extent::OPEN;
        }
        finding
    }
}
