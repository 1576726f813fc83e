//! What becomes of each kind of instance, worked out once from the two schemas and the mapping.

use std::sync::Arc;

use super::mapping::{Renamed, Rule, Rules, Sort};
use crate::schema::{Schema, Shape, Source};
use crate::table::{AttributeId, Type, TypeId};

pub(super) enum Fate<'m> {
    Kept(Plan<'m>),
    /// The instance becomes a value in its users, by one of these `inline` or `text` rules.
    Absorbed(Vec<&'m Rule>),
    /// The record is of a second schema that its file names. The target has its entities, so it is copied as it is.
    Foreign,
    Dropped,
}

pub(super) struct Plan<'m> {
    pub shape: Arc<Shape>,
    pub is_generalised: bool,
    /// Where the value comes from, for each slot of `shape`.
    pub supplies: Vec<Supply<'m>>,
    /// The old slots whose values no new slot takes.
    pub leftovers: Vec<Leftover>,
    pub spill: Option<Spill>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Supply<'m> {
    pub origin: Option<Origin>,
    /// The enumeration item to write if a value is required and there is none.
    pub default: Option<&'m str>,
}

#[derive(Clone, Copy)]
pub(super) enum Origin {
    Slot(usize),
    /// The members of an old INVERSE attribute: the instances of the entity that refer to this one through the
    /// attribute.
    Users(TypeId, AttributeId, &'static Type),
}

pub(super) struct Leftover {
    pub slot: usize,
    /// Whether the mapping says that the attribute has no counterpart.
    pub is_listed: bool,
}

/// Where a `spill` rule keeps the leftover attributes. Each becomes an instance of `shape`, with its name in the slot
/// `name` and its value in the slot `value`, and joins the aggregate at `slot`.
pub(super) struct Spill {
    pub slot: usize,
    pub shape: Arc<Shape>,
    pub name: usize,
    pub value: usize,
}

pub(super) struct Planner<'a, 'm> {
    pub source: &'a Schema,
    pub target: &'a Schema,
    pub rules: &'a Rules<'m>,
}

impl<'m> Planner<'_, 'm> {
    pub fn fate(&self, old: &Shape) -> Fate<'m> {
        let leaves = names(self.source, &old.leaves);
        let absorbing = [Sort::Inline, Sort::Text].into_iter().flat_map(|sort| self.rules.all(sort));
        let absorbing: Vec<_> = absorbing.filter(|rule| leaves.len() == 1 && rule.is_of(&leaves)).collect();
        if !absorbing.is_empty() {
            return Fate::Absorbed(absorbing);
        }
        let found: Vec<_> = old.leaves.iter().map(|&leaf| self.counterpart(leaf, old.leaves.len() > 1)).collect();
        let mut entities: Vec<_> = found.iter().flatten().map(|&(entity, _)| entity).collect();
        entities.sort_unstable();
        entities.dedup();
        let shape = match entities[..] {
            [] => return Fate::Dropped,
            [entity] => self.target.shape(entity).clone(),
            _ => Arc::new(Shape::of(self.target, &entities)),
        };
        Fate::Kept(self.plan(old, shape, found.iter().any(|it| it.is_none_or(|(_, is_general)| is_general))))
    }

    pub fn renamed(&self, entity: &'m str) -> Renamed<'m> {
        self.rules.rename(Sort::Entity, entity, |name| self.target.find_entity(name).is_some())
    }

    /// Finds the target's counterpart of `entity`, or else of its nearest supertype whose counterpart can have
    /// instances. The flag tells whether the result is more general than `entity`.
    fn counterpart(&self, entity: TypeId, is_in_complex: bool) -> Option<(TypeId, bool)> {
        let (mut level, mut is_own) = (vec![entity], true);
        while !level.is_empty() {
            for &id in &level {
                let renamed = self.renamed(self.source.name_of(id));
                // A nearest match for an abstract entity can only be meant for its subtypes.
                let applies = is_own || !renamed.is_loose || self.source.entity(id).is_abstract;
                let name = if applies { renamed.name } else { None };
                let found = name.and_then(|name| self.target.find_entity(name));
                // An abstract counterpart is accepted for a part of a complex instance. It is also accepted if the old
                // entity was abstract too, since that instance was already an error and stays one.
                let stays = is_own && (is_in_complex || self.source.entity(id).is_abstract);
                if let Some(found) = found.filter(|&found| stays || !self.target.entity(found).is_abstract) {
                    return Some((found, !is_own || renamed.is_loose));
                }
            }
            (level, is_own) =
                (level.iter().flat_map(|&id| self.source.entity(id).supertypes).copied().collect(), false);
            level.sort_unstable();
            level.dedup();
        }
        None
    }

    fn plan(&self, old: &Shape, shape: Arc<Shape>, is_generalised: bool) -> Plan<'m> {
        let new_names = names(self.target, &shape.lineage);
        let owners = [self.rules.aliases(names(self.source, &old.lineage)), new_names.clone()].concat();
        let (mut supplies, mut leftovers) = (vec![Supply::default(); shape.slots.len()], Vec::new());
        for member in &old.members {
            let is_there = |name: &str| self.slot_named(&shape, name).is_some();
            let renamed = self.rules.rename_member(Sort::Attribute, &owners, member.name, is_there);
            let origin = match member.source {
                Source::Slot(slot) => Origin::Slot(slot),
                Source::Inverse(entity, role, ty) if renamed.is_mapped => Origin::Users(entity, role, ty),
                _ => continue,
            };
            let names =
                renamed.name.into_iter().chain((!renamed.is_mapped).then(|| self.source.attribute(member.id).name));
            match ({ names }.find_map(|name| self.place(&shape, &supplies, member.id, name)), origin) {
                (Some(slot), _) => supplies[slot].origin = Some(origin),
                (None, Origin::Slot(slot)) if !self.is_turned(member.id) => {
                    leftovers.push(Leftover { slot, is_listed: renamed.name.is_none() });
                }
                _ => {}
            }
        }
        for rule in self.rules.all(Sort::Default).filter(|rule| rule.is_of(&new_names)) {
            if let Some(slot) = self.slot_named(&shape, &rule.member) {
                supplies[slot].default.get_or_insert(&rule.targets[0]);
            }
        }
        let spill =
            self.rules.all(Sort::Spill).filter(|rule| rule.is_of(&new_names)).find_map(|rule| self.spill(&shape, rule));
        Plan { shape, is_generalised, supplies, leftovers, spill }
    }

    /// Finds the slot with this name that has no origin yet. If there are several, it prefers the one that is declared
    /// by the counterpart of the old attribute's entity.
    fn place(&self, shape: &Shape, supplies: &[Supply<'_>], old: AttributeId, name: &str) -> Option<usize> {
        let owner = self.renamed(self.source.name_of(old.entity)).name.and_then(|it| self.target.find(it));
        let namesakes = shape
            .members
            .iter()
            .filter(|it| [it.name, self.target.attribute(it.id).name].iter().any(|own| own.eq_ignore_ascii_case(name)));
        let slots =
            namesakes.filter_map(|member| if let Source::Slot(slot) = member.source { Some(slot) } else { None });
        slots
            .filter(|&slot| supplies[slot].origin.is_none())
            .min_by_key(|&slot| Some(shape.slots[slot].id.entity) != owner)
    }

    /// Whether the mapping carries an attribute over from the other end of the relationship, by mapping its INVERSE.
    fn is_turned(&self, id: AttributeId) -> bool {
        self.rules.all(Sort::Attribute).filter(|rule| !rule.targets.is_empty()).any(|rule| {
            let member = self
                .source
                .find_entity(&rule.owner)
                .and_then(|owner| self.source.shape(owner).member_named(self.source, &rule.member));
            member.is_some_and(|member| matches!(member.source, Source::Inverse(_, role, _) if role == id))
        })
    }

    fn slot_named(&self, shape: &Shape, name: &str) -> Option<usize> {
        if let Source::Slot(slot) = shape.member_named(self.target, name)?.source { Some(slot) } else { None }
    }

    fn spill(&self, holder: &Shape, rule: &Rule) -> Option<Spill> {
        let shape = self.target.shape(self.target.find_entity(&rule.targets[0])?).clone();
        let (name, value) = (self.slot_named(&shape, &rule.targets[1])?, self.slot_named(&shape, &rule.targets[2])?);
        Some(Spill { slot: self.slot_named(holder, &rule.member)?, shape, name, value })
    }
}

fn names(schema: &Schema, entities: &[TypeId]) -> Vec<&'static str> {
    entities.iter().map(|&id| schema.name_of(id)).collect()
}
