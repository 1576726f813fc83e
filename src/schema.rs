//! Reads schemas for every subcommand.

use std::cell::RefCell;
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use express_ir::{Compilation, Input, Options, Schema};

use crate::arguments::{Inputs, Reading};
use crate::failure::{Failure, tell};
use crate::notation::counted;

/// What the compilations of this run have read and shown so far.
#[derive(Default)]
pub struct History {
    files_read: RefCell<Vec<PathBuf>>,
    warnings_shown: RefCell<HashSet<String>>,
}

impl Reading {
    pub fn options(&self, inputs: Vec<Input>) -> Options {
        Options {
            inputs,
            include_dirs: self.include_dirs.clone(),
            base: self.base.clone().map(Input::File),
            default_base: Some(express_codegen::__private::default_base()),
            additions: files(&self.additions),
            docs: self.docs.clone(),
            lenient: self.lenient,
            deny_warnings: self.deny_warnings,
            deny_lints: self.deny_lints,
            ..Options::default()
        }
    }

    pub fn compile(&self, options: &Options) -> Result<Compilation, Failure> {
        let compilation = express_ir::compile(options).map_err(|error| Failure::CouldNotRun(error.to_string()))?;
        self.history.files_read.borrow_mut().extend(compilation.files_read.iter().cloned());
        Ok(compilation)
    }

    /// Takes the schema out of a compilation. Unless there are errors, only the warnings about the user's own rules are
    /// shown, since someone who uses a published schema cannot mend the warnings about it.
    pub fn quiet(&self, compilation: Compilation) -> Result<Schema, Failure> {
        if compilation.schema.is_none() {
            return shown(compilation);
        }
        // The same rules are compiled once for each schema that a model may be of, so each warning is shown only once.
        for warning in compilation.warnings_about_additions(true) {
            if self.history.warnings_shown.borrow_mut().insert(warning.clone()) {
                tell(&format!("{warning}\n"));
            }
        }
        compilation.schema.ok_or(Failure::Input(None))
    }

    /// Compiles a file [quietly](Self::quiet).
    pub fn compile_quietly(&self, path: &Path) -> Result<Schema, Failure> {
        self.quiet(self.compile(&self.options(vec![Input::File(path.to_owned())]))?)
    }

    /// Fails if `output` is a file that a schema was compiled from, or one of the `other` inputs.
    pub fn protect_inputs<'a>(&self, output: &Path, other: impl Iterator<Item = &'a PathBuf>) -> Result<(), Failure> {
        let Ok(target) = fs::canonicalize(output) else { return Ok(()) };
        let is_target = |input: &PathBuf| fs::canonicalize(input).is_ok_and(|input| input == target);
        let files_read = self.history.files_read.borrow();
        if files_read.iter().chain(&self.additions).chain(&self.base).any(is_target) || { other }.any(is_target) {
            return Err(Failure::CouldNotRun(format!("{output:?} is an input, and would be overwritten")));
        }
        Ok(())
    }
}

impl Inputs {
    /// Compiles the inputs, and shows their diagnostics.
    pub fn compile(&self) -> Result<Schema, Failure> {
        shown(self.reading.compile(&self.options())?)
    }

    /// Compiles the inputs, and shows their diagnostics and lints.
    pub fn check(&self) -> Result<Schema, Failure> {
        shown(self.reading.compile(&Options { lints: true, ..self.options() })?)
    }

    fn options(&self) -> Options {
        Options { bindings: self.bindings.clone(), ..self.reading.options(files(&self.schemas)) }
    }
}

fn files(paths: &[PathBuf]) -> Vec<Input> {
    paths.iter().cloned().map(Input::File).collect()
}

fn shown(compilation: Compilation) -> Result<Schema, Failure> {
    tell(&compilation.render(true));
    compilation.schema.ok_or(Failure::Input(None))
}

/// What `check` prints.
pub fn summary(schema: &Schema) -> String {
    let of_entities = schema.entities.values().map(|entity| entity.rules.len());
    let of_types = schema.types.values().map(|ty| ty.rules.len());
    let global = schema.rules.values().map(|rule| rule.code.body.clauses.len());
    format!(
        "{}: {}, {}, {}, {}\n",
        schema.name,
        counted(schema.entities.len(), "entity", "entities"),
        counted(schema.types.len(), "type", "types"),
        counted(schema.functions.len(), "function", "functions"),
        counted(of_entities.chain(of_types).chain(global).sum(), "WHERE rule", "WHERE rules"),
    )
}
