//! The way from files to a [`Schema`].

use crate::{Diagnostic, Options, ReadError, Schema, Sources};
use std::path::PathBuf;

/// The outcome of [`compile`].
#[derive(Debug)]
pub struct Compilation {
    /// The schema, unless there was an error.
    pub schema: Option<Schema>,
    /// The errors, warnings and notes, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// The texts that the diagnostics point into.
    pub sources: Sources,
    /// The files that the outcome was made from.
    pub files_read: Vec<PathBuf>,
}

impl Compilation {
    /// The diagnostics as text, with ANSI colours if `colour` is set.
    pub fn render(&self, colour: bool) -> String {
        express_parser::render(&self.sources, &self.diagnostics, colour)
    }
}

/// Reads, parses and resolves the inputs.
pub fn compile(_options: &Options) -> Result<Compilation, ReadError> {
    let diagnostics = vec![Diagnostic::error("unimplemented", "resolution is not written yet")];
    Ok(Compilation { schema: None, diagnostics, sources: Sources::new(), files_read: Vec::new() })
}
