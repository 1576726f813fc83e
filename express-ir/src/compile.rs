//! Runs the passes that turn files into a [`Schema`].

use crate::load::Loader;
use crate::names::Names;
use crate::resolve::resolve;
use crate::{Diagnostic, Options, ReadError, Schema, Severity, Sources, lint};
use express_parser::FileId;
use std::collections::HashSet;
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
    /// The files in `sources` that came from [`Options::additions`].
    additions: Vec<FileId>,
}

impl Compilation {
    /// The diagnostics as text, with ANSI colours if `colour` is set.
    pub fn render(&self, colour: bool) -> String {
        express_parser::render(&self.sources, &self.diagnostics, colour)
    }

    /// Whether a diagnostic points into a file of the user's own rules.
    pub fn is_about_additions(&self, diagnostic: &Diagnostic) -> bool {
        let mut labels = diagnostic.primary.iter().chain(&diagnostic.secondary);
        labels.any(|label| self.additions.contains(&label.span.file))
    }

    /// The text of each warning and lint about the user's own rules, for a caller that hides the warnings about the
    /// schema.
    pub fn warnings_about_additions(&self, colour: bool) -> Vec<String> {
        let warnings =
            self.diagnostics.iter().filter(|it| it.severity == Severity::Warning && self.is_about_additions(it));
        warnings.map(|it| express_parser::render(&self.sources, std::slice::from_ref(it), colour)).collect()
    }
}

/// Reads, parses and resolves the inputs.
///
/// # Errors
///
/// Fails only if a file or a folder cannot be read. Faults in the text are diagnostics.
pub fn compile(options: &Options) -> Result<Compilation, ReadError> {
    crate::limits::recurse(|| run(options))
}

fn run(options: &Options) -> Result<Compilation, ReadError> {
    let mut loader = Loader::default();
    let program = loader.load(options)?;
    let Loader { sources, files_read, mut diagnostics, prose, .. } = loader;
    let (mut schema, mut lints) = (None, Vec::new());
    if !program.roots.is_empty() {
        let names = Names::new(&program, &sources, &mut diagnostics);
        schema = resolve(&names, &sources, options, &mut diagnostics, |schema, hierarchy| {
            let input = lint::Input { schema, hierarchy, names: &names, sources: &sources, tagged: &prose.tagged };
            lints = lint::run(input, options);
        });
    }
    for diagnostic in &mut diagnostics {
        if options.deny_warnings && diagnostic.severity == Severity::Warning {
            diagnostic.severity = Severity::Error;
            diagnostic.notes.push("`--deny-warnings` makes this warning an error".to_owned());
        }
    }
    diagnostics.extend(lints);
    // A fault in the `T` of `a, b : T` is found once for each name, so repeated diagnostics are dropped.
    let mut seen = HashSet::new();
    diagnostics.retain(|diagnostic| seen.insert((diagnostic.span(), diagnostic.message.clone())));
    diagnostics.sort_by_key(|diagnostic| diagnostic.span().map(|span| (span.file, span.start)));
    let mut schema = schema.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
    if let Some(schema) = &mut schema {
        crate::describe::run(schema, prose);
        crate::optimise::run(schema, options);
    }
    Ok(Compilation { schema, diagnostics, sources, files_read, additions: program.additions.files })
}
