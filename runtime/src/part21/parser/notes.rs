//! Problems as a block sees them, before it is known where in the file the block stands.

use super::Parser;
use crate::part21::MAX_PROBLEMS;
use crate::part21::position::Position;

/// How much of a token a message quotes.
const QUOTED_BYTES: usize = 40;

pub struct Note {
    pub is_error: bool,
    pub subject: Subject,
    /// The number of instances that end before it.
    pub records_before: u32,
    pub(super) offset: usize,
    pub(in crate::part21) position: Position,
    pub message: String,
}

#[derive(Clone, Copy)]
pub enum Subject {
    File,
    Header,
    Instance { parameter: Option<u32> },
}

/// The notes beyond [`MAX_PROBLEMS`].
#[derive(Clone, Copy, Default)]
pub struct Unlisted {
    pub count: u64,
    pub has_error: bool,
}

pub(super) type NoteMark = (usize, Unlisted);

/// The start of `token`, fit for a terminal.
pub(super) fn quoted(token: &[u8]) -> String {
    let shown = token.iter().take(QUOTED_BYTES).map(|&byte| match byte {
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\x{byte:02X}"),
    });
    let more = if token.len() > QUOTED_BYTES { "..." } else { "" };
    format!("`{}{more}`", shown.collect::<String>())
}

impl Parser<'_> {
    pub(super) fn error(&mut self, offset: usize, message: impl Into<String>) {
        self.note(true, offset, message.into());
    }

    pub(super) fn warning(&mut self, offset: usize, message: &str) {
        self.note(false, offset, message.into());
    }

    #[cold]
    fn note(&mut self, is_error: bool, offset: usize, message: String) {
        let out = &mut self.out;
        if out.notes.len() == MAX_PROBLEMS {
            out.unlisted.count += 1;
            out.unlisted.has_error |= is_error;
            return;
        }
        // While a header record is parsed, the two batches have changed places.
        let data = if matches!(self.subject, Subject::Header) { &out.header } else { &self.batch };
        out.notes.push(Note {
            is_error,
            subject: self.subject,
            records_before: data.len(),
            offset,
            position: Position::default(),
            message,
        });
    }

    #[inline]
    pub(super) fn note_mark(&self) -> NoteMark {
        (self.out.notes.len(), self.out.unlisted)
    }

    pub(super) fn rewind_notes(&mut self, (listed, unlisted): NoteMark) {
        self.out.notes.truncate(listed);
        self.out.unlisted = unlisted;
    }

    /// Finds the line and column of every note in one pass, which relies on their being in order.
    pub(super) fn locate_notes(&mut self) {
        let (mut offset, mut position) = (0, Position::default());
        for note in &mut self.out.notes {
            position = position.then(Position::of(&self.bytes[offset..note.offset]));
            offset = note.offset;
            note.position = position;
        }
    }
}
