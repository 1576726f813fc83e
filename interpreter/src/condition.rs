//! The expressions that give a LOGICAL, which is returned as such and not as a value of any kind.

use express_ir::{Builtin, Expr, ExprKind, Operator};
use express_runtime::__private::eval::{Operand, Truth, Value};

use crate::expression::all;
use crate::frame::{Closure, Scope, closure};

impl Scope<'_> {
    pub fn condition(self, expr: &Expr) -> Closure<Truth> {
        match &expr.kind {
            ExprKind::Not(operand) => {
                let operand = self.condition(operand);
                closure(move |frame| !operand(frame))
            }
            ExprKind::IsA(value, Some(named)) => {
                let id = self.program.type_id(*named);
                closure(self.unary(value, move |value| value.is(id)))
            }
            ExprKind::Builtin(Builtin::Exists, arguments) => closure(self.unary(&arguments[0], Value::exists)),
            ExprKind::Operation(operator, left, right) => {
                self.test(*operator, left, right).unwrap_or_else(|| self.other(expr))
            }
            _ => self.other(expr),
        }
    }

    fn other(self, expr: &Expr) -> Closure<Truth> {
        closure(self.unary(expr, |value| Truth::of(value)))
    }

    /// `None` for an operator that gives no LOGICAL.
    pub fn test(self, operator: Operator, left: &Expr, right: &Expr) -> Option<Closure<Truth>> {
        let conditions = || (self.condition(left), self.condition(right));
        Some(match operator {
            Operator::And => {
                let (left, right) = conditions();
                closure(move |frame| left(frame).and(|| right(frame)))
            }
            Operator::Or => {
                let (left, right) = conditions();
                closure(move |frame| left(frame).or(|| right(frame)))
            }
            Operator::Xor => {
                let (left, right) = conditions();
                closure(move |frame| left(frame).xor(right(frame)))
            }
            Operator::Equal => closure(self.binary(left, right, |a, b| a.equals(b))),
            Operator::NotEqual => closure(self.binary(left, right, |a, b| a.differs(b))),
            Operator::Less => closure(self.binary(left, right, |a, b| a.lt(b))),
            Operator::LessOrEqual => closure(self.binary(left, right, |a, b| a.le(b))),
            Operator::Greater => closure(self.binary(left, right, |a, b| a.gt(b))),
            Operator::GreaterOrEqual => closure(self.binary(left, right, |a, b| a.ge(b))),
            Operator::Same => closure(self.binary(left, right, |a, b| a.is_same(b))),
            Operator::NotSame => closure(self.binary(left, right, |a, b| !a.is_same(b))),
            Operator::In => match right.plain_members() {
                Some(members) => {
                    let (value, members) = (self.expression(left), self.expressions(members));
                    closure(move |frame| value(frame).is_among(all(&members, frame)))
                }
                None => closure(self.binary(left, right, |a, b| a.is_in(b))),
            },
            Operator::Like => closure(self.binary(left, right, |a, b| a.like(b))),
            _ => return None,
        })
    }
}
