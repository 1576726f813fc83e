//! Helpers for the tests of reading and writing.

mod containers;
mod forms;
mod header;
mod limits;
mod properties;
mod recovery;
mod saving;
mod shared;

use super::{Document, Limit, Problem, ReadError, Reading, pipeline, read, write};
use crate::store::{Raw, Store};

/// The start of a file. It has six lines, so the data starts on line 7.
const HEAD: &str = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
    FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('S'));ENDSEC;\nDATA;\n";
const TAIL: &str = "\nENDSEC;\nEND-ISO-10303-21;\n";

fn file(data: impl AsRef<[u8]>) -> Vec<u8> {
    [HEAD.as_bytes(), data.as_ref(), TAIL.as_bytes()].concat()
}

/// Reads a file, and checks that the result does not depend on the size of blocks, and survives being written.
fn load_file(bytes: impl AsRef<[u8]>) -> Document {
    let document = read(bytes.as_ref(), 1).unwrap();
    for block_bytes in [1, 50] {
        assert_same(&document, &read_in_blocks(bytes.as_ref(), 2, block_bytes).unwrap());
    }
    assert_round_trip(&document);
    document
}

fn load(data: impl AsRef<[u8]>) -> Document {
    load_file(file(data))
}

fn read_in_blocks(mut bytes: &[u8], threads: usize, block_bytes: usize) -> Result<Document, ReadError> {
    run(&mut bytes, threads, block_bytes)
}

fn run(reader: &mut (dyn std::io::Read + Send), threads: usize, block_bytes: usize) -> Result<Document, ReadError> {
    pipeline::run(reader, Reading { block_bytes, ..threads.into() })
}

fn passed_limit(outcome: Result<Document, ReadError>) -> Limit {
    match outcome.unwrap_err() {
        ReadError::Limit { limit, .. } => limit,
        other => panic!("{other}"),
    }
}

fn written(document: &Document) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(document, &mut bytes).unwrap();
    bytes
}

/// The lines that are written for the data.
fn data(document: &Document) -> String {
    let text = String::from_utf8_lossy(&written(document)).into_owned();
    text.split_once("\nDATA;\n").unwrap().1.strip_suffix(TAIL).unwrap().to_owned()
}

fn first_value(document: &Document) -> Raw<'_> {
    document.store.decode(document.store.cells(0)[0])
}

/// The document's only problem. Panics unless there is exactly one.
fn problem(document: &Document) -> &Problem {
    let [problem] = &document.problems[..] else { panic!("{:#?}", document.problems) };
    problem
}

/// A value in a form that does not depend on the writer, or on how the store numbers things.
fn describe(store: &Store, value: Raw<'_>) -> String {
    let inner = |&cell| describe(store, store.decode(cell));
    match value {
        Raw::List(members) => format!("({})", members.iter().map(inner).collect::<Vec<_>>().join(",")),
        Raw::Typed(name, cell) => format!("{}({})", store.symbol(name), inner(&cell)),
        Raw::Item(name) => format!(".{}.", store.symbol(name)),
        other => format!("{other:?}"),
    }
}

fn values(store: &Store) -> Vec<(u64, String)> {
    let record = |index| (store.id(index), describe(store, Raw::List(store.cells(index))));
    (0..store.len()).map(record).collect()
}

fn assert_same(left: &Document, right: &Document) {
    assert_eq!(left.problems, right.problems);
    assert_eq!(written(left), written(right));
    let (left, right) = (&left.store, &right.store);
    assert_eq!(values(left), values(right));
    assert_eq!((left.symbols(), left.kinds()), (right.symbols(), right.kinds()));
    for index in 0..left.len() {
        assert_eq!((left.line(index), left.kind(index)), (right.line(index), right.kind(index)));
    }
}

/// Checks that the document's only problem is a warning that contains `message`, and removes it.
fn after_warning(mut document: Document, message: &str) -> Document {
    let warning = problem(&document);
    assert!(!warning.is_error && warning.message.contains(message), "{warning:?}");
    document.problems_mut().clear();
    document
}

fn assert_round_trip(document: &Document) {
    let first = written(document);
    let again = read(&first[..], 1).unwrap();
    assert_eq!(written(&again).escape_ascii().to_string(), first.escape_ascii().to_string());
    assert_eq!(values(&again.store), values(&document.store));
    assert_eq!(values(&again.header), values(&document.header));
}

fn read_file(path: impl AsRef<std::path::Path>, reading: impl Into<Reading>) -> Result<Document, ReadError> {
    read(std::fs::File::open(path)?, reading)
}
