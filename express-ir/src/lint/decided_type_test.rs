//! Finds a TYPEOF test whose outcome follows from the declared type, as in `'S.SUPPLIER' IN TYPEOF(SELF)` in a part.
//!
//! Either no value of the declared type is of the type asked for, or every value is. The test then names the wrong
//! type or looks at the wrong value, such as an aggregate in place of its members.

use super::{Site, spelt};
use crate::*;

pub fn check(site: &Site, expr: &Expr) -> Option<Diagnostic> {
    let (input, schema) = (site.input, site.input.schema);
    let (value, outcome, asked) = match &expr.kind {
        ExprKind::IsA(value, Some(named)) => {
            let outcome = input.can_be(&value.ty, *named);
            let is_decided = !outcome || site.is_certain(value) && input.is_always(&value.ty, *named);
            is_decided.then(|| (value, outcome, schema.describe(&(*named).into())))?
        }
        ExprKind::CountTypes(value, types) if !types.is_empty() => {
            let is_decided = !types.iter().any(|&named| input.can_be(&value.ty, named));
            is_decided.then(|| (value, false, "any of these types".to_owned()))?
        }
        ExprKind::IsNamed(value, name) if name.is_literal() && schema.class(&value.ty) == Class::Entity => {
            (value, false, "a simple or aggregate type".to_owned())
        }
        _ => return None,
    };
    if input.has_lost_parts(value) {
        return None;
    }
    let own = schema.describe(&value.ty);
    let message = format!("a value of {own} is {} of {asked}", if outcome { "always" } else { "never" });
    let label = if expr.ty == Type::Integer { "always 0".to_owned() } else { format!("always {}", spelt(outcome)) };
    let help = match schema.class(&value.ty) {
        Class::Aggregate(_) => "test the members, with a QUERY",
        _ => "test another value or another type, or remove the test",
    };
    Some(Diagnostic::warning("decided-type-test", message).at(expr.span()?, label).with_help(help))
}
