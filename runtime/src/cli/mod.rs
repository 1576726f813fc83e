//! The `validate` command, as both `express-gen validate` and a generated crate's binary run it.

mod json;
mod progress;
mod sarif;
mod text;

use std::cell::Cell;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use crate::model::AnyModel;
use crate::part21::{self, ReadError};
use crate::schema::Schema;
use crate::validate::{Finding, FindingKind, Options, Report};
use progress::Progress;

/// The arguments of the command.
pub fn command() -> Command {
    let option = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value).help(help)
    };
    let models = Arg::new("models").value_name("MODEL").help("Part 21 files, plain or zipped; - is standard input");
    Command::new("validate").about("Check models against all that their schema says").args([
        models.required(true).num_args(1..).value_parser(value_parser!(PathBuf)),
        option("format", "FORMAT", "The form of the report")
            .value_parser(["text", "json", "sarif"])
            .default_value("text"),
        Arg::new("all")
            .long("all")
            .action(ArgAction::SetTrue)
            .help("List every finding in text, not a few of each rule"),
        option("threads", "N", "Use at most this many threads [default: one for each core]")
            .value_parser(value_parser!(u16).range(1..)),
        option("instance", "ID", "Check only this instance, such as 12 or #12")
            .value_parser(|id: &str| id.strip_prefix('#').unwrap_or(id).parse::<u64>()),
        option("rule", "NAME", "Check only this rule, such as Entity.Label, or all of one declaration"),
    ])
}

/// The whole of a generated crate's `validate` binary.
pub fn main(schema: &'static Schema) -> ExitCode {
    let about = format!("Check models against {}", schema.name());
    run(&command().about(about).version(env!("CARGO_PKG_VERSION")).get_matches(), &mut |_| Ok(schema))
}

/// Gives the schema for the names in a FILE_SCHEMA, or says why there is none.
pub type FindSchema<'a> = &'a mut dyn FnMut(&[String]) -> Result<&'static Schema, String>;

/// What became of one file.
struct Checked {
    path: String,
    schema: Option<&'static str>,
    report: Report,
    status: u8,
}

/// Runs the command. The exit status is 0 for valid models, 1 for errors in one, and 2 if one could
/// not be checked.
pub fn run(arguments: &ArgMatches, find_schema: FindSchema<'_>) -> ExitCode {
    let mut options = Options::new().threads(arguments.get_one::<u16>("threads").map_or(0, |&threads| threads.into()));
    if let Some(&number) = arguments.get_one::<u64>("instance") {
        options = options.instance(number);
    }
    if let Some(rule) = arguments.get_one::<String>("rule") {
        options = options.rule(rule);
    }
    let paths: Vec<_> = arguments.get_many::<PathBuf>("models").into_iter().flatten().collect();
    let status = Cell::new(0);
    let checked = paths.iter().map(|path| check(path, &options, find_schema));
    let mut files = checked.inspect(|file| status.set(status.get().max(file.status)));
    let written = match arguments.get_one::<String>("format").map(String::as_str) {
        Some("json") => buffered(|out| json::write(out, &mut files)),
        Some("sarif") => buffered(|out| sarif::write(out, &mut files)),
        _ => text::write(&mut files, arguments.get_flag("all")),
    };
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let _ = writeln!(io::stderr(), "error: cannot write the report: {error}");
            ExitCode::from(2)
        }
        _ => {
            // The reader may have left early, but 0 must still mean that every model is valid.
            while status.get() == 0 && files.next().is_some() {}
            ExitCode::from(status.get())
        }
    }
}

fn buffered(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    write(&mut out)?;
    out.flush()
}

fn check(path: &Path, options: &Options, find_schema: FindSchema<'_>) -> Checked {
    let name = path.to_string_lossy().into_owned();
    let progress = Progress::start(&name);
    let refuse = |status, kind, line, message| {
        let findings = vec![Finding { line, ..Finding::error(kind, message) }];
        Checked { path: name.clone(), schema: None, report: Report { findings, ..Report::default() }, status }
    };
    let document = match name.as_str() {
        "-" => part21::read(io::stdin(), options.thread_count()),
        _ => part21::read_file(path, options.thread_count()),
    };
    let document = match document {
        Ok(document) => document,
        Err(error) => {
            return refuse(
                if matches!(error, ReadError::Io(_)) { 2 } else { 1 },
                FindingKind::Syntax,
                None,
                error.to_string(),
            );
        }
    };
    let schema = match find_schema(&document.header().schemas) {
        Ok(schema) => schema,
        Err(message) => return refuse(2, FindingKind::Header, document.schema_line(), message),
    };
    match AnyModel::from_document(schema, document).validate_showing(options, &|done, all| progress.show(done, all)) {
        Ok(report) => {
            Checked { path: name.clone(), schema: Some(schema.name()), status: u8::from(!report.is_valid()), report }
        }
        Err(error) => refuse(2, FindingKind::Evaluation, None, error.to_string()),
    }
}
