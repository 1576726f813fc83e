//! The searches that the optimiser leaves to the runtime.

use express_ir::{Expr, Walk};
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

    fn link(self, link: &express_ir::Link) -> Link {
        let users = link.role.map_or(Link::ANY, |(entity, id)| Link::role(entity_id(entity), attribute_id(id)));
        users.to(keep_all(link.types.iter().map(|&named| self.scope.program.type_id(named))))
    }
}
