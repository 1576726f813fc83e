//! The `express-gen` command.

// The compiler follows the chains of calls in the schemas that are compiled in.
#![recursion_limit = "4096"]

mod arguments;
mod convert;
mod diff;
mod entity_names;
mod failure;
mod find;
mod generate;
mod graph;
mod mappings;
mod notation;
mod package;
mod schema;
mod validate;
mod wildcards;

use std::process::ExitCode;

use clap::FromArgMatches;

use arguments::{Arguments, Command};
use failure::{Failure, print};

fn main() -> ExitCode {
    let matches = arguments::command().get_matches();
    if let Some(matches) = matches.subcommand_matches("validate") {
        return validate::run(matches).unwrap_or_else(Failure::report);
    }
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    run(arguments).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn run(mut arguments: Arguments) -> Result<(), Failure> {
    arguments.expand_wildcards()?;
    match arguments.command {
        None => generate::run(&arguments.generate),
        Some(Command::Check(inputs)) => print(&schema::summary(&inputs.check()?)),
        Some(Command::Convert(arguments)) => convert::run(&arguments),
        Some(Command::Diff(arguments)) => diff::run(&arguments),
        Some(Command::Graph(arguments)) => graph::run(&arguments),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut arguments::command(), "express-gen", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}
