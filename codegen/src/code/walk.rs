//! The searches that the optimiser leaves to the runtime.

use express_ir::{Class, Expr, Link, Walk};
use proc_macro2::TokenStream;
use quote::quote;

use super::expression::aggregate_of;
use super::scope::Scope;
use super::term::Term;

impl Scope<'_> {
    pub fn walk(&mut self, walk: &Walk, operands: &[Expr]) -> Term {
        let (names, instances) = (self.names, aggregate_of(Class::Entity));
        let (class, method, fixed) = match walk {
            Walk::Reach(link) => (instances, quote!(reach), vec![self.link(link)]),
            Walk::Gather { through, found } => (instances, quote!(gather), vec![self.link(through), self.link(found)]),
            Walk::Acyclic { link, next } => {
                let method = if operands.len() == 2 { quote!(is_acyclic) } else { quote!(is_acyclic_as) };
                (Class::Logical, method, vec![self.link(link), names.attribute_id(*next)])
            }
            Walk::Referents(attribute) => (instances, quote!(referents), vec![names.attribute_id(*attribute)]),
            Walk::Candidates(entity, read) => {
                let (entity, read) = (names.entity_id(*entity), read.iter().map(|&id| names.attribute_id(id)));
                let likely = self.expression(&operands[0]).owned(&instances);
                return Term::call(instances, quote!(candidates(#entity, &[#(#read),*], || #likely)));
            }
        };
        self.method(&operands[0], class, |scope| {
            let arguments = fixed.into_iter().chain(operands[1..].iter().map(|operand| scope.argument(operand)));
            quote!(#method(#(#arguments),*))
        })
    }

    fn link(&self, link: &Link) -> TokenStream {
        let users = link.role.map_or(quote!(Link::ANY), |(entity, attribute)| {
            let (entity, attribute) = (self.names.entity_id(entity), self.names.attribute_id(attribute));
            quote!(Link::role(#entity, #attribute))
        });
        let types = link.types.iter().map(|&named| self.names.type_id(named));
        if link.types.is_empty() { users } else { quote!(#users.to(&[#(#types),*])) }
    }
}
