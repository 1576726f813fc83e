//! The attributes and the UNIQUE clauses of each entity.

use super::Resolver;
use super::numbering::numbered;
use crate::report::{duplicate, key};
use crate::*;
use express_parser::{Span, ast};
use std::collections::{BTreeMap, HashMap};

/// An attribute as it is written.
#[derive(Clone, Copy)]
pub enum Written<'a> {
    Explicit(&'a ast::ExplicitAttribute),
    Derived(&'a ast::DerivedAttribute),
    Inverse(&'a ast::InverseAttribute),
}

/// Where the schema keeps a written attribute.
#[derive(Clone, Copy)]
pub struct Site {
    pub entity: EntityId,
    is_redeclaration: bool,
    index: usize,
}

impl Site {
    pub fn of(self, schema: &mut Schema) -> &mut Attribute {
        let entity = &mut schema.entities[self.entity];
        if self.is_redeclaration {
            &mut entity.redeclarations[self.index].attribute
        } else {
            &mut entity.attributes[self.index]
        }
    }
}

#[derive(Default)]
pub struct Attributes<'a> {
    pub written: Vec<(Site, Written<'a>)>,
    /// For each attribute name in lower case, the entities that declare or redeclare an attribute of that name.
    pub by_name: HashMap<String, BTreeMap<EntityId, AttributeId>>,
    /// The position in [`Entity::redeclarations`] of each attribute that an entity redeclares.
    pub redeclared: HashMap<(EntityId, AttributeId), usize>,
    count: usize,
}

impl<'a> Resolver<'a> {
    pub(super) fn declare_attributes(&mut self) {
        for id in self.hierarchy.order.clone() {
            let ast::Declaration::Entity(entity) = self.enter(self.numbering.entities[id.index()]) else {
                continue;
            };
            let explicit = entity.explicit.iter().map(Written::Explicit);
            let derived = entity.derived.iter().map(Written::Derived);
            let mut seen = HashMap::new();
            for written in explicit.chain(derived).chain(entity.inverse.iter().map(Written::Inverse)) {
                self.declare_attribute(id, written, &mut seen);
            }
        }
        for (site, written) in self.attributes.written.clone() {
            self.enter(self.numbering.entities[site.entity.index()]);
            if let Written::Inverse(inverse) = written
                && let AttributeKind::Inverse { entity, .. } = site.of(&mut self.schema).kind
                && let Some(attribute) = self.inverted(site.entity, entity, inverse)
            {
                site.of(&mut self.schema).kind = AttributeKind::Inverse { entity, attribute };
            }
        }
        for (id, item) in numbered(&self.numbering.entities) {
            let ast::Declaration::Entity(entity) = self.enter(item) else {
                continue;
            };
            for (index, rule) in entity.unique.iter().enumerate() {
                let clause = self.unique_clause(id, rule, index);
                self.schema.entities[id].unique.push(clause);
            }
        }
    }

    pub(super) fn unique_clause(&mut self, entity: EntityId, rule: &ast::UniqueRule, index: usize) -> Unique {
        let name = rule.label.as_ref().map_or_else(|| format!("UR{}", index + 1), |it| it.name.clone());
        let declaration = self.quote(&name, rule.span, &rule.remarks);
        let attributes = rule.attributes.iter().filter_map(|it| self.qualified(entity, it, "bad-unique")).collect();
        Unique { declaration, attributes }
    }

    fn declare_attribute(&mut self, entity: EntityId, written: Written<'a>, seen: &mut HashMap<String, Span>) {
        let (name, attribute) = self.attribute(entity, written);
        let visible = name.renamed.as_ref().unwrap_or(&name.name);
        let is_redeclaration = name.group.is_some();
        let is_new_name = !is_redeclaration || name.renamed.is_some();
        if is_new_name && let Some(first) = seen.insert(key(&visible.name), visible.span) {
            return self.report(duplicate(visible, first));
        }
        let (id, index) = if is_redeclaration {
            let Some(original) = self.redeclared(entity, name, &attribute) else {
                return;
            };
            let redeclarations = &mut self.schema.entities[entity].redeclarations;
            self.attributes.redeclared.insert((entity, original), redeclarations.len());
            redeclarations.push(Redeclaration { original, attribute });
            (original, redeclarations.len() - 1)
        } else {
            self.attributes.count += 1;
            if self.attributes.count == limits::ATTRIBUTES + 1 {
                self.report(limits::exceeded(name.span, limits::ATTRIBUTES, "attributes"));
            }
            let attributes = &mut self.schema.entities[entity].attributes;
            attributes.push(attribute);
            (AttributeId { entity, index: attributes.len() - 1 }, attributes.len() - 1)
        };
        let declarers = self.attributes.by_name.entry(key(&visible.name)).or_default();
        if is_new_name || !declarers.contains_key(&entity) {
            declarers.insert(entity, id);
        }
        self.attributes.written.push((Site { entity, is_redeclaration, index }, written));
    }

    /// Builds the attribute. A derived attribute's expression and an inverse attribute's target are filled in later.
    fn attribute(&mut self, owner: EntityId, written: Written<'a>) -> (&'a ast::AttributeName, Attribute) {
        let scope = self.scope();
        let (name, span, remarks, ty, kind) = match written {
            Written::Explicit(it) => {
                let kind = AttributeKind::Explicit { optional: it.optional };
                (&it.name, it.span, &it.remarks, self.plain_type(scope, &it.ty), kind)
            }
            Written::Derived(it) => {
                let kind = AttributeKind::Derived(Code::pending());
                (&it.name, it.span, &it.remarks, self.plain_type(scope, &it.ty), kind)
            }
            Written::Inverse(it) => {
                let entity = self.find_entity(&it.entity);
                let mut ty = entity.map_or(Type::Generic, Type::Entity);
                if let Some(kind) = it.aggregate {
                    ty = Type::Aggregate(Box::new(self.plain_aggregate(scope, kind, it.bounds.as_ref(), ty)));
                }
                let attribute = AttributeId { entity: owner, index: 0 };
                (
                    &it.name,
                    it.span,
                    &it.remarks,
                    ty,
                    AttributeKind::Inverse { entity: entity.unwrap_or(owner), attribute },
                )
            }
        };
        let declaration = self.quote(&name.renamed.as_ref().unwrap_or(&name.name).name, span, remarks);
        (name, Attribute { declaration, ty, kind })
    }
}
