//! Resolves the supertypes and subtypes of each entity, and its lineage: all its supertypes and then itself.

use super::Resolver;
use super::numbering::numbered;
use crate::report::{cycle, duplicate};
use crate::*;
use express_parser::ast;
use petgraph::unionfind::UnionFind;
use std::collections::{HashMap, HashSet};

/// What is known of inheritance beside what the schema holds.
#[derive(Default)]
pub struct Hierarchy {
    /// The entities, each after its supertypes.
    pub order: Vec<EntityId>,
    /// The entities that lack a supertype because of an error.
    pub incomplete: HashSet<EntityId>,
    /// For each entity, the representative of its family, which is all the entities that inheritance connects it with.
    families: Vec<usize>,
    /// For each entity, the ONEOFs that name it. Each is given as a number for the ONEOF and the position of the
    /// entity's branch.
    pub branches: HashMap<EntityId, Vec<(usize, usize)>>,
}

impl Resolver<'_> {
    pub(super) fn inherit(&mut self) {
        let count = self.schema.entities.len();
        let mut edges = Vec::new();
        for (id, item) in numbered(&self.numbering.entities) {
            let ast::Declaration::Entity(entity) = self.enter(item) else {
                continue;
            };
            let mut seen = HashMap::new();
            for name in &entity.subtype_of {
                let Some(supertype) = self.find_entity(name) else {
                    self.hierarchy.incomplete.insert(id);
                    continue;
                };
                if let Some(first) = seen.insert(supertype, name.span) {
                    self.report(Diagnostic {
                        message: format!("`{}` is listed twice", name.name),
                        ..duplicate(name, first)
                    });
                } else {
                    self.schema.entities[id].supertypes.push(supertype);
                    edges.push((id.index(), supertype.index()));
                }
            }
        }
        let mut families = UnionFind::new(count);
        for &(subtype, supertype) in &edges {
            families.union(subtype, supertype);
        }
        self.hierarchy.families = families.into_labeling();
        for component in graph::components(count, edges) {
            let ids = component.nodes.iter().map(|node| EntityId::new(*node));
            if component.is_cycle {
                let names: Vec<_> = ids.clone().map(|id| self.ident(Named::Entity(id))).collect();
                self.report(cycle("inheritance-cycle", "is its own supertype", &names));
                ids.clone().for_each(|id| self.disinherit(id));
            }
            ids.for_each(|id| self.trace_lineage(id));
        }
        for id in self.schema.entities.ids() {
            for supertype in self.schema.entities[id].supertypes.clone() {
                self.schema.entities[supertype].subtypes.push(id);
            }
        }
    }

    fn disinherit(&mut self, id: EntityId) {
        self.schema.entities[id].supertypes.clear();
        self.hierarchy.incomplete.insert(id);
    }

    fn trace_lineage(&mut self, id: EntityId) {
        let entities = &self.schema.entities;
        let supertypes = &entities[id].supertypes;
        let mut seen = HashSet::new();
        let inherited = supertypes.iter().flat_map(|it| &entities[*it].lineage).copied();
        let distinct = inherited.filter(|it| supertypes.len() == 1 || seen.insert(*it));
        let mut lineage: Vec<EntityId> = distinct.take(limits::CHAIN + 1).collect();
        let follows_error = supertypes.iter().any(|it| self.hierarchy.incomplete.contains(it));
        if follows_error {
            self.hierarchy.incomplete.insert(id);
        }
        if lineage.len() > limits::CHAIN {
            if !follows_error {
                self.report(limits::exceeded(self.ident(Named::Entity(id)).span, limits::CHAIN, "supertypes"));
            }
            self.disinherit(id);
            lineage.clear();
        }
        lineage.push(id);
        self.schema.entities[id].lineage = lineage;
        self.hierarchy.order.push(id);
    }

    /// Whether `entity` can have more supertypes and attributes than are known, after an error.
    pub fn is_incomplete(&self, entity: EntityId) -> bool {
        self.hierarchy.incomplete.contains(&entity)
    }
}

impl Hierarchy {
    /// A test of whether an instance of `entity` can also be of another entity.
    pub fn combines_with(&self, schema: &Schema, entity: EntityId) -> impl Fn(EntityId) -> bool {
        let Self { families, branches, .. } = self;
        let branches_of =
            move |id: EntityId| schema.entities[id].lineage.iter().filter_map(|it| branches.get(it)).flatten();
        let own: Vec<(usize, usize)> = branches_of(entity).copied().collect();
        let taken: HashMap<usize, usize> = own.iter().copied().collect();
        move |other| {
            families[entity.index()] == families[other.index()]
                && branches_of(other)
                    .all(|it| taken.get(&it.0).is_none_or(|branch| *branch == it.1) || own.contains(it))
        }
    }
}
