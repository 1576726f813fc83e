//! The declarations whose changes `--only` lists.

use std::collections::{BTreeSet, HashMap, HashSet};

use express_codegen::__private::{Settings, Subset};
use express_ir::{Declaration, DefinedId, EntityId, Named, Schema, Type, Underlying};

use super::change::{Change, Kind};
use super::tokens::tokens;
use super::versions::{Versions, entity_name};
use crate::entity_names::{find, hint};
use crate::failure::Failure;

pub struct Selection<'v> {
    versions: &'v Versions<'v>,
    /// The kind and the [common name](Versions::common_name) of each declaration that is needed in either version.
    declarations: BTreeSet<(Kind, String)>,
}

impl<'v> Selection<'v> {
    /// Selects the entities with these names, which may be those of either version, and what they need.
    pub fn new(versions: &'v Versions<'v>, names: &[String]) -> Result<Self, Failure> {
        let Versions { old, new, successors, predecessors, .. } = versions;
        let (mut in_old, mut in_new) = (Vec::new(), Vec::new());
        for name in names {
            let (before, after) = (find(old, name), find(new, name));
            if before.is_none() && after.is_none() {
                let hint = hint(&[old, new], name);
                return Err(Failure::CouldNotRun(format!("neither schema has an entity {name:?}{hint}")));
            }
            in_old.extend(before.or_else(|| predecessors.get(&after?).copied()));
            in_new.extend(after.or_else(|| successors.get(&before?).copied()));
        }
        let all = needed(old, &in_old)?.into_iter().chain(needed(new, &in_new)?);
        Ok(Self { versions, declarations: all.map(|(kind, it)| (kind, versions.common_name(&it.name))).collect() })
    }

    /// Whether the change is in a selected declaration, or is inherited by one.
    pub fn has(&self, change: &Change) -> bool {
        let mut names = [&change.subject.declaration].into_iter().chain(&change.inherited_by);
        names.any(|name| self.declarations.contains(&(change.subject.kind, self.versions.common_name(name))))
    }
}

/// The generator's subset for the `chosen` entities, the global rules for its entities, and the code that those use.
fn needed<'s>(schema: &'s Schema, chosen: &[EntityId]) -> Result<Vec<(Kind, &'s Declaration)>, Failure> {
    let only = Some(chosen.iter().map(|&id| entity_name(schema, id).to_owned()).collect());
    let subset = Subset::of(schema, &Settings { only, ..Settings::default() })?;
    let has_entity = |id: &EntityId| subset.has(Named::Entity(*id));
    let entities = schema.entities.iter().filter(|(id, _)| has_entity(id)).map(|(_, it)| it);
    let types = with_nested_selects(schema, &subset).into_iter().map(|id| &schema.types[id]);
    let global_rules = schema.rules.values().filter(|rule| rule.populations.iter().any(has_entity));

    let (mut all, mut where_rules) = (Vec::new(), Vec::new());
    let entities = entities.map(|it| (Kind::Entity, &it.declaration, &it.rules));
    for (kind, declaration, rules) in entities.chain(types.map(|it| (Kind::Type, &it.declaration, &it.rules))) {
        all.push((kind, declaration));
        // The text of an entity lacks the WHERE rules that `--rules` adds, so the rules are searched by themselves too.
        where_rules.extend(rules.iter().map(|rule| &rule.declaration));
    }
    all.extend(global_rules.map(|rule| (Kind::Rule, &rule.declaration)));
    let users = all.iter().map(|&(_, declaration)| declaration).chain(where_rules).collect();
    all.extend(code_used_by(schema, users));
    Ok(all)
}

/// The subset's types and the SELECTs nested in them. A nested SELECT needs no Rust type of its own, but a change in
/// its members changes the enum of the outer SELECT.
fn with_nested_selects(schema: &Schema, subset: &Subset) -> HashSet<DefinedId> {
    let mut pending: Vec<_> = schema.types.iter().map(|(id, _)| Named::Defined(id)).collect();
    pending.retain(|&named| subset.has(named));
    let mut all = HashSet::new();
    while let Some(named) = pending.pop() {
        if let Named::Defined(id) = named
            && all.insert(id)
        {
            match &schema.types[id].underlying {
                Underlying::Select(select) => pending.extend(&select.listed),
                Underlying::Type(Type::Defined(next)) => pending.push(Named::Defined(*next)),
                _ => {}
            }
        }
    }
    all
}

/// The functions and constants that the texts of `users` name, directly or through one another.
fn code_used_by<'s>(schema: &'s Schema, mut users: Vec<&'s Declaration>) -> Vec<(Kind, &'s Declaration)> {
    let functions = schema.functions.values().map(|it| (Kind::Function, &it.declaration));
    let mut unused = HashMap::<_, Vec<_>>::new();
    for code @ (_, it) in functions.chain(schema.constants.values().map(|it| (Kind::Constant, &it.declaration))) {
        unused.entry(it.name.to_ascii_lowercase()).or_default().push(code);
    }
    let mut used = Vec::new();
    while let Some(user) = users.pop() {
        for token in tokens(&user.source) {
            let named = unused.remove(&token.to_ascii_lowercase()).unwrap_or_default();
            users.extend(named.iter().map(|&(_, declaration)| declaration));
            used.extend(named);
        }
    }
    used
}
