//! Finds the entities that a user names on the command line.

use express_ir::{EntityId, Schema};

/// Finds the entity that has this name in any letter case.
pub fn find(schema: &Schema, name: &str) -> Option<EntityId> {
    let mut entities = schema.entities.iter();
    entities.find(|(_, entity)| entity.declaration.name.eq_ignore_ascii_case(name.trim())).map(|(id, _)| id)
}

/// The end of an error message about a name that no entity of `schemas` has. It is empty if there is nothing to add.
pub fn hint(schemas: &[&Schema], name: &str) -> String {
    let wanted = name.trim().to_ascii_lowercase();
    let mut types = schemas.iter().flat_map(|schema| schema.types.values());
    if types.any(|ty| ty.declaration.name.eq_ignore_ascii_case(&wanted)) {
        return ": that is a TYPE".to_owned();
    }
    let entities = schemas.iter().flat_map(|schema| schema.entities.values());
    let near = entities.filter_map(|entity| {
        let name = entity.declaration.name.to_ascii_lowercase();
        let distance = strsim::osa_distance(&wanted, &name);
        // A name that ends in the wanted text is suggested too, since many schemas give all their names one prefix.
        let is_near = distance <= wanted.len() / 3 || wanted.len() > 2 && name.ends_with(&wanted);
        is_near.then_some((distance, &entity.declaration.name))
    });
    let nearest = near.min_by_key(|&(distance, _)| distance);
    nearest.map(|(_, name)| format!(": did you mean `{name}`?")).unwrap_or_default()
}
