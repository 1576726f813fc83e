//! The locals of a function, a procedure or a global rule.

use std::collections::HashSet;

use express_ir::{Block, Class, Expr, ExprKind, Statement, VariableId};
use proc_macro2::TokenStream;
use quote::quote;

use super::class::{is_scalar, rust_type};
use super::scope::Scope;
use super::term::Term;

type Local<'b> = (VariableId, Option<&'b Expr>);

impl Scope<'_> {
    /// Declares the locals, and appends what `body` generates for the statements that remain.
    pub fn with_locals(
        &mut self,
        block: &Block,
        body: impl FnOnce(&mut Self, &[Statement]) -> TokenStream,
    ) -> TokenStream {
        let (locals, statements) = initialised(block);
        let written = written(statements);
        let mut declared = Vec::new();
        for (variable, value) in locals {
            let class = self.class_of(variable);
            // A local that is an unchanging copy of an unchanging scalar shares that variable's name. An example is the
            // copy that keeps the first index of an ARRAY in case the original changes.
            if let Some(&ExprKind::Variable(original)) = value.map(|value| &value.kind)
                && is_scalar(&class)
                && class == self.class_of(original)
                && !(written.contains(&variable) || written.contains(&original))
                && self.share_name(variable, original)
            {
                continue;
            }
            let value = value.map_or(Term::unset(), |value| self.expression(value));
            let needs_type = matches!(class, Class::Aggregate(_)) || !value.is_exactly(&class);
            declared.push((variable, self.bind(variable), value.owned(&class), needs_type));
        }
        let body = body(self, statements);
        let declared = declared.into_iter().map(|(variable, name, value, needs_type)| {
            let (mutability, class) = (self.mutability(variable), self.class_of(variable));
            let ty = needs_type.then(|| rust_type(&class)).into_iter();
            quote!(let #mutability #name #(: #ty)* = #value;)
        });
        quote!(#(#declared)* #body)
    }
}

/// Moves the leading assignments that give locals their first values into the declarations of those locals. Returns the
/// locals and the remaining statements.
fn initialised(block: &Block) -> (Vec<Local<'_>>, &[Statement]) {
    let mut unset: HashSet<_> = block.locals.iter().filter(|(_, value)| value.is_none()).map(|(id, _)| *id).collect();
    let (mut late, mut statements) = (Vec::new(), block.statements.as_slice());
    while let [Statement::Assign(place, value), rest @ ..] = statements
        && place.path.is_empty()
        && unset.remove(&place.variable)
    {
        late.push((place.variable, Some(value)));
        statements = rest;
    }
    let early = block.locals.iter().filter(|(id, value)| value.is_some() || unset.contains(id));
    (early.map(|(id, value)| (*id, value.as_ref())).chain(late).collect(), statements)
}

/// The variables that the statements change.
pub fn written(statements: &[Statement]) -> HashSet<VariableId> {
    Statement::all_in(statements).flat_map(Statement::changed).collect()
}
