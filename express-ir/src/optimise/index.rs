//! Turns a QUERY that runs many times over one large aggregate into a [`Join`], if its condition demands that a key of
//! the member matches a value from outside. The place of that test among the operands of an AND does not matter.

use std::collections::HashSet;

use super::reads;
use crate::*;

const NOTE: &str = "An inner QUERY looks its members up in an index.";

pub fn run(schema: &mut Schema) {
    let mut sites = 0;
    let mut given_populations = HashSet::new();
    for id in schema.rules.ids() {
        let mut rule = schema.rules[id].clone();
        let RuleBody { block, clauses } = &mut rule.code.body;
        let large = block.locals.iter().map(|(variable, _)| *variable).collect();
        let mut pass = Pass { schema, sites: &mut sites, large, is_changed: false };
        let expressions = block.expressions().chain(clauses.iter().map(|it| &it.condition));
        for part in expressions.flat_map(Expr::parts) {
            if let ExprKind::Call(function, arguments) = &part.kind {
                let parameters = schema.functions[*function].parameters.iter().zip(arguments);
                let large = parameters.filter(|(_, argument)| pass.is_large(argument));
                given_populations.extend(large.map(|(parameter, _)| (*function, parameter.variable)));
            }
        }
        block.expressions_mut(&mut |expr, is_in_loop| pass.visit(expr, is_in_loop));
        clauses.iter_mut().for_each(|clause| pass.visit(&mut clause.condition, false));
        pass.note(&mut rule.declaration);
        schema.rules[id] = rule;
    }
    for id in schema.functions.ids() {
        let parameters = schema.functions[id].parameters.iter().map(|it| it.variable);
        let large = parameters.filter(|&it| given_populations.contains(&(id, it))).collect();
        let mut function = schema.functions[id].clone();
        let mut pass = Pass { schema, sites: &mut sites, large, is_changed: false };
        if let Body::Block(block) = &mut function.code.body {
            block.expressions_mut(&mut |expr, _| pass.visit(expr, true));
        }
        pass.note(&mut function.declaration);
        schema.functions[id] = function;
    }
    for id in schema.entities.ids() {
        let mut rules = std::mem::take(&mut schema.entities[id].rules);
        for Rule { declaration, code, .. } in &mut rules {
            let mut pass = Pass { schema, sites: &mut sites, large: HashSet::new(), is_changed: false };
            pass.visit(&mut code.body, true);
            pass.note(declaration);
        }
        schema.entities[id].rules = rules;
    }
    schema.key_tests = sites;
}

struct Pass<'s> {
    schema: &'s Schema,
    sites: &'s mut u32,
    /// The variables that can hold a population, or a part of one.
    large: HashSet<VariableId>,
    is_changed: bool,
}

impl Pass<'_> {
    fn note(&self, declaration: &mut Declaration) {
        if self.is_changed {
            declaration.note_rewrite(NOTE);
        }
    }

    fn visit(&mut self, expr: &mut Expr, is_repeated: bool) {
        let is_query = matches!(expr.kind, ExprKind::Query(..));
        let is_repeated = is_repeated && !matches!(expr.kind, ExprKind::Hoisted(..));
        // The QUERY is matched before its parts change, since an inner QUERY can be one of its tests.
        let mut join = is_repeated.then(|| self.join(expr)).flatten();
        for (position, operand) in expr.operands_mut().into_iter().enumerate() {
            limits::recurse(|| self.visit(operand, is_repeated || is_query && position == 1));
        }
        if let ExprKind::Query(member, source, condition) = &expr.kind
            && let Some((tests, reads)) = join.take()
        {
            let (member, source, condition) = (*member, (**source).clone(), (**condition).clone());
            expr.kind = ExprKind::Join(Box::new(Join { member, source, tests, condition, reads, enough: None }));
            self.is_changed = true;
        }
        stop_early(expr);
    }

    fn join(&mut self, query: &Expr) -> Option<(Vec<KeyTest>, Option<Vec<AttributeId>>)> {
        let ExprKind::Query(member, source, condition) = &query.kind else { return None };
        if !self.is_large(source) && !self.is_shared(source) {
            return None;
        }
        let (mut tests, mut others) = (Vec::new(), Vec::new());
        for operand in condition.chain_of(Operator::And) {
            let direct = sides(operand, *member);
            others.extend(direct.is_none().then_some(operand));
            if let Some((relation, wanted, key)) = direct.or_else(|| implied_sides(operand, *member)) {
                *self.sites += 1;
                tests.push(KeyTest { site: *self.sites, relation, wanted: unhoisted(wanted), key: unhoisted(key) });
            }
        }
        // The members of an aggregate from outside are read only when the condition uses them.
        let is_lazy = |it: &&Expr| matches!(self.schema.class(&it.ty), Class::Aggregate(_) | Class::Any);
        let reads_lazily = others.iter().flat_map(|it| it.free_variables()).any(|it| is_lazy(&it));
        (!tests.is_empty()).then(|| (tests, (!reads_lazily).then(|| reads::attributes(self.schema, others)).flatten()))
    }

    fn is_large(&self, expr: &Expr) -> bool {
        let is_aggregate = matches!(self.schema.class(&expr.ty), Class::Aggregate(_));
        match &expr.kind {
            ExprKind::Population(_) => true,
            ExprKind::Hoisted(..) => is_aggregate,
            ExprKind::Variable(variable) => is_aggregate && self.large.contains(variable),
            _ => false,
        }
    }

    /// Whether `expr` is a stored aggregate of any size, which many evaluations can reach because it is not SELF's own.
    fn is_shared(&self, expr: &Expr) -> bool {
        let ExprKind::Attribute(base, Selector::One(id)) = &expr.kind else { return false };
        let is_unbounded = matches!(self.schema.underlying(&expr.ty), Type::Aggregate(it) if it.upper == Bound::Open);
        let is_own = matches!(&base.kind, ExprKind::This)
            || matches!(&base.kind, ExprKind::Group(it, _) if it.kind == ExprKind::This);
        is_unbounded && !is_own && matches!(self.schema.attribute(*id).kind, AttributeKind::Explicit { .. })
    }
}

/// The relation, the wanted value and the key, if `test` is a [`KeyTest`] of `member`.
fn sides(test: &Expr, member: VariableId) -> Option<(Relation, &Expr, &Expr)> {
    use Operator::{Equal, In, NotEqual, NotSame, Same};
    let (left, right, forward, backward) = match (&test.kind, test.negated().map(|it| &it.kind)) {
        (ExprKind::Operation(Equal, left, right), _) | (_, Some(ExprKind::Operation(NotEqual, left, right))) => {
            (&**left, &**right, Relation::Equal, Some(Relation::Equal))
        }
        (ExprKind::Operation(Same, left, right), _) | (_, Some(ExprKind::Operation(NotSame, left, right))) => {
            (&**left, &**right, Relation::Same, Some(Relation::Same))
        }
        (ExprKind::Operation(In, left, right), _) => (&**left, &**right, Relation::InKey, Some(Relation::KeyIn)),
        (ExprKind::Builtin(Builtin::ValueIn, both), _) => (&both[1], &both[0], Relation::ValueInKey, None),
        _ => return None,
    };
    let readings = [Some((forward, left, right)), backward.map(|relation| (relation, right, left))];
    readings.into_iter().flatten().find(|(_, wanted, key)| are_sides(wanted, key, member))
}

/// Reads `SIZEOF(QUERY(x <* key | x :=: wanted)) > 0` as the `wanted IN key` that it implies.
fn implied_sides(test: &Expr, member: VariableId) -> Option<(Relation, &Expr, &Expr)> {
    let exactly_one = || test.operands_of(Operator::Equal).filter(|(_, it)| it.kind == ExprKind::Integer(1));
    let found = test.has_members().or_else(|| exactly_one()?.0.argument_of(Builtin::Sizeof))?;
    let ExprKind::Query(inner, key, condition) = &found.kind else { return None };
    condition.chain_of(Operator::And).into_iter().find_map(|test| {
        let (relation, wanted, _) = sides(test, *inner).filter(|(.., own)| own.is_variable(*inner))?;
        let relation = match relation {
            Relation::Same => Relation::InKey,
            Relation::Equal => Relation::ValueInKey,
            _ => return None,
        };
        are_sides(wanted, key, member).then_some((relation, wanted, &**key))
    })
}

fn are_sides(wanted: &Expr, key: &Expr, member: VariableId) -> bool {
    let (outer, own) = (wanted.free_variables(), key.free_variables());
    // A side that searches a population would do that again for each lookup.
    let is_search =
        |it: &Expr| matches!(&it.kind, ExprKind::Query(_, all, _) if matches!(all.kind, ExprKind::Population(_)));
    let is_cheap = |side: &Expr| !side.parts().any(is_search);
    let is_outer = !outer.is_empty() && !wanted.mentions(member);
    is_outer && !own.is_empty() && own.iter().all(|it| it.is_variable(member)) && is_cheap(wanted) && is_cheap(key)
}

/// A copy that keeps no value for later. A side is evaluated ahead of its turn, and that must leave no trace.
fn unhoisted(side: &Expr) -> Expr {
    let mut side = side.clone();
    side.rewrite(&mut |part| {
        if let ExprKind::Hoisted(_, value) = &part.kind {
            *part = (**value).clone();
        }
    });
    side
}

/// If `expr` compares the size of a join with a constant, lets the join stop at one member more than that.
fn stop_early(expr: &mut Expr) {
    use Operator::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    let ExprKind::Operation(Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual, left, right) =
        &mut expr.kind
    else {
        return;
    };
    if let (ExprKind::Builtin(Builtin::Sizeof, found), ExprKind::Integer(limit))
    | (ExprKind::Integer(limit), ExprKind::Builtin(Builtin::Sizeof, found)) = (&mut left.kind, &mut right.kind)
        && let ExprKind::Join(join) = &mut found[0].kind
    {
        join.enough = u16::try_from(*limit).ok().map(|limit| usize::from(limit) + 1);
    }
}
