//! What the reader found, and whether the file names our schema.

use super::checker::Position;
use super::{Finding, FindingKind, Selection, Severity};
use crate::eval::Quoted;
use crate::model::AnyModel;
use crate::part21::{Area, Problem};
use crate::schema::Fit;
use crate::store::Kind;

pub(super) fn findings(model: &AnyModel, selection: &Selection) -> Vec<(Position, Finding)> {
    let is_selected = |problem: &&Problem| match selection.instance {
        Some(index) => selection.has_structure() && problem.instance == Some(index),
        // What could not be read could break any rule.
        None => selection.has_structure() || problem.is_error && problem.area == Area::Syntax,
    };
    let problems = model.document.problems.iter().filter(is_selected).filter(|problem| still_holds(model, problem));
    let mut findings: Vec<_> = problems.map(|problem| finding(model, problem)).collect();
    if selection.instance.is_none() {
        findings.extend(schema_name(model).map(|finding| (Position::File, finding)));
    }
    findings
}

pub(super) fn still_holds(model: &AnyModel, problem: &Problem) -> bool {
    problem.instance.is_none_or(|index| {
        *model.record_kind(index) != Kind::Removed
            && (problem.area != Area::Reference || model.store().is_shadowed(index))
            && problem.parameter.is_none_or(|at| !model.is_overwritten(index, at))
    })
}

pub(super) fn finding(model: &AnyModel, problem: &Problem) -> (Position, Finding) {
    let kind = match problem.area {
        Area::Syntax => FindingKind::Syntax,
        Area::Header => FindingKind::Header,
        Area::Reference => FindingKind::Reference,
    };
    let mut finding = Finding::error(kind, problem.message.clone());
    if let Some(index) = problem.instance {
        finding = finding.about(model, index);
    }
    finding.severity = if problem.is_error { Severity::Error } else { Severity::Warning };
    (finding.line, finding.column) = (Some(problem.line), problem.column);
    (problem.instance.map_or(Position::File, Position::Instance), finding)
}

pub(super) fn schema_name(model: &AnyModel) -> Option<Finding> {
    let (schema, declared) = (model.schema(), model.header().schemas);
    let named = declared.iter().filter(|name| !name.trim().is_empty()).map(|name| (schema.fit(name), name)).min();
    let ours = schema.name();
    let (severity, message) = match named {
        Some((Fit::Exact, _)) => return None,
        Some((Fit::Near, name)) => {
            (Severity::Warning, format!("FILE_SCHEMA names {}, which was checked as {ours}", Quoted(name)))
        }
        Some((Fit::Foreign, name)) => {
            (Severity::Error, format!("FILE_SCHEMA names {}, and this is {ours}", Quoted(name)))
        }
        // The reader has reported a FILE_SCHEMA that is missing or malformed.
        None if model.document.problems.iter().any(|problem| problem.is_error && problem.area == Area::Header) => {
            return None;
        }
        None => (Severity::Error, format!("FILE_SCHEMA names no schema, and this is {ours}")),
    };
    Some(Finding { severity, line: model.document.schema_line(), ..Finding::error(FindingKind::Header, message) })
}
