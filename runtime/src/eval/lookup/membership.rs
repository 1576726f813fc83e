//! IN and VALUE_IN on a large aggregate.

use super::index::{Index, LARGE};
use super::soundness::can_skip;
use crate::eval::state::scope::probe;
use crate::eval::{FALSE, Members, Truth, Value, hash, same};

/// The optimiser numbers its joins from 1.
const SITE: u32 = 0;

impl Value {
    /// `self IN aggregate`, if an index can tell. `self` is neither `?` nor an aggregate.
    pub(in crate::eval) fn look_up_in(&self, aggregate: &Value, members: Members<'_>) -> Option<Truth> {
        let model = Some(members.model).filter(|_| members.len() > LARGE)?;
        let index = Index::of(SITE, aggregate, members, &mut |member, add| add(hash(model, &member)))?;
        let is_at = |position: u32| same(model, self, &members.get(position as usize));
        let found = index.find(hash(model, self)).find(|&position| is_at(position).is_true());
        // A search in order would read the first ill-typed member, unless a match comes before it.
        let irregular = index.irregular.first().copied().filter(|&first| found.is_none_or(|found| first < found));
        Some(irregular.map_or(FALSE, is_at).or(|| found.is_some().into()))
    }

    /// `VALUE_IN(aggregate, self)`, if IN gives the same.
    pub(in crate::eval) fn look_up_equal_in(&self, aggregate: &Value, members: Members<'_>) -> Option<Truth> {
        if self.is_aggregate() || members.len() <= LARGE {
            return None;
        }
        if !self.is_instance() {
            return Some(self.is_in(aggregate));
        }
        // An instance equals itself, but the comparisons with the members before it could read any attribute.
        let (found, _) = probe(|| self.look_up_in(aggregate, members))?;
        found.filter(|found| found.is_true() && can_skip(members.model, None))
    }
}
