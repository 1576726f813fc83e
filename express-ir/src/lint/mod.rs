//! Finds EXPRESS that is valid but cannot mean what its author wanted, such as a rule that can never fail.
//!
//! Each lint is one file, which says what it finds and why that is a mistake. A lint speaks only where it is sure.

mod always_exists;
mod body;
mod compared_with_itself;
mod compared_with_unset;
mod constant_condition;
mod decided_size;
mod decided_type_test;
mod derived_cycle;
mod empty_interval;
mod index_out_of_bounds;
mod missing_return;
mod population_not_in_for;
mod range;
mod read_before_set;
mod repeated_attribute;
mod site;
mod types;
mod unknown_directive;
mod unknown_tag;
mod unrelated_types;
mod unused_query_variable;

use express_parser::{Span, Tagged};

use crate::names::Names;
use crate::resolve::Hierarchy;
use crate::*;
use body::Piece;
use site::Site;

/// The lints that look at one expression.
const OF_EXPRESSIONS: [fn(&Site, &Expr) -> Option<Diagnostic>; 10] = [
    compared_with_unset::check,
    compared_with_itself::check,
    always_exists::check,
    empty_interval::check,
    decided_size::check,
    decided_type_test::check,
    constant_condition::check,
    index_out_of_bounds::check,
    unrelated_types::check,
    unused_query_variable::check,
];

/// The lints that look at a whole function, rule or derived attribute.
const OF_PIECES: [fn(Input, &Piece) -> Vec<Diagnostic>; 3] =
    [missing_return::check, read_before_set::check, population_not_in_for::check];

/// The lints that look at declarations.
const OF_SCHEMA: [fn(Input) -> Vec<Diagnostic>; 4] =
    [derived_cycle::check, repeated_attribute::check, unknown_tag::check, unknown_directive::check];

/// What the lints look at. The schema is as it was written, before the optimiser has changed it.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub schema: &'a Schema,
    pub hierarchy: &'a Hierarchy,
    pub names: &'a Names<'a>,
    pub sources: &'a Sources,
    pub tagged: &'a [Tagged],
}

pub fn run(input: Input, options: &Options) -> Vec<Diagnostic> {
    let own_files = &input.names.program.additions.files;
    let is_own = |span: Option<Span>| span.is_some_and(|it| own_files.contains(&it.file));
    // Whoever adds rules to a schema can mend only those rules, so the lints of the schema are then not denied.
    let is_denied = |span| options.deny_lints && (own_files.is_empty() || is_own(span));
    let is_wanted = |span| options.lints || is_own(span) || is_denied(span);
    if own_files.is_empty() && !is_wanted(None) {
        return Vec::new();
    }
    let mut lints: Vec<_> = OF_SCHEMA.iter().flat_map(|lint| lint(input)).collect();
    for piece in Piece::all(input.schema).filter(|it| is_wanted(it.declaration.origin.0)) {
        lints.extend(OF_PIECES.iter().flat_map(|lint| lint(input, &piece)));
        site::walk(input, &piece, &mut |site, expr| {
            lints.extend(OF_EXPRESSIONS.iter().find_map(|lint| lint(site, expr)));
        });
    }
    lints.retain(|it| is_wanted(it.span()));
    for lint in lints.iter_mut().filter(|it| is_denied(it.span())) {
        lint.severity = Severity::Error;
        lint.notes.push("`--deny-lints` makes this lint an error".to_owned());
    }
    lints
}

impl Input<'_> {
    /// The text of an expression, without brackets around it. It is empty for one that the compiler has added.
    fn text(self, expr: &Expr) -> String {
        let text = expr.span().map(|span| self.sources.clean_text(span)).unwrap_or_default();
        text.trim_matches(|it: char| it.is_whitespace() || "()".contains(it)).to_owned()
    }

    /// Whether the expression is written as `?`. Text that has a warning of its own is lowered to `?` too.
    fn is_unset(self, expr: &Expr) -> bool {
        match expr.kind {
            ExprKind::Indeterminate => self.text(expr) == "?",
            ExprKind::Constant(id) => self.schema.constants[id].code.body.kind == ExprKind::Indeterminate,
            _ => false,
        }
    }

    /// Whether the compiler has replaced a part of the expression, so that the IR no longer shows what it says.
    fn has_lost_parts(self, expr: &Expr) -> bool {
        expr.any(&mut |part| match part.kind {
            ExprKind::Indeterminate => !self.is_unset(part),
            ExprKind::IsA(_, None) | ExprKind::UsedIn(_, Role::Nothing) | ExprKind::Unevaluable(_) => true,
            _ => false,
        })
    }
}

impl Expr {
    /// The expression as it is written, without the conversions that the compiler has put around it.
    fn written(&self) -> &Self {
        if let ExprKind::Convert(value, _) = &self.kind { value.written() } else { self }
    }

    fn span(&self) -> Option<Span> {
        self.written().origin.0
    }

    /// The operator and the operands of `=`, `<>`, `<`, `<=`, `>`, `>=`, `:=:` or `:<>:`.
    fn comparison(&self) -> Option<(Operator, &Self, &Self)> {
        use Operator::*;
        let ExprKind::Operation(operator, left, right) = &self.kind else { return None };
        matches!(operator, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Same | NotSame)
            .then_some((*operator, left, right))
    }
}

fn spelt(outcome: bool) -> &'static str {
    if outcome { "TRUE" } else { "FALSE" }
}
