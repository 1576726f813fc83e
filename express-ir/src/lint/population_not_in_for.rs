//! Finds a global rule that uses the population of an entity which its FOR does not list.
//!
//! ISO 10303-11 gives a rule only the populations that it lists. express-gen runs the rule all the same, but other
//! tools refuse it, and the name may be a slip for the one that is listed.

use super::Input;
use super::body::{Piece, PieceKind};
use crate::*;

pub fn check(input: Input, piece: &Piece) -> Vec<Diagnostic> {
    let PieceKind::GlobalRule(rule) = piece.kind else { return Vec::new() };
    let mut known = rule.populations.clone();
    let expressions = rule.code.body.block.expressions().chain(piece.results.iter().copied());
    let lint = |part: &Expr| {
        let ExprKind::Population(id) = part.kind else { return None };
        let span = part.span().filter(|_| !known.contains(&id))?;
        known.push(id);
        let (name, rule) = (&input.schema.entities[id].declaration.name, &rule.declaration.name);
        let lint = Diagnostic::warning("population-not-in-for", format!("`{name}` is not in the FOR of `{rule}`"));
        Some(lint.at(span, "used as a population").with_help(format!("add `{name}` to the list after FOR")))
    };
    expressions.flat_map(Expr::parts).filter_map(lint).collect()
}
