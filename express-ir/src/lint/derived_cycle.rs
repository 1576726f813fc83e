//! Finds a derived attribute that needs its own value, as in `area : REAL := area * scale`. It may need it through
//! other attributes of the same instance, or through a function that is given SELF.
//!
//! The attribute can never be computed. A redeclared attribute replaces the inherited one, so `SELF\supertype.area`
//! does not get out of the cycle.

use std::collections::{BTreeMap, HashSet};

use super::Input;
use crate::*;

pub fn check(Input { schema, .. }: Input) -> Vec<Diagnostic> {
    let mut lints = Vec::new();
    for (id, entity) in schema.entities.iter().filter(|&(id, _)| derived(schema, id).next().is_some()) {
        // The later of two declarations in a lineage is the one that applies.
        let applying: BTreeMap<_, _> = entity.lineage.iter().flat_map(|&owner| derived(schema, owner)).collect();
        let (ids, attributes): (Vec<_>, Vec<_>) = applying.into_iter().unzip();
        let edges = attributes.iter().enumerate().flat_map(|(from, (_, value))| {
            let needed = needs(schema, value).into_iter().filter_map(|it| ids.binary_search(&it).ok());
            needed.map(move |to| (from, to))
        });
        for cycle in graph::components(ids.len(), edges).into_iter().filter(|it| it.is_cycle) {
            let is_own = |node: &&usize| derived(schema, id).any(|(own, _)| own == ids[**node]);
            let Some(&first) = cycle.nodes.iter().find(is_own) else { continue };
            let (Declaration { name, origin, .. }, _) = attributes[first];
            let lint = Diagnostic::warning("derived-cycle", format!("`{name}` is derived from itself"));
            let others = cycle.nodes.iter().filter(|&&it| it != first).filter_map(|&it| attributes[it].0.origin.0);
            let lint = others.take(8).fold(lint, |lint, span| lint.with_label(span, "through this"));
            let lint = lint.with_help("derive it from other attributes");
            lints.extend(origin.0.map(|span| lint.at(span, "this cannot be computed")));
        }
    }
    lints
}

/// The attributes that an entity itself derives, each with its declaration and its value.
fn derived(schema: &Schema, id: EntityId) -> impl Iterator<Item = (AttributeId, (&Declaration, &Expr))> {
    let entity = &schema.entities[id];
    let own = entity.attributes.iter().enumerate().map(move |(index, it)| (AttributeId { entity: id, index }, it));
    own.chain(entity.redeclarations.iter().map(|it| (it.original, &it.attribute))).filter_map(|(id, it)| {
        if let AttributeKind::Derived(code) = &it.kind { Some((id, (&it.declaration, &code.body))) } else { None }
    })
}

/// The attributes of SELF that `value` reads, itself or at the start of a function that it passes SELF to.
fn needs(schema: &Schema, value: &Expr) -> Vec<AttributeId> {
    let (mut needed, mut seen) = (Vec::new(), HashSet::new());
    let mut pending = vec![(value, ExprKind::This)];
    while let Some((expr, this)) = pending.pop() {
        let is_this = |mut it: &Expr| {
            while let ExprKind::Group(whole, _) = &it.kind {
                it = whole;
            }
            it.kind == this
        };
        let mut operands = expr.operands();
        match &expr.kind {
            ExprKind::Attribute(base, Selector::One(id)) if is_this(base) => needed.push(*id),
            // Within a function, the left operand may be a test that keeps this instance from the right one.
            ExprKind::Operation(Operator::And | Operator::Or, ..) if this != ExprKind::This => operands.truncate(1),
            ExprKind::Call(id, arguments) => {
                let function = &schema.functions[*id];
                for (_, parameter) in arguments.iter().zip(&function.parameters).filter(|(it, _)| is_this(it)) {
                    if seen.insert((*id, parameter.variable)) {
                        let start = start_of(function, parameter.variable);
                        pending.extend(start.into_iter().map(|it| (it, ExprKind::Variable(parameter.variable))));
                    }
                }
            }
            _ => {}
        }
        pending.extend(operands.into_iter().map(|it| (it, this.clone())));
    }
    needed
}

/// The expressions that every call of the function evaluates while `parameter` still holds its argument.
fn start_of(function: &Function, parameter: VariableId) -> Vec<&Expr> {
    let Body::Block(block) = &function.code.body else { return Vec::new() };
    let goes_on = |it: &&Statement| it.branches().is_empty() && !it.changed().contains(&parameter);
    let certain = block.statements.iter().take(block.statements.iter().take_while(goes_on).count() + 1);
    block.locals.iter().flat_map(|(_, value)| value).chain(certain.flat_map(Statement::expressions)).collect()
}
