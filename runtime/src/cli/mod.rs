//! The `validate` command, as both `express-gen validate` and a generated crate's binary run it.

mod allowed;
mod arguments;
mod coverage;
mod groups;
mod html;
mod json;
mod open;
mod progress;
mod sarif;
mod text;
mod wildcards;

use std::cell::{Cell, RefCell};
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::ArgMatches;
use foldhash::HashMap;

use crate::part21::ReadError;
use crate::report::{Finding, FindingKind, Report};
use crate::schema::Schema;
pub use crate::text::decode;
use crate::validate::Options;
pub use crate::validate::{Candidate, Choice};
use arguments::Settings;
pub use arguments::command;
pub use open::open;
pub use open::{FindSchema, NoSchema};
use progress::Progress;
pub use wildcards::{BadPattern, expand_wildcards};

/// Runs the `validate` command against `schema`. It is the whole `main` function of a generated crate's binary.
pub fn main(schema: &'static Schema) -> ExitCode {
    let about = format!("Check models against {}", schema.name());
    let matches = command().about(about).version(env!("CARGO_PKG_VERSION")).get_matches();
    run(&matches, &mut |_| Ok(Choice { first: Candidate { schema, file: None }, others: Vec::new(), is_open: false }))
}

/// The result of checking one file.
struct Checked {
    path: String,
    schema: Option<&'static Schema>,
    /// The file that the schema was read from, or `None` if it is compiled in.
    schema_file: Option<String>,
    /// Whether the schema could have come from another file.
    had_choice: bool,
    report: Report,
    /// For the HTML report, the start of each record that a finding is about.
    records: HashMap<u64, String>,
    status: u8,
}

/// Runs the `validate` command with parsed arguments. The exit status is 0 if all models are valid, 1 if one has
/// errors, and 2 if one could not be checked.
pub fn run(arguments: &ArgMatches, find_schema: FindSchema<'_>) -> ExitCode {
    run_with(arguments, find_schema, Options::new())
}

/// Runs the command as [`run`] does, with the [checks](Options::check) of `options` beside those of the schema.
pub fn run_with(arguments: &ArgMatches, find_schema: FindSchema<'_>, options: Options) -> ExitCode {
    let paths = expand_wildcards(arguments.get_many::<PathBuf>("models").into_iter().flatten());
    let settings = Settings::of(arguments, options, paths.iter().flatten());
    let (status, schemas) = (Cell::new(0), RefCell::new(Vec::<&Schema>::new()));
    let checked = paths.iter().map(|path| check(path, &settings, find_schema));
    let mut files = checked.inspect(|file| {
        status.set(status.get().max(file.status));
        let mut schemas = schemas.borrow_mut();
        let new = file.schema.filter(|&own| !schemas.iter().any(|&known| std::ptr::eq(known, own)));
        schemas.extend(new);
    });
    let written = match settings.format {
        "html" => buffered(|out| html::write(out, &mut files)),
        "json" => buffered(|out| json::write(out, &mut files)),
        "sarif" => buffered(|out| sarif::write(out, &mut files)),
        _ => text::write(&mut files, arguments.get_flag("all")),
    };
    for warning in allowed::warnings(settings.allowed_rules(), &schemas.borrow(), settings.options.added_rules()) {
        let _ = writeln!(io::stderr(), "warning: {warning}");
    }
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let _ = writeln!(io::stderr(), "error: cannot write the report: {error}");
            ExitCode::from(2)
        }
        _ => {
            // The reader of the output may have closed the pipe early, but 0 must still mean that every model is valid.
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

fn check(given: &Result<PathBuf, BadPattern>, settings: &Settings<'_>, find_schema: FindSchema<'_>) -> Checked {
    let (Ok(path) | Err(BadPattern { pattern: path, .. })) = given;
    let reading = settings.reading;
    let name = path.to_string_lossy().into_owned();
    let progress = Progress::start(&name);
    let refuse = |status, kind, (line, column), message| {
        let findings = vec![Finding { line, column, ..Finding::error(kind, message) }];
        Checked {
            path: name.clone(),
            schema: None,
            schema_file: None,
            had_choice: false,
            report: Report { findings, ..Report::default() },
            records: HashMap::default(),
            status,
        }
    };
    if let Err(bad) = given {
        return refuse(2, FindingKind::Syntax, (None, None), bad.reason.clone());
    }
    let waivers = match settings.waivers(&name) {
        Ok(waivers) => waivers,
        Err(error) => return refuse(2, FindingKind::Evaluation, (None, None), error.to_string()),
    };
    let document = match open::read(path, reading, find_schema) {
        Ok(document) => document,
        Err(error) => {
            let (status, place) = match error {
                ReadError::Io(_) => (2, (None, None)),
                ReadError::Xml { line, column, .. } => (1, (Some(line), Some(column))),
                _ => (1, (None, None)),
            };
            return refuse(status, FindingKind::Syntax, place, error.to_string());
        }
    };
    let line = document.schema_line();
    let chosen =
        find_schema(&document.header().schemas).map(|choice| (choice.is_open, choice.bind(document, reading.threads)));
    let (had_choice, (model, schema_file)) = match chosen {
        Ok(chosen) => chosen,
        Err(NoSchema { status, message }) => return refuse(status, FindingKind::Header, (line, None), message),
    };
    match model.validate_showing(&settings.options, &|done, all| progress.show(done, all)) {
        Ok(mut report) => {
            report.waive(&waivers);
            let records = if settings.format == "html" { html::records(&model, &report) } else { HashMap::default() };
            let (schema, status) = (Some(model.schema()), u8::from(!report.is_valid()));
            Checked { path: name.clone(), schema, schema_file, had_choice, status, report, records }
        }
        Err(error) => refuse(2, FindingKind::Evaluation, (None, None), error.to_string()),
    }
}
