//! Checks the attributes that redeclarations, INVERSE and UNIQUE refer to.

use super::{Kinds, Resolver};
use crate::*;
use express_parser::ast;

impl Resolver<'_> {
    /// The attribute that `name` or `SELF\group.name` means in `entity`.
    pub(super) fn qualified(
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
            let message =
                format!("`{}` is not a supertype of {}", group.name, self.schema.describe(&Type::Entity(entity)));
            self.report(Diagnostic::error(code, message).at(group.span, "nothing is inherited from this"));
        }
        None
    }

    /// The inherited attribute that `name` redeclares as `new`, if that redeclaration is allowed.
    pub(super) fn redeclared(
        &mut self,
        entity: EntityId,
        name: &ast::AttributeName,
        new: &Attribute,
    ) -> Option<AttributeId> {
        use AttributeKind::{Derived, Explicit, Inverse};
        const CODE: &str = "bad-redeclaration";
        let original = self.qualified(entity, name, CODE)?;
        let old = self.attribute_in(entity, original);
        let (old_type, new_type) = (self.schema.describe(&old.ty), self.schema.describe(&new.ty));
        let widens = self.widens(&old.ty, &new.ty);
        let (severity, fault) = match (&self.schema.attribute(original).kind, &new.kind) {
            _ if original.entity == entity => (Severity::Error, "it is not inherited".to_owned()),
            _ if self.attributes.redeclared.contains_key(&(entity, original)) => {
                (Severity::Error, "this entity has redeclared it already".to_owned())
            }
            (Derived(_), Explicit { .. } | Inverse { .. }) => {
                (Severity::Error, "a derived attribute stays derived".to_owned())
            }
            (Inverse { .. }, Explicit { .. } | Derived(_)) => {
                (Severity::Error, "an inverse attribute stays inverse".to_owned())
            }
            (Explicit { .. }, Inverse { .. }) => {
                (Severity::Error, "an explicit attribute cannot become inverse".to_owned())
            }
            // An inverse SET that is narrowed to exactly one instance is still read the same way.
            (Inverse { .. }, _) if !widens => return Some(original),
            _ if !self.kinds(&old.ty).agrees_with(self.kinds(&new.ty)) => {
                (Severity::Error, format!("{new_type} is not a specialisation of {old_type}"))
            }
            _ if widens && matches!(new.ty, Type::Entity(_)) => {
                (Severity::Warning, format!("{new_type} is not a subtype of {old_type}"))
            }
            _ if widens && new_type == old_type => {
                (Severity::Warning, "its bounds or options admit values that the inherited ones do not".to_owned())
            }
            _ if widens => {
                (Severity::Warning, format!("this {new_type} admits values that the inherited {old_type} does not"))
            }
            (Explicit { optional: false }, Explicit { optional: true }) => {
                (Severity::Warning, "a mandatory attribute cannot become OPTIONAL".to_owned())
            }
            _ => return Some(original),
        };
        let message = format!("`{}` cannot be redeclared like this", name.name.name);
        self.report(Diagnostic::new(severity, CODE, message).at(name.span, fault));
        (severity == Severity::Warning).then_some(original)
    }

    /// The attribute of `referrer` that an inverse attribute of `owner` names after FOR.
    pub(super) fn inverted(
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
        if !matches!(self.schema.attribute(id).kind, AttributeKind::Explicit { .. }) {
            let error = Diagnostic::error(CODE, format!("`{}` is not an explicit attribute", name.name));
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
                    || self.hierarchy.combines_with(&self.schema, owner)(*target)
            }
            _ => self.kinds(ty).has(Kinds::ENTITY.or(Kinds::AGGREGATE)),
        };
        if !can_refer {
            let message = format!("`{}` never refers to {}", name.name, self.schema.describe(&Type::Entity(owner)));
            let label = format!("this is {}", self.schema.describe(declared));
            self.report(Diagnostic::warning(CODE, message).at(name.span, label));
        }
        Some(id)
    }
}
