//! Checks a mapping against the two schemas that it converts between.

use std::collections::BTreeSet;

use super::{Mapping, MappingError, Piece, Rule, Sort};
use crate::convert::plan::{Fate, Planner};
use crate::convert::typing::UNNAMED_TYPES;
use crate::schema::{Base, Schema};
use crate::table::TypeId;

impl Mapping {
    /// Returns the lines of the mapping that name something that `from` or `to` lacks, such as a misspelt attribute.
    ///
    /// A conversion ignores such lines. Only the lines for these two schemas are checked, and none if the conversion
    /// goes through a third schema.
    pub fn mistakes(&self, from: &Schema, to: &Schema) -> Vec<MappingError> {
        let rules = self.between(from.name(), to.name());
        let [direct] = &rules.steps[..] else { return Vec::new() };
        let mistake = |rule: &&Rule| Some(MappingError { line: rule.line, message: check(rule, from, to).err()? });
        direct.iter().filter(|rule| !rule.is_reversed).filter_map(mistake).collect()
    }

    /// Counts the names that are mapped by the lines that a conversion from `from` to `to` uses.
    pub fn names_used(&self, from: &Schema, to: &Schema) -> usize {
        self.between(from.name(), to.name()).steps.iter().map(Vec::len).sum()
    }

    /// Returns the entities and explicit attributes of `from` that `to` lacks and that the mapping does not mention.
    pub fn omissions(&self, from: &Schema, to: &Schema) -> Vec<String> {
        let rules = self.between(from.name(), to.name());
        let (planner, mut omitted) = (Planner { source: from, target: to, rules: &rules }, BTreeSet::new());
        for id in (0..from.table.entities.len()).map(|index| TypeId(index as u16)) {
            let (name, is_abstract) = (from.name_of(id), from.entity(id).is_abstract);
            let renamed = planner.renamed(name);
            let counterpart = renamed
                .name
                .and_then(|name| to.find_entity(name))
                .filter(|&id| is_abstract || !to.entity(id).is_abstract);
            match planner.fate(from.shape(id)) {
                Fate::Absorbed(_) => {}
                _ if counterpart.is_none() && !renamed.is_mapped => _ = omitted.insert(name.to_owned()),
                Fate::Kept(plan)
                    if counterpart.is_some() && !is_abstract && !renamed.is_loose && plan.spill.is_none() =>
                {
                    let unlisted = plan.leftovers.iter().filter(|leftover| !leftover.is_listed);
                    omitted
                        .extend(unlisted.map(|leftover| from.attribute_name(from.shape(id).slots[leftover.slot].id)));
                }
                _ => {}
            }
        }
        omitted.into_iter().collect()
    }
}

fn check(rule: &Rule, from: &Schema, to: &Schema) -> Result<(), String> {
    let (owner, member, first) = (&rule.owner, &rule.member, rule.targets.first());
    match rule.sort {
        Sort::Entity => entity(from, owner).and(first.map_or(Ok(()), |name| entity(to, name).map(drop))),
        Sort::Attribute => attribute(from, owner, member).and(first.map_or(Ok(()), |name| attribute(to, "*", name))),
        Sort::Item => item(from, owner, member).and(first.map_or(Ok(()), |name| item(to, "*", name))),
        Sort::Type if UNNAMED_TYPES.contains(&owner.as_str()) => defined(to, &rule.targets[0]),
        Sort::Type => defined(from, owner).and(defined(to, &rule.targets[0])),
        Sort::Default => attribute(to, owner, member).and(item(to, "*", &rule.targets[0])),
        Sort::Inline => rule.targets.iter().try_for_each(|name| attribute(from, owner, name)),
        Sort::Text => {
            defined(to, &rule.targets[0])?;
            Piece::holes(&rule.template).iter().try_for_each(|hole| attribute(from, owner, &hole.attribute))
        }
        Sort::Spill => {
            attribute(to, owner, member)?;
            rule.targets[1..].iter().try_for_each(|name| attribute(to, &rule.targets[0], name))
        }
    }
}

fn entity(schema: &Schema, name: &str) -> Result<TypeId, String> {
    schema.find_entity(name).ok_or_else(|| format!("{} has no entity {name}", schema.name()))
}

fn defined(schema: &Schema, name: &str) -> Result<(), String> {
    let found = schema.find(name).filter(|&id| !schema.is_entity(id));
    found.map(drop).ok_or_else(|| format!("{} has no type {name}", schema.name()))
}

fn attribute(schema: &Schema, owner: &str, name: &str) -> Result<(), String> {
    let is_there = match owner {
        "*" => schema.table.entities.iter().flat_map(|it| it.attributes).any(|it| it.name.eq_ignore_ascii_case(name)),
        _ => schema.shape(entity(schema, owner)?).member_named(schema, name).is_some(),
    };
    is_there.then_some(()).ok_or_else(|| format!("{} has no attribute {owner}.{name}", schema.name()))
}

fn item(schema: &Schema, owner: &str, name: &str) -> Result<(), String> {
    let is_there = match schema.find(owner).and_then(|id| schema.defined(id)).map(|defined| &defined.base) {
        Some(Base::Enumeration { items, .. }) => items.iter().any(|item| item.eq_ignore_ascii_case(name)),
        _ => owner == "*" && schema.item_number(&name.to_ascii_uppercase()).is_some(),
    };
    is_there.then_some(()).ok_or_else(|| format!("{} has no item {owner}.{name}", schema.name()))
}
