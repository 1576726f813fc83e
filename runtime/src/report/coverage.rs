//! How often a rule gave each verdict.

/// How often one WHERE rule, or one clause of a global rule, gave each verdict.
///
/// A report has these if [`Options::coverage`](crate::Options::coverage) asks for them.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// The name of the rule, as in [`Finding::rule`](crate::Finding::rule).
    pub rule: String,
    /// How often the rule held.
    pub times_true: u64,
    /// How often the rule was violated.
    pub times_false: u64,
    /// How often the rule gave UNKNOWN or `?`.
    pub times_unknown: u64,
    /// How often the rule could not be evaluated.
    pub times_failed: u64,
}

impl Coverage {
    /// Whether the rule was ever TRUE or FALSE. A rule that never was has checked nothing in this model.
    pub fn is_decided(&self) -> bool {
        self.times_true + self.times_false > 0
    }
}
