//! The Rust function of each rule and derived attribute.

use express_ir::{AttributeKind, Class, Code, Expr, GlobalRule, Named, Rule, Type};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::class::{is_scalar, rust_type};
use super::scope::Scope;
use super::term::Form;
use crate::bindings::Generator;
use crate::docs;
use crate::names::{all_named, declared};

impl Generator<'_> {
    pub(super) fn expression(&self, code: &Code<Expr>, class: &Class) -> TokenStream {
        Scope::new(self, &code.variables).with_shared_reads(&code.body, class)
    }

    pub fn computed_bound(&self, code: &Code<Expr>) -> TokenStream {
        Scope::new(self, &code.variables).expression(&code.body).owned(&Class::Integer)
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
            let rules = self.rules_of(owner).iter().zip(self.names.rules(owner));
            rules.map(move |(rule, name)| self.rule(owner, rule, name))
        });
        let global = self.global_rules();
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
            (docs::source(&rule.declaration), scope.with_shared_reads(&rule.code.body, &Class::Logical));
        let (rewrites, hoisted) = (docs::rewrites(&rule.declaration), scope.hoisted_values());
        quote!(#docs #rewrites pub fn #name(this: #subject) -> Truth { #hoisted #condition })
    }

    /// Generates the function of a global rule. It runs the statements and then the one clause that it is asked for, so
    /// that each clause fails or holds by itself.
    fn global_rule(&self, rule: &GlobalRule, name: &Ident) -> TokenStream {
        let body = &rule.code.body;
        let mut scope = Scope::new(self, &rule.code.variables);
        let block = scope.with_locals(&body.block, |scope, statements| {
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
        let hoisted = scope.hoisted_values();
        quote!(#docs #rewrites pub fn #name(clause: usize) -> Truth { #hoisted #block })
    }
}

impl Scope<'_> {
    /// Declares the values that the code so far has hoisted.
    fn hoisted_values(&self) -> Option<TokenStream> {
        let count = Literal::usize_unsuffixed(self.hoisted);
        (self.hoisted > 0).then(|| quote!(let hoisted = Hoisted::many::<#count>();))
    }
}
