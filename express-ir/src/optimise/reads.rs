//! Lists the explicit attributes that an expression can read from the model, also through functions and derived
//! attributes.

use std::collections::{BTreeSet, HashSet};

use crate::*;

/// With more attributes than this, a list is not worth having.
const MOST: usize = 12;

/// The attributes that `expressions` can read, or `None` if they could read any.
pub fn attributes<'s>(schema: &'s Schema, expressions: Vec<&'s Expr>) -> Option<Vec<AttributeId>> {
    let mut reads = Reads { schema, pending: expressions, attributes: BTreeSet::new(), functions: HashSet::new() };
    while let Some(expr) = reads.pending.pop() {
        expr.parts().try_for_each(|part| reads.part(part))?;
    }
    let is_explicit = |id: &AttributeId| matches!(schema.attribute(*id).kind, AttributeKind::Explicit { .. });
    Some(reads.attributes.into_iter().filter(is_explicit).collect())
}

struct Reads<'s> {
    schema: &'s Schema,
    pending: Vec<&'s Expr>,
    attributes: BTreeSet<AttributeId>,
    functions: HashSet<FunctionId>,
}

impl Reads<'_> {
    fn part(&mut self, part: &Expr) -> Option<()> {
        match &part.kind {
            ExprKind::Attribute(_, Selector::One(id)) => self.attribute(*id),
            ExprKind::Attribute(_, Selector::AnyOf(ids)) => ids.iter().try_for_each(|id| self.attribute(*id)),
            ExprKind::Call(id, _) => self.function(*id),
            ExprKind::Operation(Operator::Equal | Operator::NotEqual, left, right) => {
                (self.is_shallow(&left.ty) || self.is_shallow(&right.ty)).then_some(())
            }
            ExprKind::Builtin(Builtin::ValueIn | Builtin::ValueUnique, all) => {
                self.is_shallow(&all[0].ty).then_some(())
            }
            ExprKind::Attribute(_, Selector::Named(_))
            | ExprKind::Operation(Operator::Combine, ..)
            | ExprKind::Convert(_, Conversion::Partial(_))
            | ExprKind::Walk(..) => None,
            _ => Some(()),
        }
    }

    /// Whether `=` compares values of the type without reading attributes.
    fn is_shallow(&self, ty: &Type) -> bool {
        let is_simple = |ty: &Type| match self.schema.levels(ty).last() {
            Some(Type::Defined(id)) => matches!(self.schema.types[*id].underlying, Underlying::Enumeration(_)),
            innermost => {
                !matches!(innermost, Some(Type::Entity(_) | Type::GenericEntity | Type::Generic | Type::Aggregate(_)))
            }
        };
        match self.schema.underlying(ty) {
            Type::Defined(id) if !is_simple(ty) => {
                matches!(&self.schema.types[*id].underlying, Underlying::Select(it) if it.members.iter().all(|&it| is_simple(&it.into())))
            }
            _ => is_simple(ty),
        }
    }

    fn attribute(&mut self, id: AttributeId) -> Option<()> {
        if self.attributes.insert(id) {
            let again = self.schema.entities.values().flat_map(|it| &it.redeclarations).filter(|it| it.original == id);
            for version in again.map(|it| &it.attribute).chain([self.schema.attribute(id)]) {
                if let AttributeKind::Derived(code) = &version.kind {
                    self.pending.push(&code.body);
                }
            }
        }
        (self.attributes.len() <= MOST).then_some(())
    }

    fn function(&mut self, id: FunctionId) -> Option<()> {
        if !self.functions.insert(id) {
            return Some(());
        }
        let Body::Block(block) = &self.schema.functions[id].code.body else { return None };
        self.pending.extend(block.expressions());
        Statement::all_in(&block.statements).try_for_each(|statement| {
            // Changing an attribute copies the whole instance.
            let mut steps = statement.places().into_iter().flat_map(|place| &place.path);
            match statement {
                _ if steps.any(|step| matches!(step, Step::Attribute(_))) => None,
                Statement::Call(procedure, _) => limits::recurse(|| self.function(*procedure)),
                Statement::Case { selector, .. } => self.is_shallow(&selector.ty).then_some(()),
                _ => Some(()),
            }
        })
    }
}
