//! The instances of an entity, for the global rules, of which a schema can have hundreds.

use super::{AnyModel, KindInfo};
use crate::table::TypeId;

/// From this share of the model on, a pass through all of it is faster than merging lists.
const LARGE_SHARE: usize = 32;
/// For fewer rules, the lists are not worth their memory.
const MANY_RULES: usize = 8;

/// The instances of each kind of record, in order.
pub(crate) struct ByKind(Vec<Vec<u32>>);

impl AnyModel {
    /// As [`AnyModel::indices_of`], but all calls until the next edit share one pass through the model.
    pub(crate) fn population(&self, entity: TypeId) -> impl Iterator<Item = u32> {
        let is_worth_a_list = self.schema.table.rules.len() >= MANY_RULES;
        let merged = is_worth_a_list.then(|| self.merged(entity)).flatten();
        let scanned = merged.is_none().then(|| self.indices_of(entity));
        merged.into_iter().flatten().chain(scanned.into_iter().flatten())
    }

    fn merged(&self, entity: TypeId) -> Option<Vec<u32>> {
        let ByKind(lists) = self.derived.by_kind.get_or_init(|| {
            let mut lists = vec![Vec::new(); self.kinds.len()];
            (0..self.store().len()).for_each(|index| lists[self.store().kind(index).index()].push(index));
            ByKind(lists)
        });
        let admits = |kind: &KindInfo| kind.types.contains(entity);
        let lists: Vec<_> =
            self.kinds.iter().zip(lists).filter(|(kind, _)| admits(kind)).map(|(_, it)| &it[..]).collect();
        let is_large = lists.len() > 1
            && lists.iter().map(|it| it.len()).sum::<usize>() > self.store().len() as usize / LARGE_SHARE;
        let mut merged = (!is_large).then(|| lists.concat())?;
        merged.sort();
        Some(merged)
    }
}
