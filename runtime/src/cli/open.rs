//! Reads a model, and joins it to the schema that it names.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::{panic, thread};

use crate::model::{AnyModel, ReadOptions, read_document};
use crate::part21::{self, Document, Header, ReadError, Reading};
use crate::schema::Schema;
use crate::validate::Choice;

const STDIN: &str = "-";

/// A callback that returns the candidate schemas for the names in a model's FILE_SCHEMA.
pub type FindSchema<'a> = &'a mut dyn FnMut(&[String]) -> Result<Choice, NoSchema>;

/// The reason why no schema was found for a model.
#[derive(Clone)]
pub struct NoSchema {
    /// The exit status that the command is to end with.
    pub status: u8,
    /// What to tell the user.
    pub message: String,
}

/// Reads a model as `validate` would, and joins it to `schema` or else to the schema that the model names. The error is
/// a message for a person to read.
pub fn open(
    path: &Path,
    options: &ReadOptions,
    schema: Option<&'static Schema>,
    find_schema: FindSchema<'_>,
) -> Result<AnyModel, String> {
    let reading = options.reading(None);
    if let Some(schema) = schema {
        // With `schema` given, only an XML file still looks up its own schema, which it needs in order to be read.
        let mut refusal = None;
        let mut find = |names: &[String]| find_schema(names).inspect_err(|it| refusal = Some(it.message.clone()));
        let document = read_in_turn(path, reading, &mut find).map_err(|error| error.to_string())?;
        return refusal.map_or_else(|| Ok(AnyModel::from_document(schema, document)), Err);
    }
    let document = read(path, reading, find_schema).map_err(|error| error.to_string())?;
    let bound = find_schema(&document.header().schemas).map(|choice| choice.bind(document, reading.threads));
    bound.map(|(model, _)| model).map_err(|refusal| refusal.message)
}

pub(super) fn read(path: &Path, reading: Reading, find_schema: FindSchema<'_>) -> Result<Document, ReadError> {
    match read_while_finding(path, reading, find_schema) {
        None | Some(Err(ReadError::NotPart21 { .. })) => read_in_turn(path, reading, find_schema),
        Some(result) => result,
    }
}

fn read_in_turn(path: &Path, reading: Reading, find_schema: FindSchema<'_>) -> Result<Document, ReadError> {
    let mut reader: Box<dyn Read + Send> =
        if path.as_os_str() == STDIN { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    read_document(&mut reader, reading, &mut |names| Some(find_schema(names).ok()?.latest().schema))
}

/// Reads a large Part 21 file while its schema is being compiled, since compiling on one thread takes about as long as
/// reading. Returns `None` if the file is to be read the ordinary way.
fn read_while_finding(
    path: &Path,
    reading: Reading,
    find_schema: FindSchema<'_>,
) -> Option<Result<Document, ReadError>> {
    const LARGE: u64 = 4 << 20;
    // The header is read separately, and a pipe cannot be read twice.
    if reading.threads < 2
        || path.as_os_str() == STDIN
        || !path.metadata().is_ok_and(|it| it.is_file() && it.len() >= LARGE)
    {
        return None;
    }
    thread::scope(|scope| {
        let reader = thread::Builder::new().spawn_scoped(scope, || part21::read(File::open(path)?, reading)).ok()?;
        if let Ok(header) = Header::open(path) {
            // `find_schema` caches its result, so the later call need not compile again.
            _ = find_schema(&header.schemas);
        }
        Some(reader.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}
