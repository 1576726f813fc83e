//! The errors that a model has only since it was converted.

use foldhash::HashSet;

use super::report::{ChangeKind, Log};
use crate::model::AnyModel;
use crate::report::{Finding, FindingKind, Severity};
use crate::validate::Options;
use crate::view::Content;

/// What an error is about, less the entity that declares an attribute, which versions change.
fn cause(finding: &Finding) -> (Option<u64>, FindingKind, Option<String>) {
    let attribute = finding.attribute.as_ref().and_then(|name| name.rsplit('.').next());
    (finding.instance, finding.kind, finding.rule.as_deref().or(attribute).map(str::to_ascii_uppercase))
}

fn errors(model: &AnyModel) -> impl Iterator<Item = Finding> + use<> {
    model
        .validate_with(&Options::new().elements(false))
        .unwrap_or_default()
        .findings
        .into_iter()
        .filter(|finding| finding.severity == Severity::Error)
}

/// A required value that is missing has been noted already.
pub(super) fn note_new_errors(source: &AnyModel, result: &AnyModel, log: &mut Log) {
    let is_unset = |finding: &Finding| {
        let value = || result.instance(finding.instance?)?.attribute(finding.attribute.as_ref()?).ok()?;
        finding.rule.is_none()
            && finding.kind != FindingKind::Inverse
            && value().is_some_and(|value| matches!(value.content(), Content::Unset))
    };
    let mut errors_after = errors(result).filter(|finding| !is_unset(finding)).peekable();
    if errors_after.peek().is_none() {
        return;
    }
    let before: HashSet<_> = errors(source).map(|finding| cause(&finding)).collect();
    for finding in errors_after.filter(|finding| !before.contains(&cause(finding))) {
        let message = match (&finding.rule, finding.instance) {
            (Some(_), _) if finding.kind != FindingKind::Evaluation => {
                format!("breaks this rule of {}", result.schema().name())
            }
            (_, Some(_)) => format!("has a new `{}` error", finding.kind),
            (_, None) => finding.message,
        };
        let subject = finding.rule.or(finding.attribute).or(finding.entity);
        log.note(ChangeKind::Violation, subject.unwrap_or_else(|| "the model".to_owned()), message, finding.instance);
    }
}
