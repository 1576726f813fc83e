//! Finds what stands for what in two lists.

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;

pub struct Matched<T> {
    /// Old and new, in the new order.
    pub kept: Vec<[T; 2]>,
    pub removed: Vec<T>,
    pub added: Vec<T>,
    /// Whether those that are kept by name have changed places.
    pub is_reordered: bool,
}

/// Ignores letter case. Those of one name are matched in their order.
pub fn by_name<T>(lists: [impl IntoIterator<Item = T>; 2], name: impl Fn(&T) -> &str) -> Matched<T> {
    let [removed, added] = lists.map(Vec::from_iter);
    by_key(removed, added, |item| Some(name(item).to_ascii_lowercase()))
}

impl<T> Matched<T> {
    /// Takes one that was removed and one that was added for the same, if they have the same key.
    pub fn with_renames<K: Eq + Hash>(mut self, key: impl Fn(&T) -> Option<K>) -> Self {
        let Matched { kept, removed, added, .. } = by_key(self.removed, self.added, key);
        self.kept.extend(kept);
        Self { removed, added, ..self }
    }
}

fn by_key<T, K: Eq + Hash>(old: Vec<T>, new: Vec<T>, key: impl Fn(&T) -> Option<K>) -> Matched<T> {
    let mut positions = HashMap::<K, VecDeque<usize>>::new();
    for (position, key) in old.iter().enumerate().filter_map(|(position, item)| Some((position, key(item)?))) {
        positions.entry(key).or_default().push_back(position);
    }
    let mut old: Vec<_> = old.into_iter().map(Some).collect();
    let (mut kept, mut added, mut taken) = (Vec::new(), Vec::new(), Vec::new());
    for item in new {
        let position = key(&item).and_then(|key| positions.get_mut(&key)?.pop_front());
        taken.extend(position);
        match position.and_then(|position| old[position].take()) {
            Some(before) => kept.push([before, item]),
            None => added.push(item),
        }
    }
    Matched { kept, removed: old.into_iter().flatten().collect(), added, is_reordered: !taken.is_sorted() }
}
