//! Finds out what the input is, and turns it into a stream of Part 21 bytes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::parser::CONFLICT_MARKER;
use super::transcode::Transcoder;
use super::{Area, Document, Problem, ReadError, pipeline};

/// How much of the input is looked at to tell what it is.
const SAMPLE_BYTES: usize = 1024;
/// Small enough that a block and its batch stay in a core's cache.
const BLOCK_BYTES: usize = 256 << 10;

pub(super) const MAGIC: &[u8] = b"ISO-10303-21";
pub(super) const UNKNOWN_FORMAT: &str = "a file that does not start with ISO-10303-21;";
const EMPTY: &str = "an empty file";
pub(super) const GZIP_MAGIC: &[u8] = &[0x1F, 0x8B];

/// How to read a file. A number of threads converts into this.
#[derive(Clone, Copy)]
pub struct Reading {
    pub threads: usize,
    /// That of a file which does not show its own. Without it, each string is UTF-8 or else Windows-1252.
    pub encoding: Option<&'static Encoding>,
    pub(super) block_bytes: usize,
    /// Whether to stop once the header has ended.
    pub(super) is_header_only: bool,
}

impl Reading {
    pub fn header() -> Self {
        Self { threads: 1, encoding: None, block_bytes: 4 << 10, is_header_only: true }
    }
}

impl From<usize> for Reading {
    fn from(threads: usize) -> Self {
        Self { threads, encoding: None, block_bytes: BLOCK_BYTES, is_header_only: false }
    }
}

/// Reads a Part 21 file, plain or compressed.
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
    if !is_archive(&sample) {
        return read_text(&mut whole, reading);
    }
    #[cfg(feature = "zip")]
    return super::archive::read(&mut whole, reading);
    #[cfg(not(feature = "zip"))]
    Err(ReadError::Archive { reason: "unpack it, or enable the `zip` feature of express-runtime".to_owned() })
}

pub(super) fn read_text(reader: &mut (dyn Read + Send), reading: Reading) -> Result<Document, ReadError> {
    let sample = sample(reader)?;
    let mark = Encoding::for_bom(&sample);
    let evident = match sample[..] {
        [1..0x80, 0, 1..0x80, 0, ..] => Some(UTF_16LE),
        [0, 1..0x80, 0, 1..0x80, ..] => Some(UTF_16BE),
        _ => mark.map(|(encoding, _)| encoding),
    };
    let mut whole = sample[mark.map_or(0, |(_, length)| length)..].chain(reader);
    let (mut document, loss) = match evident.map_or(reading.encoding, |it| Some(it).filter(|&it| it != UTF_8)) {
        None => (read_bytes(&mut whole, reading)?, None),
        Some(encoding) => {
            let mut transcoder = Transcoder::new(whole, encoding);
            let document = read_bytes(&mut transcoder, reading)?;
            let message = format!("bytes that are no character in {} are read as U+FFFD, first here", encoding.name());
            (document, transcoder.first_loss.map(|line| Problem::error(Area::Syntax, line, message)))
        }
    };
    let warning = evident.map(|encoding| match encoding == UTF_8 {
        true => "the file starts with a byte-order mark, which Part 21 does not allow: save it without",
        false => "the file is in UTF-16, which Part 21 does not allow: save it as UTF-8, without a byte-order mark",
    });
    let warning = warning.map(|message| Problem::warning(Area::Syntax, 1, message.to_owned()));
    document.problems.splice(0..0, warning.into_iter().chain(loss));
    Ok(document)
}

fn read_bytes(reader: &mut (dyn Read + Send), reading: Reading) -> Result<Document, ReadError> {
    let sample = sample(reader)?;
    match foreign_format(sample.trim_ascii_start(), sample.len() < SAMPLE_BYTES) {
        Some(found) => Err(ReadError::NotPart21 { found }),
        None => pipeline::run(&mut sample.chain(reader), reading),
    }
}

fn sample(reader: &mut (dyn Read + Send)) -> Result<Vec<u8>, ReadError> {
    let mut sample = Vec::with_capacity(SAMPLE_BYTES);
    reader.take(SAMPLE_BYTES as u64).read_to_end(&mut sample)?;
    Ok(sample)
}

fn is_archive(start: &[u8]) -> bool {
    start.starts_with(GZIP_MAGIC) || matches!(start, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
}

/// What a file that starts so is, unless it may be Part 21.
fn foreign_format(start: &[u8], is_whole_file: bool) -> Option<&'static str> {
    let mut lower = start.to_ascii_lowercase();
    lower.retain(|byte| !matches!(byte, b'\r' | b'\n'));
    let starts = |prefix: &[u8]| lower.starts_with(prefix);
    let holds = |part: &[u8]| memchr::memmem::find(&lower, part).is_some();
    let magic = MAGIC.to_ascii_lowercase();
    if starts(&magic)
        || [b"/*", &br"\n\"[..], br"\f\"].into_iter().any(starts)
        || !is_whole_file && magic.starts_with(&lower)
    {
        return None;
    }
    Some(match start {
        [] => EMPTY,
        _ if starts(CONFLICT_MARKER) => "a file with an unresolved git merge conflict",
        [b'<', ..] if holds(b"<html") || holds(b"<!doctype html") => "an HTML page",
        [b'<', ..] if holds(b"ifcxml") || holds(b"iso_10303_28") => "ifcXML (ISO 10303-28)",
        [b'<', ..] => "an XML document",
        [b'{' | b'[', ..] => "a JSON document",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an OLE compound file, such as a Revit project",
        _ if is_archive(start) => "an archive inside another",
        _ if start.get(257..262) == Some(b"ustar") => "a tar archive",
        _ if starts(b"%pdf") => "a PDF document",
        _ if starts(b"version https://git-lfs") => "a Git LFS pointer",
        _ if starts(b"schema") || starts(b"(*") => "an EXPRESS schema",
        _ => UNKNOWN_FORMAT,
    })
}
