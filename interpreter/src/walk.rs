//! The searches that the optimiser leaves to the runtime.

use std::cell::RefCell;

use express_ir::{Expr, Join, KeyTest, Relation, Walk};
use express_runtime::__private::eval::{self, Aggregate, Link, Operand, Value};

use crate::expression::Node;
use crate::frame::{Closure, attribute_id, entity_id};
use crate::keep_all;

impl Node<'_> {
    pub fn walk(self, walk: &Walk, operands: &[Expr]) -> Closure<Value> {
        let (first, last) = (&operands[0], &operands[operands.len() - 1]);
        match walk {
            Walk::Reach(link) => {
                let link = self.link(link);
                self.binary(first, last, move |start, avoided| start.reach(link, avoided))
            }
            Walk::Gather { through, found } => {
                let (through, found) = (self.link(through), self.link(found));
                self.unary(first, move |start| start.gather(through, found))
            }
            Walk::Acyclic { link, next } => {
                let (link, next) = (self.link(link), attribute_id(*next));
                let [_, avoided, name] = operands else {
                    return self.binary(first, last, move |start, avoided| start.is_acyclic(link, next, avoided));
                };
                let [start, avoided, name] = [first, avoided, name].map(|operand| self.scope.expression(operand));
                self.of(move |frame| start(frame).is_acyclic_as(link, next, avoided(frame), name(frame)))
            }
            &Walk::Referents(attribute) => self.unary(first, move |users| users.referents(attribute_id(attribute))),
            Walk::Candidates(entity, read) => {
                let (entity, read) = (entity_id(*entity), keep_all(read.iter().copied().map(attribute_id)));
                let likely = self.scope.expression(first);
                self.of(move |frame| eval::candidates(entity, read, || Aggregate::of(likely(frame))))
            }
        }
    }

    pub fn join(self, join: &Join) -> Closure<Value> {
        let (scope, (slot, kind)) = (self.scope, self.scope.slot(join.member));
        let (source, condition) = (scope.expression(&join.source), scope.condition(&join.condition));
        let test = |it: &KeyTest| (it.site, it.relation, scope.expression(&it.wanted), scope.expression(&it.key));
        let (tests, enough) = (Vec::from_iter(join.tests.iter().map(test)), join.enough.unwrap_or(usize::MAX));
        let reads = join.reads.as_ref().map(|reads| keep_all(reads.iter().copied().map(attribute_id)));
        self.of(move |frame| {
            let mut join = Aggregate::<Value>::of(source(frame)).join(reads);
            for (site, relation, wanted, key) in &tests {
                let frame = RefCell::new(&mut *frame);
                let wanted = || wanted(&mut frame.borrow_mut());
                let key = |member: Value| {
                    frame.borrow_mut().variables[slot] = member.narrowed(kind);
                    key(&mut frame.borrow_mut())
                };
                join = match relation {
                    Relation::Equal => join.where_equal(*site, wanted, key),
                    Relation::Same => join.where_same(*site, wanted, key),
                    Relation::InKey => join.where_in_key(*site, wanted, key),
                    Relation::ValueInKey => join.where_value_in_key(*site, wanted, key),
                    Relation::KeyIn => join.where_key_in(*site, wanted, key),
                };
            }
            join.first(enough, |member| {
                frame.variables[slot] = member.narrowed(kind);
                condition(frame)
            })
        })
    }

    fn link(self, link: &express_ir::Link) -> Link {
        let users = link.role.map_or(Link::ANY, |(entity, id)| Link::role(entity_id(entity), attribute_id(id)));
        users.to(keep_all(link.types.iter().map(|&named| self.scope.program.type_id(named))))
    }
}
