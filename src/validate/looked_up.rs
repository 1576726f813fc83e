//! The schemas in the folders of the lookup, by the names in a model's FILE_SCHEMA.

use express_ir::{Input, Options};
use express_runtime::__private::version;
use express_runtime::cli::{Choice, NoSchema};
use express_schemas::{Declared, Lookup};

use super::{Loaded, candidate, exact, near};
use crate::arguments::Reading;
use crate::schema::{compile, quiet};

pub struct LookedUp<'a> {
    lookup: Lookup,
    reading: &'a Reading,
    loaded: Loaded,
}

impl<'a> LookedUp<'a> {
    pub fn new(reading: &'a Reading) -> Self {
        Self { lookup: Lookup::from_env(None), reading, loaded: Loaded::default() }
    }

    /// For the first name that has any: the schemas of that name in the first folder that has one,
    /// or else all other releases of its version.
    pub fn choice(&mut self, names: &[String]) -> Result<Choice, NoSchema> {
        let (lookup, mut names) = (&self.lookup, names.iter().filter(|name| !name.trim().is_empty()).peekable());
        let refuse = |message| NoSchema { status: 2, message };
        let first = *names.peek().ok_or(refuse("FILE_SCHEMA names no schema: give one with --schema".to_owned()))?;
        let find = |name: &String| {
            let found = lookup.places().map(|place| exact(place, name)).find(|found| !found.is_empty());
            let found = found.unwrap_or_else(|| lookup.places().flat_map(|place| near(place, name)).collect());
            Some(found).filter(|found| !found.is_empty())
        };
        let missing =
            || refuse(format!("{}\nor give a schema file with --schema", lookup.not_found(first, &version(first))));
        let found = names.find_map(find).ok_or_else(missing)?;
        self.loaded.choice(&found, |it| candidate(compile(&options(it, self.reading)).and_then(quiet), it, 2))
    }
}

fn options(declared: &Declared, reading: &Reading) -> Options {
    let input = declared.path.clone().map_or_else(express_codegen::__private::default_base, Input::File);
    let mut options = Options { root: Some(declared.name.clone()), ..reading.options(vec![input]) };
    // A short form needs the schemas beside it.
    options.include_dirs.extend(declared.path.as_deref().and_then(|path| path.parent()).map(Into::into));
    options
}
