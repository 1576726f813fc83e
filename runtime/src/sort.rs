//! One stable sort for all code off the hot paths.
//!
//! The standard sorts are compiled anew for each type and closure, and so is a `BTreeMap`, and every user
//! builds this crate.

use std::cmp::Ordering;
use std::mem::replace;

pub fn ascending<T: Ord>(items: &mut [T]) {
    by(items, T::cmp);
}

pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |one, other| key(one).cmp(&key(other)));
}

/// The entries of a map, by key.
pub fn entries<K: Ord, V>(map: impl IntoIterator<Item = (K, V)>) -> Vec<(K, V)> {
    let mut entries = Vec::from_iter(map);
    by(&mut entries, |(one, _), (other, _)| one.cmp(other));
    entries
}

pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let sources = sources(items.len(), &|one, other| compare(&items[one], &items[other]));
    arrange(sources, &mut |one, other| items.swap(one, other));
}

/// For each place, where its item stands now. Nothing, if all are in order.
#[inline(never)]
fn sources(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..len).all(|at| compare(at - 1, at).is_le()) {
        return Vec::new();
    }
    let mut sources: Vec<_> = (0..len).collect();
    sources.sort_by(|&one, &other| compare(one, other));
    sources
}

/// Goes round each cycle of the permutation once.
#[inline(never)]
fn arrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        loop {
            let source = replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn the_order_is_that_of_the_standard_stable_sort(keys in vec(0..9u8, 0..60)) {
            let mut ours: Vec<_> = keys.into_iter().enumerate().collect();
            let mut standard = ours.clone();
            super::by_key(&mut ours, |&(_, key)| key);
            standard.sort_by_key(|&(_, key)| key);
            assert_eq!(ours, standard);
        }
    }
}
