//! The operators with two operands.

use express_ir::{Expr, Operator};
use express_runtime::__private::eval::{Operand, Real, Value};

use crate::expression::Node;
use crate::frame::Closure;

impl Node<'_> {
    pub fn operation(self, operator: Operator, left: &Expr, right: &Expr) -> Closure<Value> {
        match operator {
            Operator::Add => self.binary(left, right, |a, b| a.plus(b)),
            Operator::Subtract => self.binary(left, right, |a, b| a.minus(b)),
            Operator::Multiply => self.binary(left, right, |a, b| a.times(b)),
            Operator::Divide => self.binary(left, right, |a, b| Real::of(a) / Real::of(b)),
            Operator::Div => self.binary(left, right, |a, b| a.truncated().quotient(b.truncated())),
            Operator::Mod => self.binary(left, right, |a, b| a.truncated().modulo(b.truncated())),
            Operator::Power => self.binary(left, right, |a, b| a.power(b)),
            Operator::Combine => self.binary(left, right, |a, b| a.combine(b)),
            _ => {
                let test = self.scope.test(operator, left, right);
                self.of(move |frame| test.as_ref().map(|test| test(frame)).unwrap_or_default())
            }
        }
    }
}
