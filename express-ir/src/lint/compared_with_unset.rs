//! Finds a comparison with `?`, as in `owner <> ?`.
//!
//! Any comparison with `?` is UNKNOWN, whether the other value exists or not. A rule that is UNKNOWN is not violated,
//! and an IF takes its ELSE branch. `EXISTS(owner)` is what tests for a value.

use super::Site;
use crate::*;

pub fn check(site: &Site, expr: &Expr) -> Option<Diagnostic> {
    let compared = match &expr.kind {
        ExprKind::Interval(_) => expr.operands(),
        ExprKind::Operation(Operator::In | Operator::Like, left, right) => {
            [&**left, right].into_iter().chain(right.plain_members().unwrap_or_default()).collect()
        }
        _ => expr.comparison().map(|(_, left, right)| vec![left, right])?,
    };
    compared.into_iter().find(|it| site.input.is_unset(it))?;
    let help = match expr.comparison() {
        Some((Operator::Equal | Operator::Same, ..)) => "write `NOT EXISTS(...)` to test for a missing value",
        Some((Operator::NotEqual | Operator::NotSame, ..)) => "write `EXISTS(...)` to test for a value",
        _ => "compare with a value, and test for a missing one with `EXISTS(...)`",
    };
    let lint = Diagnostic::warning("compared-with-unset", "a comparison with `?` is always UNKNOWN");
    Some(lint.at(expr.span()?, "compared with `?`").with_note("UNKNOWN violates no rule").with_help(help))
}
