//! Expressions. Operands are evaluated from left to right, as in generated code.

use std::ops::Bound::{Excluded, Included};

use express_ir::{Conversion, Expr, ExprKind, Interval, Named, Role, Underlying, VariableId};
use express_runtime::__private::eval::{self, Integer, Kind, Operand, Selector, Step, Truth, Value};

use crate::frame::{Closure, Frame, Scope, attribute_id, closure, entity_id, kind};
use crate::operator::Operation;
use crate::{keep_all, keep_text};

pub fn selector(selector: &express_ir::Selector) -> Selector<'static> {
    match selector {
        express_ir::Selector::One(id) => Selector::One(attribute_id(*id)),
        express_ir::Selector::AnyOf(ids) => Selector::AnyOf(keep_all(ids.iter().copied().map(attribute_id))),
        express_ir::Selector::Named(name) => Selector::Named(keep_text(name)),
    }
}

/// Makes the closures of expressions of one type, and narrows their values to it.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub scope: Scope<'a>,
    kind: Kind,
}

impl Node<'_> {
    pub fn of<T: Into<Value>>(self, run: impl Fn(&mut Frame<'_>) -> T + Send + Sync + 'static) -> Closure<Value> {
        let kind = self.kind;
        closure(move |frame| run(frame).into().narrowed(kind))
    }

    fn literal(self, value: impl Into<Value>) -> Closure<Value> {
        let value = value.into();
        self.of(move |_| value.clone())
    }

    pub fn unary<T: Into<Value> + 'static>(
        self,
        operand: &Expr,
        run: impl Fn(&Value) -> T + Send + Sync + 'static,
    ) -> Closure<Value> {
        self.of(self.scope.unary(operand, run))
    }

    pub fn binary<T: Into<Value> + 'static>(
        self,
        left: &Expr,
        right: &Expr,
        run: impl Fn(&Value, &Value) -> T + Send + Sync + 'static,
    ) -> Closure<Value> {
        self.of(self.scope.binary(left, right, run))
    }

    /// Makes the closure of a QUERY. `run` gets the source, and the condition as a function of a member.
    pub fn query<T: Into<Value> + 'static>(
        self,
        (variable, source, condition): (VariableId, &Expr, &Expr),
        run: fn(&Value, &mut dyn FnMut(Value) -> Truth) -> T,
    ) -> Closure<Value> {
        let (slot, kind) = self.scope.slot(variable);
        let (source, condition) = (self.scope.expression(source), self.scope.condition(condition));
        self.of(move |frame| {
            run(&source(frame), &mut |member| {
                frame.variables[slot] = member.narrowed(kind);
                condition(frame)
            })
        })
    }

    fn interval(self, interval: &Interval) -> Closure<Value> {
        let [item, low, high] = [&interval.item, &interval.low, &interval.high].map(|expr| self.scope.expression(expr));
        let [lower, upper] = [interval.low_included, interval.high_included]
            .map(|is_included| if is_included { Included } else { Excluded });
        self.of(move |frame| item(frame).within(lower(low(frame)), upper(high(frame))))
    }

    fn initialiser(self, expr: &Expr, members: &[(Expr, Option<Expr>)]) -> Closure<Value> {
        if members.is_empty() {
            return self.literal(Value::EMPTY);
        }
        if let Some(members) = expr.plain_members() {
            let members = self.scope.expressions(members);
            return self.of(move |frame| eval::aggregate_of(all(&members, frame)));
        }
        let member = |(member, count): &(Expr, Option<Expr>)| {
            (self.scope.expression(member), count.as_ref().map(|count| self.scope.expression(count)))
        };
        let members: Vec<_> = members.iter().map(member).collect();
        self.of(move |frame| {
            let members = members.iter().map(|(member, count)| {
                (member(frame), count.as_ref().map_or(1.into(), |count| Integer::of(count(frame))))
            });
            eval::repeated(&members.collect::<Vec<_>>())
        })
    }

    fn conversion(self, value: &Expr, conversion: &Conversion) -> Closure<Value> {
        match conversion {
            Conversion::List => self.unary(value, |value| value.to_list()),
            Conversion::Set => self.unary(value, |value| value.to_set()),
            Conversion::Bag => self.unary(value, |value| value.to_bag()),
            Conversion::Array(None) => self.unary(value, |value| value.to_array()),
            Conversion::Array(Some(start)) => {
                self.binary(value, start, |value, start| value.to_array_from(Integer::of(start)))
            }
            &Conversion::Partial(id) => self.unary(value, move |value| value.partial(entity_id(id))),
            Conversion::Defined(id) => {
                let id = self.scope.program.type_id(Named::Defined(*id));
                self.unary(value, move |value| value.typed(id))
            }
        }
    }
}

pub fn all(expressions: &[Closure<Value>], frame: &mut Frame<'_>) -> Vec<Value> {
    expressions.iter().map(|expression| expression(frame)).collect()
}

impl<'a> Scope<'a> {
    pub fn node(self, expr: &Expr) -> Node<'a> {
        Node { scope: self, kind: kind(&self.schema.class(&expr.ty)) }
    }

    pub fn expressions<'e>(self, expressions: impl IntoIterator<Item = &'e Expr>) -> Vec<Closure<Value>> {
        expressions.into_iter().map(|expr| self.expression(expr)).collect()
    }

    pub fn expression(self, expr: &Expr) -> Closure<Value> {
        let (program, node) = (self.program, self.node(expr));
        match &expr.kind {
            ExprKind::Indeterminate => node.literal(Value::UNSET),
            ExprKind::Logical(value) => node.literal(Truth::from(*value)),
            ExprKind::Integer(value) => node.literal(*value),
            ExprKind::Real(value) => node.literal(*value),
            ExprKind::String(text) => node.literal(keep_text(text)),
            ExprKind::Binary(bits) => node.literal(Value::binary(bits)),
            ExprKind::Item(id, position) => node.literal(match &self.schema.types[*id].underlying {
                Underlying::Enumeration(items) => {
                    Value::item(program.type_id(Named::Defined(*id)), keep_text(&items[*position]))
                }
                _ => Value::UNSET,
            }),
            ExprKind::AnyItem(name) => node.literal(Value::any_item(keep_text(name))),
            ExprKind::This => node.of(|frame| frame.this.clone()),
            &ExprKind::Variable(variable) => node.of(move |frame| frame.variables[variable.index()].clone()),
            ExprKind::Constant(id) => {
                let constant = &program.constants[id.index()];
                node.of(move |_| constant.get().map_or(Value::UNSET, |constant| constant()))
            }
            &ExprKind::Population(id) => node.of(move |_| eval::population(entity_id(id))),
            ExprKind::Attribute(base, attribute) => match selector(attribute) {
                Selector::One(id) => node.unary(base, move |base| base.attribute(id)),
                other => node.unary(base, move |base| base.part(&[Step::Attribute(other)])),
            },
            &ExprKind::Group(ref base, id) => node.unary(base, move |base| base.group(entity_id(id))),
            ExprKind::Index(base, index) => node.binary(base, index, |base, index| base.at(Integer::of(index))),
            ExprKind::Slice(base, from, to) => {
                let [base, from, to] = [base, from, to].map(|expr| self.expression(expr));
                node.of(move |frame| base(frame).slice(Integer::of(from(frame)), Integer::of(to(frame))))
            }
            ExprKind::Not(_) | ExprKind::IsA(_, Some(_)) => node.of(self.condition(expr)),
            ExprKind::Negate(operand) => node.unary(operand, |operand| operand.negated()),
            ExprKind::Operation(operator, left, right) => match self.operation(*operator, left, right, node) {
                Operation::Test(test) => node.of(test),
                Operation::Value(value) => value,
            },
            ExprKind::Interval(interval) => node.interval(interval),
            ExprKind::Aggregate(members) => node.initialiser(expr, members),
            ExprKind::Query(variable, source, condition) => node.query((*variable, source, condition), Value::filter),
            ExprKind::Call(id, arguments) => {
                let (function, arguments) = (&program.functions[id.index()], self.expressions(arguments));
                node.of(move |frame| {
                    function.get().map_or(Value::UNSET, |function| {
                        function.call(arguments.iter().map(|argument| argument(frame)))
                    })
                })
            }
            ExprKind::Builtin(builtin, arguments) => node.builtin(*builtin, arguments),
            ExprKind::Construct(entities, attributes) => {
                let entities: Vec<_> = entities.iter().copied().map(entity_id).collect();
                let attributes: Vec<_> =
                    attributes.iter().map(|(id, value)| (attribute_id(*id), self.expression(value))).collect();
                node.of(move |frame| {
                    eval::construct(
                        &entities,
                        &attributes.iter().map(|(id, value)| (*id, value(frame))).collect::<Vec<_>>(),
                    )
                })
            }
            ExprKind::IsA(_, None) => node.literal(eval::FALSE),
            ExprKind::IsNamed(value, name) => node.binary(value, name, |value, name| value.is_named(name)),
            ExprKind::CountTypes(value, types) => {
                let types: Vec<_> = types.iter().map(|&named| program.type_id(named)).collect();
                node.unary(value, move |value| value.count_types(&types))
            }
            ExprKind::TypesAmong(value, names) => node.binary(value, names, |value, names| value.types_among(names)),
            &ExprKind::UsedIn(ref value, role) => node.unary(value, move |value| match role {
                Role::Any => value.used_anywhere(),
                Role::Attribute(entity, attribute) => value.used_in(entity_id(entity), attribute_id(attribute)),
                Role::Nothing => value.used_nowhere(),
            }),
            ExprKind::Convert(value, conversion) => node.conversion(value, conversion),
            ExprKind::Walk(walk, operands) => node.walk(walk, operands),
            ExprKind::Join(join) => node.join(join),
            &ExprKind::PerType(number, ref instance, ref condition) => {
                let (instance, condition) = (self.expression(instance), self.condition(condition));
                node.of(move |frame| instance(frame).once_per_type(number, || condition(frame)))
            }
            ExprKind::Hoisted(variable, value) => {
                let (slot, value) = (variable.index(), self.expression(value));
                node.of(move |frame| {
                    if frame.variables[slot].exists().is_false() {
                        frame.variables[slot] = value(frame);
                    }
                    frame.variables[slot].clone()
                })
            }
            ExprKind::Unevaluable(reason) => {
                let reason = keep_text(reason);
                node.of(move |_| eval::unevaluable::<Value>(reason))
            }
        }
    }
}
