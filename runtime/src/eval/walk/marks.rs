//! A number for each instance, worked out from those of the instances that it leads to.

const PAGE: usize = 1 << 10;
const NEW: u32 = 0;
/// The mark of an instance that leads into a circle, or for which nothing is known.
pub const UNSETTLED: u32 = u32::MAX;

/// In pages, so that a few instances of a large model cost little.
#[derive(Default)]
pub struct Marks {
    pages: Vec<Option<Box<[u32; PAGE]>>>,
    /// Each instance on the way, and where in `successors` its own start once they are known.
    pending: Vec<(u32, Option<usize>)>,
    successors: Vec<u32>,
}

impl Marks {
    #[inline]
    fn get(&self, index: u32) -> u32 {
        self.pages.get(index as usize / PAGE).and_then(Option::as_ref).map_or(NEW, |page| page[index as usize % PAGE])
    }

    #[inline]
    fn set(&mut self, index: u32, mark: u32) {
        let number = index as usize / PAGE;
        if number >= self.pages.len() {
            self.pages.resize(number + 1, None);
        }
        self.pages[number].get_or_insert_with(|| Box::new([NEW; PAGE]))[index as usize % PAGE] = mark;
    }

    /// The mark of `start`. `expand` lists what an instance leads to, and tells whether that is
    /// certain. `combine` gets the marks of those, all settled, and gives one that is not 0.
    #[inline]
    pub fn settle(
        &mut self,
        start: u32,
        mut expand: impl FnMut(u32, &mut Vec<u32>) -> bool,
        mut combine: impl FnMut(u32, &[u32]) -> u32,
    ) -> u32 {
        if self.get(start) == NEW {
            self.pending.push((start, None));
        }
        while let Some((index, first)) = self.pending.pop() {
            if let Some(first) = first {
                for position in first..self.successors.len() {
                    self.successors[position] = self.get(self.successors[position]);
                }
                let marks = &self.successors[first..];
                let mark = if marks.contains(&UNSETTLED) { UNSETTLED } else { combine(index, marks) };
                self.set(index, mark);
                self.successors.truncate(first);
            } else if self.get(index) == NEW {
                // What meets it while it is on the way has found a circle.
                self.set(index, UNSETTLED);
                let first = self.successors.len();
                if !expand(index, &mut self.successors) {
                    self.successors.truncate(first);
                    continue;
                }
                self.pending.push((index, Some(first)));
                for position in first..self.successors.len() {
                    if self.get(self.successors[position]) == NEW {
                        self.pending.push((self.successors[position], None));
                    }
                }
            }
        }
        self.get(start)
    }
}
