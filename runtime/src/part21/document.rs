//! The contents of a Part 21 file in memory.

use std::ops::Range;
use std::sync::Arc;

use super::header::{self, Header};
use super::{Area, Cause, Problem, XmlPlaces};
use crate::scan::number;
use crate::store::Store;
use crate::text::Quoted;

/// Everything that a Part 21 file says, and what is wrong with the way it says it.
#[derive(Clone, Debug)]
pub struct Document {
    pub store: Store,
    /// The problems that the reader found, in file order. They are shared with the [`Margins`] of transactions.
    pub problems: Arc<Vec<Problem>>,
    /// The places and ids of the instances in the XML, if the document was read from XML.
    pub xml: Option<Arc<XmlPlaces>>,
    /// The zip archive that the model was read from, if it has other members.
    #[cfg(feature = "zip")]
    pub archive: Option<Arc<super::archive::Contents>>,
    /// Whether the file is signed. The signature is not kept, since it fits no other text.
    pub has_signature: bool,
    /// The header's records, as they were read.
    pub(super) header: Store,
    /// The ANCHOR and REFERENCE sections, verbatim, each without its `ENDSEC;`.
    pub(super) verbatim: Vec<Box<[u8]>>,
    pub(super) sections: Vec<DataSection>,
    /// The ids that a REFERENCE section defines, sorted.
    pub(super) external_ids: Vec<u64>,
    /// The instances with a string whose encoding was guessed, sorted.
    pub(super) guessed: Vec<u32>,
}

/// What edits can change in a document besides its instances.
#[derive(Clone)]
pub struct Margins {
    header: Store,
    problems: Arc<Vec<Problem>>,
}

/// A DATA section, which runs up to the next one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct DataSection {
    /// The index of its first instance.
    pub first: u32,
    pub parameters: Option<Box<SectionParameters>>,
    /// The line of `DATA`. It is 0 for a section that was added for new instances, which is not written while empty.
    pub line: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct SectionParameters {
    /// What stands between `DATA` and `;`, verbatim.
    pub text: Box<[u8]>,
    pub name: Option<Box<str>>,
    pub schema: Option<Box<str>>,
}

impl DataSection {
    pub fn name(&self) -> Option<&str> {
        self.parameters.as_ref()?.name.as_deref()
    }

    pub fn schema(&self) -> Option<&str> {
        self.parameters.as_ref()?.schema.as_deref()
    }
}

impl Document {
    /// A document with no instances and a valid header.
    pub fn new(schema_name: &str) -> Self {
        Self::with_header(Header {
            time_stamp: super::time::now(),
            preprocessor_version: concat!("express-gen ", env!("CARGO_PKG_VERSION")).to_owned(),
            schemas: vec![schema_name.to_owned()],
            ..Header::default()
        })
    }

    pub fn with_header(header: Header) -> Self {
        let mut document = Self::blank();
        document.set_header(header);
        document
    }

    pub(super) fn blank() -> Self {
        Self {
            store: Store::default(),
            problems: Arc::default(),
            xml: None,
            #[cfg(feature = "zip")]
            archive: None,
            has_signature: false,
            header: Store::default(),
            verbatim: Vec::new(),
            sections: Vec::new(),
            external_ids: Vec::new(),
            guessed: Vec::new(),
        }
    }

    /// A copy of the document without its problems, and with only the [outline](Store::outline) of its instances.
    #[cfg(feature = "convert")]
    pub fn outline(&self, keeps_sections: bool) -> Self {
        Self {
            store: self.store.outline(),
            #[cfg(feature = "zip")]
            archive: self.archive.clone(),
            header: self.header.clone(),
            verbatim: self.verbatim.clone(),
            sections: if keeps_sections { self.sections.clone() } else { Vec::new() },
            external_ids: self.external_ids.clone(),
            ..Self::blank()
        }
    }

    /// The three mandatory header records. A value that is missing or ill-typed in the file is empty in the result.
    pub fn header(&self) -> Header {
        Header::from_records(&self.header)
    }

    /// Replaces the three mandatory header records, and drops the header's problems. Other header records are kept.
    pub fn set_header(&mut self, header: Header) {
        self.header = header.into_records(&self.header);
        self.problems_mut().retain(|problem| problem.area != Area::Header);
    }

    pub fn problems_mut(&mut self) -> &mut Vec<Problem> {
        Arc::make_mut(&mut self.problems)
    }

    pub fn margins(&self) -> Margins {
        Margins { header: self.header.clone(), problems: self.problems.clone() }
    }

    pub fn set_margins(&mut self, margins: Margins) {
        (self.header, self.problems) = (margins.header, margins.problems);
    }

    /// Drops the problems that the reader found in those parameters of a record which an edit has replaced.
    pub fn resolve_problems(&mut self, index: u32, positions: Range<usize>) {
        let is_replaced = |problem: &Problem| problem.parameter.is_some_and(|at| positions.contains(&(at as usize)));
        self.problems_mut().retain(|it| it.instance != Some(index) || it.cause == Cause::LostEnd || !is_replaced(it));
    }

    /// Whether the header's records hold text that [`Self::header`] lacks, and that setting it would lose.
    #[cfg(feature = "convert")]
    pub fn has_stray_header_text(&self) -> bool {
        header::has_stray_text(&self.header)
    }

    /// The names of the files, other than the model, in the archive that the model was read from.
    pub fn attachments(&self) -> &[String] {
        #[cfg(feature = "zip")]
        if let Some(contents) = &self.archive {
            return &contents.attachments;
        }
        &[]
    }

    pub fn has_broken_header(&self) -> bool {
        (0..self.header.len()).any(|index| self.header.broken_text(index).is_some())
    }

    /// Whether a REFERENCE section says that the instance with this id is in another file.
    pub fn is_external(&self, id: u64) -> bool {
        self.external_ids.binary_search(&id).is_ok()
    }

    /// The ids that the ANCHOR section offers to other files.
    pub fn anchored_ids(&self) -> Vec<u64> {
        let mut ids = Vec::new();
        for section in self.verbatim.iter().filter(|section| section[0].eq_ignore_ascii_case(&b'A')) {
            let mut at = 0;
            while at < section.len() {
                // A `#` in a name, an address, a string or a comment starts no id.
                let closing: &[u8] = match section[at..] {
                    [b'<', ..] => b">",
                    [b'\'', ..] => b"'",
                    [b'/', b'*', ..] => b"*/",
                    _ => b"",
                };
                ids.extend(number::unsigned(section, at + 1).filter(|_| section[at] == b'#').map(|(id, _)| id));
                let length = memchr::memmem::find(&section[at + 1..], closing);
                at = length.map_or(section.len(), |length| at + 1 + length + closing.len());
            }
        }
        ids
    }

    /// Whether the encoding of one of an instance's strings was guessed.
    pub fn has_guessed_text(&self, index: u32) -> bool {
        self.guessed.binary_search(&index).is_ok()
    }

    /// The schema name, the line and the instances of each DATA section that names one of the schemas in FILE_SCHEMA.
    pub fn governed_sections(&self) -> Vec<(&str, u32, Range<u32>)> {
        let (header, ends) =
            (self.header(), self.sections.iter().skip(1).map(|next| next.first).chain([self.store.len()]));
        let governed =
            self.sections.iter().zip(ends).filter_map(|(it, end)| Some((it.schema()?, it.line, it.first..end)));
        governed.filter(|(schema, ..)| header.names_schema(schema)).collect()
    }

    /// Adds a DATA section of `schema` for new instances to go into, unless the last section is of that schema.
    pub fn end_with_section_of(&mut self, schema: &str) {
        if self.sections.last().is_none_or(|last| last.schema() != Some(schema)) {
            let text = format!("('added {}',('{schema}'))", self.sections.len()).into_bytes().into();
            let parameters = Some(Box::new(SectionParameters { text, name: None, schema: Some(schema.into()) }));
            self.sections.push(DataSection { first: self.store.len(), parameters, line: 0 });
        }
    }

    /// The id that an instance had in XML.
    pub fn xml_id(&self, number: u64) -> Option<String> {
        self.xml.as_ref()?.id(number)
    }

    /// The name of a missing instance for a message: its quoted XML id, or else `#number`.
    pub fn missing(&self, number: u64) -> String {
        self.xml_id(number).map_or_else(|| format!("#{number}"), |id| Quoted(&id).to_string())
    }

    /// The line of FILE_SCHEMA.
    pub fn schema_line(&self) -> Option<u32> {
        self.header.line(header::find(&self.header, header::FILE_SCHEMA)?)
    }
}
