//! The `validate` command. The runtime does its work, with the schemas and the checks that are chosen here.

use std::path::Path;
use std::process::ExitCode;

use clap::{ArgMatches, FromArgMatches};
use express_ifc::checks::{GeometryCheck, NormativeCheck};
use express_runtime::Options;
use express_schemas::Lookup;

use crate::arguments::{Check, Validate};
use crate::failure::Failure;
use crate::find;

pub fn run(matches: &ArgMatches) -> Result<ExitCode, Failure> {
    let mut arguments = Validate::from_arg_matches(matches).unwrap_or_else(|error| error.exit());
    arguments.expand_wildcards()?;
    let mut options = Options::new();
    if arguments.checks.contains(&Check::Normative) {
        options = options.check(normative(&arguments)?);
    } else if !arguments.templates.is_empty() {
        return Err(Failure::CouldNotRun("--templates has no effect without --check normative".to_owned()));
    }
    if arguments.checks.contains(&Check::Geometry) {
        options = options.check(GeometryCheck::new());
    }
    Ok(express_runtime::cli::run_with(matches, &mut find::finder(&arguments.schemas, &arguments.reading)?, options))
}

/// The standard templates are looked for beside the schemas that were given, and then in the folders of the lookup.
fn normative(arguments: &Validate) -> Result<NormativeCheck, Failure> {
    let beside = arguments.schemas.iter().filter_map(|schema| Some(Path::new(".").join(schema.parent()?)));
    let folders = beside.chain(Lookup::from_env(None).folders().to_vec());
    let check = folders.fold(NormativeCheck::new(), NormativeCheck::templates_in);
    let check = arguments.templates.iter().try_fold(check, NormativeCheck::templates);
    check.map_err(|error| Failure::CouldNotRun(error.to_string()))
}
