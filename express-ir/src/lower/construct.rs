//! Entity constructors and `||`.

use super::Lowerer;
use super::operator::operation;
use crate::resolve::Kinds;
use crate::*;
use express_parser::ast;

impl Lowerer<'_, '_> {
    pub(super) fn construct(&mut self, entity: EntityId, name: &ast::Ident, args: &[ast::Expr]) -> Expr {
        let resolver = &*self.resolver;
        let mut attributes: Vec<AttributeId> = resolver.explicit_attributes(entity).collect();
        if attributes.len() < args.len() {
            // The standard takes only the entity's own attributes. A call with the inherited attributes before them is
            // accepted too, since its meaning is evident.
            let lineage = resolver.schema.entities[entity].lineage.iter();
            let all: Vec<AttributeId> = lineage.flat_map(|it| resolver.explicit_attributes(*it)).collect();
            if all.len() == args.len() {
                attributes = all;
            }
        }
        if !self.check_count(name, attributes.len(), args) {
            return Expr::faulty();
        }
        let value = |(id, arg): (AttributeId, &ast::Expr)| {
            let ty = self.resolver.attribute_in(entity, id).ty.clone();
            (id, self.value(arg, &ty, &[]))
        };
        ExprKind::Construct(vec![entity], attributes.into_iter().zip(args).map(value).collect())
            .of(Type::Entity(entity))
    }

    pub(super) fn combine(&mut self, left: &ast::Expr, right: &ast::Expr) -> Expr {
        let [left, right] = [left, right].map(|it| match self.expr_of(it, Kinds::ENTITY, "an entity instance") {
            Expr { kind: ExprKind::Group(whole, entity), ty, .. } => {
                ExprKind::Convert(whole, Conversion::Partial(entity)).of(ty)
            }
            whole => whole,
        });
        let schema = &self.resolver.schema;
        let ty = match (&left.ty, &right.ty) {
            (Type::Entity(a), Type::Entity(b)) if schema.is_subtype(*a, *b) => left.ty.clone(),
            (Type::Entity(a), Type::Entity(b)) if schema.is_subtype(*b, *a) => right.ty.clone(),
            // Neither entity is a subtype of the other, so either as the type would hide the attributes of the other.
            _ => Type::GenericEntity,
        };
        match (left.kind, right.kind) {
            (ExprKind::Construct(mut entities, mut values), ExprKind::Construct(more, more_values)) => {
                for entity in more {
                    if !entities.iter().any(|known| schema.is_subtype(*known, entity)) {
                        entities.retain(|known| !schema.is_subtype(entity, *known));
                        entities.push(entity);
                    }
                }
                let given: std::collections::HashSet<AttributeId> = more_values.iter().map(|(id, _)| *id).collect();
                values.retain(|(id, _)| !given.contains(id));
                values.extend(more_values);
                let ty = if let [only] = entities[..] { Type::Entity(only) } else { ty };
                ExprKind::Construct(entities, values).of(ty)
            }
            (a, b) => operation(Operator::Combine, a.of(left.ty), b.of(right.ty), ty),
        }
    }
}
