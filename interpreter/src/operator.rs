//! The operators with two operands.

use express_ir::{Expr, Operator};
use express_runtime::__private::eval::{Operand, Real, Truth, Value};

use crate::expression::{Node, all};
use crate::frame::Closure;

impl Node<'_> {
    pub fn operation(self, operator: Operator, left: &Expr, right: &Expr) -> Closure<Value> {
        let operands = || (self.scope.expression(left), self.scope.expression(right));
        match operator {
            Operator::And => {
                let (left, right) = operands();
                self.of(move |frame| Truth::of(left(frame)).and(|| Truth::of(right(frame))))
            }
            Operator::Or => {
                let (left, right) = operands();
                self.of(move |frame| Truth::of(left(frame)).or(|| Truth::of(right(frame))))
            }
            Operator::Xor => self.binary(left, right, |a, b| Truth::of(a).xor(Truth::of(b))),
            Operator::Add => self.binary(left, right, |a, b| a.plus(b)),
            Operator::Subtract => self.binary(left, right, |a, b| a.minus(b)),
            Operator::Multiply => self.binary(left, right, |a, b| a.times(b)),
            Operator::Divide => self.binary(left, right, |a, b| Real::of(a) / Real::of(b)),
            Operator::Div => self.binary(left, right, |a, b| a.truncated().quotient(b.truncated())),
            Operator::Mod => self.binary(left, right, |a, b| a.truncated().modulo(b.truncated())),
            Operator::Power => self.binary(left, right, |a, b| a.power(b)),
            Operator::Equal => self.binary(left, right, |a, b| a.equals(b)),
            Operator::NotEqual => self.binary(left, right, |a, b| a.differs(b)),
            Operator::Less => self.binary(left, right, |a, b| a.lt(b)),
            Operator::LessOrEqual => self.binary(left, right, |a, b| a.le(b)),
            Operator::Greater => self.binary(left, right, |a, b| a.gt(b)),
            Operator::GreaterOrEqual => self.binary(left, right, |a, b| a.ge(b)),
            Operator::Same => self.binary(left, right, |a, b| a.is_same(b)),
            Operator::NotSame => self.binary(left, right, |a, b| !a.is_same(b)),
            Operator::In => match right.plain_members() {
                Some(members) => {
                    let (value, members) = (self.scope.expression(left), self.scope.expressions(members));
                    self.of(move |frame| value(frame).is_among(all(&members, frame)))
                }
                None => self.binary(left, right, |a, b| a.is_in(b)),
            },
            Operator::Like => self.binary(left, right, |a, b| a.like(b)),
            Operator::Combine => self.binary(left, right, |a, b| a.combine(b)),
        }
    }
}
