//! Parses one block of a file into batches of records.
//!
//! What a statement parses to depends only on the section that it is in and on the text from its
//! start on. A statement that runs into the end of the block is left for the next attempt. So the
//! result does not depend on where the blocks were cut.

mod lexical;
mod notes;
mod number;
mod record;
mod recovery;
mod sections;
mod string;
mod value;
mod words;

pub(super) use notes::{Note, Subject};

use std::ops::Range;

use super::document::DataSection;
use super::position::Position;
use crate::store::{Batch, Cell, Symbol};
use notes::Unlisted;

/// Where in a file a statement stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd)]
pub(super) enum Section {
    #[default]
    Start,
    BeforeHeader,
    Header,
    BeforeData,
    Data,
    AfterData,
    End,
}

/// Why reading cannot go on.
#[derive(Clone, Copy, Debug)]
pub(super) enum Refusal {
    NotPart21,
    Nesting { line: u32 },
}

/// What a block holds. Lines, positions and indices count from its start.
#[derive(Default)]
pub(super) struct Parsed {
    pub first_section: Section,
    pub last_section: Section,
    /// The length of the whole statements, in bytes and as a position.
    pub consumed: usize,
    pub extent: Position,
    pub header: Batch,
    pub data: Batch,
    pub sections: Vec<DataSection>,
    pub verbatim: Vec<Box<[u8]>>,
    /// The highest id in text that is kept without being parsed.
    pub highest_mentioned_id: u64,
    pub notes: Vec<Note>,
    pub unlisted: Unlisted,
    pub refusal: Option<Refusal>,
}

impl Parsed {
    /// Replaces the contents by those of `bytes`, which start between statements of `section`.
    pub fn parse(&mut self, bytes: &[u8], section: Section, is_last: bool) {
        let mut batch = std::mem::take(&mut self.data);
        batch.clear();
        let mut parser = Parser {
            bytes,
            is_last,
            at: 0,
            line: 0,
            token: 0,
            comment: None,
            section,
            batch,
            stack: Vec::new(),
            text: Vec::new(),
            recent_names: [None; RECENT_NAMES],
            subject: Subject::File,
            out: Self { first_section: section, ..Self::default() },
        };
        parser.statements();
        *self = parser.finish();
    }
}

const RECENT_NAMES: usize = 512;

struct Parser<'b> {
    bytes: &'b [u8],
    is_last: bool,
    at: usize,
    /// The line ends before `at`.
    line: u32,
    /// Where the latest token starts: after a syntax error, nothing from there on is trusted.
    token: usize,
    /// The latest comment within the statement.
    comment: Option<Range<usize>>,
    section: Section,
    /// The data records, or the header records while one of those is being parsed.
    batch: Batch,
    /// The members of the lists that are open.
    stack: Vec<Cell>,
    /// Room to decode a string in.
    text: Vec<u8>,
    /// A cache in front of the batch's symbols, whose hash is slower but safe from flooding.
    recent_names: [Option<Symbol>; RECENT_NAMES],
    /// What a note would be about.
    subject: Subject,
    out: Parsed,
}

/// Why a statement was not parsed.
#[derive(Clone, Copy)]
enum Stop {
    /// The text at the parser's position is not what this describes.
    Expected(&'static str),
    /// It goes on in the next block.
    Incomplete,
    Refused(Refusal),
}

type Parse<T> = Result<T, Stop>;

impl Parser<'_> {
    fn statements(&mut self) {
        while self.section != Section::End {
            let (at, line, section) = (self.at, self.line, self.section);
            let (notes, sections) = (self.note_mark(), self.out.sections.len());
            match self.statement() {
                Ok(()) => continue,
                Err(Stop::Refused(refusal)) => self.out.refusal = Some(refusal),
                Err(_) => {}
            }
            (self.at, self.line, self.section) = (at, line, section);
            self.rewind_notes(notes);
            self.out.sections.truncate(sections);
            return;
        }
    }

    fn finish(mut self) -> Parsed {
        self.locate_notes();
        Parsed {
            last_section: self.section,
            consumed: self.at,
            extent: Position::with_lines(&self.bytes[..self.at], self.line),
            data: self.batch,
            ..self.out
        }
    }

    /// Fails if the parser has run into the end of a block that is not the last.
    fn check_complete(&self) -> Parse<()> {
        if self.at >= self.bytes.len() && !self.is_last { Err(Stop::Incomplete) } else { Ok(()) }
    }
}
