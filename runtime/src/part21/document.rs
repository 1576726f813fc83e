//! A file in memory.

use super::header::{self, Header};
use crate::store::Store;

/// Everything that a Part 21 file says, and what is wrong with the way it says it.
#[derive(Clone, Debug)]
pub struct Document {
    pub store: Store,
    /// In file order.
    pub problems: Vec<Problem>,
    /// The header's records, as they were read.
    pub(super) header: Store,
    /// The ANCHOR and REFERENCE sections, verbatim, each without its `ENDSEC;`.
    pub(super) verbatim: Vec<Box<[u8]>>,
    pub(super) sections: Vec<DataSection>,
}

/// A DATA section, which runs up to the next one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct DataSection {
    /// The index of its first instance.
    pub first: u32,
    /// What stands between `DATA` and `;`, verbatim.
    pub parameters: Box<[u8]>,
}

/// Something in a file that breaks Part 21.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Otherwise it is a warning.
    pub is_error: bool,
    pub area: Area,
    /// The index of the instance concerned.
    pub instance: Option<u32>,
    /// The position, among the cells of that instance, of the parameter concerned.
    pub parameter: Option<u32>,
    pub line: u32,
    /// In characters, from 1.
    pub column: Option<u32>,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    Syntax,
    /// Anything within a header record, and the lack of one.
    Header,
    /// A duplicate id.
    Reference,
}

impl Problem {
    /// An error that concerns a whole line and no instance.
    pub(super) fn error(area: Area, line: u32, message: String) -> Self {
        Self { is_error: true, area, instance: None, parameter: None, line, column: None, message }
    }
}

impl Document {
    /// A document with no instances and a valid header.
    pub fn new(schema_name: &str) -> Self {
        let mut document = Self::blank();
        document.set_header(Header {
            time_stamp: super::time::now(),
            preprocessor_version: concat!("express-gen ", env!("CARGO_PKG_VERSION")).to_owned(),
            schemas: vec![schema_name.to_owned()],
            ..Header::default()
        });
        document
    }

    pub(super) fn blank() -> Self {
        Self {
            store: Store::default(),
            problems: Vec::new(),
            header: Store::default(),
            verbatim: Vec::new(),
            sections: Vec::new(),
        }
    }

    /// The three mandatory header records. What is missing or ill-typed there is empty here.
    pub fn header(&self) -> Header {
        Header::from_records(&self.header)
    }

    /// Replaces the three mandatory header records, and so ends their problems. Other header
    /// records are kept.
    pub fn set_header(&mut self, header: Header) {
        self.header = header.into_records(&self.header);
        self.problems.retain(|problem| problem.area != Area::Header);
    }

    /// The line of FILE_SCHEMA.
    pub fn schema_line(&self) -> Option<u32> {
        self.header.line(header::find(&self.header, header::FILE_SCHEMA)?)
    }
}
