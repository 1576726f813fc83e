//! Which entities and types get a public Rust type.

use std::collections::HashSet;

use express_ir::{AttributeKind, Body, EntityId, Named, Schema, Type, Underlying};

use super::Settings;
use crate::Error;
use crate::names::declared;

/// The entities and types that get a public Rust type. `None` stands for all of them.
pub struct Subset(Option<HashSet<Named>>);

impl Subset {
    /// Gathers the chosen entities, their supertypes, and everything that the attributes of those lead to. INVERSE
    /// attributes are followed only from the chosen entities and their supertypes, since they would otherwise reach
    /// most of a schema.
    pub fn of(schema: &Schema, settings: &Settings) -> Result<Self, Error> {
        let Some(names) = &settings.only else { return Ok(Self(None)) };
        let chosen = names.iter().map(|name| entity(schema, name)).collect::<Result<Vec<_>, _>>()?;
        let chosen: HashSet<_> = chosen.iter().flat_map(|&id| &schema.entities[id].lineage).copied().collect();
        let mut pending: Vec<_> = chosen.iter().map(|&id| Named::Entity(id)).collect();
        for function in schema.functions.values() {
            let is_exposed = settings.exposed.iter().any(|it| it.eq_ignore_ascii_case(&function.declaration.name));
            if is_exposed || matches!(function.code.body, Body::Bound(_)) {
                let parameters = function.parameters.iter().map(|it| &function.code.variables[it.variable].ty);
                pending.extend(parameters.chain(&function.result).filter_map(named_in));
            }
        }
        let mut all = HashSet::new();
        while let Some(named) = pending.pop() {
            match named {
                _ if !all.insert(named) => {}
                Named::Entity(id) => {
                    let entity = &schema.entities[id];
                    let attributes = declared(id, entity).map(|(_, attribute)| attribute);
                    let followed = attributes
                        .filter(|it| chosen.contains(&id) || !matches!(it.kind, AttributeKind::Inverse { .. }));
                    pending.extend(followed.filter_map(|attribute| named_in(&attribute.ty)));
                    pending.extend(entity.supertypes.iter().map(|&id| Named::Entity(id)));
                }
                Named::Defined(id) => match &schema.types[id].underlying {
                    Underlying::Type(ty) => pending.extend(named_in(ty)),
                    Underlying::Select(select) => pending.extend(&select.members),
                    Underlying::Enumeration(_) => {}
                },
            }
        }
        Ok(Self(Some(all)))
    }

    /// Whether the entity or type is in the subset.
    pub fn has(&self, named: Named) -> bool {
        self.0.as_ref().is_none_or(|all| all.contains(&named))
    }

    /// Whether the Rust type of `ty` can be written, which needs the entity or type that it names to be in the subset.
    pub fn covers(&self, ty: &Type) -> bool {
        named_in(ty).is_none_or(|named| self.has(named))
    }
}

fn entity(schema: &Schema, name: &str) -> Result<EntityId, Error> {
    let found = schema.entities.iter().find(|(_, entity)| entity.declaration.name.eq_ignore_ascii_case(name.trim()));
    found.map(|(id, _)| id).ok_or_else(|| Error::Config(format!("{} has no entity {name:?} to keep", schema.name)))
}

fn named_in(ty: &Type) -> Option<Named> {
    match ty {
        Type::Entity(id) => Some(Named::Entity(*id)),
        Type::Defined(id) => Some(Named::Defined(*id)),
        Type::Aggregate(aggregate) => named_in(&aggregate.element),
        _ => None,
    }
}
