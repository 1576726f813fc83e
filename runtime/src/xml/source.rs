//! The input, as quick-xml is given it: without the long values that are lifted out of start tags.

use std::io::{self, BufRead, Read};

use super::counter::Counter;
use super::lifted::{Lifted, runs};
use crate::part21::{Limit, MAX_RECORD_BYTES, Position, ReadError};

pub(super) const BUFFER_BYTES: usize = 64 << 10;

pub(super) struct Source<'r> {
    reader: &'r mut dyn Read,
    buffer: Box<[u8]>,
    filled: usize,
    consumed: usize,
    /// Where the next run starts that could be lifted, or else `filled`. quick-xml sees no further.
    pause: usize,
    counter: Counter,
    /// What has been read since the position was last asked for, which is all of one tag or text.
    unbroken_bytes: usize,
    /// How much of that has been consumed.
    given_bytes: usize,
    is_in_start_tag: bool,
    /// Out of the current tag.
    pub lifted: Lifted,
}

impl<'r> Source<'r> {
    pub fn new(reader: &'r mut dyn Read) -> Self {
        Self {
            reader,
            buffer: vec![0; BUFFER_BYTES].into(),
            filled: 0,
            consumed: 0,
            pause: 0,
            counter: Counter::default(),
            unbroken_bytes: 0,
            given_bytes: 0,
            is_in_start_tag: false,
            lifted: Lifted::default(),
        }
    }

    /// Passes over the blanks that only indent a tag, and gives the place of what comes next.
    #[inline]
    pub fn next_place(&mut self, may_be_in_text: bool) -> Position {
        let rest = &self.buffer[self.consumed..self.pause];
        let blanks = rest.iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        self.is_in_start_tag = matches!(rest[blanks..], [b'<', next, ..] if next.is_ascii_alphabetic());
        if self.is_in_start_tag || !may_be_in_text && matches!(rest[blanks..], [b'<', _, ..]) {
            self.consumed += blanks;
        }
        (self.unbroken_bytes, self.given_bytes) = (0, 0);
        self.counter.count(&self.buffer[..self.pause], self.consumed)
    }

    /// Moves the pause on, once it is reached.
    #[cold]
    fn go_on(&mut self) -> io::Result<()> {
        self.counter.count(&self.buffer[..self.pause], self.consumed);
        if self.consumed == self.filled {
            self.check_size()?;
            (self.consumed, self.filled) = (0, fill(self.reader, &mut self.buffer)?);
        } else if self.is_in_start_tag {
            self.lift()?;
        }
        let rest = &self.buffer[self.consumed..self.filled];
        self.pause = self.consumed + runs::next(rest).unwrap_or(rest.len());
        self.counter.restart(&self.buffer[..self.pause], self.consumed);
        Ok(())
    }

    fn lift(&mut self) -> io::Result<()> {
        let (rest, before) = (&self.buffer[self.consumed..self.filled], self.lifted.size());
        let run = &rest[..runs::length(rest)];
        self.lifted.extend(run);
        self.consumed += run.len();
        // More of it is read straight into its place, and what follows it is moved to the buffer.
        while self.consumed == BUFFER_BYTES {
            self.check_size()?;
            let room = self.lifted.room(BUFFER_BYTES);
            self.filled = fill(self.reader, room)?;
            self.consumed = runs::length(&room[..self.filled]);
            self.buffer[self.consumed..self.filled].copy_from_slice(&room[self.consumed..self.filled]);
            self.lifted.keep(self.consumed);
        }
        self.counter.count_characters(self.lifted.size() - before);
        // The offset leaves out the `<`.
        self.lifted.end_list(self.given_bytes.saturating_sub(1));
        Ok(())
    }

    /// Comes before each read, and fails if one tag or text has taken too many.
    fn check_size(&mut self) -> io::Result<()> {
        self.unbroken_bytes += BUFFER_BYTES;
        if self.unbroken_bytes > MAX_RECORD_BYTES {
            let line = Some(self.counter.position().line());
            return Err(io::Error::other(ReadError::Limit { limit: Limit::RecordSize, line }));
        }
        Ok(())
    }
}

/// Stops short only at the end, so that nothing depends on how the reader cuts the input.
fn fill(reader: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match reader.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}

impl BufRead for Source<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.pause {
            self.go_on()?;
        }
        Ok(&self.buffer[self.consumed..self.pause])
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
        self.given_bytes += amount;
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
