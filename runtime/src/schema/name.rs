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
        } else if version(&theirs) == version(&ours) {
            Fit::Near
        } else {
            Fit::Foreign
        }
    }
}

/// The first word of a name if it holds a version number, and else the name less the marks of a
/// release: an addendum, a corrigendum, a conformance class.
fn version(name: &str) -> Vec<&str> {
    let is_digit = |c: char| c.is_ascii_digit();
    let is_mark = |word: &&str| matches!(word.trim_end_matches(is_digit), "ADD" | "TC" | "RC" | "CC" | "FINAL" | "DEV");
    let mut words = name.split('_');
    let first = words.next().unwrap_or_default();
    std::iter::once(first).chain(words.take_while(|word| !first.contains(is_digit) && !is_mark(word))).collect()
}
