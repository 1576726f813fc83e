//! What the test files share.

use express_parser::{Parsed, Sources, parse, render};

/// Parses a file that must be free of diagnostics.
pub fn parse_clean(name: &str, bytes: impl AsRef<[u8]>) -> (Sources, Parsed) {
    let mut sources = Sources::new();
    let parsed = parse(&mut sources, name, bytes.as_ref());
    assert!(parsed.diagnostics.is_empty(), "{}", render(&sources, &parsed.diagnostics, false));
    (sources, parsed)
}
