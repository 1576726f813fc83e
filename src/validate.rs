//! `express-gen validate`: finds and interprets each model's schema. The runtime does the rest.

use std::collections::HashMap;
use std::process::ExitCode;

use clap::{ArgMatches, FromArgMatches};
use express_ir::Input;
use express_runtime::{Schema, cli};
use express_schemas::{Found, Lookup};

use crate::arguments::{Reading, Validate};
use crate::failure::Failure;
use crate::schema::{compile, quiet};

type Loaded = Result<&'static Schema, String>;

pub fn run(matches: &ArgMatches) -> Result<ExitCode, Failure> {
    let arguments = Validate::from_arg_matches(matches).unwrap_or_else(|error| error.exit());
    if !arguments.schemas.is_empty() {
        let schema = express_interpreter::load(&arguments.reading.compile(&arguments.schemas)?);
        return Ok(cli::run(matches, &mut |_| Ok(schema)));
    }
    let lookup = Lookup::from_env(None);
    let mut loaded = HashMap::<Vec<String>, Loaded>::new();
    Ok(cli::run(matches, &mut |names| {
        loaded.entry(names.to_vec()).or_insert_with(|| load(find(&lookup, names)?, &arguments.reading)).clone()
    }))
}

/// The schema of the first name that has one.
fn find(lookup: &Lookup, names: &[String]) -> Result<Found, String> {
    let mut results = names.iter().filter(|name| !name.trim().is_empty()).map(|name| lookup.find(name));
    let first = results.next().ok_or("FILE_SCHEMA names no schema: give one with --schema")?;
    first.or_else(|error| results.find_map(Result::ok).ok_or(error.to_string()))
}

fn load(found: Found, reading: &Reading) -> Loaded {
    let name = found.file_name();
    let mut options = reading.options(vec![Input::Text { name: name.clone(), bytes: found.bytes }]);
    // A short form needs the schemas beside it.
    options.include_dirs.extend(found.path.as_deref().and_then(|path| path.parent()).map(Into::into));
    let unusable = |failure| match failure {
        Failure::CouldNotRun(reason) => reason,
        Failure::Input(_) => format!("the schema {name:?} has errors"),
    };
    // Findings repeat the warnings that concern them.
    Ok(express_interpreter::load(&compile(&options).and_then(quiet).map_err(unusable)?))
}
