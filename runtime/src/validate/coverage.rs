//! Counts the verdicts of each rule, if the options ask for that.

use foldhash::HashMap;

use crate::eval::Verdict;
use crate::logical::Logical;
use crate::report::Coverage;

/// The counts of each rule, by the address of its table.
#[derive(Default)]
pub(super) struct Tallies(HashMap<usize, Coverage>);

impl Tallies {
    pub fn count(&mut self, rule: usize, name: impl FnOnce() -> String, verdict: &Verdict) {
        let counts = self.0.entry(rule).or_insert_with(|| Coverage { rule: name(), ..Coverage::default() });
        *match verdict {
            Ok(Logical::True) => &mut counts.times_true,
            Ok(Logical::False) => &mut counts.times_false,
            Ok(Logical::Unknown) => &mut counts.times_unknown,
            Err(_) => &mut counts.times_failed,
        } += 1;
    }

    pub fn add(&mut self, other: Self) {
        for (rule, more) in other.0 {
            let counts = self.0.entry(rule).or_default();
            counts.times_true += more.times_true;
            counts.times_false += more.times_false;
            counts.times_unknown += more.times_unknown;
            counts.times_failed += more.times_failed;
            counts.rule = more.rule;
        }
    }

    pub fn into_sorted(self) -> Vec<Coverage> {
        let mut all: Vec<_> = self.0.into_iter().collect();
        all.sort_by_cached_key(|(address, it)| (it.rule.to_ascii_lowercase(), *address));
        all.into_iter().map(|(_, counts)| counts).collect()
    }
}
