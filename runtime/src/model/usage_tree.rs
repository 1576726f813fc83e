//! A sorted set of many usages, small enough to stay in the cache while edits come in any order.

use std::collections::BTreeMap;
use std::iter::successors;

use foldhash::HashMap;

use super::Usage;

const WORD: u64 = u64::BITS as u64;

/// Holds one usage for each role and user.
#[derive(Default)]
pub(super) struct UsageTree {
    /// A bit for each [`place`]. No word is zero.
    words: BTreeMap<u64, u64>,
    /// By place: the counts that are not one.
    counts: HashMap<u64, u16>,
}

/// Sorts as the usage does.
fn place(usage: Usage) -> u64 {
    u64::from(usage.role) << 32 | u64::from(usage.user)
}

impl UsageTree {
    pub fn new(usages: &[Usage]) -> Self {
        let mut tree = Self::default();
        usages.iter().for_each(|&usage| tree.insert(usage));
        tree
    }

    pub fn insert(&mut self, usage: Usage) {
        let place = place(usage);
        *self.words.entry(place / WORD).or_default() |= 1 << (place % WORD);
        if usage.count != 1 {
            self.counts.insert(place, usage.count);
        }
    }

    pub fn remove(&mut self, usage: Usage) {
        let place = place(usage);
        let Some(word) = self.words.get_mut(&(place / WORD)) else { return };
        *word &= !(1 << (place % WORD));
        if *word == 0 {
            self.words.remove(&(place / WORD));
        }
        self.counts.remove(&place);
    }

    /// The first whose role and user are not below those of `start`.
    pub fn first_from(&self, start: Usage) -> Option<Usage> {
        let (first, later) = (place(start) / WORD, u64::MAX << (place(start) % WORD));
        let mut words =
            self.words.range(first..).map(|(&at, &word)| (at, if at == first { word & later } else { word }));
        words.find(|&(_, word)| word != 0).map(|(at, word)| self.lowest(at, word))
    }

    pub fn iter(&self) -> impl Iterator<Item = Usage> {
        let without_lowest = |word: &u64| Some(word & (word - 1)).filter(|&rest| rest != 0);
        (self.words.iter())
            .flat_map(move |(&at, &word)| successors(Some(word), without_lowest).map(move |word| self.lowest(at, word)))
    }

    fn lowest(&self, at: u64, word: u64) -> Usage {
        let place = at * WORD + u64::from(word.trailing_zeros());
        Usage { role: (place >> 32) as u16, user: place as u32, count: self.counts.get(&place).copied().unwrap_or(1) }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::{Usage, UsageTree};

    #[test]
    fn it_behaves_as_a_sorted_set() {
        let (mut tree, mut set) = (UsageTree::default(), BTreeSet::new());
        for step in 0..3000_u32 {
            let user = [step * step % 211, u32::MAX - 1 - step % 5][usize::from(step % 7 == 0)];
            let usage = Usage { role: [0, 3, u16::MAX][step as usize % 3], user, count: 1 + (user % 3) as u16 };
            if set.insert(usage) {
                tree.insert(usage);
            } else {
                set.remove(&usage);
                tree.remove(usage);
            }
            assert!(tree.iter().eq(set.iter().copied()));
            for start in [Usage::before(usage.role, user), usage.after()] {
                assert!(tree.first_from(start) == set.range(start..).next().copied());
            }
        }
    }
}
