//! The searches that the optimiser leaves to the runtime.

use express_ir::{Class, Expr, Join, KeyTest, Link, Relation, Walk};
use proc_macro2::{Literal, TokenStream};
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

    pub fn join(&mut self, join: &Join) -> Term {
        let class = aggregate_of(self.class_of(join.member));
        let source = self.receiver(&join.source, &class);
        let reads = join.reads.as_ref().map_or(quote!(None), |reads| {
            let reads = reads.iter().map(|&id| self.names.attribute_id(id));
            quote!(Some(&[#(#reads),*]))
        });
        let member = self.bind(join.member);
        let test = |KeyTest { site, relation, wanted, key }: &KeyTest| {
            let method = match relation {
                Relation::Equal => quote!(where_equal),
                Relation::Same => quote!(where_same),
                Relation::InKey => quote!(where_in_key),
                Relation::ValueInKey => quote!(where_value_in_key),
                Relation::KeyIn => quote!(where_key_in),
            };
            let [wanted, key] = [wanted, key].map(|it| self.expression(it).spelt_out(&self.schema.class(&it.ty)));
            let site = Literal::u32_unsuffixed(*site);
            quote!(.#method(#site, || #wanted, |#member| #key))
        };
        let tests: TokenStream = join.tests.iter().map(test).collect();
        let condition = self.expression(&join.condition).owned(&Class::Logical);
        self.unbind();
        let finish = match join.enough.map(Literal::usize_unsuffixed) {
            Some(enough) => quote!(first(#enough, |#member| #condition)),
            None => quote!(query(|#member| #condition)),
        };
        Term::call(class, quote!(#source.join(#reads) #tests.#finish))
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
