//! An attribute that a rule reads several times becomes a variable.
//!
//! A read can fail, can meet an ill-typed value, and is watched when a violation is explained, so the order of reads
//! must not change. Only the reads that come before everything else in the rule are therefore moved to its start.

use express_ir::{Builtin, Class, Expr, ExprKind, Operator, Selector};
use proc_macro2::TokenStream;
use quote::quote;

use super::scope::Scope;
use super::term::Term;
use crate::names::snake;

impl Scope<'_> {
    /// Generates the body of a rule or a derived attribute, whose result has the Rust type of `class`.
    pub fn with_shared_reads(&mut self, body: &Expr, class: &Class) -> TokenStream {
        let mut reads = Vec::new();
        first_reads(body, body, &mut reads);
        let mut statements = TokenStream::new();
        for read in reads {
            let name = match &read.kind {
                ExprKind::Attribute(_, Selector::One(id)) => &self.schema.attribute(*id).declaration.name,
                _ => "value",
            };
            let (name, value) = (self.reserve(snake(name)), self.expression(read));
            self.shared.push((read.clone(), Term::variable(value.class.clone(), &name)));
            let class = value.class.clone();
            let value = value.spelt_out(&class);
            statements.extend(quote!(let #name = #value;));
        }
        let result = self.expression(body).owned(class);
        quote!(#statements #result)
    }
}

/// Adds to `reads` the reads with which `expr` starts and which `whole` repeats. Returns whether `expr` does nothing
/// else.
fn first_reads<'e>(expr: &'e Expr, whole: &Expr, reads: &mut Vec<&'e Expr>) -> bool {
    let operands = expr.operands();
    let certain = match &expr.kind {
        ExprKind::Attribute(base, Selector::One(_)) if base.kind == ExprKind::This => {
            let is_repeated = occurrences(expr, whole) > 1;
            reads.extend((is_repeated && !reads.contains(&expr)).then_some(expr));
            return is_repeated;
        }
        ExprKind::This | ExprKind::Integer(_) | ExprKind::Real(_) | ExprKind::String(_) | ExprKind::Item(..) => {
            return true;
        }
        ExprKind::IsA(_, None) | ExprKind::Hoisted(..) | ExprKind::Walk(..) => 0,
        ExprKind::Operation(Operator::And | Operator::Or, ..)
        | ExprKind::Builtin(Builtin::Nvl, _)
        | ExprKind::Query(..)
        | ExprKind::Join(..)
        | ExprKind::PerType(..) => 1,
        _ => operands.len(),
    };
    operands.into_iter().take(certain).all(|operand| first_reads(operand, whole, reads));
    false
}

fn occurrences(part: &Expr, whole: &Expr) -> usize {
    if part == whole { 1 } else { whole.operands().into_iter().map(|operand| occurrences(part, operand)).sum() }
}
