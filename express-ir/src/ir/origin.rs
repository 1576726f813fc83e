//! The link from the IR back to the text.

use std::fmt;

use express_parser::Span;

/// Where something is written, if it is. All origins are equal, so two parts of the IR that mean the same are equal
/// wherever they stand.
#[derive(Clone, Copy, Default)]
pub struct Origin(pub(crate) Option<Span>);

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Origin")
    }
}
