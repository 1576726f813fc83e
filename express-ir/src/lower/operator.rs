//! Operators: their types, their errors, and folding.

use super::Lowerer;
use crate::resolve::{Kinds, fold_integers};
use crate::*;
use express_parser::ast::{self, BinaryOp, UnaryOp};

fn operator(op: BinaryOp) -> Operator {
    match op {
        BinaryOp::Power => Operator::Power,
        BinaryOp::Multiply => Operator::Multiply,
        BinaryOp::Divide => Operator::Divide,
        BinaryOp::Div => Operator::Div,
        BinaryOp::Mod => Operator::Mod,
        BinaryOp::And => Operator::And,
        BinaryOp::Combine => Operator::Combine,
        BinaryOp::Add => Operator::Add,
        BinaryOp::Subtract => Operator::Subtract,
        BinaryOp::Or => Operator::Or,
        BinaryOp::Xor => Operator::Xor,
        BinaryOp::Equal => Operator::Equal,
        BinaryOp::NotEqual => Operator::NotEqual,
        BinaryOp::Less => Operator::Less,
        BinaryOp::LessEqual => Operator::LessOrEqual,
        BinaryOp::Greater => Operator::Greater,
        BinaryOp::GreaterEqual => Operator::GreaterOrEqual,
        BinaryOp::InstanceEqual => Operator::Same,
        BinaryOp::InstanceNotEqual => Operator::NotSame,
        BinaryOp::In => Operator::In,
        BinaryOp::Like => Operator::Like,
    }
}

pub(super) fn operation(op: Operator, left: Expr, right: Expr, ty: Type) -> Expr {
    ExprKind::Operation(op, Box::new(left), Box::new(right)).of(ty)
}

/// The type of a sum or a product of two numbers.
pub(super) fn number_type(left: Kinds, right: Kinds) -> Type {
    match (left.and(Kinds::NUMBER), right.and(Kinds::NUMBER)) {
        (Kinds::INTEGER, Kinds::INTEGER) => Type::Integer,
        (Kinds::REAL, _) | (_, Kinds::REAL) => Type::Real,
        _ => Type::Number,
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &ast::Expr) -> Expr {
        if op == UnaryOp::Not {
            return ExprKind::Not(Box::new(self.condition(operand))).of(Type::Logical);
        }
        let value = self.number(operand);
        match self.literal(&value) {
            _ if op == UnaryOp::Plus => value,
            ExprKind::Integer(number) if *number != i64::MIN => Expr::integer(-number),
            ExprKind::Real(number) => ExprKind::Real(-number).of(Type::Real),
            _ => {
                let ty = number_type(self.kinds(&value), Kinds::INTEGER);
                ExprKind::Negate(Box::new(value)).of(ty)
            }
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: &ast::Expr, right: &ast::Expr) -> Expr {
        let (a, b, ty) = match op {
            BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => {
                (self.condition(left), self.condition(right), Type::Logical)
            }
            BinaryOp::Like => {
                let [a, b] = [left, right].map(|it| self.expr_of(it, Kinds::STRING, "`STRING`"));
                (a, b, Type::Logical)
            }
            BinaryOp::Divide | BinaryOp::Div | BinaryOp::Mod | BinaryOp::Power => {
                let (a, b) = (self.number(left), self.number(right));
                let ty = match (op, number_type(self.kinds(&a), self.kinds(&b))) {
                    (BinaryOp::Div | BinaryOp::Mod, _) => Type::Integer,
                    (BinaryOp::Divide, _) | (_, Type::Real) => Type::Real,
                    _ => Type::Number,
                };
                (a, b, ty)
            }
            BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply => {
                return self.overloaded(op, left, right);
            }
            BinaryOp::Combine => return self.combine(left, right),
            BinaryOp::In => return self.membership(left, right),
            _ => return self.comparison(op, left, right),
        };
        self.fold(op, &a, &b).unwrap_or_else(|| operation(operator(op), a, b, ty))
    }

    fn fold(&self, op: BinaryOp, left: &Expr, right: &Expr) -> Option<Expr> {
        match (self.literal(left), self.literal(right)) {
            (ExprKind::Integer(a), ExprKind::Integer(b)) => fold_integers(op, *a, *b).map(Expr::integer),
            (ExprKind::String(a), ExprKind::String(b))
                if op == BinaryOp::Add && a.len() + b.len() <= limits::FOLDED_STRING =>
            {
                Some(Expr::string(format!("{a}{b}")))
            }
            _ => None,
        }
    }

    /// Lowers `+`, `-` and `*`, which work on numbers and on aggregates. `+` works on strings and binaries too.
    fn overloaded(&mut self, op: BinaryOp, left: &ast::Expr, right: &ast::Expr) -> Expr {
        let mut a = self.expr(left);
        let mut b = match right.kind {
            ast::ExprKind::Name(_) => self.expr_like(right, &self.resolver.element_type(&a.ty)),
            _ => self.expr_like(right, &a.ty),
        };
        if let Some(folded) = self.fold(op, &a, &b) {
            return folded;
        }
        let (left_kinds, right_kinds) = (self.kinds(&a), self.kinds(&b));
        let both = |kinds: Kinds| left_kinds.has(kinds) && right_kinds.has(kinds);
        let on_aggregates = match op {
            BinaryOp::Add => left_kinds.or(right_kinds).has(Kinds::AGGREGATE),
            BinaryOp::Subtract => left_kinds.has(Kinds::AGGREGATE),
            _ => both(Kinds::AGGREGATE),
        };
        let joins = |kinds: Kinds| op == BinaryOp::Add && both(kinds);
        let ty = match (both(Kinds::NUMBER), joins(Kinds::STRING), joins(Kinds::BINARY), on_aggregates) {
            (false, false, false, false) => {
                return self.operand_mismatch(op, (left, &a), (right, &b));
            }
            (true, false, false, false) => number_type(left_kinds, right_kinds),
            (false, true, false, false) => Type::String(None),
            (false, false, true, false) => Type::Binary(None),
            (false, false, false, true) => {
                if op != BinaryOp::Add {
                    self.normalise_pair((left, &mut a), (right, &mut b));
                }
                return self.collection_operation(operator(op), a, b);
            }
            _ => Type::Generic,
        };
        operation(operator(op), a, b, ty)
    }

    /// Replaces the errors from `earlier` on with one, if they arose because `NOT a IN b` means `(NOT a) IN b`.
    pub(super) fn explain_not(&mut self, op: BinaryOp, left: &ast::Expr, earlier: usize) {
        let ast::ExprKind::Unary { op: UnaryOp::Not, operand } = &left.kind else { return };
        if matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Xor) {
            return;
        }
        let diagnostics = &mut self.resolver.diagnostics;
        let is_about = |it: &Diagnostic, span| it.code == "type-mismatch" && it.span() == Some(span);
        let mut new = diagnostics.split_off(earlier);
        if let Some(error) = new.iter_mut().find(|it| is_about(it, operand.span)) {
            error.help = Some(format!("NOT binds tighter than `{0}`: write `NOT (a {0} b)`", op.symbol()));
            new.retain(|it| !is_about(it, left.span));
        }
        diagnostics.extend(new);
    }

    fn comparison(&mut self, op: BinaryOp, left: &ast::Expr, right: &ast::Expr) -> Expr {
        let (mut a, mut b);
        if self.can_be_item(left) && !self.can_be_item(right) {
            b = self.expr(right);
            a = self.expr_like(left, &b.ty);
        } else {
            a = self.expr(left);
            // If the left operand is an item and the right one names its enumeration, no hint may change their meaning.
            let is_exact = matches!((&a.kind, &right.kind), (ExprKind::Item(..), ast::ExprKind::Attribute { .. }));
            b = self.expr_like(right, if is_exact { &Type::Generic } else { &a.ty });
        }
        if !self.kinds(&a).agrees_with(self.kinds(&b)) {
            return self.operand_mismatch(op, (left, &a), (right, &b));
        }
        let unordered = match op {
            BinaryOp::Less | BinaryOp::Greater => Some(Kinds::ENTITY.or(Kinds::AGGREGATE)),
            // Between aggregates, `<=` and `>=` test for a subset.
            BinaryOp::LessEqual | BinaryOp::GreaterEqual => Some(Kinds::ENTITY),
            _ => None,
        };
        if let Some(operand) =
            [&a, &b].into_iter().find(|it| unordered.is_some_and(|kinds| self.kinds(it).within(kinds)))
        {
            let message = format!(
                "`{}` does not apply to {}, which has no order",
                op.symbol(),
                self.resolver.schema.describe(&operand.ty)
            );
            self.resolver
                .report(Diagnostic::warning("no-order", message).at(left.span.to(right.span), "always UNKNOWN"));
        }
        self.normalise_pair((left, &mut a), (right, &mut b));
        operation(operator(op), a, b, Type::Logical)
    }

    fn can_be_item(&self, expr: &ast::Expr) -> bool {
        matches!(&expr.kind, ast::ExprKind::Name(name) if self.resolver.members.items.contains_key(&report::key(&name.name)))
    }

    fn membership(&mut self, left: &ast::Expr, right: &ast::Expr) -> Expr {
        let (mut a, mut b);
        if matches!(right.kind, ast::ExprKind::Aggregate(_)) {
            a = self.expr(left);
            b = self.expr_like(right, &resolve::aggregate_of(None, a.ty.clone()));
        } else {
            b = self.expr_of(right, Kinds::AGGREGATE, "an aggregate");
            a = self.expr_like(left, &self.resolver.element_type(&b.ty));
        }
        if !self.kinds(&a).agrees_with(self.resolver.kinds(&self.resolver.element_type(&b.ty))) {
            return self.operand_mismatch(BinaryOp::In, (left, &a), (right, &b));
        }
        match super::strings::typeof_argument(b) {
            Ok(value) => return self.type_test(value, a, left.span),
            Err(other) => b = other,
        }
        self.normalise_pair((left, &mut a), (right, &mut b));
        operation(Operator::In, a, b, Type::Logical)
    }

    fn operand_mismatch(&mut self, op: BinaryOp, left: (&ast::Expr, &Expr), right: (&ast::Expr, &Expr)) -> Expr {
        let [a, b] = [left.1, right.1].map(|it| self.resolver.schema.describe(&it.ty));
        let error = Diagnostic::error("type-mismatch", format!("`{}` does not apply to {a} and {b}", op.symbol()));
        self.fail(error.at(left.0.span, format!("this is {a}")).with_label(right.0.span, format!("this is {b}")))
    }
}
