//! Finds a test that every possible size passes, or that none does, as in `SIZEOF(parts) >= 0`.
//!
//! No size, length or absolute value is negative, and the attributes of a valid model keep to their declared bounds. So
//! the test decides nothing, and its operator or its number is probably off by one.

use super::range::Range;
use super::{Site, spelt};
use crate::*;

const NOT_NEGATIVE: Range = Range { low: 0.0, high: f64::INFINITY };

pub fn check(site: &Site, expr: &Expr) -> Option<Diagnostic> {
    let (outcome, reason) = against_constant(site, expr).or_else(|| against_source(expr))?;
    let lint = Diagnostic::warning("decided-size", format!("this comparison is always {}", spelt(outcome)));
    Some(lint.at(expr.span()?, reason).with_help("correct the operator or the number, or remove the test"))
}

fn against_constant(site: &Site, expr: &Expr) -> Option<(bool, String)> {
    let (size, passing, is_negated) = match &expr.kind {
        ExprKind::Interval(interval) => (&interval.item, Range::of_interval(interval)?, false),
        _ => {
            let (operator, left, right) = expr.comparison()?;
            let (operator, size, bound) =
                if left.is_literal() { (operator.mirrored(), right, left) } else { (operator, left, right) };
            let is_negated = matches!(operator, Operator::NotEqual | Operator::NotSame);
            let operator = if is_negated { Operator::Equal } else { operator };
            (size, Range::satisfying(operator, bound.number()?)?, is_negated)
        }
    };
    let outcome = |possible: Range| {
        let passes = passing.contains(possible);
        (passes || passing.and(possible).is_empty(&site.input.schema.class(&size.ty))).then_some(passes != is_negated)
    };
    let ExprKind::Builtin(builtin, arguments) = &size.kind else {
        let is_count = matches!(size.kind, ExprKind::CountTypes(..));
        return outcome(NOT_NEGATIVE).filter(|_| is_count).map(|it| (it, "a size is never negative".to_owned()));
    };
    let (whole, is_array) = (&arguments[0], aggregate(site, &arguments[0]).is_none_or(may_be_array));
    let noun = match builtin {
        Builtin::Sizeof => "a size",
        Builtin::Hiindex if !is_array => "a size",
        Builtin::Length | Builtin::Blength => "a length",
        Builtin::Abs => "an absolute value",
        _ => return None,
    };
    if let Some(outcome) = outcome(NOT_NEGATIVE) {
        return Some((outcome, format!("{noun} is never negative")));
    }
    // In an IF or a QUERY, the test still tells whether the aggregate exists.
    let declared = declared_sizes(site, whole).filter(|_| site.is_certain(whole) || site.decides_rule(expr))?;
    let sizes = match declared {
        Range { low, high } if low == high => format!("exactly {low}"),
        Range { low, high: f64::INFINITY } => format!("at least {low}"),
        Range { low, high } => format!("from {low} to {high}"),
    };
    Some((outcome(declared)?, format!("by the declared bounds, the size is {sizes}")))
}

/// Decides `SIZEOF(QUERY(x <* all | ...)) <= SIZEOF(all)`.
fn against_source(expr: &Expr) -> Option<(bool, String)> {
    let (operator, left, right) = expr.comparison()?;
    let (left, right) = (left.argument_of(Builtin::Sizeof)?, right.argument_of(Builtin::Sizeof)?);
    let is_part = |part: &Expr, all: &Expr| matches!(&part.kind, ExprKind::Query(_, source, _) if **source == *all);
    let operator = if is_part(left, right) { operator } else { is_part(right, left).then(|| operator.mirrored())? };
    matches!(operator, Operator::LessOrEqual | Operator::Greater)
        .then(|| (operator == Operator::LessOrEqual, "a QUERY never finds more than its source has".to_owned()))
}

fn aggregate<'s>(site: &Site<'s>, expr: &'s Expr) -> Option<&'s AggregateType> {
    if let Type::Aggregate(aggregate) = site.input.schema.underlying(&expr.ty) { Some(aggregate) } else { None }
}

fn may_be_array(aggregate: &AggregateType) -> bool {
    aggregate.kind.is_none_or(|kind| kind == AggregateKind::Array)
}

fn declared_sizes(site: &Site, whole: &Expr) -> Option<Range> {
    let declared = aggregate(site, whole).filter(|_| site.keeps_to_type(whole))?;
    let constant = |bound: &Bound| if let Bound::Constant(bound) = *bound { Some(bound as f64) } else { None };
    let (lower, upper) = (constant(&declared.lower), constant(&declared.upper));
    match &whole.kind {
        ExprKind::Query(_, source, _) if !may_be_array(declared) => {
            Some(Range { low: 0.0, ..limits::recurse(|| declared_sizes(site, source))? })
        }
        _ if may_be_array(declared) => Some(upper? - lower? + 1.0).map(|size| Range { low: size, high: size }),
        _ => Some(Range { low: lower.unwrap_or(0.0), high: upper.unwrap_or(f64::INFINITY) }),
    }
}
