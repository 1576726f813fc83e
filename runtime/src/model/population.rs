//! Finds all instances of an entity quickly. Global rules ask for them, and a schema can have hundreds of those rules.

use super::{AnyModel, KindInfo};
use crate::table::TypeId;

/// If an entity has more than 1/`LARGE_SHARE` of all instances, a pass through the model is faster than merging
/// the lists of its kinds.
const LARGE_SHARE: usize = 32;
/// In a schema with fewer global rules than this, the lists in [`ByKind`] are not worth their memory.
const MANY_RULES: usize = 8;

/// The instances of each kind of record, in order.
pub(crate) struct ByKind(Vec<Vec<u32>>);

impl AnyModel {
    /// The instances that [`AnyModel::indices_of`] gives, but all calls until the next edit can share one pass
    /// through the model.
    pub(crate) fn population(&self, entity: TypeId) -> impl Iterator<Item = u32> {
        if self.schema.table.rules.len() >= MANY_RULES {
            self.list_by_kind();
        }
        self.listed_or_scanned(entity)
    }

    /// The instances that [`AnyModel::indices_of`] gives, taken from the lists if those have been made.
    pub(crate) fn listed_or_scanned(&self, entity: TypeId) -> impl Iterator<Item = u32> + use<'_> {
        let merged = self.derived.by_kind.get().and_then(|lists| self.merged(lists, entity));
        let scanned = merged.is_none().then(|| self.indices_of(entity));
        merged.into_iter().flatten().chain(scanned.into_iter().flatten())
    }

    pub(crate) fn list_by_kind(&self) {
        self.derived.by_kind.get_or_init(|| {
            let mut lists = vec![Vec::new(); self.kinds.len()];
            (0..self.store().len()).for_each(|index| lists[self.store().kind(index).index()].push(index));
            ByKind(lists)
        });
    }

    fn merged(&self, ByKind(lists): &ByKind, entity: TypeId) -> Option<Vec<u32>> {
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
