//! Pairs the items of an old list with the items that correspond to them in a new list.

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;

pub struct Matched<T> {
    /// The pairs of an old item and its new item, in the order of the new list.
    pub kept: Vec<[T; 2]>,
    pub removed: Vec<T>,
    pub added: Vec<T>,
    /// Whether the items that are matched by name have changed their order.
    pub is_reordered: bool,
}

/// Matches the items of two lists by name, ignoring letter case. Items with the same name are matched in their order.
pub fn by_name<T>(lists: [impl IntoIterator<Item = T>; 2], name: impl Fn(&T) -> &str) -> Matched<T> {
    by_key(lists, |item| name(item).to_ascii_lowercase())
}

/// Matches the items of two lists that have the same key. Items that share a key are matched in their order.
pub fn by_key<T, K: Eq + Hash>(lists: [impl IntoIterator<Item = T>; 2], key: impl Fn(&T) -> K) -> Matched<T> {
    let [old, new] = lists.map(Vec::from_iter);
    by_keys(old, new, |item| Some(key(item)), |item| Some(key(item)))
}

impl<T> Matched<T> {
    /// Pairs a removed item with an added item, as a renaming, if they have the same key.
    pub fn with_renames<K: Eq + Hash>(self, key: impl Fn(&T) -> Option<K>) -> Self {
        self.with_pairs(&key, &key)
    }

    /// Pairs a removed item with an added item if the `old_key` of the one is the `new_key` of the other.
    pub fn with_pairs<K: Eq + Hash>(
        mut self,
        old_key: impl Fn(&T) -> Option<K>,
        new_key: impl Fn(&T) -> Option<K>,
    ) -> Self {
        let Matched { kept, removed, added, .. } = by_keys(self.removed, self.added, old_key, new_key);
        self.kept.extend(kept);
        Self { removed, added, ..self }
    }
}

fn by_keys<T, K: Eq + Hash>(
    old: Vec<T>,
    new: Vec<T>,
    old_key: impl Fn(&T) -> Option<K>,
    new_key: impl Fn(&T) -> Option<K>,
) -> Matched<T> {
    let mut positions = HashMap::<K, VecDeque<usize>>::new();
    for (position, key) in old.iter().enumerate().filter_map(|(position, item)| Some((position, old_key(item)?))) {
        positions.entry(key).or_default().push_back(position);
    }
    let mut old: Vec<_> = old.into_iter().map(Some).collect();
    let (mut kept, mut added, mut taken) = (Vec::new(), Vec::new(), Vec::new());
    for item in new {
        let position = new_key(&item).and_then(|key| positions.get_mut(&key)?.pop_front());
        taken.extend(position);
        match position.and_then(|position| old[position].take()) {
            Some(before) => kept.push([before, item]),
            None => added.push(item),
        }
    }
    Matched { kept, removed: old.into_iter().flatten().collect(), added, is_reordered: !taken.is_sorted() }
}
