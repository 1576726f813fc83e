//! The texts of the records that could not be parsed. A file can have millions, each of a few bytes.

/// In place of a length that needs more than a byte, which then follows in four.
const LONG: u8 = u8::MAX;

/// One after the other, each behind its length.
#[derive(Clone, Debug, Default)]
pub(super) struct BrokenTexts(Vec<u8>);

impl BrokenTexts {
    /// Adds the text that `parts` make, and gives its offset.
    pub fn push(&mut self, parts: &[&[u8]]) -> u32 {
        let (offset, length) = (self.size() as u32, parts.iter().map(|part| part.len()).sum::<usize>());
        self.0.push(length.min(LONG.into()) as u8);
        if length >= LONG.into() {
            self.0.extend((length as u32).to_le_bytes());
        }
        parts.iter().for_each(|part| self.0.extend_from_slice(part));
        offset
    }

    /// Adds to the last text, which is at `offset`.
    pub fn extend_last(&mut self, offset: u32, parts: &[&[u8]]) {
        let at = offset as usize;
        if self.0[at] != LONG {
            self.0.splice(at..=at, [LONG, 0, 0, 0, 0]);
        }
        parts.iter().for_each(|part| self.0.extend_from_slice(part));
        let length = (self.size() - at - 5) as u32;
        self.0[at + 1..at + 5].copy_from_slice(&length.to_le_bytes());
    }

    pub fn get(&self, offset: u32) -> Option<&[u8]> {
        match self.0.get(offset as usize..)? {
            &[LONG, a, b, c, d, ref rest @ ..] => rest.get(..u32::from_le_bytes([a, b, c, d]) as usize),
            [length, rest @ ..] => rest.get(..usize::from(*length)),
            [] => None,
        }
    }

    /// Adds those of `other`, and gives how far their offsets move.
    pub fn append(&mut self, other: &Self) -> u32 {
        let distance = self.size() as u32;
        self.0.extend_from_slice(&other.0);
        distance
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}
