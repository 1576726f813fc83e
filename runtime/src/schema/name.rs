//! How well a name in FILE_SCHEMA fits a schema.

use super::Schema;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    Exact,
    /// Another edition, such as `IFC4X3` for `IFC4X3_ADD2`.
    Near,
    Foreign,
}

impl Schema {
    pub(crate) fn fit(&self, declared: &str) -> Fit {
        let bare = declared.split('{').next().unwrap_or_default();
        let theirs = bare.split_whitespace().collect::<String>().to_ascii_uppercase();
        let ours = self.name().to_ascii_uppercase();
        if theirs == ours {
            Fit::Exact
        } else if version(&theirs).is_some_and(|theirs| Some(theirs) == version(&ours)) {
            Fit::Near
        } else {
            Fit::Foreign
        }
    }
}

/// The first word of a name, if it holds a version number.
fn version(name: &str) -> Option<&str> {
    name.split('_').next().filter(|word| word.contains(|c: char| c.is_ascii_digit()))
}
