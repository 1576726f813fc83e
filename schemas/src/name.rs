//! Compares the name that a model asks for with the name that a schema declares.

/// How well two schema names agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    /// They differ at most in letter case, blanks and a `{ ... }` suffix.
    Same,
    /// They are releases of one version, as `IFC4X3` and `IFC4X3_ADD2` are.
    Near,
    /// They name different schemas, as `IFC4X3` and `IFC4` do.
    Different,
}

/// Compares two schema names.
pub fn likeness(a: &str, b: &str) -> Likeness {
    if normalise(a) == normalise(b) {
        Likeness::Same
    } else if version(a) == version(b) {
        Likeness::Near
    } else {
        Likeness::Different
    }
}

pub(crate) fn normalise(name: &str) -> String {
    name.chars()
        .take_while(|&it| it != '{')
        .filter(|it| !it.is_whitespace())
        .map(|it| it.to_ascii_uppercase())
        .collect()
}

/// The name without the marks of a release: an addendum, a corrigendum, a conformance class.
pub(crate) fn version(name: &str) -> String {
    let name = normalise(name);
    let is_release = |at: &usize| matches!(mark(&name[at + 1..]), "ADD" | "TC" | "RC" | "CC" | "FINAL" | "DEV");
    let end = name.match_indices('_').map(|(at, _)| at).find(is_release).unwrap_or(name.len());
    name[..end].to_owned()
}

/// Orders the releases of one version: drafts first, and then by name.
pub(crate) fn maturity(name: &str) -> (bool, String) {
    let name = normalise(name);
    (!name.split('_').any(|part| matches!(mark(part), "RC" | "DEV")), name)
}

/// The first part of a name, without its number.
fn mark(name: &str) -> &str {
    name.split('_').next().unwrap_or(name).trim_end_matches(|it: char| it.is_ascii_digit())
}
