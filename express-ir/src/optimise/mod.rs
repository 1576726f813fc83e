//! Rewrites rules so that they give the same verdicts sooner. Each pass matches the shape of the IR,
//! and leaves alone what it does not match in full. docs/optimiser.md says why each is sound.

mod acyclic;
mod by_type;
mod gather;
mod hoist;
mod index;
mod join;
mod link;
mod outline;
mod reach;
mod reads;
mod reorder;
mod search;
mod to_set;
mod unused;

use crate::*;
use outline::Outline;

pub fn run(schema: &mut Schema, options: &Options) {
    // Reordering runs even without optimisation. It decides which ill-typed values a rule reads, so it is part of what
    // a rule means.
    reorder::cheap_tests_first(schema);
    if options.unoptimised {
        return;
    }
    to_set::run(schema);
    for pass in [reach::rewrite, gather::rewrite, search::rewrite, acyclic::rewrite] {
        for id in schema.functions.ids() {
            if let Some(Rewritten { block, note }) = Outline::of(schema, id).and_then(|outline| pass(&outline)) {
                schema.functions[id].code.body = Body::Block(block);
                schema.functions[id].declaration.note_rewrite(note);
            }
        }
    }
    rewrite_queries(schema, join::NOTE, join::rewrite);
    rewrite_queries(schema, unused::NOTE, unused::rewrite);
    let mut count = 0;
    rewrite_queries(schema, by_type::NOTE, |schema, query| by_type::rewrite(schema, query, &mut count));
    hoist::run(schema);
    index::run(schema);
}

/// A QUERY of a global rule.
struct Query<'e> {
    member: VariableId,
    source: &'e mut Expr,
    condition: &'e mut Expr,
    /// Whether the QUERY is within a loop, or within the condition of another QUERY.
    is_repeated: bool,
    is_in_loop: bool,
}

/// Runs `pass` on each QUERY of each global rule. `pass` gives `Some` if it has changed the QUERY.
fn rewrite_queries(schema: &mut Schema, note: &'static str, mut pass: impl FnMut(&Schema, Query<'_>) -> Option<()>) {
    for id in schema.rules.ids() {
        let (mut block, mut clauses) = {
            let body = &mut schema.rules[id].code.body;
            (std::mem::take(&mut body.block), std::mem::take(&mut body.clauses))
        };
        let mut is_changed = false;
        let mut visit = |expr: &mut Expr, is_in_loop| {
            each_query(expr, is_in_loop, &mut |it| is_changed |= pass(schema, Query { is_in_loop, ..it }).is_some());
        };
        block.expressions_mut(&mut visit);
        clauses.iter_mut().for_each(|clause| visit(&mut clause.condition, false));
        schema.rules[id].code.body = RuleBody { block, clauses };
        if is_changed {
            schema.rules[id].declaration.note_rewrite(note);
        }
    }
}

fn each_query(expr: &mut Expr, is_repeated: bool, visit: &mut dyn FnMut(Query<'_>)) {
    limits::recurse(|| match &mut expr.kind {
        ExprKind::Query(member, source, condition) => {
            each_query(source, is_repeated, visit);
            each_query(condition, true, visit);
            visit(Query { member: *member, source, condition, is_repeated, is_in_loop: false });
        }
        _ => expr.operands_mut().into_iter().for_each(|operand| each_query(operand, is_repeated, visit)),
    });
}

/// The new body of a function.
struct Rewritten {
    block: Block,
    note: &'static str,
}

impl Rewritten {
    fn returning(value: Expr, note: &'static str) -> Self {
        Self { block: Block { locals: Vec::new(), statements: vec![Statement::Return(Some(value))] }, note }
    }
}

impl Declaration {
    fn note_rewrite(&mut self, note: &'static str) {
        if !self.rewrites.contains(&note) {
            self.rewrites.push(note);
        }
    }
}

impl Walk {
    fn of(self, operands: impl Into<Vec<Expr>>, ty: Type) -> Expr {
        ExprKind::Walk(Box::new(self), operands.into()).of(ty)
    }
}

fn instances(kind: AggregateKind) -> Type {
    crate::resolve::aggregate_of(Some(kind), Type::GenericEntity)
}
