//! Finds an index that no member can have, as in `sizes[0]`, or `sizes[i]` in a loop from 0.
//!
//! A LIST, a SET, a BAG and a STRING start at 1, and an ARRAY starts at its declared index. Reading outside them is no
//! error but gives `?`, which makes the rule UNKNOWN.

use super::Site;
use crate::*;

/// A number, counted from 0 or from the last index of an aggregate.
#[derive(Clone, Copy)]
struct Index<'e> {
    after_last_of: Option<&'e Expr>,
    offset: i64,
}

pub fn check(site: &Site, expr: &Expr) -> Option<Diagnostic> {
    let (ExprKind::Index(whole, index) | ExprKind::Slice(whole, index, _)) = &expr.kind else { return None };
    let (first, last) = bounds(site, whole)?;
    let (values, repeat) = match constant(site, index) {
        Some(value) => (vec![value], None),
        None => ends_of_loop(site, whole, index).map(|(values, repeat)| (values, Some(repeat)))?,
    };
    // A loop up to the size of the aggregate has no pass beyond that size.
    let last = last.filter(|_| repeat.is_none() || values.iter().all(|it| it.after_last_of != Some(whole)));
    let (message, help) = values.into_iter().find_map(|Index { after_last_of, offset }| match after_last_of {
        None if offset < first => Some((
            format!("the index {offset} is below the first index, which is {first}"),
            format!("count from {first}"),
        )),
        None => last.filter(|&last| offset > last).map(|last| {
            (format!("the index {offset} is above the last index, which is {last} at most"), format!("stop at {last}"))
        }),
        Some(counted) => (offset > 0 && counted == &**whole)
            .then(|| ("the index is past the last member".to_owned(), "the last index is `HIINDEX(...)`".to_owned())),
    })?;
    let mut lint = Diagnostic::warning("index-out-of-bounds", message).at(index.span()?, "no member has this index");
    if let Some((from, to)) = repeat.and_then(|it: &Counter| it.from.span().zip(it.to.span())) {
        lint = lint.with_label(from.to(to), "in the first or the last pass of this loop");
    }
    Some(lint.with_note("a member that does not exist reads as `?`").with_help(help))
}

/// The first index, and the last if the type limits it.
fn bounds(site: &Site, whole: &Expr) -> Option<(i64, Option<i64>)> {
    let constant = |bound: &Bound| if let Bound::Constant(bound) = *bound { Some(bound) } else { None };
    match site.input.schema.underlying(&whole.ty) {
        Type::String(_) | Type::Binary(_) => Some((1, None)),
        Type::Aggregate(it) if it.kind? == AggregateKind::Array => Some((constant(&it.lower)?, constant(&it.upper))),
        Type::Aggregate(it) => Some((1, constant(&it.upper))),
        _ => None,
    }
}

/// Splits `base + 1` or `base - 1` into the base and the number.
fn shifted(expr: &Expr) -> (&Expr, i64) {
    match &expr.kind {
        ExprKind::Operation(operator @ (Operator::Add | Operator::Subtract), left, right) => {
            match (operator, &left.kind, &right.kind) {
                (Operator::Add, _, &ExprKind::Integer(shift)) => (left, shift),
                (Operator::Add, &ExprKind::Integer(shift), _) => (right, shift),
                (_, _, &ExprKind::Integer(shift)) => (left, shift.saturating_neg()),
                _ => (expr, 0),
            }
        }
        _ => (expr, 0),
    }
}

fn constant<'e>(site: &Site, expr: &'e Expr) -> Option<Index<'e>> {
    let (base, shift) = shifted(expr);
    let (after_last_of, offset) = match &base.kind {
        &ExprKind::Integer(value) => (None, value),
        ExprKind::Builtin(Builtin::Hiindex, whole) => (Some(&whole[0]), 0),
        ExprKind::Builtin(Builtin::Loindex, whole) => (None, bounds(site, &whole[0])?.0),
        ExprKind::Builtin(Builtin::Sizeof | Builtin::Length, whole) => {
            (Some(&whole[0]), 1_i64.checked_sub(bounds(site, &whole[0])?.0)?)
        }
        _ => return None,
    };
    Some(Index { after_last_of, offset: offset.checked_add(shift)? })
}

/// The values that `index` has in the first and the last pass of its loop, unless the loop may guard against them.
fn ends_of_loop<'s>(site: &Site<'s>, whole: &Expr, index: &Expr) -> Option<(Vec<Index<'s>>, &'s Counter)> {
    let (base, shift) = shifted(index);
    let (repeat, counter) = site.loops.iter().find_map(|repeat| {
        Some((repeat, repeat.counter.as_ref().filter(|counter| base.is_variable(counter.variable))?))
    })?;
    let is_guard = |part: &Expr| match &part.kind {
        ExprKind::Builtin(Builtin::Exists | Builtin::Nvl, arguments) => arguments[0].mentions(counter.variable),
        ExprKind::Index(..) | ExprKind::Slice(..) | ExprKind::Call(..) => false,
        _ => part.ty == Type::Logical && part.operands().iter().any(|it| shifted(it).0.is_variable(counter.variable)),
    };
    let mut expressions = Statement::all_in(&repeat.body).flat_map(Statement::expressions).chain(&repeat.while_);
    let may_guard = |statement: &Statement| {
        matches!(statement, Statement::Case { selector, .. } if selector.is_variable(counter.variable))
            || statement.changed().into_iter().any(|it| whole.mentions(it)) && !writes_member(statement)
    };
    if expressions.any(|it| it.parts().any(is_guard)) || Statement::all_in(&repeat.body).any(may_guard) {
        return None;
    }
    // A loop with a larger step, or with an UNTIL, need not reach its end.
    let steps_by_one = counter.by.as_ref().is_none_or(|by| matches!(by.kind, ExprKind::Integer(1 | -1)));
    let ends = [Some(&counter.from), (steps_by_one && repeat.until.is_none()).then_some(&counter.to)];
    let values = ends.into_iter().flatten().filter_map(|end| constant(site, end));
    Some((values.map(|it| Index { offset: it.offset.saturating_add(shift), ..it }).collect(), counter))
}

fn writes_member(statement: &Statement) -> bool {
    matches!(statement, Statement::Assign(place, _) if !place.path.is_empty())
}
