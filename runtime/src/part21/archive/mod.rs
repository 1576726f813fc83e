//! Takes the model out of a zip or gzip archive, and puts it into one.

mod choice;
mod write;

use std::io::{self, Read};
use std::sync::Arc;

use flate2::bufread::{DeflateDecoder, GzDecoder};
use rawzip::{CompressionMethod, ZipArchive};
pub(super) use write::{gzip, zip};

use super::format::GZIP_MAGIC;
use super::input::{self, ReadXml};
use super::{Area, Document, Limit, MAX_UNZIPPED_BYTES, MAX_ZIP_RATIO, Problem, ReadError, Reading};

/// A model up to this size is read whatever its compression ratio is.
const ALWAYS_UNZIPPED_BYTES: u64 = 64 << 20;
const TOO_LARGE: ReadError = ReadError::Limit { limit: Limit::UnzippedSize, line: None };

/// A zip archive that holds more than its model. It is kept so that saving does not lose the rest.
#[derive(Debug)]
pub struct Contents {
    bytes: Vec<u8>,
    /// The names of all members, in their order.
    names: Vec<String>,
    /// The position of the model in `names`.
    model: usize,
    /// The names of the other files that are not empty.
    pub attachments: Vec<String>,
}

/// Reads the model in the archive. The archive is held in memory, and the model is streamed.
pub(super) fn read(
    reader: &mut (dyn Read + Send),
    reading: Reading,
    xml: Option<ReadXml<'_>>,
) -> Result<Document, ReadError> {
    let mut bytes = Vec::new();
    Bounded { reader, left: MAX_UNZIPPED_BYTES }.read_to_end(&mut bytes)?;
    let limit = (bytes.len() as u64 * MAX_ZIP_RATIO).clamp(ALWAYS_UNZIPPED_BYTES, MAX_UNZIPPED_BYTES);
    // The archive is in memory, so an I/O error can only mean that it is corrupt.
    let corrupt = |error| if let ReadError::Io(error) = error { unreadable(error) } else { error };
    let read = |reader: &mut (dyn Read + Send)| {
        input::read_text(&mut Bounded { reader, left: limit }, reading, xml).map_err(corrupt)
    };
    if bytes.starts_with(GZIP_MAGIC) {
        return read(&mut Gunzip(GzDecoder::new(&bytes)));
    }
    let archive = ZipArchive::from_slice(&bytes).map_err(unreadable)?;
    let headers = archive.entries().collect::<Result<Vec<_>, _>>().map_err(unreadable)?;
    let names: Vec<_> =
        headers.iter().map(|it| String::from_utf8_lossy(it.file_path().as_bytes()).into_owned()).collect();
    let choice::Choice { model, rival } = choice::choose(&names).map_err(unreadable)?;
    let header = &headers[model];
    if header.uncompressed_size_hint() > limit {
        return Err(TOO_LARGE);
    }
    let entry = archive.get_entry(header.wayfinder()).map_err(unreadable)?;
    let mut document = match header.compression_method() {
        _ if header.flags().is_encrypted() => Err(unreadable("the model in it is encrypted")),
        CompressionMethod::STORE => read(&mut entry.verifying_reader(entry.data())),
        CompressionMethod::DEFLATE => read(&mut entry.verifying_reader(DeflateDecoder::new(entry.data()))),
        _ => Err(unreadable("the model in it is compressed by another method than Deflate")),
    }?;
    if let Some(rival) = rival {
        let message =
            format!("the archive's model is {:?}, and {:?} beside it was not read", names[model], names[rival]);
        document.problems_mut().insert(0, Problem::warning(Area::Syntax, 1, message));
    }
    if names.len() > 1 {
        let has_content =
            |&at: &usize| at != model && choice::is_file(&names[at]) && headers[at].uncompressed_size_hint() > 0;
        let attachments = (0..names.len()).filter(has_content).map(|at| names[at].clone()).collect();
        document.archive = Some(Arc::new(Contents { bytes, names, model, attachments }));
    }
    Ok(document)
}

fn unreadable(error: impl ToString) -> ReadError {
    ReadError::Archive { reason: error.to_string() }
}

/// Reads the members of a gzip file one after another. Zeros can follow the last, as tapes and `tar` pad a file.
struct Gunzip<'a>(GzDecoder<&'a [u8]>);

impl Read for Gunzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (count, rest) = (self.0.read(buffer)?, *self.0.get_ref());
            if count > 0 || buffer.is_empty() || rest.iter().all(|&byte| byte == 0) {
                return Ok(count);
            }
            self.0 = GzDecoder::new(rest);
        }
    }
}

/// A reader that fails once it has given more than `left` bytes, since an archive can lie about sizes.
pub(super) struct Bounded<R> {
    pub reader: R,
    pub left: u64,
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| io::Error::other(TOO_LARGE))?;
        Ok(count)
    }
}
