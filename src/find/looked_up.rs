//! Finds a model's schema by the names in its FILE_SCHEMA, in the folders of the lookup and among the schemas that are
//! compiled in.

use express_interpreter::{LoadError, lookup};
use express_ir::Options;
use express_runtime::cli::{Candidate, Choice, NoSchema};
use express_schemas::{Declared, GEOMETRY_NAME, Lookup};

use super::{Loaded, candidate, compiled_in, none, options_for};
use crate::arguments::Reading;

pub struct LookedUp<'a> {
    lookup: Lookup,
    reading: &'a Reading,
    loaded: Loaded,
}

impl<'a> LookedUp<'a> {
    pub fn new(reading: &'a Reading) -> Self {
        let compiled_in = compiled_in::all().into_iter().map(|schema| schema.name());
        Self { lookup: Lookup::from_env(None).with_compiled_in(compiled_in), reading, loaded: Loaded::default() }
    }

    /// Chooses the schemas that the lookup has for these names. Files are preferred to the schemas that are compiled
    /// in.
    pub fn choice(&mut self, names: &[String]) -> Result<Choice, NoSchema> {
        let refuse = |message| NoSchema { status: 2, message };
        let found = lookup::declared(&self.lookup, names).map_err(|error| match error {
            LoadError::Unnamed => refuse(format!("{error}: give one with --schema")),
            _ => refuse(format!("{error}\nor give a schema file with --schema")),
        })?;
        let reading = self.reading;
        let compile = |options: &Options| reading.quiet(reading.compile(options)?);
        let files: Vec<_> = found.iter().copied().filter(|it| it.path.is_some()).collect();
        if files.is_empty() && !(reading.additions.is_empty() && reading.docs.is_empty()) {
            let is_geometry = found.iter().any(|it| it.name == GEOMETRY_NAME);
            let option = if reading.additions.is_empty() { "--docs" } else { "--rules" };
            let reason = format!("its schema is compiled in, and {option} needs the text: give that with --schema");
            is_geometry.then_some(()).ok_or_else(|| refuse(reason))?;
            let options = self.reading.options(vec![express_codegen::__private::default_base()]);
            return self.loaded.choice(&found, |it| candidate(compile(&options), it, 2));
        } else if files.is_empty() {
            let schemas =
                compiled_in::all().into_iter().filter(|schema| found.iter().any(|it| it.name == schema.name()));
            return Choice::among(schemas.map(|schema| Candidate { schema, file: None }), false).ok_or_else(none);
        }
        self.loaded.choice(&files, |it| candidate(compile(&options(it, reading)), it, 2))
    }
}

fn options(declared: &Declared, reading: &Reading) -> Options {
    let mut options =
        Options { root: Some(declared.name.clone()), ..options_for(Vec::from_iter(declared.path.clone()), reading) };
    // A short form interfaces other schemas, which are looked for beside it.
    options.include_dirs.extend(declared.path.as_deref().and_then(|path| path.parent()).map(Into::into));
    options
}
