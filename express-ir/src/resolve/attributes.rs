//! Attributes and their redeclarations, INVERSE and UNIQUE.

use super::numbering::numbered;
use super::{Kinds, Resolver};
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
    /// By key: the entities that declare or redeclare an attribute of that name.
    pub by_name: HashMap<String, BTreeMap<EntityId, AttributeId>>,
    /// Positions in [`Entity::redeclarations`].
    pub redeclared: HashMap<(EntityId, AttributeId), usize>,
    count: usize,
}

impl<'a> Resolver<'a> {
    pub(super) fn declare_attributes(&mut self) {
        for id in self.hierarchy.order.clone() {
            let ast::Declaration::Entity(entity) = self.enter(self.numbering.entities[id.index()])
            else {
                continue;
            };
            let explicit = entity.explicit.iter().map(Written::Explicit);
            let derived = entity.derived.iter().map(Written::Derived);
            let mut seen = HashMap::new();
            for written in explicit
                .chain(derived)
                .chain(entity.inverse.iter().map(Written::Inverse))
            {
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
                let name = rule
                    .label
                    .as_ref()
                    .map_or_else(|| format!("UR{}", index + 1), |it| it.name.clone());
                let declaration = self.quote(&name, rule.span, &rule.remarks);
                let attributes = rule
                    .attributes
                    .iter()
                    .filter_map(|it| self.qualified(id, it, "bad-unique"))
                    .collect();
                self.schema.entities[id].unique.push(Unique {
                    declaration,
                    attributes,
                });
            }
        }
    }

    fn declare_attribute(
        &mut self,
        entity: EntityId,
        written: Written<'a>,
        seen: &mut HashMap<String, Span>,
    ) {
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
            self.attributes
                .redeclared
                .insert((entity, original), redeclarations.len());
            redeclarations.push(Redeclaration {
                original,
                attribute,
            });
            (original, redeclarations.len() - 1)
        } else {
            self.attributes.count += 1;
            if self.attributes.count == limits::ATTRIBUTES + 1 {
                self.report(limits::exceeded(
                    name.span,
                    limits::ATTRIBUTES,
                    "attributes",
                ));
            }
            let attributes = &mut self.schema.entities[entity].attributes;
            attributes.push(attribute);
            (
                AttributeId {
                    entity,
                    index: attributes.len() - 1,
                },
                attributes.len() - 1,
            )
        };
        let declarers = self
            .attributes
            .by_name
            .entry(key(&visible.name))
            .or_default();
        if is_new_name || !declarers.contains_key(&entity) {
            declarers.insert(entity, id);
        }
        self.attributes.written.push((
            Site {
                entity,
                is_redeclaration,
                index,
            },
            written,
        ));
    }

    /// The attribute, as yet without its expression or the attribute that it inverts.
    fn attribute(
        &mut self,
        owner: EntityId,
        written: Written<'a>,
    ) -> (&'a ast::AttributeName, Attribute) {
        let scope = self.scope();
        let (name, span, remarks, ty, kind) = match written {
            Written::Explicit(it) => {
                let kind = AttributeKind::Explicit {
                    optional: it.optional,
                };
                (
                    &it.name,
                    it.span,
                    &it.remarks,
                    self.plain_type(scope, &it.ty),
                    kind,
                )
            }
            Written::Derived(it) => {
                let kind = AttributeKind::Derived(Code::pending());
                (
                    &it.name,
                    it.span,
                    &it.remarks,
                    self.plain_type(scope, &it.ty),
                    kind,
                )
            }
            Written::Inverse(it) => {
                let entity = self.find_entity(&it.entity);
                let mut ty = entity.map_or(Type::Generic, Type::Entity);
                if let Some(kind) = it.aggregate {
                    ty = Type::Aggregate(Box::new(self.plain_aggregate(
                        scope,
                        kind,
                        it.bounds.as_ref(),
                        ty,
                    )));
                }
                let attribute = AttributeId {
                    entity: owner,
                    index: 0,
                };
                (
                    &it.name,
                    it.span,
                    &it.remarks,
                    ty,
                    AttributeKind::Inverse {
                        entity: entity.unwrap_or(owner),
                        attribute,
                    },
                )
            }
        };
        let declaration = self.quote(
            &name.renamed.as_ref().unwrap_or(&name.name).name,
            span,
            remarks,
        );
        (
            name,
            Attribute {
                declaration,
                ty,
                kind,
            },
        )
    }

    /// The attribute that `name` or `SELF\group.name` means in `entity`.
    fn qualified(
        &mut self,
        entity: EntityId,
        name: &ast::AttributeName,
        code: &'static str,
    ) -> Option<AttributeId> {
        let holder = self.supertype_named(entity, name.group.as_ref(), code)?;
        self.require_attribute(holder, &name.name, code)
    }

    /// The entity that `group` names, which has to be `entity` or one of its supertypes.
    fn supertype_named(
        &mut self,
        entity: EntityId,
        group: Option<&ast::Ident>,
        code: &'static str,
    ) -> Option<EntityId> {
        let Some(group) = group else {
            return Some(entity);
        };
        let supertype = self.find_entity(group)?;
        if self.schema.is_subtype(entity, supertype) {
            return Some(supertype);
        }
        if !self.is_incomplete(entity) {
            let message = format!(
                "`{}` is not a supertype of {}",
                group.name,
                self.describe(&Type::Entity(entity))
            );
            self.report(
                Diagnostic::error(code, message).at(group.span, "nothing is inherited from this"),
            );
        }
        None
    }

    /// The attribute that `name` redeclares as `new`, if it may.
    fn redeclared(
        &mut self,
        entity: EntityId,
        name: &ast::AttributeName,
        new: &Attribute,
    ) -> Option<AttributeId> {
        use AttributeKind::{Derived, Explicit, Inverse};
        const CODE: &str = "bad-redeclaration";
        let original = self.qualified(entity, name, CODE)?;
        let old = self.attribute_in(entity, original);
        let (old_type, new_type) = (self.describe(&old.ty), self.describe(&new.ty));
        let widens = matches!((&old.ty, &new.ty), (Type::Entity(old), Type::Entity(new))
            if !self.schema.is_subtype(*new, *old) && !self.is_incomplete(*new));
        let (severity, fault) = match (&self.schema.attribute(original).kind, &new.kind) {
            _ if original.entity == entity => (Severity::Error, "it is not inherited".to_owned()),
            _ if self.attributes.redeclared.contains_key(&(entity, original)) => (
                Severity::Error,
                "this entity has redeclared it already".to_owned(),
            ),
            (Derived(_), Explicit { .. } | Inverse { .. }) => (
                Severity::Error,
                "a derived attribute stays derived".to_owned(),
            ),
            (Inverse { .. }, Explicit { .. } | Derived(_)) => (
                Severity::Error,
                "an inverse attribute stays inverse".to_owned(),
            ),
            (Explicit { .. }, Inverse { .. }) => (
                Severity::Error,
                "an explicit attribute cannot become inverse".to_owned(),
            ),
            // An inverse SET that is narrowed to exactly one instance is still read the same way.
            (Inverse { .. }, _) if !widens => return Some(original),
            _ if !self.kinds(&old.ty).agrees_with(self.kinds(&new.ty)) => (
                Severity::Error,
                format!("{new_type} is not a specialisation of {old_type}"),
            ),
            _ if widens => (
                Severity::Warning,
                format!("{new_type} is not a subtype of {old_type}"),
            ),
            (Explicit { optional: false }, Explicit { optional: true }) => (
                Severity::Warning,
                "a mandatory attribute cannot become OPTIONAL".to_owned(),
            ),
            _ => return Some(original),
        };
        let message = format!("`{}` cannot be redeclared like this", name.name.name);
        self.report(Diagnostic::new(severity, CODE, message).at(name.span, fault));
        (severity == Severity::Warning).then_some(original)
    }

    /// The attribute of `referrer` that an inverse attribute of `owner` is for.
    fn inverted(
        &mut self,
        owner: EntityId,
        referrer: EntityId,
        inverse: &ast::InverseAttribute,
    ) -> Option<AttributeId> {
        const CODE: &str = "bad-inverse";
        self.find_entity(&inverse.entity)?;
        let name = &inverse.for_attribute;
        let holder = self.supertype_named(referrer, inverse.for_entity.as_ref(), CODE)?;
        let id = self.require_attribute(holder, name, CODE)?;
        if !matches!(
            self.schema.attribute(id).kind,
            AttributeKind::Explicit { .. }
        ) {
            let error = Diagnostic::error(
                CODE,
                format!("`{}` is not an explicit attribute", name.name),
            );
            self.report(error.at(name.span, "only an explicit attribute has an inverse"));
            return None;
        }
        let declared = &self.attribute_in(referrer, id).ty;
        let mut ty = declared;
        for _ in 0..limits::CHAIN {
            let Some(aggregate) = self.aggregate(ty) else {
                break;
            };
            ty = &aggregate.element;
        }
        let can_refer = match self.schema.underlying(ty) {
            Type::Entity(target) => {
                self.is_incomplete(owner)
                    || self.is_incomplete(*target)
                    || self.combines_with(owner)(*target)
            }
            _ => self.kinds(ty).has(Kinds::ENTITY.or(Kinds::AGGREGATE)),
        };
        if !can_refer {
            let message = format!(
                "`{}` never refers to {}",
                name.name,
                self.describe(&Type::Entity(owner))
            );
            let label = format!("this is {}", self.describe(declared));
            self.report(Diagnostic::warning(CODE, message).at(name.span, label));
        }
        Some(id)
    }
}
