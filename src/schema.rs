//! Reads schemas for every subcommand.

use std::path::{Path, PathBuf};

use express_ir::{Compilation, Input, Options, Schema};

use crate::arguments::{Inputs, Reading};
use crate::failure::{Failure, tell};
use crate::notation::counted;

impl Reading {
    pub fn options(&self, inputs: Vec<Input>) -> Options {
        Options {
            inputs,
            include_dirs: self.include_dirs.clone(),
            base: self.base.clone().map(Input::File),
            default_base: Some(express_codegen::__private::default_base()),
            additions: files(&self.additions),
            lenient: self.lenient,
            deny_warnings: self.deny_warnings,
            ..Options::default()
        }
    }

    /// Compiles a file, and shows its diagnostics only if it has errors.
    pub fn compile_quietly(&self, path: &Path) -> Result<Schema, Failure> {
        quiet(compile(&self.options(vec![Input::File(path.to_owned())]))?)
    }
}

impl Inputs {
    /// Compiles the inputs, and shows their diagnostics.
    pub fn compile(&self) -> Result<Schema, Failure> {
        shown(compile(&Options { bindings: self.bindings.clone(), ..self.reading.options(files(&self.schemas)) })?)
    }
}

fn files(paths: &[PathBuf]) -> Vec<Input> {
    paths.iter().cloned().map(Input::File).collect()
}

pub fn compile(options: &Options) -> Result<Compilation, Failure> {
    express_ir::compile(options).map_err(|error| Failure::CouldNotRun(error.to_string()))
}

/// For someone who uses a published schema, and cannot mend what it is warned of.
pub fn quiet(compilation: Compilation) -> Result<Schema, Failure> {
    match compilation.schema {
        Some(schema) => Ok(schema),
        None => shown(compilation),
    }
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
