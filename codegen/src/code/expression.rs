//! Generates expressions. Each is narrowed to the class of its type (a value of another kind becomes `?`), as in the
//! interpreter, unless that cannot change its value.

use express_ir::{Class, Conversion, Expr, ExprKind, Interval, Role, Selector, VariableId};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::call::Callee;
use super::class::rust_type;
use super::scope::Scope;
use super::term::{Form, Term};

pub fn aggregate_of(member: Class) -> Class {
    Class::Aggregate(Box::new(member))
}

impl Scope<'_> {
    pub fn expression(&mut self, expr: &Expr) -> Term {
        if let Some((_, term)) = self.shared.iter().find(|(shared, _)| shared == expr) {
            return term.clone();
        }
        let class = self.schema.class(&expr.ty);
        let term = self.unnarrowed(expr, &class);
        let is_new_aggregate = match &expr.kind {
            ExprKind::Convert(_, conversion) => !matches!(conversion, Conversion::Defined(_) | Conversion::Partial(_)),
            kind => matches!(kind, ExprKind::Aggregate(_)),
        };
        let is_aggregate = is_new_aggregate || matches!(term.class, Class::Aggregate(_));
        if is_aggregate && matches!(class, Class::Aggregate(_)) { term } else { term.narrowed(&class) }
    }

    /// Generates `expr` as the receiver of a method of `Value`.
    pub fn value(&mut self, expr: &Expr) -> TokenStream {
        self.expression(expr).value()
    }

    pub fn argument(&mut self, expr: &Expr) -> TokenStream {
        self.expression(expr).argument()
    }

    pub fn integer(&mut self, expr: &Expr) -> TokenStream {
        self.expression(expr).number(&Class::Integer)
    }

    /// Generates `expr` as the receiver of a method of the Rust type of `class`.
    pub fn receiver(&mut self, expr: &Expr, class: &Class) -> TokenStream {
        let term = self.expression(expr);
        if *class == Class::Any && term.class != Class::Any {
            term.spelt_out(class)
        } else {
            term.narrowed(class).receiver()
        }
    }

    /// Generates `base.call`, where `call` is a method of `Value` and `base` is evaluated first.
    pub fn method(&mut self, base: &Expr, class: Class, call: impl FnOnce(&mut Self) -> TokenStream) -> Term {
        let (base, call) = (self.value(base), call(self));
        Term::call(class, quote!(#base.#call))
    }

    /// Generates `base.method(argument)`.
    pub fn binary_method(&mut self, base: &Expr, class: Class, method: TokenStream, argument: &Expr) -> Term {
        let (base, argument) = (self.expression(base).before(&method.to_string()), self.argument(argument));
        Term::call(class, quote!(#base.#method(#argument)))
    }

    fn unnarrowed(&mut self, expr: &Expr, class: &Class) -> Term {
        let names = self.names;
        match &expr.kind {
            ExprKind::Indeterminate => Term::unset(),
            ExprKind::Logical(value) => Term::call(
                Class::Logical,
                match value {
                    Some(true) => quote!(TRUE),
                    Some(false) => quote!(FALSE),
                    None => quote!(UNKNOWN),
                },
            ),
            ExprKind::Integer(value) => Term::integer(*value),
            ExprKind::Real(value) => Term::real(*value),
            ExprKind::String(text) => Term::new(Form::Literal, Class::Text, quote!(#text)),
            ExprKind::Binary(bits) => Term::call(Class::Any, quote!(Value::binary(#bits))),
            ExprKind::Item(id, position) => Term::call(Class::Item, names.private.item(*id, *position)),
            ExprKind::AnyItem(name) => Term::call(Class::Any, quote!(Value::any_item(#name))),
            ExprKind::This => Term::new(self.this.0, self.this.1.clone(), quote!(this)),
            ExprKind::Variable(variable) => self.read(*variable),
            ExprKind::Constant(id) => {
                let constant = &names.constants[id.index()];
                self.calls.note(Callee::Constant(*id));
                Term::call(self.schema.class(&self.schema.constants[*id].ty), quote!(#constant()))
            }
            ExprKind::Population(id) => {
                let id = names.entity_id(*id);
                Term::call(aggregate_of(Class::Entity), quote!(population(#id)))
            }
            ExprKind::Attribute(base, selector) => self.attribute(base, selector, class),
            ExprKind::Group(base, entity) => {
                let entity = names.entity_id(*entity);
                self.method(base, Class::Entity, |_| quote!(group(#entity)))
            }
            ExprKind::Index(base, index) => self.index(base, index, class),
            ExprKind::Slice(base, from, to) => self.method(base, Class::Any, |scope| {
                let (from, to) = (scope.integer(from), scope.integer(to));
                quote!(slice(#from, #to))
            }),
            ExprKind::Not(operand) => {
                let operand = self.expression(operand).narrowed(&Class::Logical).operand(Form::Prefix);
                Term::new(Form::Prefix, Class::Logical, quote!(!#operand))
            }
            ExprKind::Negate(operand) => self.negation(operand),
            ExprKind::Operation(operator, left, right) => self.operation(*operator, left, right),
            ExprKind::Interval(interval) => self.interval(interval),
            ExprKind::Aggregate(members) => self.initialiser(expr, members),
            ExprKind::Query(variable, source, condition) => {
                let call = self.query(quote!(query), *variable, source, condition);
                Term::call(aggregate_of(self.class_of(*variable)), call)
            }
            ExprKind::Call(function, arguments) => self.call(*function, arguments),
            ExprKind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
            ExprKind::Construct(entities, attributes) => self.constructor(entities, attributes),
            ExprKind::IsA(value, Some(named)) => {
                let id = names.type_id(*named);
                self.method(value, Class::Logical, |_| quote!(is(#id)))
            }
            ExprKind::IsA(_, None) => Term::call(Class::Logical, quote!(FALSE)),
            ExprKind::IsNamed(value, name) => self.binary_method(value, Class::Logical, quote!(is_named), name),
            ExprKind::CountTypes(value, types) => {
                let types = types.iter().map(|&named| names.type_id(named));
                self.method(value, Class::Integer, |_| quote!(count_types(&[#(#types),*])))
            }
            ExprKind::TypesAmong(value, among) => {
                self.binary_method(value, aggregate_of(Class::Text), quote!(types_among), among)
            }
            ExprKind::UsedIn(value, role) => self.method(value, aggregate_of(Class::Entity), |_| match *role {
                Role::Any => quote!(used_anywhere()),
                Role::Nothing => quote!(used_nowhere()),
                Role::Attribute(entity, attribute) => {
                    let (entity, attribute) = (names.entity_id(entity), names.attribute_id(attribute));
                    quote!(used_in(#entity, #attribute))
                }
            }),
            ExprKind::Convert(value, conversion) => self.conversion(value, conversion),
            ExprKind::Walk(walk, operands) => self.walk(walk, operands),
            ExprKind::Join(join) => self.join(join),
            ExprKind::PerType(number, instance, condition) => self.method(instance, Class::Logical, |scope| {
                let (number, condition) = (Literal::u32_unsuffixed(*number), scope.expression(condition));
                let condition = condition.owned(&Class::Logical);
                quote!(once_per_type(#number, || #condition))
            }),
            ExprKind::Hoisted(_, value) => {
                let (position, value) =
                    (Literal::usize_unsuffixed(self.hoisted), self.expression(value).spelt_out(class));
                self.hoisted += 1;
                Term::call(class.clone(), quote!(hoisted[#position].get(|| #value)))
            }
            ExprKind::Unevaluable(reason) => {
                let ty = rust_type(class);
                Term::call(class.clone(), quote!(unevaluable::<#ty>(#reason)))
            }
        }
    }

    fn attribute(&mut self, base: &Expr, selector: &Selector, class: &Class) -> Term {
        let (schema, names) = (self.schema, self.names);
        let (class, call) = match selector {
            Selector::One(id) if schema.class(&schema.attribute(*id).ty) == *class => {
                let attribute = names.private.attribute(*id);
                (class.clone(), quote!(get(#attribute)))
            }
            Selector::One(id) => {
                let id = names.attribute_id(*id);
                (Class::Any, quote!(attribute(#id)))
            }
            Selector::AnyOf(ids) => {
                let ids = ids.iter().map(|&id| names.attribute_id(id));
                (Class::Any, quote!(get_any(&[#(#ids),*])))
            }
            Selector::Named(name) => (Class::Any, quote!(get_named(#name))),
        };
        self.method(base, class, |_| call)
    }

    fn index(&mut self, base: &Expr, index: &Expr, class: &Class) -> Term {
        let base = self.expression(base);
        let (base, class) = match base.class {
            Class::Aggregate(_) if *class == Class::Any => {
                (base.narrowed(&aggregate_of(Class::Any)).receiver(), Class::Any)
            }
            Class::Aggregate(_) => (base.narrowed(&aggregate_of(class.clone())).receiver(), class.clone()),
            _ => (base.value(), Class::Any),
        };
        let index = self.integer(index);
        Term::call(class, quote!(#base.at(#index)))
    }

    fn interval(&mut self, interval: &Interval) -> Term {
        let item = self.expression(&interval.item).before("within");
        let ends = [(&interval.low, interval.low_included), (&interval.high, interval.high_included)];
        let ends = ends.map(|(end, is_included)| {
            let end = self.argument(end);
            if is_included { quote!(Included(#end)) } else { quote!(Excluded(#end)) }
        });
        Term::call(Class::Logical, quote!(#item.within(#(#ends),*)))
    }

    /// Generates `source.method(|variable| condition)`.
    pub fn query(&mut self, method: TokenStream, variable: VariableId, source: &Expr, condition: &Expr) -> TokenStream {
        let source = self.receiver(source, &aggregate_of(self.class_of(variable)));
        let variable = self.bind(variable);
        let condition = self.expression(condition).owned(&Class::Logical);
        self.unbind();
        quote!(#source.#method(|#variable| #condition))
    }
}
