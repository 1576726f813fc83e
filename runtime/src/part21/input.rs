//! Finds out what the input is, and turns it into a stream of Part 21 bytes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE};

use super::utf16::Utf16Reader;
use super::{Document, ReadError, pipeline};

/// How much of the input is looked at to tell what it is.
const SAMPLE_BYTES: usize = 1024;
/// Small enough that a block and its batch stay in a core's cache.
const BLOCK_BYTES: usize = 256 << 10;

pub(super) const MAGIC: &[u8] = b"ISO-10303-21";
pub(super) const UNKNOWN_FORMAT: &str = "a file that does not start with ISO-10303-21;";
const EMPTY: &str = "an empty file";
const UTF8_BOM: &[u8] = b"\xEF\xBB\xBF";

/// How to read a file. A number of threads converts into this.
#[derive(Clone, Copy)]
pub struct Reading {
    pub threads: usize,
    pub(super) block_bytes: usize,
    /// Whether to stop once the header has ended.
    pub(super) is_header_only: bool,
}

impl Reading {
    pub fn header() -> Self {
        Self { threads: 1, block_bytes: 4 << 10, is_header_only: true }
    }
}

impl From<usize> for Reading {
    fn from(threads: usize) -> Self {
        Self { threads, block_bytes: BLOCK_BYTES, is_header_only: false }
    }
}

/// Reads a Part 21 file, plain or zipped.
pub fn read(mut reader: impl Read + Send, reading: impl Into<Reading>) -> Result<Document, ReadError> {
    read_any(&mut reader, reading.into())
}

/// Reads the file at `path` as [`read`] does.
pub fn read_file(path: impl AsRef<Path>, reading: impl Into<Reading>) -> Result<Document, ReadError> {
    read(File::open(path)?, reading)
}

fn read_any(reader: &mut (dyn Read + Send), reading: Reading) -> Result<Document, ReadError> {
    let sample = sample(reader)?;
    let mut whole = sample.chain(reader);
    if !is_zip(&sample) {
        return read_text(&mut whole, reading);
    }
    #[cfg(feature = "zip")]
    return super::archive::read(&mut whole, reading);
    #[cfg(not(feature = "zip"))]
    Err(ReadError::Archive { reason: "unzip it, or enable the `zip` feature of express-runtime".to_owned() })
}

pub(super) fn read_text(reader: &mut (dyn Read + Send), reading: Reading) -> Result<Document, ReadError> {
    let sample = sample(reader)?;
    let encoding = match sample[..] {
        [0xFF, 0xFE, ..] | [1..0x80, 0, 1..0x80, 0, ..] => UTF_16LE,
        [0xFE, 0xFF, ..] | [0, 1..0x80, 0, 1..0x80, ..] => UTF_16BE,
        _ => return read_bytes(&mut sample.chain(reader), reading),
    };
    read_bytes(&mut Utf16Reader::new(sample.chain(reader), encoding), reading)
}

fn read_bytes(reader: &mut (dyn Read + Send), reading: Reading) -> Result<Document, ReadError> {
    let sample = sample(reader)?;
    let start = sample.strip_prefix(UTF8_BOM).unwrap_or(&sample);
    match foreign_format(start.trim_ascii_start(), sample.len() < SAMPLE_BYTES) {
        Some(found) => Err(ReadError::NotPart21 { found }),
        None => pipeline::run(&mut start.chain(reader), reading),
    }
}

fn sample(reader: &mut (dyn Read + Send)) -> Result<Vec<u8>, ReadError> {
    let mut sample = Vec::with_capacity(SAMPLE_BYTES);
    reader.take(SAMPLE_BYTES as u64).read_to_end(&mut sample)?;
    Ok(sample)
}

fn is_zip(start: &[u8]) -> bool {
    matches!(start, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
}

/// What a file that starts so is, unless it may be Part 21.
fn foreign_format(start: &[u8], is_whole_file: bool) -> Option<&'static str> {
    let lower = start.to_ascii_lowercase();
    let starts = |prefix: &[u8]| lower.starts_with(prefix);
    let holds = |part: &[u8]| memchr::memmem::find(&lower, part).is_some();
    let magic = MAGIC.to_ascii_lowercase();
    if starts(&magic) || starts(b"/*") || !is_whole_file && magic.starts_with(&lower) {
        return None;
    }
    Some(match start {
        [] => EMPTY,
        [b'<', ..] if holds(b"<html") || holds(b"<!doctype html") => "an HTML page",
        [b'<', ..] if holds(b"ifcxml") || holds(b"iso_10303_28") => "ifcXML (ISO 10303-28)",
        [b'<', ..] => "an XML document",
        [b'{' | b'[', ..] => "a JSON document",
        [0x1F, 0x8B, ..] => "a gzip archive",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an OLE compound file, such as a Revit project",
        _ if is_zip(start) => "a zip archive inside another",
        _ if starts(b"%pdf") => "a PDF document",
        _ if starts(b"version https://git-lfs") => "a Git LFS pointer",
        _ if starts(b"schema") || starts(b"(*") => "an EXPRESS schema",
        _ => UNKNOWN_FORMAT,
    })
}
