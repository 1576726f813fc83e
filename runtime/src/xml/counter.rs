//! Counts lines and columns through one stretch of the input after another.

use wide::u8x16;

use crate::part21::Position;

#[derive(Default)]
pub(super) struct Counter {
    position: Position,
    /// How much of the stretch `position` accounts for.
    counted: usize,
    /// Where the next LF or CR is, or else the end of the stretch.
    next_break: usize,
    follows_return: bool,
    is_ascii: bool,
}

impl Counter {
    /// The input goes on with `stretch[start..]`.
    pub fn restart(&mut self, stretch: &[u8], start: usize) {
        (self.counted, self.is_ascii) = (start, stretch[start..].is_ascii());
        self.find_break(stretch);
    }

    /// The position at `end`.
    #[inline(always)]
    pub fn count(&mut self, stretch: &[u8], end: usize) -> Position {
        while self.next_break < end {
            let (byte, ends_return) =
                (stretch[self.next_break], self.follows_return && self.next_break == self.counted);
            let lines = self.position.lines.saturating_add(u32::from(byte == b'\r' || !ends_return));
            (self.position, self.follows_return) = (Position { lines, characters: 0 }, byte == b'\r');
            self.counted = self.next_break + 1;
            self.find_break(stretch);
        }
        let bytes = &stretch[self.counted..end];
        self.count_characters(if self.is_ascii {
            bytes.len()
        } else {
            bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
        });
        self.counted = end;
        self.position
    }

    pub fn position(&self) -> Position {
        self.position
    }

    /// None of them is a line break.
    #[inline]
    pub fn count_characters(&mut self, count: usize) {
        self.position.characters = self.position.characters.saturating_add(count as u32);
        self.follows_return &= count == 0;
    }

    fn find_break(&mut self, stretch: &[u8]) {
        // Most lines are too short for a call of `memchr` to pay.
        self.next_break = self.counted;
        while let Some(&block) = stretch[self.next_break..].first_chunk() {
            let is = |byte| u8x16::new(block).cmp_eq(u8x16::splat(byte));
            match (is(b'\n') | is(b'\r')).move_mask() {
                0 => self.next_break += block.len(),
                breaks => return self.next_break += breaks.trailing_zeros() as usize,
            }
        }
        self.next_break += stretch[self.next_break..].iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count();
    }
}
