//! Finds a comparison that has the same value on both sides, as in `width < width`.
//!
//! The outcome does not depend on the value. One side usually has a slip of the pen, or the variable of an inner QUERY
//! hides that of an outer one.

use super::{Site, spelt};
use crate::*;

pub fn check(site: &Site, expr: &Expr) -> Option<Diagnostic> {
    use Operator::*;
    let (operator, left, right) = match &expr.kind {
        ExprKind::Operation(Xor, left, right) => (Xor, &**left, &**right),
        ExprKind::Interval(it) if it.low == it.item => {
            (if it.low_included { LessOrEqual } else { Less }, &it.low, &it.item)
        }
        ExprKind::Interval(it) => (if it.high_included { LessOrEqual } else { Less }, &it.item, &it.high),
        _ => expr.comparison()?,
    };
    if left != right || left.is_literal() || site.input.has_lost_parts(left) {
        return None;
    }
    let outcome = spelt(matches!(operator, Equal | Same | LessOrEqual | GreaterOrEqual));
    let lint = Diagnostic::warning("compared-with-itself", "this compares a value with itself");
    let lint = lint.at(expr.span()?, format!("{outcome} for every value"));
    Some(lint.with_help("one of the two sides probably has the wrong name"))
}
