//! Finds a QUERY whose condition does not use its variable, as in `QUERY(p <* parts | mass > 0.0)`.
//!
//! The QUERY gives all members or none. A bare attribute name there is an attribute of SELF, where `p.mass` was meant.

use super::Site;
use crate::*;

pub fn check(site: &Site, expr: &Expr) -> Option<Diagnostic> {
    let ExprKind::Query(variable, _, condition) = &expr.kind else { return None };
    if condition.mentions(*variable) || site.input.has_lost_parts(condition) {
        return None;
    }
    let name = &site.piece.variables[*variable].name;
    let lint = Diagnostic::warning("unused-query-variable", format!("this QUERY ignores its variable `{name}`"));
    let lint = lint.at(condition.span()?, "the same for every member");
    Some(lint.with_help(format!("an attribute of the member is written `{name}.attribute`")))
}
