//! Finds a rule that reads nothing, and an AND or an OR that its operands decide between them, as in
//! `(side <> left) OR (side <> right)`.
//!
//! Such a condition has one outcome for every model. Usually AND and OR have been mixed up.

use super::body::PieceKind;
use super::range::Range;
use super::{Site, spelt};
use crate::*;

pub fn check(site: &Site, expr: &Expr) -> Option<Diagnostic> {
    reads_nothing(site, expr).or_else(|| chain(site, expr)).filter(|_| !site.input.has_lost_parts(expr))
}

fn reads_nothing(site: &Site, expr: &Expr) -> Option<Diagnostic> {
    let reads = |part: &Expr| {
        matches!(part.kind, ExprKind::This | ExprKind::Variable(_) | ExprKind::Population(_) | ExprKind::Call(..))
    };
    if matches!(&expr.kind, ExprKind::Operation(Operator::In, _, all) if all.is_empty_aggregate()) {
        let lint = Diagnostic::warning("constant-condition", "nothing is in an empty aggregate");
        return Some(lint.at(expr.span()?, "never TRUE").with_help("list the values between the brackets"));
    }
    // A WHERE rule that is just FALSE forbids its entity or type on purpose.
    let is_ban = matches!((site.piece.kind, &expr.kind), (PieceKind::Rule, ExprKind::Logical(Some(false))));
    if is_ban || !site.parents.is_empty() || !site.decides_rule(expr) || expr.any(&mut { reads }) {
        return None;
    }
    let lint = Diagnostic::warning("constant-condition", "this rule reads nothing of the model");
    Some(lint.at(expr.span()?, "the same for every model").with_help("test an attribute or a population"))
}

fn chain(site: &Site, expr: &Expr) -> Option<Diagnostic> {
    let ExprKind::Operation(operator @ (Operator::And | Operator::Or), ..) = expr.kind else { return None };
    if site.parents.last().is_some_and(|it| matches!(it.kind, ExprKind::Operation(own, ..) if own == operator)) {
        return None;
    }
    // An AND is decided if its operands cannot all be TRUE, and an OR if they cannot all be FALSE.
    let needed = operator == Operator::And;
    let operands = expr.chain_of(operator);
    let lint = Diagnostic::warning("constant-condition", format!("this condition is never {}", spelt(needed)));
    if let Some(constant) = operands.iter().find(|it| it.kind == ExprKind::Logical(Some(!needed))) {
        return Some(lint.at(constant.span()?, "this decides it").with_help("remove the constant"));
    }
    let claims: Vec<_> = operands.iter().map(|it| Claim::of(it, needed)).collect();
    let mut pairs = (0..claims.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    let (first, second) = pairs.find(|&(first, second)| claims[first].excludes(&claims[second], site))?;
    let lint = lint.at(operands[second].span()?, format!("this cannot be {}", spelt(needed)));
    let lint = lint.with_label(operands[first].span()?, format!("if this is {}", spelt(needed)));
    Some(lint.with_help(if needed { "perhaps OR is meant" } else { "perhaps AND is meant" }))
}

/// What follows from an operand being TRUE, or from its being FALSE.
enum Claim<'e> {
    Compares(&'e Expr, Operator, &'e Expr),
    Is(&'e Expr, bool),
}

impl<'e> Claim<'e> {
    fn of(mut operand: &'e Expr, mut outcome: bool) -> Self {
        while let ExprKind::Not(inner) = &operand.kind {
            (operand, outcome) = (inner, !outcome);
        }
        let Some((operator, left, right)) = operand.comparison() else { return Self::Is(operand, outcome) };
        let operator = if outcome { operator } else { operator.opposite() };
        match (left.is_literal(), right.is_literal()) {
            (true, _) => Self::Compares(right, operator.mirrored(), left),
            (_, true) => Self::Compares(left, operator, right),
            _ => Self::Is(operand, outcome),
        }
    }

    fn excludes(&self, other: &Self, site: &Site) -> bool {
        use Operator::{Equal, NotEqual};
        match (self, other) {
            (&Self::Is(one, first), &Self::Is(other, second)) => match (&one.kind, &other.kind) {
                (ExprKind::IsA(value, Some(one)), ExprKind::IsA(same, Some(other))) if first && second => {
                    value == same && !site.input.can_be(&(*one).into(), *other)
                }
                _ => first != second && one == other,
            },
            (&Self::Compares(value, first, one), &Self::Compares(same, second, other)) if value == same => {
                let range = |operator, bound: &Expr| Range::satisfying(operator, bound.number()?);
                match (range(first, one).zip(range(second, other)), first, second) {
                    (Some((one, other)), ..) => one.and(other).is_empty(&site.input.schema.class(&value.ty)),
                    (None, Equal, Equal) => one.ty == other.ty && one != other,
                    (None, Equal, NotEqual) | (None, NotEqual, Equal) => one == other,
                    _ => false,
                }
            }
            _ => false,
        }
    }
}
