//! Unpacks and transcodes the input, and hands it to the reader of its format.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::format::{PART_28, XML_DOCUMENT, declared_encoding, foreign_format, is_archive};
use super::transcode::Transcoder;
use super::{Area, Cause, Document, Problem, ReadError, pipeline};

/// How many bytes at the start of the input are examined to tell its format.
const SAMPLE_BYTES: usize = 1024;
/// The size of a block. It is small enough that a block and its batch stay in a core's cache.
const BLOCK_BYTES: usize = 128 << 10;

const UNDECODED: Cause = Cause::Guess("bytes that are no character");

/// A function that reads an XML document from UTF-8 input.
pub type ReadXml<'a> = &'a mut dyn FnMut(&mut (dyn Read + Send)) -> Result<Document, ReadError>;

/// The settings for reading a file. A number of threads converts into the default settings.
#[derive(Clone, Copy)]
pub struct Reading {
    pub threads: usize,
    /// The encoding of a file that does not show its own. With `None`, each string is read as UTF-8, or as
    /// Windows-1252 if it is not valid UTF-8.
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
#[cfg(any(test, feature = "cli", not(feature = "xml")))]
pub fn read(mut reader: impl Read + Send, reading: impl Into<Reading>) -> Result<Document, ReadError> {
    read_any(&mut reader, reading.into(), None)
}

/// Reads a file, plain or compressed. An XML document is handed to `xml` if that is given, and is refused otherwise.
pub fn read_any(
    reader: &mut (dyn Read + Send),
    reading: Reading,
    xml: Option<ReadXml<'_>>,
) -> Result<Document, ReadError> {
    let sample = sample(reader)?;
    let mut whole = sample.chain(reader);
    if !is_archive(&sample) {
        return read_text(&mut whole, reading, xml);
    }
    #[cfg(feature = "zip")]
    return super::archive::read(&mut whole, reading, xml);
    #[cfg(not(feature = "zip"))]
    Err(ReadError::Archive { reason: "unpack it, or enable the `zip` feature of express-runtime".to_owned() })
}

pub(super) fn read_text(
    reader: &mut (dyn Read + Send),
    reading: Reading,
    xml: Option<ReadXml<'_>>,
) -> Result<Document, ReadError> {
    let sample = sample(reader)?;
    let mark = Encoding::for_bom(&sample);
    let evident = match sample[..] {
        [1..0x80, 0, 1..0x80, 0, ..] => Some(UTF_16LE),
        [0, 1..0x80, 0, 1..0x80, ..] => Some(UTF_16BE),
        _ => mark.map(|(encoding, _)| encoding),
    };
    let (start, ..) = evident.unwrap_or(UTF_8).decode(&sample);
    let start = start.trim_ascii_start().as_bytes();
    let mut xml = xml.filter(|_| matches!(foreign_format(start, false), Some(PART_28 | XML_DOCUMENT)));
    let is_xml = xml.is_some();
    let mut read = |reader: &mut (dyn Read + Send)| match &mut xml {
        Some(xml) => xml(reader),
        None => read_bytes(reader, reading),
    };
    let mut whole = sample[mark.map_or(0, |(_, length)| length)..].chain(reader);
    let declared = || declared_encoding(start).filter(|&it| it != UTF_8);
    let (mut document, loss) = match evident
        .map_or(reading.encoding.or_else(declared), |it| Some(it).filter(|&it| it != UTF_8))
    {
        None => (read(&mut whole)?, None),
        Some(encoding) => {
            let mut transcoder = Transcoder::new(whole, encoding);
            let document = read(&mut transcoder)?;
            let message = format!("bytes that are no character in {} are read as U+FFFD, first here", encoding.name());
            (
                document,
                transcoder
                    .first_loss
                    .map(|line| Problem { cause: UNDECODED, ..Problem::error(Area::Syntax, line, message) }),
            )
        }
    };
    let warning = evident.filter(|_| !is_xml).map(|encoding| match encoding == UTF_8 {
        true => "the file starts with a byte-order mark, which Part 21 does not allow: save it without",
        false => "the file is in UTF-16, which Part 21 does not allow: save it as UTF-8, without a byte-order mark",
    });
    let warning = warning.map(|message| Problem::warning(Area::Syntax, 1, message.to_owned()));
    document.problems_mut().splice(0..0, warning.into_iter().chain(loss));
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
