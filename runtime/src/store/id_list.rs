//! The id of each record, in four bytes unless one of them needs eight.

#[derive(Clone, Debug, Default)]
pub(super) struct IdList {
    low: Vec<u32>,
    /// The upper halves, at least up to the last that is not zero.
    high: Vec<u32>,
}

impl IdList {
    #[inline]
    pub fn len(&self) -> usize {
        self.low.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> u64 {
        u64::from(self.low[index]) | u64::from(self.high.get(index).copied().unwrap_or(0)) << 32
    }

    #[inline]
    pub fn push(&mut self, id: u64) {
        self.low.push(id as u32);
        if id > u32::MAX.into() {
            self.set(self.len() - 1, id);
        }
    }

    #[inline(never)]
    pub fn set(&mut self, index: usize, id: u64) {
        self.low[index] = id as u32;
        if id > u32::MAX.into() && index >= self.high.len() {
            self.high.resize(index + 1, 0);
        }
        if let Some(high) = self.high.get_mut(index) {
            *high = (id >> 32) as u32;
        }
    }

    pub fn append(&mut self, other: &Self) {
        if !other.high.is_empty() {
            self.high.resize(self.len(), 0);
            self.high.extend_from_slice(&other.high);
        }
        self.low.extend_from_slice(&other.low);
    }

    pub fn clear(&mut self) {
        self.low.clear();
        self.high.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::IdList;

    #[test]
    fn wide_ids_come_back_among_narrow_ones() {
        let ids = [7, u64::MAX, 1 << 32, u32::MAX.into(), 0];
        let (mut part, mut all) = (IdList::default(), IdList::default());
        ids.into_iter().for_each(|id| part.push(id));
        all.append(&part);
        all.append(&part);
        all.set(1, 2);
        all.set(9, 5 << 40);
        let mut expected = [ids, ids].concat();
        (expected[1], expected[9]) = (2, 5 << 40);
        assert_eq!((0..all.len()).map(|index| all.get(index)).collect::<Vec<_>>(), expected);
    }
}
