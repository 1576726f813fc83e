//! ISO 10303-21 files, read leniently and written strictly, with no knowledge of any schema.
//!
//! Reading runs one way: `input` unpacks and transcodes, `blocks` cuts the stream where a record
//! seems to end, `parser` turns blocks into batches on the threads of `pipeline`, and `assemble`
//! verifies each cut and joins the batches in file order.

#[cfg(feature = "zip")]
mod archive;
mod assemble;
mod blocks;
mod document;
mod error;
mod header;
mod input;
mod parser;
mod pipeline;
mod position;
mod save;
#[cfg(test)]
mod tests;
mod time;
mod utf16;
mod write;

pub use document::{Area, Document, Problem};
pub use error::{Limit, ReadError};
pub use header::Header;
pub use input::{Reading, read, read_file};
pub use save::save;
pub use write::write;

/// The longest record, comment or other statement that is read, in bytes.
// Lower in unit tests, so that reaching it is cheap.
pub const MAX_RECORD_BYTES: usize = if cfg!(test) { 1 << 22 } else { 1 << 30 };

/// The largest model that is read from a zip archive, in bytes.
pub const MAX_UNZIPPED_BYTES: u64 = 4 << 30;

/// How many times larger than its archive a model of more than 64 MiB may be.
pub const MAX_ZIP_RATIO: u64 = 200;

/// The most problems that are listed for a file. One more then says how many were left out.
pub const MAX_PROBLEMS: usize = 1_000_000;
