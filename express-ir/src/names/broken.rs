//! Keeps a syntax error from causing errors about the names that it hides.

use crate::load::Program;
use crate::report::key;
use express_parser::{Sources, Span};
use std::collections::HashSet;

/// The words from the name of each broken declaration to the start of the next declaration.
pub fn words(program: &Program, sources: &Sources) -> HashSet<String> {
    let mut starts: Vec<(Span, bool)> = Vec::new();
    for schema in &program.schemas {
        starts.push((schema.name.span, false));
        starts.extend(schema.declarations.iter().map(|it| (it.name().span, false)));
        starts.extend(schema.broken.iter().map(|it| (it.span, true)));
    }
    starts.sort_unstable();
    let mut words = HashSet::new();
    for (index, (span, _)) in starts.iter().enumerate().filter(|(_, (_, broken))| *broken) {
        let text = sources.text(span.file);
        let next = starts.get(index + 1).filter(|(next, _)| next.file == span.file);
        let end = next.map_or(text.len(), |(next, _)| next.start as usize);
        let text = text.get(span.start as usize..end).unwrap_or_default();
        words.extend(text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').map(key));
    }
    words
}
