//! The two schemas, and what is common to the comparison of all their declarations.

use std::collections::{HashMap, HashSet};

use express_ir::{Declaration, EntityId, Schema};
use express_runtime::convert::Mapping;

use super::matching::by_name;
use super::renames::renamed_entities;
use super::tokens::tokens;

pub struct Versions<'s> {
    pub old: &'s Schema,
    pub new: &'s Schema,
    pub mapping: &'s Mapping,
    /// `successors` maps each old entity to the same entity in the new schema, and `predecessors` is the reverse.
    pub successors: HashMap<EntityId, EntityId>,
    pub predecessors: HashMap<EntityId, EntityId>,
    /// The new name of each renamed entity by its old name, both in upper case.
    new_names: HashMap<String, String>,
    /// The names of the schemas of both versions, in upper case. `type_names` has those of their entities and types.
    schema_names: HashSet<String>,
    type_names: HashSet<String>,
}

/// The entities and the defined types.
pub fn named(schema: &Schema) -> impl Iterator<Item = &Declaration> {
    let entities = schema.entities.values().map(|entity| &entity.declaration);
    entities.chain(schema.types.values().map(|ty| &ty.declaration))
}

pub fn entity_name(schema: &Schema, id: EntityId) -> &str {
    &schema.entities[id].declaration.name
}

impl<'s> Versions<'s> {
    pub fn new(old: &'s Schema, new: &'s Schema, mapping: &'s Mapping) -> Self {
        let kept = by_name([old.entities.iter(), new.entities.iter()], |(_, entity)| &entity.declaration.name).kept;
        let renamed = renamed_entities(old, new, mapping);
        let pairs = || kept.iter().map(|[old, new]| [old.0, new.0]).chain(renamed.iter().copied());
        let upper = |schema, id| entity_name(schema, id).to_ascii_uppercase();
        let all = || named(old).chain(named(new));
        let schema_names = all().map(|declaration| &declaration.schema).chain([&old.name, &new.name]);
        Self {
            old,
            new,
            mapping,
            successors: pairs().map(|[old, new]| (old, new)).collect(),
            predecessors: pairs().map(|[old, new]| (new, old)).collect(),
            new_names: renamed.iter().map(|&[before, after]| (upper(old, before), upper(new, after))).collect(),
            schema_names: schema_names.map(|name| name.to_ascii_uppercase()).collect(),
            type_names: all().map(|declaration| declaration.name.to_ascii_uppercase()).collect(),
        }
    }

    /// The name by which both versions know a declaration: its name in upper case, or the new name of a renamed entity.
    pub fn common_name(&self, name: &str) -> String {
        let name = name.to_ascii_uppercase();
        self.new_names.get(&name).cloned().unwrap_or(name)
    }

    /// Whether two texts have the same [essence](Self::essence).
    pub fn is_same(&self, old: &str, new: &str) -> bool {
        old == new || self.essence(old) == self.essence(new)
    }

    /// The tokens by which EXPRESS text is compared. They ignore layout, remarks, letter case, the names of schemas and
    /// the renaming of entities.
    pub fn essence(&self, source: &str) -> Vec<String> {
        let plain = |token: String| match token.strip_prefix('\'') {
            Some(string) => self.type_name(string).unwrap_or(token),
            None => self.common_name(&token),
        };
        tokens(source).into_iter().map(plain).collect()
    }

    /// If `string` names a type or a role, gives it with `SCHEMA` in place of the schema's name, since it means the
    /// same with any schema's name.
    fn type_name(&self, string: &str) -> Option<String> {
        let string = string.trim_end_matches('\'').to_ascii_uppercase();
        let (prefix, rest) = string.split_once('.').unwrap_or((&string, ""));
        let (name, role) = rest.split_at(rest.find('.').unwrap_or(rest.len()));
        let is_known = self.type_names.contains(name) || self.schema_names.contains(prefix);
        is_known.then(|| format!("SCHEMA.{}{role}", self.common_name(name)))
    }
}
