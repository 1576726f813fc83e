//! Finds a model's schema, and interprets it unless it is compiled in.

mod compiled_in;
mod given;
mod looked_up;

use std::collections::HashMap;
use std::path::PathBuf;

use express_ir::{Diagnostic, Input, Options, Severity};
use express_runtime::cli::{Candidate, Choice, NoSchema};
use express_schemas::{Declared, docs_beside};

use crate::arguments::Reading;
use crate::failure::{Failure, tell};
use crate::notation::counted;

/// Gives the schemas for the names in a FILE_SCHEMA.
pub type Finder<'a> = Box<dyn FnMut(&[String]) -> Result<Choice, NoSchema> + 'a>;

/// Makes a finder that chooses among `files`, or that uses the lookup if there are no files.
pub fn finder<'a>(files: &'a [PathBuf], reading: &'a Reading) -> Result<Finder<'a>, Failure> {
    if files.is_empty() {
        let mut schemas = looked_up::LookedUp::new(reading);
        Ok(Box::new(move |names| schemas.choice(names)))
    } else {
        let mut schemas = given::Given::new(files, reading)?;
        Ok(Box::new(move |names| schemas.choice(names)))
    }
}

/// The options that compile these schema files, with the descriptions in any folder of pages beside them.
fn options_for(files: Vec<PathBuf>, reading: &Reading) -> Options {
    let mut beside: Vec<_> = files.iter().chain(&reading.base).filter_map(|file| docs_beside(file)).collect();
    beside.dedup();
    let mut options = reading.options(files.into_iter().map(Input::File).collect());
    options.docs.splice(..0, beside);
    options
}

/// The schemas that have been compiled, by their file and their name in it.
#[derive(Default)]
struct Loaded(HashMap<(Option<PathBuf>, String), Result<Candidate, NoSchema>>);

impl Loaded {
    /// Loads the schemas that were found, each at most once. A schema that does not compile is skipped if another one
    /// compiles.
    fn choice(
        &mut self,
        found: &[&Declared],
        load: impl Fn(&Declared) -> Result<Candidate, NoSchema>,
    ) -> Result<Choice, NoSchema> {
        let mut load =
            |it: &&Declared| self.0.entry((it.path.clone(), it.name.clone())).or_insert_with(|| load(it)).clone();
        let (mut candidates, mut failure) = (Vec::new(), None);
        for loaded in found.iter().map(&mut load) {
            match loaded {
                Ok(candidate) => candidates.push(candidate),
                Err(error) => failure = failure.or(Some(error)),
            }
        }
        Choice::among(candidates, found.len() > 1).ok_or_else(|| failure.unwrap_or_else(none))
    }
}

fn none() -> NoSchema {
    NoSchema { status: 2, message: "there is no schema".to_owned() }
}

/// Compiles a schema, and says in one line that it has warnings. The warnings are not shown in full, since each finding
/// repeats those that concern it.
fn summarised(reading: &Reading, options: &Options) -> Result<express_ir::Schema, Failure> {
    let compilation = reading.compile(options)?;
    let is_counted = |it: &&Diagnostic| it.severity == Severity::Warning && !compilation.is_about_additions(it);
    let warnings = compilation.diagnostics.iter().filter(is_counted).count();
    if let Some(schema) = compilation.schema.as_ref().filter(|_| warnings > 0) {
        let warnings = counted(warnings, "warning", "warnings");
        tell(&format!("note: the schema {} has {warnings}, which `express-gen check` shows\n", schema.name));
    }
    reading.quiet(compilation)
}

/// Loads a compiled schema into the interpreter. `status` is the exit status to give if the schema has errors.
fn candidate(
    compiled: Result<express_ir::Schema, Failure>,
    declared: &Declared,
    status: u8,
) -> Result<Candidate, NoSchema> {
    let file = declared.path.as_ref().map(|path| path.display().to_string());
    match compiled {
        Ok(schema) => Ok(Candidate { schema: express_interpreter::load(&schema), file }),
        Err(Failure::CouldNotRun(message)) => Err(NoSchema { status: 2, message }),
        Err(Failure::Input(_)) => {
            Err(NoSchema { status, message: format!("the schema {:?} has errors", file.unwrap_or_default()) })
        }
    }
}
