//! Finds a function that can reach its end without a RETURN.
//!
//! The function then gives `?`, so a rule that calls it is UNKNOWN just where it was meant to be FALSE.

use express_parser::Span;

use super::Input;
use super::body::{Piece, PieceKind};
use crate::*;

pub fn check(input: Input, piece: &Piece) -> Vec<Diagnostic> {
    let (PieceKind::Function(Function { result: Some(_), .. }), Some(block), Some(whole)) =
        (piece.kind, piece.block, piece.declaration.origin.0)
    else {
        return Vec::new();
    };
    if !can_finish(input.schema, &block.statements) {
        return Vec::new();
    }
    let text = input.sources.text(whole.file).get(whole.range()).unwrap_or_default();
    let start = whole.start + text.to_ascii_uppercase().rfind("END_FUNCTION").unwrap_or(0) as u32;
    let lint = Diagnostic::warning("missing-return", format!("`{}` can end without a RETURN", piece.declaration.name));
    let lint = lint.at(Span { start, ..whole }, "the result is `?` here");
    vec![lint.with_help("add a RETURN before the end, and write `RETURN (?);` if no value is meant")]
}

/// Whether the flow can go on after the statements.
fn can_finish(schema: &Schema, statements: &[Statement]) -> bool {
    let finishes = |statements| limits::recurse(|| can_finish(schema, statements));
    statements.iter().all(|statement| match statement {
        Statement::Return(_) | Statement::Escape | Statement::Skip => false,
        Statement::If { then, otherwise, .. } => finishes(then) || finishes(otherwise),
        Statement::Case { selector, arms, otherwise } => {
            let labels: Vec<_> = arms.iter().flat_map(|(labels, _)| labels).collect();
            arms.iter().any(|(_, action)| finishes(action)) || !covers(schema, selector, &labels) && finishes(otherwise)
        }
        Statement::Repeat(repeat) => {
            let is_open = |it: &Option<Expr>, stays| it.as_ref().is_some_and(|it| !it.is_logical(stays));
            let ends_pass = || finishes(&repeat.body) || leaves(&repeat.body, &Statement::Skip);
            repeat.counter.is_some()
                || is_open(&repeat.while_, true)
                || leaves(&repeat.body, &Statement::Escape)
                || is_open(&repeat.until, false) && ends_pass()
        }
        _ => true,
    })
}

/// Whether the body of a loop has this ESCAPE or SKIP, outside any inner loop.
fn leaves(body: &[Statement], exit: &Statement) -> bool {
    let is_within = |it: &Statement| limits::recurse(|| it.branches().into_iter().any(|it| leaves(it, exit)));
    body.iter().any(|it| it == exit || !matches!(it, Statement::Repeat(_)) && is_within(it))
}

/// Whether a CASE has a label for each value of its selector.
fn covers(schema: &Schema, selector: &Expr, labels: &[&Expr]) -> bool {
    let has = |value| labels.iter().any(|it| it.kind == ExprKind::Logical(value));
    let items = |id: DefinedId| match &schema.types[id].underlying {
        Underlying::Enumeration(items) => &items[..],
        _ => &[],
    };
    match schema.underlying(&selector.ty) {
        Type::Boolean => has(Some(true)) && has(Some(false)),
        Type::Logical => has(Some(true)) && has(Some(false)) && has(None),
        &Type::Defined(id) if !items(id).is_empty() => items(id).iter().all(|item| {
            labels
                .iter()
                .any(|it| matches!(it.kind, ExprKind::Item(id, at) if items(id)[at].eq_ignore_ascii_case(item)))
        }),
        _ => false,
    }
}
