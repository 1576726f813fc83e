//! Finds an interval that no value lies in, as in `{10 < x < 0}`.
//!
//! The test is never TRUE. The lower end must come first.

use super::Site;
use super::range::Range;
use crate::*;

pub fn check(site: &Site, expr: &Expr) -> Option<Diagnostic> {
    let ExprKind::Interval(interval) = &expr.kind else { return None };
    let is_empty = match Range::of_interval(interval) {
        Some(range) => range.is_empty(&site.input.schema.class(&interval.item.ty)),
        None => interval.low == interval.high && !(interval.low_included && interval.high_included),
    };
    let lint = Diagnostic::warning("empty-interval", "no value lies in this interval").at(expr.span()?, "never TRUE");
    (is_empty && !site.input.has_lost_parts(expr))
        .then(|| lint.with_help("put the lower end first, and write `<=` for an end that is allowed"))
}
