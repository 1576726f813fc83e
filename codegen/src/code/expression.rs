//! Expressions. Each is narrowed to the class of its type, as the interpreter does, unless that
//! cannot change its value.

use express_ir::{Class, Conversion, Expr, ExprKind, FunctionId, Interval, Named, Role, Selector, Type, VariableId};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::scope::Scope;
use super::term::{Form, Term, rust_type};

pub fn aggregate_of(member: Class) -> Class {
    Class::Aggregate(Box::new(member))
}

impl Scope<'_> {
    pub fn expression(&mut self, expr: &Expr) -> Term {
        let class = self.schema.class(&expr.ty);
        let term = self.unnarrowed(expr, &class);
        let is_new_aggregate = match &expr.kind {
            ExprKind::Convert(_, conversion) => !matches!(conversion, Conversion::Defined(_) | Conversion::Partial(_)),
            kind => matches!(kind, ExprKind::Aggregate(_)),
        };
        let is_aggregate = is_new_aggregate || matches!(term.class, Class::Aggregate(_));
        if is_aggregate && matches!(class, Class::Aggregate(_)) { term } else { term.narrowed(&class) }
    }

    /// Before a method of `Value`.
    pub fn value(&mut self, expr: &Expr) -> TokenStream {
        self.expression(expr).value()
    }

    pub fn argument(&mut self, expr: &Expr) -> TokenStream {
        self.expression(expr).argument()
    }

    pub fn integer(&mut self, expr: &Expr) -> TokenStream {
        self.expression(expr).number(&Class::Integer)
    }

    /// Before a method of `class`.
    pub fn receiver(&mut self, expr: &Expr, class: &Class) -> TokenStream {
        let term = self.expression(expr);
        if *class == Class::Any && term.class != Class::Any {
            term.owned(class)
        } else {
            term.narrowed(class).receiver()
        }
    }

    /// `base.call`, where `call` is a method of `Value` and `base` is evaluated first.
    pub fn method(&mut self, base: &Expr, class: Class, call: impl FnOnce(&mut Self) -> TokenStream) -> Term {
        let (base, call) = (self.value(base), call(self));
        Term::call(class, quote!(#base.#call))
    }

    /// `base.method(argument)`.
    pub fn binary_method(&mut self, base: &Expr, class: Class, method: TokenStream, argument: &Expr) -> Term {
        self.method(base, class, |scope| {
            let argument = scope.argument(argument);
            quote!(#method(#argument))
        })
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
            ExprKind::Item(id, position) => {
                let (enumeration, variant) = (names.inner_path(Named::Defined(*id)), &names.variants(*id)[*position]);
                Term::new(Form::Literal, Class::Item, quote!(#enumeration::#variant))
            }
            ExprKind::AnyItem(name) => Term::call(Class::Any, quote!(Value::any_item(#name))),
            ExprKind::This => Term::new(self.this.0, self.this.1.clone(), quote!(this)),
            ExprKind::Variable(variable) => self.read(*variable),
            ExprKind::Constant(id) => {
                let constant = &names.constants[id.index()];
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
            ExprKind::Construct(entities, attributes) => {
                let entities = entities.iter().map(|&id| names.entity_id(id));
                let ids = attributes.iter().map(|(id, _)| names.attribute_id(*id));
                let values = attributes.iter().map(|(_, value)| self.expression(value).owned(&Class::Any));
                Term::call(Class::Entity, quote!(construct(&[#(#entities),*], &[#((#ids, #values)),*])))
            }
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
            ExprKind::PerType(number, instance, condition) => self.method(instance, Class::Logical, |scope| {
                let (number, condition) = (Literal::u32_unsuffixed(*number), scope.expression(condition));
                let condition = condition.owned(&Class::Logical);
                quote!(once_per_type(#number, || #condition))
            }),
            ExprKind::Hoisted(_, value) => {
                let (position, value) = (Literal::usize_unsuffixed(self.hoisted), self.expression(value).owned(class));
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
        // A struct has a NUMBER as `f64`, but rule code must still know an integer.
        let is_typed = |ty: &Type| schema.class(ty) == *class && schema.levels(ty).all(|level| *level != Type::Number);
        let (class, call) = match selector {
            Selector::One(id) if is_typed(&schema.attribute(*id).ty) => {
                let attribute = names.attribute_path(*id);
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
        self.method(&interval.item, Class::Logical, |scope| {
            let ends = [(&interval.low, interval.low_included), (&interval.high, interval.high_included)].map(
                |(end, is_included)| {
                    let end = scope.argument(end);
                    if is_included { quote!(Included(#end)) } else { quote!(Excluded(#end)) }
                },
            );
            quote!(within(#(#ends),*))
        })
    }

    pub fn array(&mut self, members: &[&Expr]) -> TokenStream {
        Term::array(members.iter().map(|member| self.expression(member)).collect())
    }

    fn initialiser(&mut self, expr: &Expr, members: &[(Expr, Option<Expr>)]) -> Term {
        if members.is_empty() {
            return Term::call(Class::Any, quote!(Value::EMPTY));
        }
        if let Some(members) = expr.plain_members() {
            let members = self.array(&members);
            return Term::call(Class::Any, quote!(aggregate_of(#members)));
        }
        let members = members.iter().map(|(member, count)| {
            let member = self.expression(member).owned(&Class::Any);
            let count = count.as_ref().map_or(Term::integer(1), |count| self.expression(count)).owned(&Class::Integer);
            quote!((#member, #count))
        });
        Term::call(Class::Any, quote!(repeated(&[#(#members),*])))
    }

    /// `source.method(|variable| condition)`.
    pub fn query(&mut self, method: TokenStream, variable: VariableId, source: &Expr, condition: &Expr) -> TokenStream {
        let source = self.receiver(source, &aggregate_of(self.class_of(variable)));
        let variable = self.bind(variable);
        let condition = self.expression(condition).owned(&Class::Logical);
        self.unbind();
        quote!(#source.#method(|#variable| #condition))
    }

    fn call(&mut self, id: FunctionId, arguments: &[Expr]) -> Term {
        let (schema, name) = (self.schema, &self.names.functions[id.index()]);
        let function = &schema.functions[id];
        let arguments = function.parameters.iter().zip(arguments).map(|(parameter, argument)| {
            self.expression(argument).owned(&schema.class(&function.code.variables[parameter.variable].ty))
        });
        Term::call(function.result.as_ref().map_or(Class::Any, |ty| schema.class(ty)), quote!(#name(#(#arguments),*)))
    }

    fn conversion(&mut self, value: &Expr, conversion: &Conversion) -> Term {
        match conversion {
            Conversion::List => self.collection(value, "list"),
            Conversion::Set => self.collection(value, "set"),
            Conversion::Bag => self.collection(value, "bag"),
            Conversion::Array(None) => self.method(value, Class::Any, |_| quote!(to_array())),
            Conversion::Array(Some(start)) => self.method(value, Class::Any, |scope| {
                let start = scope.integer(start);
                quote!(to_array_from(#start))
            }),
            Conversion::Partial(entity) => {
                let entity = self.names.entity_id(*entity);
                self.method(value, Class::Entity, |_| quote!(partial(#entity)))
            }
            Conversion::Defined(id) => {
                let (value, id) = (self.expression(value), self.names.type_id(Named::Defined(*id)));
                let (class, value) = (value.class.clone(), value.receiver());
                Term::call(class, quote!(#value.typed(#id)))
            }
        }
    }

    fn collection(&mut self, value: &Expr, kind: &str) -> Term {
        match value.plain_members() {
            Some(members) => Term::collected(kind, Some(self.array(&members))),
            None if value.kind == ExprKind::Aggregate(Vec::new()) => Term::collected(kind, None),
            None => {
                let method = format_ident!("to_{kind}");
                self.method(value, Class::Any, |_| quote!(#method()))
            }
        }
    }
}
