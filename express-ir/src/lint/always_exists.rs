//! Finds EXISTS of an aggregate that exists even when it is empty, as in `EXISTS(approvals)` for an inverse SET.
//!
//! An inverse SET or BAG, a population, and the results of QUERY, USEDIN, ROLESOF and TYPEOF are empty when nothing is
//! found. They are not `?`, so the test holds either way. `SIZEOF(approvals) > 0` is what asks for a member.

use super::Site;
use crate::*;

pub fn check(site: &Site, expr: &Expr) -> Option<Diagnostic> {
    let ExprKind::Builtin(Builtin::Exists, arguments) = &expr.kind else { return None };
    let (schema, value) = (site.input.schema, arguments.first()?);
    let what = match &value.kind {
        ExprKind::Attribute(base, Selector::One(id)) => {
            let is_inverse = matches!(schema.attribute(*id).kind, AttributeKind::Inverse { .. });
            // Of a value that need not have the attribute, EXISTS asks whether it has.
            let has_it = site.input.is_always(&base.ty, Named::Entity(id.entity));
            (is_inverse && has_it && matches!(value.ty, Type::Aggregate(_))).then_some("an inverse aggregate")?
        }
        ExprKind::Query(..) => "the result of a QUERY",
        ExprKind::UsedIn(..) => "the result of USEDIN",
        ExprKind::Builtin(Builtin::Rolesof | Builtin::Typeof, _) | ExprKind::TypesAmong(..) => "a set of names",
        ExprKind::Population(_) => "a population",
        _ => return None,
    };
    let lint = Diagnostic::warning("always-exists", format!("{what} exists even when it is empty"));
    Some(lint.at(expr.span()?, "TRUE with or without members").with_help("write `SIZEOF(...) > 0` to ask for a member"))
}
