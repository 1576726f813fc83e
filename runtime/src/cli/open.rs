//! Reads a model, and joins it to the schema that it names.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::{panic, thread};

use super::FindSchema;
use crate::model::{AnyModel, ReadOptions, read_document};
use crate::part21::{self, Document, Header, ReadError, Reading};
use crate::schema::Schema;

const STDIN: &str = "-";

/// Reads a model as `validate` would, and joins it to `schema` or else to its own. The error is for a person.
pub fn open(
    path: &Path,
    options: &ReadOptions,
    schema: Option<&'static Schema>,
    find_schema: FindSchema<'_>,
) -> Result<AnyModel, String> {
    let reading = options.reading(None);
    if let Some(schema) = schema {
        // Only XML asks for its own schema then.
        let mut refusal = None;
        let mut find = |names: &[String]| find_schema(names).inspect_err(|it| refusal = Some(it.message.clone()));
        let document = read_in_turn(path, reading, &mut find).map_err(|error| error.to_string())?;
        return refusal.map_or_else(|| Ok(AnyModel::from_document(schema, document)), Err);
    }
    let document = read(path, reading, find_schema).map_err(|error| error.to_string())?;
    let bound = find_schema(&document.header().schemas).and_then(|choice| choice.bind(document, reading.threads));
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
    read_document(&mut reader, reading, &mut |names| find_schema(names).ok()?.into_latest())
}

/// Compiling a schema takes one thread about as long as reading a large Part 21 file, so both go on at once.
fn read_while_finding(
    path: &Path,
    reading: Reading,
    find_schema: FindSchema<'_>,
) -> Option<Result<Document, ReadError>> {
    const LARGE: u64 = 4 << 20;
    // A pipe cannot be read twice.
    if reading.threads < 2
        || path.as_os_str() == STDIN
        || !path.metadata().is_ok_and(|it| it.is_file() && it.len() >= LARGE)
    {
        return None;
    }
    thread::scope(|scope| {
        let reader = thread::Builder::new().spawn_scoped(scope, || part21::read(File::open(path)?, reading)).ok()?;
        if let Ok(header) = Header::open(path) {
            // The finder keeps what it has found.
            _ = find_schema(&header.schemas);
        }
        Some(reader.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}
