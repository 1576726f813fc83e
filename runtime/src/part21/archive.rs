//! Takes the model out of a zip or gzip archive.

use std::io::{self, Read};

use flate2::bufread::{DeflateDecoder, MultiGzDecoder};
use rawzip::{CompressionMethod, ZipArchive};

use super::format::GZIP_MAGIC;
use super::input::{self, ReadXml};
use super::{Document, Limit, MAX_UNZIPPED_BYTES, MAX_ZIP_RATIO, ReadError, Reading};

/// The size up to which a model is read however well it was compressed.
const ALWAYS_UNZIPPED_BYTES: u64 = 64 << 20;
const MODEL_EXTENSIONS: [&str; 4] = [".ifc", ".stp", ".step", ".p21"];
/// These count where there is none of those.
const XML_EXTENSIONS: [&str; 4] = [".ifcxml", ".stpx", ".p28", ".xml"];
const TOO_LARGE: ReadError = ReadError::Limit { limit: Limit::UnzippedSize, line: None };

/// Reads the only model in the archive. The archive is held in memory, the model is streamed.
pub(super) fn read(
    reader: &mut (dyn Read + Send),
    reading: Reading,
    xml: Option<ReadXml<'_>>,
) -> Result<Document, ReadError> {
    let mut bytes = Vec::new();
    Bounded { reader, left: MAX_UNZIPPED_BYTES }.read_to_end(&mut bytes)?;
    let limit = (bytes.len() as u64 * MAX_ZIP_RATIO).clamp(ALWAYS_UNZIPPED_BYTES, MAX_UNZIPPED_BYTES);
    // Nothing but the archive can fail in memory.
    let corrupt = |error| if let ReadError::Io(error) = error { unreadable(error) } else { error };
    let read = |reader: &mut (dyn Read + Send)| {
        input::read_text(&mut Bounded { reader, left: limit }, reading, xml).map_err(corrupt)
    };
    if bytes.starts_with(GZIP_MAGIC) {
        return read(&mut MultiGzDecoder::new(&bytes[..]));
    }
    let archive = ZipArchive::from_slice(&bytes).map_err(unreadable)?;
    let headers = archive.entries().collect::<Result<Vec<_>, _>>().map_err(unreadable)?;
    let names: Vec<_> =
        headers.iter().map(|it| String::from_utf8_lossy(it.file_path().as_bytes()).into_owned()).collect();
    let header = &headers[model_index(&names)?];
    if header.uncompressed_size_hint() > limit {
        return Err(TOO_LARGE);
    }
    let entry = archive.get_entry(header.wayfinder()).map_err(unreadable)?;
    match header.compression_method() {
        _ if header.flags().is_encrypted() => Err(unreadable("the model in it is encrypted")),
        CompressionMethod::STORE => read(&mut entry.verifying_reader(entry.data())),
        CompressionMethod::DEFLATE => read(&mut entry.verifying_reader(DeflateDecoder::new(entry.data()))),
        _ => Err(unreadable("the model in it is compressed by another method than Deflate")),
    }
}

fn unreadable(error: impl ToString) -> ReadError {
    ReadError::Archive { reason: error.to_string() }
}

/// The root that Part 21 names, or else the one file that is named like a model, or else the one file.
fn model_index(names: &[String]) -> Result<usize, ReadError> {
    if let Some(root) = names.iter().position(|name| name.eq_ignore_ascii_case("ISO-10303.p21")) {
        return Ok(root);
    }
    let files = || names.iter().enumerate().filter(|(_, name)| !name.ends_with('/') && !name.starts_with("__MACOSX/"));
    let ending = |extensions: &[&str]| -> Vec<_> {
        files().filter(|(_, name)| extensions.iter().any(|it| name.to_ascii_lowercase().ends_with(it))).collect()
    };
    let groups = [&MODEL_EXTENSIONS[..]].into_iter().chain(XML_EXTENSIONS.chunks(1));
    let (models, others) =
        (groups.map(ending).find(|models| !models.is_empty()).unwrap_or_default(), Vec::from_iter(files()));
    let reason = match (&models[..], &others[..]) {
        ([(index, _)], _) | ([], [(index, _)]) => return Ok(*index),
        ([], _) => format!("it holds no model ({})", MODEL_EXTENSIONS.join(", ")),
        ([(_, first), (_, second), ..], _) => {
            format!("it holds several models, such as {first:?} and {second:?}; unzip it first")
        }
    };
    Err(ReadError::Archive { reason })
}

/// Fails once more than `left` bytes have come, since an archive can lie about sizes.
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
