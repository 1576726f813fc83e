//! Finds two values that are compared, or a value that is passed, although no value is of both types. An example is
//! `SELF IN approval.suppliers` in a part.
//!
//! Entities are unrelated if inheritance does not connect them, or if a ONEOF keeps them apart. Enumerations are
//! unrelated unless one is BASED_ON the other. The comparison never finds the two equal, and the function reads `?` for
//! each attribute.

use super::Site;
use crate::*;

pub fn check(site: &Site, expr: &Expr) -> Option<Diagnostic> {
    let (input, schema) = (site.input, site.input.schema);
    let member = |ty: &Type| match schema.underlying(ty) {
        Type::Aggregate(aggregate) => aggregate.element.clone(),
        _ => Type::Generic,
    };
    let report = |value: &Expr, own: &Type, wanted: &Type, effect: &str| {
        let (own, wanted) = schema.levels(own).zip(schema.levels(wanted)).last()?;
        let is_by_name = value.any(&mut |part| matches!(part.kind, ExprKind::AnyItem(_)));
        if input.can_be_equal(own, wanted) || is_by_name || input.has_lost_parts(value) {
            return None;
        }
        let message = format!("no value is both of {} and of {}", schema.describe(own), schema.describe(wanted));
        let lint = Diagnostic::warning("unrelated-types", message).at(value.span()?, effect);
        Some(lint.with_help("check the name of the attribute or the variable, and the declared types"))
    };
    match &expr.kind {
        ExprKind::Operation(Operator::In, value, all) => report(expr, &value.ty, &member(&all.ty), "never TRUE"),
        ExprKind::Builtin(Builtin::ValueIn, both) => report(expr, &both[1].ty, &member(&both[0].ty), "never TRUE"),
        ExprKind::Operation(Operator::Multiply, left, right) => report(expr, &left.ty, &right.ty, "always empty"),
        ExprKind::Call(id, arguments) => {
            let function = &schema.functions[*id];
            arguments.iter().zip(&function.parameters).find_map(|(argument, parameter)| {
                let Variable { name, ty } = &function.code.variables[parameter.variable];
                report(argument, &argument.written().ty, ty, &format!("passed as `{name}`"))
            })
        }
        ExprKind::UsedIn(value, Role::Attribute(_, role)) => {
            let referent = schema.levels(&schema.attribute(*role).ty).last()?;
            let holds_only_instances = schema.class(referent) == Class::Entity;
            report(expr, &value.ty, referent, "always empty").filter(|_| holds_only_instances)
        }
        _ => {
            let (_, left, right) = expr.comparison()?;
            report(expr, &left.ty, &right.ty, "the two are never equal")
        }
    }
}
