//! A rule that was left out, for the whole model or for some instances.

use std::fmt;

use crate::text::Printable;

/// A rule of a [`Check`](crate::Check) that was not checked. The model may or may not obey it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unchecked {
    /// The name of the rule.
    pub rule: String,
    /// Why the rule was not checked. If there are `instances`, this is the reason for the first of them.
    pub reason: String,
    /// The numbers of the instances that were left out. If there are none, the whole model was.
    pub instances: Vec<u64>,
}

/// Shows the rule and the reason on one line, with control characters escaped.
impl fmt::Display for Unchecked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} was not checked", Printable(&self.rule))?;
        match self.instances[..] {
            [] => {}
            [only] => write!(f, " on #{only}")?,
            [first, ref others @ ..] => write!(f, " on #{first} and {} more", others.len())?,
        }
        write!(f, ": {}", Printable(&self.reason))
    }
}
