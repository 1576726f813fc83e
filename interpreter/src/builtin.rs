//! The built-in functions.

use express_ir::{Builtin, Expr, ExprKind};
use express_runtime::__private::eval::{Integer, Operand, Real, Value};

use crate::expression::Node;
use crate::frame::Closure;

impl Node<'_> {
    pub fn builtin(self, builtin: Builtin, arguments: &[Expr]) -> Closure<Value> {
        let (first, last) = (&arguments[0], &arguments[arguments.len() - 1]);
        let real = |function: fn(Real) -> Real| self.unary(first, move |value| function(Real::of(value)));
        let measure = |function: fn(&Value) -> Integer| self.unary(first, function);
        match builtin {
            Builtin::Acos => real(Real::acos),
            Builtin::Asin => real(Real::asin),
            Builtin::Cos => real(Real::cos),
            Builtin::Exp => real(Real::exp),
            Builtin::Log => real(Real::log),
            Builtin::Log2 => real(Real::log2),
            Builtin::Log10 => real(Real::log10),
            Builtin::Sin => real(Real::sin),
            Builtin::Sqrt => real(Real::sqrt),
            Builtin::Tan => real(Real::tan),
            Builtin::Blength => measure(Value::blength),
            Builtin::Hibound => measure(Value::hibound),
            Builtin::Hiindex => measure(Value::hiindex),
            Builtin::Length => measure(Value::length),
            Builtin::Lobound => measure(Value::lobound),
            Builtin::Loindex => measure(Value::loindex),
            Builtin::Sizeof => match &first.kind {
                ExprKind::Query(variable, source, condition) => {
                    self.query((*variable, source, condition), Value::count_where)
                }
                _ => measure(Value::size),
            },
            Builtin::Abs => self.unary(first, |value| value.abs()),
            Builtin::Exists => self.unary(first, |value| value.exists()),
            Builtin::Odd => self.unary(first, |value| Integer::of(value).odd()),
            Builtin::Rolesof => self.unary(first, |value| value.roles()),
            Builtin::Typeof => self.unary(first, |value| value.type_names()),
            Builtin::Value => self.unary(first, |value| value.number()),
            Builtin::ValueUnique => self.unary(first, |value| value.value_unique()),
            Builtin::Atan => self.binary(first, last, |a, b| Real::of(a).atan(Real::of(b))),
            Builtin::Format => self.binary(first, last, |number, pattern| number.format(pattern)),
            Builtin::Usedin => self.binary(first, last, |value, role| value.used_as(role)),
            Builtin::ValueIn => self.binary(first, last, |aggregate, value| aggregate.value_in(value)),
            Builtin::Nvl => {
                let (value, substitute) = (self.scope.expression(first), self.scope.expression(last));
                self.of(move |frame| value(frame).nvl(|| substitute(frame)))
            }
        }
    }
}
