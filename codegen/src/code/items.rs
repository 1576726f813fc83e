//! The Rust function of each rule, derived attribute, constant, function and procedure.

use express_ir::{
    AggregateKind, AttributeKind, Body, Bound, Class, Code, Expr, Function, FunctionId, GlobalRule, Named, Rule, Type,
};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::scope::Scope;
use super::term::{Form, is_scalar, rust_type};
use crate::bindings::Generator;
use crate::names::{all_named, declared, rules_of};
use crate::{Error, docs};

impl Generator<'_> {
    fn expression(&self, code: &Code<Expr>, class: &Class) -> TokenStream {
        Scope::new(self, &code.variables).expression(&code.body).owned(class)
    }

    pub fn computed_bound(&self, code: &Code<Expr>) -> TokenStream {
        self.expression(code, &Class::Integer)
    }

    pub fn derived(&self) -> TokenStream {
        let mut functions = TokenStream::new();
        for (id, entity) in self.schema.entities.iter() {
            for (original, attribute) in declared(id, entity) {
                let AttributeKind::Derived(code) = &attribute.kind else { continue };
                let (docs, name) = (docs::source(&attribute.declaration), self.names.derived(id, original));
                let class = self.schema.class(&attribute.ty);
                let (ty, value) = (rust_type(&class), self.expression(code, &class));
                functions.extend(quote!(#docs pub fn #name(this: &Entity) -> #ty { #value }));
            }
        }
        functions
    }

    pub fn rules(&self) -> TokenStream {
        let local = all_named(self.schema).flat_map(|owner| {
            let rules = rules_of(self.schema, owner).iter().zip(self.names.rules(owner));
            rules.map(move |(rule, name)| self.rule(owner, rule, name))
        });
        let global = self.schema.rules.values().zip(&self.names.global_rules);
        local.chain(global.map(|(rule, (_, name))| self.global_rule(rule, name))).collect()
    }

    fn rule(&self, owner: Named, rule: &Rule, name: &Ident) -> TokenStream {
        let mut scope = Scope::new(self, &rule.code.variables);
        let mut subject = quote!(&Entity);
        if let Named::Defined(id) = owner {
            let class = self.schema.class(&Type::Defined(id));
            subject = rust_type(&class);
            scope.this = (if is_scalar(&class) { Form::Postfix } else { Form::Variable }, class);
        }
        let (docs, condition) =
            (docs::source(&rule.declaration), scope.expression(&rule.code.body).owned(&Class::Logical));
        let (rewrites, count) = (docs::rewrites(&rule.declaration), Literal::usize_unsuffixed(scope.hoisted));
        let hoisted = (scope.hoisted > 0).then(|| quote!(let hoisted = Hoisted::many::<#count>();));
        quote!(#docs #rewrites pub fn #name(this: #subject) -> Truth { #hoisted #condition })
    }

    /// It runs the statements and then one clause, so that each clause fails or holds by itself.
    fn global_rule(&self, rule: &GlobalRule, name: &Ident) -> TokenStream {
        let body = &rule.code.body;
        let block = Scope::new(self, &rule.code.variables).with_locals(&body.block, |scope, statements| {
            let statements = scope.statements(statements);
            let mut conditions: Vec<_> =
                body.clauses.iter().map(|clause| scope.expression(&clause.condition).owned(&Class::Logical)).collect();
            let last = conditions.pop().unwrap_or(quote!(TRUE));
            let positions = (0..conditions.len()).map(Literal::usize_unsuffixed);
            if conditions.is_empty() {
                quote!(#statements #last)
            } else {
                quote!(#statements match clause { #(#positions => #conditions,)* _ => #last })
            }
        });
        let (docs, rewrites) = (docs::source(&rule.declaration), docs::rewrites(&rule.declaration));
        quote!(#docs #rewrites pub fn #name(clause: usize) -> Truth { #block })
    }

    pub fn functions(&self) -> Result<TokenStream, Error> {
        let constants = &self.schema.constants;
        let mut items = TokenStream::new();
        for ((id, constant), name) in constants.iter().zip(&self.names.constants) {
            let (docs, label) =
                (docs::quoted(&constant.declaration), constants.unique_name(id, |constant| &constant.declaration));
            let class = self.schema.class(&constant.ty);
            let (ty, value) = (rust_type(&class), self.expression(&constant.code, &class));
            items.extend(quote!(#docs pub fn #name() -> #ty { constant(#label, || #value) }));
        }
        for id in self.schema.functions.ids() {
            items.extend(self.function(id)?);
        }
        Ok(items)
    }

    fn function(&self, id: FunctionId) -> Result<TokenStream, Error> {
        let function = &self.schema.functions[id];
        let mut scope = Scope::new(self, &function.code.variables);
        scope.result = function.result.as_ref().map(|ty| self.schema.class(ty));
        scope.by_reference.extend(
            function.parameters.iter().filter(|parameter| parameter.by_reference).map(|parameter| parameter.variable),
        );
        let names: Vec<_> = function.parameters.iter().map(|parameter| scope.bind(parameter.variable)).collect();
        let body = match &function.code.body {
            Body::Block(block) => scope.with_locals(block, Scope::function_body),
            Body::Bound(path) => self.bound_body(&mut scope, function, path)?,
            Body::Missing(reason) => quote!(unevaluable(#reason)),
        };
        let is_remembered = self.schema.is_remembered(function);
        let mutability = function.parameters.iter().map(|parameter| scope.mutability(parameter.variable));
        let parameters =
            function.parameters.iter().zip(&names).zip(mutability.clone()).map(|((parameter, name), mutability)| {
                let ty = rust_type(&scope.class_of(parameter.variable));
                match parameter.by_reference {
                    true => quote!(#name: &mut #ty),
                    false if is_remembered => quote!(#name: #ty),
                    false => quote!(#mutability #name: #ty),
                }
            });
        let label = self.schema.functions.unique_name(id, |function| &function.declaration);
        let count = Literal::usize_unsuffixed(names.len());
        let guarded = match &scope.result {
            None => quote!(procedure(|| { #body });),
            Some(_) if is_remembered => {
                quote!(let body = |[#(#mutability #names),*]: [Entity; #count]| { #body }; remember(#label, [#(#names),*], body))
            }
            Some(_) => quote!(let body = || { #body }; call(#label, body)),
        };
        let (docs, name) = (docs::quoted(&function.declaration), &self.names.functions[id.index()]);
        let result = scope.result.iter().map(rust_type);
        let rewrites = docs::rewrites(&function.declaration);
        Ok(quote!(#docs #rewrites pub fn #name(#(#parameters),*) #(-> #result)* { #guarded }))
    }

    /// Calls the user's function with views, and takes what a struct would hold.
    fn bound_body(&self, scope: &mut Scope<'_>, function: &Function, path: &str) -> Result<TokenStream, Error> {
        let name = &function.declaration.name;
        let refuse = |reason: String| Error::Config(format!("cannot bind {name} to {path:?}: {reason}"));
        let path: syn::Path = syn::parse_str(path).map_err(|_| refuse("that is no Rust path".to_owned()))?;
        let owned = |ty: &Type| self.owned_with(ty, &|named| self.names.inner_path(named));
        let declared = function.result.as_ref().ok_or_else(|| refuse("only a FUNCTION can be bound".to_owned()))?;
        let result = match declared {
            ty if self.schema.levels(ty).any(|level| *level == Type::Generic) => quote!(_),
            ty => owned(ty),
        };
        let arguments = function.parameters.iter().map(|parameter| {
            let (ty, value) =
                (owned(&function.code.variables[parameter.variable].ty), scope.read(parameter.variable).argument());
            quote!(rt::__private::native_argument::<#ty>(model, &Value::of(#value)))
        });
        let call = quote!(|model| #path(#(#arguments),*));
        Ok(match vec_conversion(self.schema.underlying(declared)) {
            Some(conversion) => quote!(Operand::of(rt::__private::native::<#result, Value>(#call).#conversion)),
            None => quote!(rt::__private::native::<#result, _>(#call)),
        })
    }
}

/// The method that makes a `Vec`, which comes back as a LIST, into a `ty`.
pub fn vec_conversion(ty: &Type) -> Option<TokenStream> {
    let Type::Aggregate(aggregate) = ty else { return None };
    match (aggregate.kind?, &aggregate.lower) {
        (AggregateKind::List, _) => None,
        (AggregateKind::Set, _) => Some(quote!(to_set())),
        (AggregateKind::Bag, _) => Some(quote!(to_bag())),
        (AggregateKind::Array, Bound::Constant(start)) => Some(quote!(to_array_from(#start))),
        (AggregateKind::Array, _) => Some(quote!(to_array())),
    }
}
