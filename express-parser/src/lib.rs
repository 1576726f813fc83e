//! Parser for EXPRESS (ISO 10303-11) schemas and the pages that quote them.

pub mod ast;
mod diagnostic;
pub mod limits;
mod source;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use source::{FileId, Location, Sources, Span};

/// What one file holds.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// The file, in the [`Sources`] given to [`parse`].
    pub file: FileId,
    /// Its schemas.
    pub schemas: Vec<ast::Schema>,
    /// The declarations outside any schema. Only a page has them.
    pub loose: Vec<ast::Declaration>,
    /// Names whose loose declarations had a syntax error, which has been reported.
    pub broken: Vec<ast::Ident>,
    /// Whether the file is a page, and not just schemas and remarks.
    pub is_page: bool,
    /// What is wrong with it, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Parsed {
    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Decodes and parses a schema file or a page, and adds it to `sources` under `name`.
pub fn parse(sources: &mut Sources, name: &str, bytes: &[u8]) -> Parsed {
    let file = sources.add(name, String::from_utf8_lossy(bytes).into_owned());
    let diagnostics = vec![Diagnostic::error(
        "unimplemented",
        "the grammar is not written yet",
    )];
    Parsed {
        file,
        schemas: vec![],
        loose: vec![],
        broken: vec![],
        is_page: false,
        diagnostics,
    }
}

/// The names of the schemas that a file declares, found without parsing it.
pub fn schema_names(_bytes: &[u8]) -> Vec<String> {
    Vec::new()
}

/// Renders diagnostics as rustc does, with ANSI colours if `colour` is set.
pub fn render(_sources: &Sources, diagnostics: &[Diagnostic], _colour: bool) -> String {
    diagnostics
        .iter()
        .map(|it| it.message.clone() + "\n")
        .collect()
}
