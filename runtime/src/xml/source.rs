//! The input, with the line and column that it has reached.

use std::io::{self, BufRead, Read};

use crate::part21::{Limit, MAX_RECORD_BYTES, Position, ReadError};

pub(super) const BUFFER_BYTES: usize = 64 << 10;

pub(super) struct Source<'r> {
    reader: &'r mut dyn Read,
    buffer: Vec<u8>,
    consumed: usize,
    /// How much of the buffer `position` accounts for.
    counted: usize,
    position: Position,
    /// Where the next LF or CR is, or else the end of the buffer.
    next_break: usize,
    follows_return: bool,
    is_ascii: bool,
    /// What has been read since the position was last asked for, which is all of one tag or text.
    unbroken_bytes: usize,
}

impl<'r> Source<'r> {
    pub fn new(reader: &'r mut dyn Read) -> Self {
        let (buffer, position) = (Vec::with_capacity(BUFFER_BYTES), Position::default());
        Self {
            reader,
            buffer,
            consumed: 0,
            counted: 0,
            position,
            next_break: 0,
            follows_return: false,
            is_ascii: true,
            unbroken_bytes: 0,
        }
    }

    /// Passes over the blanks that only indent a tag, and gives the place of what comes next.
    #[inline]
    pub fn next_place(&mut self, may_be_in_text: bool) -> Position {
        let rest = &self.buffer[self.consumed..];
        let blanks = rest.iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        if blanks > 0 && matches!(rest[blanks..], [b'<', next, ..] if !may_be_in_text || next.is_ascii_alphabetic()) {
            self.consumed += blanks;
        }
        self.count();
        self.unbroken_bytes = 0;
        self.position
    }

    #[inline]
    fn count(&mut self) {
        while self.next_break < self.consumed {
            let (byte, ends_return) =
                (self.buffer[self.next_break], self.follows_return && self.next_break == self.counted);
            let lines = self.position.lines.saturating_add(u32::from(byte == b'\r' || !ends_return));
            (self.position, self.follows_return) = (Position { lines, characters: 0 }, byte == b'\r');
            self.counted = self.next_break + 1;
            self.find_break();
        }
        let bytes = &self.buffer[self.counted..self.consumed];
        let count = if self.is_ascii { bytes.len() } else { bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() };
        self.position.characters = self.position.characters.saturating_add(count as u32);
        self.follows_return &= bytes.is_empty();
        self.counted = self.consumed;
    }

    fn find_break(&mut self) {
        let rest = &self.buffer[self.counted..];
        self.next_break = self.counted + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
    }

    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        self.count();
        self.unbroken_bytes += self.buffer.len();
        if self.unbroken_bytes > MAX_RECORD_BYTES {
            let line = Some(self.position.line());
            return Err(io::Error::other(ReadError::Limit { limit: Limit::RecordSize, line }));
        }
        (self.consumed, self.counted) = (0, 0);
        self.buffer.clear();
        let read = self.reader.take(BUFFER_BYTES as u64).read_to_end(&mut self.buffer);
        self.is_ascii = self.buffer.is_ascii();
        self.find_break();
        read.map(drop)
    }
}

impl BufRead for Source<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.buffer.len() {
            self.refill()?;
        }
        Ok(&self.buffer[self.consumed..])
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
