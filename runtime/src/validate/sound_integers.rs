//! The integers that have kept the rules of their type. A mesh has millions, and few that differ.

use super::checker::Checker;
use crate::table::TypeId;

const SIZE: usize = 1 << 13;

/// By the low bits of the integer: its type, itself, and how many rules it has kept.
#[derive(Default)]
pub(super) struct SoundIntegers(Vec<Option<(TypeId, i64, u32)>>);

impl Checker<'_> {
    /// Runs `check`, unless the same integer has passed it for the same type.
    #[inline]
    pub fn check_integer(&mut self, ty: TypeId, integer: i64, check: impl FnOnce(&mut Self)) {
        let place = integer as usize % SIZE;
        if let Some(&Some((own_type, own, rules))) = self.sound_integers.0.get(place)
            && (own_type, own) == (ty, integer)
        {
            self.outcome.counts.rules_evaluated += u64::from(rules);
            return;
        }
        let state = |it: &Self| {
            let faults: u64 = it.faults.iter().map(|fault| fault.count).sum();
            (faults, it.outcome.findings.len(), it.outcome.counts.rules_unknown)
        };
        let (before, evaluated) = (state(self), self.outcome.counts.rules_evaluated);
        check(self);
        let rules = self.outcome.counts.rules_evaluated - evaluated;
        if rules > 0 && state(self) == before {
            self.sound_integers.0.resize(SIZE, None);
            self.sound_integers.0[place] = Some((ty, integer, rules as u32));
        }
    }
}
