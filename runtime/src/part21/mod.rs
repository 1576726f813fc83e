//! Reads ISO 10303-21 (Part 21) files leniently and writes them strictly, with no knowledge of any schema.
//!
//! Reading runs one way: `input` unpacks and transcodes, `blocks` cuts the stream where a record
//! seems to end, `parser` turns blocks into batches on the threads of `pipeline`, and `assemble`
//! verifies each cut and joins the batches in file order.

#[cfg(feature = "zip")]
mod archive;
mod assemble;
mod blocks;
mod container;
mod document;
mod error;
mod format;
mod header;
mod input;
mod parser;
mod pipeline;
mod places;
mod position;
mod problem;
mod save;
mod tally;
#[cfg(test)]
mod tests;
mod time;
mod transcode;
mod write;

#[cfg(feature = "convert")]
pub use container::left_behind;
pub use document::{Document, Margins};
pub use error::{Limit, ReadError};
pub use header::{Fit, Header, maturity, version};
pub use input::Reading;
#[cfg(any(test, feature = "cli", not(feature = "xml")))]
pub use input::read;
pub use parser::is_run_of_values;
pub use places::XmlPlaces;
pub use problem::{Area, Cause, Problem};
pub use save::save;
#[cfg(feature = "cli")]
pub use write::record_text;
pub use write::write;
#[cfg(feature = "xml")]
pub use {format::XML_DOCUMENT, input::read_any, position::Position, tally::Tally};

/// The longest record, comment or other statement that is read, in bytes.
// The limit is lower in unit tests, so that reaching it is cheap.
pub const MAX_RECORD_BYTES: usize = if cfg!(test) { 1 << 22 } else { 1 << 30 };

/// The largest model that is read from an archive, in bytes.
pub const MAX_UNZIPPED_BYTES: u64 = 4 << 30;

/// How many times larger than its archive a model of more than 64 MiB may be.
pub const MAX_ZIP_RATIO: u64 = 200;

/// The most findings with one cause that are listed. One further finding then says how many were left out.
/// Findings that come from a rule have no such limit.
pub const MAX_PROBLEMS: usize = 10_000;
