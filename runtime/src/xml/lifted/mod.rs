//! Long lists of numbers, lifted out of their tags before quick-xml sees them.
//!
//! That saves searching, checking and copying them several times over, and either thread can read them.

mod list;
pub mod runs;

use std::ops::Range;

use super::attributes::Attributes;
use crate::store::Cell;
use list::Ahead;
pub(super) use list::LongList;

/// From this size on, it is worth some trouble not to copy them.
// Lower in unit tests, so that a small document has some.
const LARGE_BYTES: usize = if cfg!(test) { 32 } else { 32 << 10 };

/// Those of one tag, or of several.
#[derive(Default)]
pub(super) struct Lifted {
    /// The first `size` of them are in use, and are ASCII. The rest is room to read into.
    bytes: Vec<u8>,
    size: usize,
    runs: Vec<Run>,
    /// What has been read ahead.
    cells: Vec<Cell>,
}

struct Run {
    /// See [`LongList::offset`].
    offset: usize,
    bytes: Range<usize>,
    ahead: Option<Ahead>,
}

impl Lifted {
    pub fn len(&self) -> usize {
        self.runs.len()
    }

    pub fn lists(&self, range: Range<usize>) -> impl Iterator<Item = LongList<'_>> {
        self.runs[range].iter().map(|run| LongList { lifted: self, run })
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn capacity(&self) -> usize {
        self.bytes.capacity()
    }

    pub fn is_large(&self) -> bool {
        self.size() >= LARGE_BYTES
    }

    pub fn extend(&mut self, bytes: &[u8]) {
        self.room(bytes.len()).copy_from_slice(bytes);
        self.keep(bytes.len());
    }

    /// To fill with what may come next.
    pub fn room(&mut self, count: usize) -> &mut [u8] {
        self.bytes.resize(self.bytes.len().max(self.size + count), 0);
        &mut self.bytes[self.size..][..count]
    }

    /// So many bytes of the room do come next.
    pub fn keep(&mut self, count: usize) {
        self.size += count;
    }

    /// Makes a list of the bytes that none has yet.
    pub fn end_list(&mut self, offset: usize) {
        let start = self.runs.last().map_or(0, |run| run.bytes.end);
        self.runs.push(Run { offset, bytes: start..self.size, ahead: None });
    }

    /// May leave anything in `other`.
    pub fn append(&mut self, other: &mut Self) {
        if self.runs.is_empty() && other.is_large() {
            return std::mem::swap(self, other);
        }
        for list in other.lists(0..other.len()) {
            self.extend(list.bytes());
            self.end_list(list.offset());
        }
    }

    pub fn clear(&mut self) {
        self.size = 0;
        self.runs.clear();
        self.cells.clear();
    }

    pub fn read_ahead(&mut self) {
        for run in &mut self.runs {
            run.ahead = Ahead::read(&self.bytes[run.bytes.clone()], &mut self.cells);
        }
    }

    /// Puts all back into the `text` of their tag, unless each is the whole value of an attribute.
    /// A run is found by its looks, so it may be only a part of one, or the blanks after one.
    #[inline]
    pub fn restore_unless_whole(&mut self, text: &str, name_len: usize) -> Result<Option<String>, &'static str> {
        if self.runs.first().is_some_and(|first| first.offset <= name_len) {
            return Err("the name of a tag has a quote");
        }
        let (mut attributes, mut unmatched) = (Attributes(&text[name_len..]), &self.runs[..]);
        while let [first, others @ ..] = unmatched
            && let Some(Ok(attribute)) = attributes.next()
        {
            if attribute.written.is_empty() && first.offset == attributes.closing_quote(text) {
                unmatched = others;
            }
        }
        if unmatched.is_empty() {
            return Ok(None);
        }
        let (mut whole, mut from) = (String::new(), 0);
        for list in self.lists(0..self.len()) {
            whole.extend([&text[from..list.offset()], list.text()]);
            from = list.offset();
        }
        self.clear();
        Ok(Some(whole + &text[from..]))
    }
}
