//! A baseline from the JSON of `validate`.

use std::fmt;
use std::path::Path;

use serde_json::Value;

use super::waivers::{Baseline, Mark};

/// Why a text gave no [`Baseline`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BaselineError(String);

impl fmt::Display for BaselineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "it is no JSON report of `validate`: {}", self.0)
    }
}

impl std::error::Error for BaselineError {}

impl Baseline {
    /// What a JSON report says of the file with this path, else of the one with its name, else of its only file.
    ///
    /// # Errors
    ///
    /// If the text is no such report.
    pub fn from_json(report: &str, path: &str) -> Result<Self, BaselineError> {
        Ok(Self::choose(&Self::all_from_json(report)?, path))
    }

    pub(crate) fn all_from_json(report: &str) -> Result<Vec<(String, Self)>, BaselineError> {
        let report: Value = serde_json::from_str(report.trim_start_matches('\u{FEFF}'))
            .map_err(|error| BaselineError(error.to_string()))?;
        let file = |file: &Value| {
            let findings = file["findings"].as_array()?;
            let is_plain = findings.iter().any(|finding| finding.get("element").is_none());
            Some((
                file["path"].as_str()?.to_owned(),
                Self { marks: findings.iter().flat_map(marks).collect(), is_plain },
            ))
        };
        let files = report["files"].as_array().and_then(|files| files.iter().map(file).collect());
        files.ok_or_else(|| BaselineError("it has no `files`, each with a `path` and `findings`".to_owned()))
    }

    pub(crate) fn choose(files: &[(String, Self)], path: &str) -> Self {
        let same_path = files.iter().find(|(own, _)| own == path);
        let same_name = || files.iter().find(|(own, _)| Path::new(own).file_name() == Path::new(path).file_name());
        same_path
            .or_else(same_name)
            .or(files.first().filter(|_| files.len() == 1))
            .map(|(_, it)| it.clone())
            .unwrap_or_default()
    }
}

fn place(subject: &Value) -> [Option<&str>; 2] {
    [subject["name"].as_str(), subject["element"]["id"].as_str().or(subject["element"]["name"].as_str())]
}

fn marks(finding: &Value) -> Vec<Mark> {
    let cause = ["kind", "rule", "attribute", "entity"].map(|field| finding[field].as_str());
    match finding["culprit_details"].as_array().filter(|culprits| !culprits.is_empty()) {
        Some(culprits) => {
            culprits.iter().map(|it| Mark::new([None, cause[1], None, it["entity"].as_str()], place(it), "")).collect()
        }
        None => vec![Mark::new(cause, place(finding), finding["message"].as_str().unwrap_or_default())],
    }
}
