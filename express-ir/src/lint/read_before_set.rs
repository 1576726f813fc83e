//! Finds a local that is read where nothing can have given it a value, as in `sum := sum + x` with no `:= 0.0`.
//!
//! A local starts as `?`, and whatever is computed from `?` is `?` too. A local that only some paths set is left alone,
//! since schemas use that on purpose to return `?`.

use std::collections::HashSet;

use super::Input;
use super::body::Piece;
use crate::*;

pub fn check(input: Input, piece: &Piece) -> Vec<Diagnostic> {
    let Some(block) = piece.block else { return Vec::new() };
    let mut flow = Flow { input, piece, block, reported: HashSet::new(), lints: Vec::new() };
    let mut unset: Unset = block.locals.iter().map(|(variable, _)| *variable).collect();
    for (variable, value) in &block.locals {
        if let Some(value) = value {
            flow.read(value, &unset);
            unset.remove(variable);
        }
    }
    flow.statements(&block.statements, &mut unset);
    piece.results.iter().for_each(|result| flow.read(result, &unset));
    flow.lints
}

/// The locals that no path to a point has set.
type Unset = HashSet<VariableId>;

struct Flow<'a> {
    input: Input<'a>,
    piece: &'a Piece<'a>,
    block: &'a Block,
    reported: HashSet<VariableId>,
    lints: Vec<Diagnostic>,
}

impl Flow<'_> {
    fn statements(&mut self, statements: &[Statement], unset: &mut Unset) {
        for statement in statements {
            if let Statement::Repeat(repeat) = statement {
                self.first_pass(repeat, unset);
                // A later pass sees what an earlier one has set.
                unset.retain(|&variable| !seeds(&repeat.body, variable));
            }
            self.statement(statement, unset);
            let before = if statement.branches().is_empty() { Unset::new() } else { unset.clone() };
            for branch in statement.branches() {
                let mut after = before.clone();
                limits::recurse(|| self.statements(branch, &mut after));
                unset.retain(|variable| after.contains(variable));
            }
            statement.changed().iter().for_each(|variable| _ = unset.remove(variable));
        }
    }

    /// Looks at the sums that a loop starts with. A `?` in one of those spoils it for all later passes.
    fn first_pass(&mut self, repeat: &Repeat, unset: &Unset) {
        let mut unset = unset.clone();
        for statement in &repeat.body {
            let Statement::Assign(place, value) = statement else { return };
            if value.mentions(place.variable) {
                self.read(value, &unset);
            }
            unset.remove(&place.variable);
        }
    }

    fn statement(&mut self, statement: &Statement, unset: &Unset) {
        let (changed, at) = match statement {
            // Returning a local that is set elsewhere is a way to say `RETURN (?)`.
            Statement::Return(Some(value)) => match value.written().kind {
                ExprKind::Variable(local) if seeds(&self.block.statements, local) => return,
                _ => (None, None),
            },
            Statement::Extend(variable, values) => (Some(*variable), values.first()),
            Statement::Insert(place, at, _) | Statement::Remove(place, at) => (Some(place.variable), Some(at)),
            Statement::Assign(place, value) if !place.path.is_empty() => (Some(place.variable), Some(value)),
            _ => (None, None),
        };
        if let Some((variable, at)) = changed.filter(|it| unset.contains(it)).zip(at) {
            self.report(variable, at, "this goes into a value that is `?`");
        }
        statement.expressions().into_iter().for_each(|expr| self.read(expr, unset));
    }

    fn read(&mut self, expr: &Expr, unset: &Unset) {
        for part in reads(expr) {
            let variable = match part.kind {
                ExprKind::Variable(variable) => Some(variable),
                // The initial value of one local has `?` in the place of a local that is declared after it.
                _ => {
                    let name = self.input.text(part);
                    unset.iter().copied().find(|&it| self.piece.variables[it].name.eq_ignore_ascii_case(&name))
                }
            };
            variable.filter(|it| unset.contains(it)).into_iter().for_each(|it| self.report(it, part, "this is `?`"));
        }
    }

    fn report(&mut self, variable: VariableId, at: &Expr, label: &str) {
        let Some(span) = at.span().filter(|_| self.reported.insert(variable)) else { return };
        let name = &self.piece.variables[variable].name;
        let lint = Diagnostic::warning("read-before-set", format!("`{name}` is read before it is set")).at(span, label);
        self.lints.push(lint.with_help(format!("give it a first value, as in `{name} : ... := ...;`")));
    }
}

/// The variables and the `?`s whose values `expr` needs. A variable that `expr` tests with EXISTS or NVL is not needed.
fn reads(expr: &Expr) -> impl Iterator<Item = &Expr> {
    let tested: Vec<_> =
        expr.parts().filter_map(|it| it.argument_of(Builtin::Exists).or(it.argument_of(Builtin::Nvl))).collect();
    let parts = expr.parts().filter(|it| matches!(it.kind, ExprKind::Variable(_) | ExprKind::Indeterminate));
    parts.filter(move |it| !tested.contains(it))
}

/// Whether the statements can give `variable` a value while it has none.
fn seeds(statements: &[Statement], variable: VariableId) -> bool {
    let needs_it = |expr: &Expr| reads(expr).any(|it| it.is_variable(variable));
    let seeds_in = |branch| limits::recurse(|| seeds(branch, variable));
    statements.iter().any(|statement| match statement {
        Statement::Assign(place, value) => place.variable == variable && place.path.is_empty() && !needs_it(value),
        Statement::Call(..) => statement.changed().contains(&variable),
        Statement::If { condition, otherwise, .. } if condition.comparison().is_some() && needs_it(condition) => {
            seeds_in(otherwise)
        }
        _ => statement.branches().into_iter().any(seeds_in),
    })
}
