//! Joins parsed blocks into a document, and repairs the wrong guesses about where records start.

use std::mem::take;

use super::document::DataSection;
use super::format::UNKNOWN_FORMAT;
use super::parser::{Note, Parsed, Refusal, Section, Subject};
use super::position::Position;
use super::tally::Tally;
use super::{Area, Cause, Document, Limit, MAX_RECORD_BYTES, Problem, ReadError, header};
use crate::report::REPEATS;

pub(super) struct Assembler {
    document: Document,
    /// The section and the position at which the assembled text ends.
    section: Section,
    position: Position,
    /// The text after `position`. It starts with a statement that did not end within its block.
    pending: Vec<u8>,
    /// `pending` is parsed again once it is this long. Doubling keeps the total work linear.
    retry_at: usize,
    tally: Tally,
}

impl Assembler {
    pub fn new() -> Self {
        Self {
            document: Document::blank(),
            section: Section::Start,
            position: Position::default(),
            pending: Vec::new(),
            retry_at: 0,
            tally: Tally::default(),
        }
    }

    /// The section in which the assembled text ends.
    pub fn section(&self) -> Section {
        self.section
    }

    /// Takes the next block, which was parsed on the guess that it starts between statements.
    pub fn add(&mut self, bytes: &[u8], is_last: bool, parsed: &mut Parsed) -> Result<(), ReadError> {
        if self.pending.is_empty() && parsed.first_section == self.section {
            self.accept(parsed)?;
            self.pending.extend_from_slice(&bytes[parsed.consumed..]);
        } else {
            self.pending.extend_from_slice(bytes);
            if !is_last && self.pending.len() < self.retry_at {
                return Ok(());
            }
            parsed.parse(&self.pending, self.section, is_last);
            self.accept(parsed)?;
            self.pending = self.pending.split_off(parsed.consumed);
        }
        if self.pending.len() >= MAX_RECORD_BYTES {
            return Err(self.passed(Limit::RecordSize, 0));
        }
        self.retry_at = (2 * self.pending.len()).min(MAX_RECORD_BYTES);
        Ok(())
    }

    fn passed(&self, limit: Limit, lines_on: u32) -> ReadError {
        ReadError::Limit { limit, line: Some(self.position.line().saturating_add(lines_on)) }
    }

    fn accept(&mut self, parsed: &mut Parsed) -> Result<(), ReadError> {
        match parsed.refusal {
            Some(Refusal::NotPart21) => {
                return Err(ReadError::NotPart21 { found: UNKNOWN_FORMAT });
            }
            Some(Refusal::Nesting { line }) => return Err(self.passed(Limit::Nesting, line)),
            None => {}
        }
        let document = &mut self.document;
        let (first, line) = (document.store.len(), self.position.line());
        let appended = document.header.append(&parsed.header, line);
        let Ok(duplicates) = appended.and_then(|_| document.store.append(&parsed.data, line)) else {
            return Err(self.passed(Limit::ModelSize, 0));
        };
        document.store.reserve_id(parsed.highest_mentioned_id);
        document.verbatim.append(&mut parsed.verbatim);
        let sections = parsed.sections.drain(..);
        document.sections.extend(sections.map(|it| DataSection {
            first: first + it.first,
            line: line.saturating_add(it.line),
            ..it
        }));
        document.external_ids.append(&mut parsed.external_ids);
        document.has_signature |= parsed.has_signature;
        document.guessed.extend(parsed.guessed.iter().map(|index| first + index));

        let mut duplicates = duplicates.into_iter().peekable();
        for note in parsed.notes.drain(..) {
            let is_within = matches!(note.subject, Subject::Instance { .. });
            let begun = first + note.records_before + u32::from(is_within);
            while let Some(duplicate) = duplicates.next_if(|&(index, _)| index < begun) {
                self.report_duplicate(duplicate);
            }
            self.report_note(note, first);
        }
        duplicates.for_each(|duplicate| self.report_duplicate(duplicate));
        parsed.tally.unlisted().for_each(|((cause, is_error), count)| _ = self.tally.add(cause, is_error, count));

        self.section = parsed.last_section;
        self.position = self.position.then(parsed.extent);
        Ok(())
    }

    fn report_note(&mut self, note: Note, first: u32) {
        let position = self.position.then(note.position);
        let (area, instance, parameter) = match note.subject {
            Subject::File => (Area::Syntax, None, None),
            Subject::Header => (Area::Header, None, None),
            Subject::Instance { parameter } => (Area::Syntax, Some(first + note.records_before), parameter),
        };
        self.report(Problem {
            is_error: note.is_error,
            area,
            cause: note.cause,
            instance,
            parameter,
            line: position.line(),
            column: Some(position.column()),
            message: match note.count {
                1 => note.message,
                count => format!("{}{}{count}{}", note.message, REPEATS[0], REPEATS[1]),
            },
            is_summary: false,
        });
    }

    fn report_duplicate(&mut self, (index, owner): (u32, u32)) {
        // There can be millions of duplicates, so the message is made only for those that are listed.
        if self.tally.add(Cause::DUPLICATE, true, 1) {
            let store = &self.document.store;
            let line = |index| store.line(index).unwrap_or(1);
            let message = format!("#{} is already defined on line {}", store.id(index), line(owner));
            let problem = Problem { instance: Some(index), ..Problem::error(Area::Reference, line(index), message) };
            self.document.problems_mut().push(problem);
        }
    }

    fn report(&mut self, problem: Problem) {
        if self.tally.add(problem.cause, problem.is_error, 1) {
            self.document.problems_mut().push(problem);
        }
    }

    pub fn finish(mut self, threads: usize) -> Document {
        let (records, sections) = (take(&mut self.document.header), take(&mut self.document.sections));
        header::check(&records, |problem| self.report(problem));
        header::conventions::check(&records, &sections, |problem| self.report(problem));
        let mut document = Document { header: records, sections, ..self.document };
        document.problems_mut().sort_by_key(|problem| (problem.line, problem.area != Area::Header));
        document.problems_mut().extend(self.tally.summaries(self.position.line()));
        allow_edition_3(&mut document);
        document.external_ids.sort_unstable();
        document.store.resolve_references(threads);
        document
    }
}

/// Settles the problems about features of edition 3 of Part 21, according to the header. The parser of a block
/// does not know the header, so it reports each such feature as an error.
fn allow_edition_3(document: &mut Document) {
    let is_level_4 = document.header().is_level_4();
    let has_references = document.verbatim.iter().any(|section| section[0].eq_ignore_ascii_case(&b'R'));
    document.problems_mut().retain(|problem| !is_level_4 || problem.cause != Cause::NoData);
    for problem in document.problems_mut() {
        let (is_error, verdict) = match problem.cause {
            Cause::ExternalValue if !has_references => (true, "but the file has no REFERENCE section"),
            Cause::ExternalValue | Cause::Constant if !is_level_4 => (true, "which needs the implementation level 4"),
            Cause::ExternalValue | Cause::Constant => (false, "which is read as `?` and was not checked"),
            _ => continue,
        };
        (problem.is_error, problem.message) = (is_error, format!("{}, {verdict}", problem.message));
    }
}
