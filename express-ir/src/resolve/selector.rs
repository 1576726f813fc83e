//! Which attribute a name means, on a value of a given static type.

use super::{Kinds, Resolver};
use crate::report::key;
use crate::*;
use express_parser::ast::Ident;

/// The most attributes in a [`Selector::AnyOf`].
const FEW: usize = 4;
/// If more entities than this declare an attribute name, it is not worth working out which of them can be meant.
const MANY: usize = 512;

#[derive(Clone)]
pub struct Selection {
    selector: Selector,
    ty: Type,
    /// Whether no valid instance of the static type has any of the attributes.
    is_unrelated: bool,
}

impl Resolver<'_> {
    /// The attributes called `key` that `entity` has and that no subtype's attribute hides.
    pub fn attributes_named(&self, entity: EntityId, key: &str) -> Vec<AttributeId> {
        let Some(declarers) = self.attributes.by_name.get(key) else {
            return Vec::new();
        };
        let mut nearest: Vec<(EntityId, AttributeId)> = Vec::new();
        for &ancestor in self.schema.entities[entity].lineage.iter().rev() {
            if let Some(&id) = declarers.get(&ancestor)
                && !nearest.iter().any(|(nearer, found)| *found == id || self.schema.is_subtype(*nearer, ancestor))
            {
                nearest.push((ancestor, id));
            }
        }
        nearest.into_iter().rev().map(|(_, id)| id).collect()
    }

    /// The attribute that `entity` has under `name`. If it has several, the first is taken, with a warning.
    pub fn own_attribute(&mut self, entity: EntityId, name: &Ident) -> Option<AttributeId> {
        let found = self.attributes_named(entity, &key(&name.name));
        if let [first, second, ..] = found[..] {
            let [first, second] = [first, second].map(|id| &self.schema.entities[id.entity].declaration.name);
            let message = format!("`{}` is inherited from both `{first}` and `{second}`", name.name);
            let warning =
                Diagnostic::warning("ambiguous-attribute", message).at(name.span, format!("taken from `{first}`"));
            self.report(
                warning.with_help(format!("say which with a group qualifier, as in `\\{first}.{}`", name.name)),
            );
        }
        found.first().copied()
    }

    /// As [`Self::own_attribute`], with an error if there is none.
    pub(super) fn require_attribute(
        &mut self,
        entity: EntityId,
        name: &Ident,
        code: &'static str,
    ) -> Option<AttributeId> {
        let found = self.own_attribute(entity, name);
        if found.is_none() && !self.is_incomplete(entity) {
            self.report(self.no_attribute(&Type::Entity(entity), name, code));
        }
        found
    }

    /// The attribute `id` after the redeclarations that `entity` makes or inherits.
    pub fn attribute_in(&self, entity: EntityId, id: AttributeId) -> &Attribute {
        let redeclared = |ancestor: &EntityId| {
            let redeclarations = &self.schema.entities[*ancestor].redeclarations;
            redeclarations.first()?;
            Some(&redeclarations[*self.attributes.redeclared.get(&(*ancestor, id))?].attribute)
        };
        let versions = self.schema.entities[entity].lineage.iter().filter_map(redeclared);
        let narrowest = versions.reduce(|a, b| if self.is_narrower(&a.ty, &b.ty) { a } else { b });
        narrowest.unwrap_or(self.schema.attribute(id))
    }

    /// Whether `a` is evidently more specific than `b`. This decides between two redeclarations that an entity inherits
    /// along different paths.
    fn is_narrower(&self, a: &Type, b: &Type) -> bool {
        match (a, b) {
            _ if a == b => false,
            (Type::Entity(a), Type::Entity(b)) => self.schema.is_subtype(*a, *b),
            (Type::Aggregate(a), Type::Aggregate(b)) => self.is_narrower(&a.element, &b.element),
            (Type::Entity(_), _) => self.select(b).is_some(),
            _ => self.kinds(a) != self.kinds(b) && self.kinds(a).within(self.kinds(b)),
        }
    }

    /// The names of the attributes of `entity`, as spelt.
    pub fn attribute_names(&self, entity: EntityId) -> impl Iterator<Item = &str> {
        let lineage = self.schema.entities[entity].lineage.iter().map(|id| &self.schema.entities[*id]);
        let attributes =
            lineage.flat_map(|it| it.attributes.iter().chain(it.redeclarations.iter().map(|it| &it.attribute)));
        attributes.map(|it| it.declaration.name.as_str())
    }

    /// Resolves `.name` on a value of type `base`. `None` if no instance has such an attribute.
    ///
    /// With `can_be_pruned`, a missing attribute is only a warning, since a long form drops entities but keeps the text
    /// that mentions them.
    pub fn select_attribute(&mut self, base: &Type, name: &Ident, can_be_pruned: bool) -> Option<(Selector, Type)> {
        let named = match self.schema.underlying(base) {
            Type::Entity(id) => Some(Named::Entity(*id)),
            Type::Defined(id) => Some(Named::Defined(*id)),
            _ => None,
        };
        if let Some(Named::Entity(entity)) = named {
            if let Some(id) = self.own_attribute(entity, name) {
                return Some((Selector::One(id), self.attribute_in(entity, id).ty.clone()));
            }
            if self.is_incomplete(entity) {
                return None;
            }
        }
        let key = key(&name.name);
        let is_common = self.attributes.by_name.get(&key).is_some_and(|declarers| declarers.len() > MANY);
        let question = (named.filter(|_| !is_common), key);
        if !self.selectors.contains_key(&question) {
            let selection = self.select_loosely(question.0, &question.1);
            self.selectors.insert(question.clone(), selection);
        }
        let Some(selection) = self.selectors[&question].clone() else {
            // In the pass after pruning, the attribute belongs to a subtype that is not interfaced, which is no fault.
            if self.plan.held.is_none() && !self.names.is_excused(self.scope(), &question.1) {
                let mut diagnostic = self.no_attribute(base, name, "undefined-attribute");
                if can_be_pruned {
                    diagnostic.severity = Severity::Warning;
                    diagnostic
                        .notes
                        .push("taken as `?`, since this text also tests for a type that is not declared".to_owned());
                }
                self.report(diagnostic);
            }
            return None;
        };
        if selection.is_unrelated && self.plan.held.is_none() {
            let mut warning = self.no_attribute(base, name, "unrelated-attribute");
            warning.severity = Severity::Warning;
            self.report(warning.with_note("only unrelated entities have one, so a valid model gives `?` here"));
        }
        Some((selection.selector, selection.ty))
    }

    /// The attributes called `key` that an instance of `base` can have. Without a `base`, the instance can be of any
    /// entity.
    fn select_loosely(&self, base: Option<Named>, key: &str) -> Option<Selection> {
        let declarers = self.attributes.by_name.get(key)?;
        let base = base.map_or(Type::Generic, Type::from);
        let members = self.select(&base).map_or(&[][..], |select| &select.members);
        let entity_of = |ty: &Type| match self.schema.underlying(ty) {
            Type::Entity(id) => Some(*id),
            _ => None,
        };
        let entities = members.iter().filter_map(|it| entity_of(&(*it).into())).chain(entity_of(&base));
        let mut found: Vec<(AttributeId, &Type)> = Vec::new();
        let mut lacking = Vec::new();
        for entity in entities {
            match self.attributes_named(entity, key).first() {
                Some(&id) => found.push((id, &self.attribute_in(entity, id).ty)),
                None => lacking.push(entity),
            }
        }
        let declared = |id: &AttributeId| (*id, &self.schema.attribute(*id).ty);
        let is_unknown = self.kinds(&base) == Kinds::ANY || lacking.len() * declarers.len() > 8 * MANY;
        if is_unknown {
            found.extend(declarers.values().map(declared));
        } else {
            for entity in lacking {
                let combines = self.hierarchy.combines_with(&self.schema, entity);
                found.extend(declarers.iter().filter(|(declarer, _)| combines(**declarer)).map(|(_, id)| declared(id)));
            }
        }
        let is_unrelated = found.is_empty();
        if is_unrelated {
            found.extend(declarers.values().map(declared));
        }
        let ty = found.iter().map(|(_, ty)| (*ty).clone()).reduce(|a, b| self.common_type(&a, &b))?;
        let mut ids: Vec<AttributeId> = found.into_iter().map(|(id, _)| id).collect();
        // A subtype's attribute comes before one of the same name that it hides.
        ids.sort_unstable_by_key(|id| (std::cmp::Reverse(self.schema.entities[id.entity].lineage.len()), *id));
        ids.dedup();
        let selector = match ids.len() {
            1 => Selector::One(ids[0]),
            ..=FEW => Selector::AnyOf(ids),
            _ => Selector::Named(key.to_owned()),
        };
        let ty = if is_unrelated {
            Type::Generic
        } else if let Selector::Named(_) = selector {
            // When the attribute is looked up by name, an instance of an unexpected entity can give any attribute of
            // that name.
            declarers.values().fold(ty, |ty, id| {
                let other = declared(id).1;
                if self.kinds(other) == self.kinds(&ty) { ty } else { self.common_type(&ty, other) }
            })
        } else {
            ty
        };
        Some(Selection { selector, ty, is_unrelated })
    }

    fn no_attribute(&self, base: &Type, name: &Ident, code: &'static str) -> Diagnostic {
        let message = match base {
            Type::Generic | Type::GenericEntity => {
                format!("no entity has an attribute `{}`", name.name)
            }
            _ => format!("{} has no attribute `{}`", self.schema.describe(base), name.name),
        };
        let error = Diagnostic::error(code, message).at(name.span, "unknown attribute");
        self.mention_versions(match self.schema.underlying(base) {
            Type::Entity(entity) => self.speller.suggest(error, &name.name, self.attribute_names(*entity)),
            _ => {
                let attributes = self.schema.entities.values().flat_map(|entity| &entity.attributes);
                self.speller.suggest(error, &name.name, attributes.map(|it| it.declaration.name.as_str()))
            }
        })
    }
}
