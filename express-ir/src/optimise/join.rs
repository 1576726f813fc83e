//! Narrows a QUERY over a population that runs within another QUERY or a loop. It then looks only at the instances that
//! can match according to the index of references.
//!
//! The QUERY's condition is not changed. So the rewrite is sound if every instance that is left out gives FALSE or
//! UNKNOWN, and reads no ill-typed value that the remaining instances do not read.

use super::{Query, instances, search};
use crate::*;

pub const NOTE: &str = "An inner QUERY looks only at the instances that references allow to match.";

pub fn rewrite(schema: &Schema, query: Query<'_>) -> Option<()> {
    let (&ExprKind::Population(entity), true) = (&query.source.kind, query.is_repeated) else { return None };
    let (walk, candidates) = Join { schema, entity, member: query.member }.source(query.condition)?;
    // This walk visits each instance that leaves an attribute unset, and is turned off while a loop is explained. The
    // pass `index` does better in both cases, unless a function makes the test.
    let is_optional =
        |id: &AttributeId| matches!(schema.attribute(*id).kind, AttributeKind::Explicit { optional: true });
    let is_weak = query.is_in_loop || matches!(&walk, Walk::Candidates(_, read) if read.iter().any(is_optional));
    if is_weak && !matches!(candidates.kind, ExprKind::Walk(..)) {
        return None;
    }
    *query.source = walk.of([candidates], query.source.ty.clone());
    Some(())
}

struct Join<'s> {
    schema: &'s Schema,
    entity: EntityId,
    member: VariableId,
}

impl Join<'_> {
    fn source(&self, condition: &Expr) -> Option<(Walk, Expr)> {
        let tests = condition.chain_of(Operator::And);
        let (mut read, mut reads_others) = (Vec::new(), false);
        for (position, &test) in tests.iter().enumerate() {
            // Only the first test is sure to be evaluated, so only that test may read attributes of other variables.
            if let Some((candidates, attribute)) = self.candidates(test, position == 0, position + 1 == tests.len()) {
                read.extend(attribute);
                read.dedup();
                return Some((Walk::Candidates(self.entity, read), candidates));
            }
            self.note_reads(test, &mut read, &mut reads_others)?;
            if std::mem::take(&mut reads_others) && position > 0 {
                return None;
            }
        }
        None
    }

    /// A superset of the instances for which `test` is TRUE, and the attribute that it reads of them.
    fn candidates(&self, test: &Expr, is_first: bool, is_last: bool) -> Option<(Expr, Option<AttributeId>)> {
        let is_key = |key: &Expr| {
            let is_free = is_first || matches!(key.kind, ExprKind::Variable(_));
            is_free && !key.mentions(self.member) && self.schema.class(&key.ty) == Class::Entity
        };
        let users = |key: &Expr, value: &Expr| {
            let attribute = self.own_attribute(value).filter(|_| is_key(key))?;
            let users = ExprKind::UsedIn(Box::new(key.clone()), Role::Attribute(attribute.entity, attribute));
            let mut users = users.of(instances(AggregateKind::Bag));
            if !is_last {
                // If the key is `?`, the later tests run on every instance. Adding the key makes the candidates `?`
                // then, which stands for the whole population.
                let sum = ExprKind::Operation(Operator::Add, Box::new(users), Box::new(key.clone()));
                users = sum.of(instances(AggregateKind::Bag));
            }
            Some((users, Some(attribute)))
        };
        match &test.kind {
            ExprKind::Operation(Operator::Same, left, right) => users(left, right).or_else(|| users(right, left)),
            ExprKind::Operation(Operator::In, key, aggregate) => users(key, aggregate),
            ExprKind::Call(function, arguments) => {
                let (walk, attribute) = search::requirement(self.schema, &self.schema.functions[*function])?;
                let [key, member] = &arguments[..] else { return None };
                let gathered = walk.clone().of([key.clone()], instances(AggregateKind::Set));
                let candidates = Walk::Referents(attribute).of([gathered], instances(AggregateKind::Bag));
                (is_key(key) && member.is_variable(self.member)).then_some((candidates, None))
            }
            _ => None,
        }
    }

    /// The explicit attribute of the QUERY's member that `expr` reads, if it reads one.
    fn own_attribute(&self, expr: &Expr) -> Option<AttributeId> {
        let ExprKind::Attribute(base, Selector::One(id)) = &expr.kind else { return None };
        let is_explicit = matches!(self.schema.attribute(*id).kind, AttributeKind::Explicit { .. });
        (is_explicit && base.is_variable(self.member)).then_some(*id)
    }

    /// Adds to `read` the attributes of the member that `test` reads, and sets `reads_others` if it computes anything
    /// else. Gives `None` unless the test evaluates all its operands and reads no deeper than the member's own
    /// attributes.
    fn note_reads(&self, test: &Expr, read: &mut Vec<AttributeId>, reads_others: &mut bool) -> Option<()> {
        use Operator::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
        let is_simple =
            |it: &Expr| !matches!(self.schema.class(&it.ty), Class::Entity | Class::Aggregate(_) | Class::Any);
        match &test.kind {
            _ if !test.mentions(self.member) => *reads_others |= !test.operands().is_empty(),
            ExprKind::Variable(_) => {}
            ExprKind::Attribute(..) => read.push(self.own_attribute(test)?),
            ExprKind::Operation(Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual, left, right)
                if !(is_simple(left) || is_simple(right)) =>
            {
                return None;
            }
            ExprKind::Operation(Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual, ..)
            | ExprKind::Builtin(Builtin::Exists | Builtin::Hiindex | Builtin::Sizeof, _)
            | ExprKind::IsA(..)
            | ExprKind::Not(_) => {
                test.operands().into_iter().try_for_each(|operand| self.note_reads(operand, read, reads_others))?;
            }
            _ => return None,
        }
        Some(())
    }
}
