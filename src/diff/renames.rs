//! The entities and attributes that the mapping renames.

use std::collections::HashSet;

use express_ir::{Entity, EntityId, Schema};
use express_runtime::convert::Mapping;

use super::versions::{Versions, entity_name, named};
use crate::entity_names::find;

/// Pairs each old entity with the new one that the mapping renames it to, or that it renames to the old one.
pub fn renamed_entities(old: &Schema, new: &Schema, mapping: &Mapping) -> Vec<[EntityId; 2]> {
    let mut pairs = renames(old, new, mapping);
    for [after, before] in renames(new, old, mapping) {
        if pairs.iter().all(|pair| pair[0] != before && pair[1] != after) {
            pairs.push([before, after]);
        }
    }
    pairs
}

/// The renames in one direction. An entity counts as renamed only if each of its two names is in one version alone,
/// since it has otherwise been merged with another entity.
fn renames(old: &Schema, new: &Schema, mapping: &Mapping) -> Vec<[EntityId; 2]> {
    let [old_names, new_names] =
        [old, new].map(|schema| named(schema).map(|it| it.name.to_ascii_lowercase()).collect::<HashSet<_>>());
    let pair = |(id, entity): (EntityId, &Entity)| {
        let name = Some(&entity.declaration.name).filter(|name| !new_names.contains(&name.to_ascii_lowercase()))?;
        let new_name = mapping.new_name([&old.name, &new.name], &[name], None)?;
        Some([id, find(new, &new_name).filter(|_| !old_names.contains(&new_name.to_ascii_lowercase()))?])
    };
    let mut pairs: Vec<_> = old.entities.iter().filter_map(pair).collect();
    // Of several entities that get one name, the alphabet picks one, since the order of declarations must not matter.
    pairs.sort_by_cached_key(|&[before, after]| (after, entity_name(old, before).to_ascii_lowercase()));
    pairs.dedup_by_key(|&mut [_, after]| after);
    pairs
}

impl Versions<'_> {
    /// The name that the mapping gives to an attribute of the old `entity`, if it renames that attribute.
    pub fn mapped_attribute(&self, entity: &Entity, attribute: &str) -> Option<String> {
        let own = entity.declaration.name.as_str();
        let supertypes = entity.lineage.iter().rev().map(|&id| entity_name(self.old, id)).filter(|&name| name != own);
        let lineage = Vec::from_iter([own].into_iter().chain(supertypes));
        self.mapping.new_name([&self.old.name, &self.new.name], &lineage, Some(attribute))
    }
}
