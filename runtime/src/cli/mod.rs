//! The `validate` command, as both `express-gen validate` and a generated crate's binary run it.

mod choice;
mod json;
mod progress;
mod sarif;
mod text;

use std::cell::Cell;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{panic, thread};

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use crate::model::{AnyModel, ReadOptions};
use crate::part21::{self, Document, Header, ReadError, Reading};
use crate::report::{Finding, FindingKind, Report};
use crate::schema::Schema;
use crate::validate::Options;
pub use choice::{Candidate, Choice, FindSchema, NoSchema};
use progress::Progress;

/// The arguments of the command.
pub fn command() -> Command {
    let option = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value).help(help)
    };
    let models = Arg::new("models").value_name("MODEL").help("Part 21 files, plain or compressed; - is standard input");
    Command::new("validate").about("Check models against all that their schema says").args([
        models.required(true).num_args(1..).value_parser(value_parser!(PathBuf)),
        option("format", "FORMAT", "The form of the report")
            .value_parser(["text", "json", "sarif"])
            .default_value("text"),
        Arg::new("all")
            .long("all")
            .action(ArgAction::SetTrue)
            .help("List every finding in text, not a few of each rule"),
        Arg::new("strict").long("strict").action(ArgAction::SetTrue).help("Count a warning about a model as an error"),
        option("encoding", "LABEL", "The encoding of models that are not in UTF-8, such as gbk or windows-1251")
            .value_parser(|label: &str| ReadOptions::new().encoding(label)),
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
    let matches = command().about(about).version(env!("CARGO_PKG_VERSION")).get_matches();
    run(&matches, &mut |_| Ok(Choice { candidates: vec![Candidate { schema, file: None }], is_open: false }))
}

/// What became of one file.
struct Checked {
    path: String,
    schema: Option<&'static str>,
    /// `None` for a schema that is compiled in.
    schema_file: Option<String>,
    /// Whether the schema could have come from another file.
    had_choice: bool,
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
    let options = options.strict(arguments.get_flag("strict"));
    let reading =
        arguments.get_one::<ReadOptions>("encoding").cloned().unwrap_or_default().reading(Some(options.thread_count()));
    let paths: Vec<_> = arguments.get_many::<PathBuf>("models").into_iter().flatten().collect();
    let status = Cell::new(0);
    let checked = paths.iter().map(|path| check(path, reading, &options, find_schema));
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

/// Compiling a schema takes one thread about as long as reading a large model, so both go on at once.
fn read_while_finding(path: &Path, reading: Reading, find_schema: FindSchema<'_>) -> Result<Document, ReadError> {
    const LARGE: u64 = 4 << 20;
    let read = || part21::read_file(path, reading);
    // A pipe cannot be read twice.
    if reading.threads < 2 || !path.metadata().is_ok_and(|it| it.is_file() && it.len() >= LARGE) {
        return read();
    }
    thread::scope(|scope| {
        let Ok(reader) = thread::Builder::new().spawn_scoped(scope, read) else { return read() };
        if let Ok(header) = Header::open(path) {
            // The finder keeps what it has found.
            _ = find_schema(&header.schemas);
        }
        reader.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
    })
}

/// Reads a model with its schema, as `validate` would. The error is for a person.
pub fn open(path: &Path, options: &ReadOptions, find_schema: FindSchema<'_>) -> Result<AnyModel, String> {
    let reading = options.reading(None);
    let document = read(path, reading, find_schema).map_err(|error| error.to_string())?;
    let bound = find_schema(&document.header().schemas).and_then(|choice| choice.bind(document, reading.threads));
    bound.map(|(model, _)| model).map_err(|refusal| refusal.message)
}

fn read(path: &Path, reading: Reading, find_schema: FindSchema<'_>) -> Result<Document, ReadError> {
    if path.as_os_str() == "-" {
        part21::read(io::stdin(), reading)
    } else {
        read_while_finding(path, reading, find_schema)
    }
}

fn check(path: &Path, reading: Reading, options: &Options, find_schema: FindSchema<'_>) -> Checked {
    let name = path.to_string_lossy().into_owned();
    let progress = Progress::start(&name);
    let refuse = |status, kind, line, message| {
        let findings = vec![Finding { line, ..Finding::error(kind, message) }];
        Checked {
            path: name.clone(),
            schema: None,
            schema_file: None,
            had_choice: false,
            report: Report { findings, ..Report::default() },
            status,
        }
    };
    let document = match read(path, reading, find_schema) {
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
    let line = document.schema_line();
    let chosen = find_schema(&document.header().schemas)
        .and_then(|choice| Ok((choice.is_open, choice.bind(document, reading.threads)?)));
    let (had_choice, (model, schema_file)) = match chosen {
        Ok(chosen) => chosen,
        Err(NoSchema { status, message }) => return refuse(status, FindingKind::Header, line, message),
    };
    match model.validate_showing(options, &|done, all| progress.show(done, all)) {
        Ok(report) => {
            let (schema, status) = (Some(model.schema().name()), u8::from(!report.is_valid()));
            Checked { path: name.clone(), schema, schema_file, had_choice, status, report }
        }
        Err(error) => refuse(2, FindingKind::Evaluation, None, error.to_string()),
    }
}
