//! Statements.

use super::{Facts, Lowerer};
use crate::resolve::Kinds;
use crate::*;
use express_parser::Span;
use express_parser::ast::{self, StmtKind};

impl Lowerer<'_, '_> {
    pub(super) fn statements(&mut self, statements: &[ast::Stmt]) -> Vec<Statement> {
        let mut lowered = Vec::new();
        for statement in statements {
            let last = limits::recurse(|| self.statement(statement, &mut lowered));
            lowered.extend(last);
        }
        lowered
    }

    /// Returns what `statement` becomes, or adds it to `before` if that is several statements.
    fn statement(&mut self, statement: &ast::Stmt, before: &mut Vec<Statement>) -> Option<Statement> {
        match &statement.kind {
            StmtKind::Null => None,
            StmtKind::Compound(body) => {
                before.extend(self.statements(body));
                None
            }
            StmtKind::Alias { name, target, body } => {
                let value = self.alias(name, target, before);
                before.extend(self.with_binding(name, value, |lowerer| lowerer.statements(body)));
                None
            }
            StmtKind::Assign { target, value } => self.assignment(target, value),
            StmtKind::Call { name, args } => self.procedure_call(name, args),
            StmtKind::If { condition, then, otherwise } => Some(Statement::If {
                condition: self.condition(condition),
                then: self.branch(then),
                otherwise: self.branch(otherwise),
            }),
            StmtKind::Case { selector, actions, otherwise } => {
                let selector = self.expr(selector);
                let arms = actions.iter().map(|action| self.case_arm(&selector, action)).collect();
                let otherwise = self.branch(otherwise.as_deref().map_or(&[], std::slice::from_ref));
                Some(Statement::Case { selector, arms, otherwise })
            }
            StmtKind::Repeat(repeat) => Some(Statement::Repeat(Box::new(self.repeat(repeat)))),
            StmtKind::Return(value) => self.return_(value.as_ref(), statement.span),
            StmtKind::Escape if self.loops > 0 => Some(Statement::Escape),
            StmtKind::Skip if self.loops > 0 => Some(Statement::Skip),
            StmtKind::Escape => {
                self.misplaced(statement.span, "ESCAPE is outside a REPEAT", "there is no loop to leave")
            }
            StmtKind::Skip => {
                self.misplaced(statement.span, "SKIP is outside a REPEAT", "there is no loop to go on with")
            }
        }
    }

    fn misplaced(&mut self, span: Span, message: &str, label: &str) -> Option<Statement> {
        self.fail(Diagnostic::error("misplaced-statement", message).at(span, label));
        None
    }

    fn case_arm(&mut self, selector: &Expr, action: &ast::CaseAction) -> (Vec<Expr>, Vec<Statement>) {
        let label = |written: &ast::Expr| {
            let mut label = self.expr_like(written, &selector.ty);
            if let Some(naming) = self.naming(selector) {
                self.normalise(naming, written, &mut label);
            }
            self.check_like(label, &selector.ty, written.span)
        };
        (action.labels.iter().map(label).collect(), self.branch(std::slice::from_ref(&action.body)))
    }

    fn repeat(&mut self, repeat: &ast::Repeat) -> Repeat {
        let Some(increment) = &repeat.increment else {
            return self.controlled(repeat, None);
        };
        let (from, to) = (self.number(&increment.from), self.number(&increment.to));
        let by = increment.by.as_ref().map(|by| self.number(by));
        let can_be_real = |it: &Expr| self.kinds(it).has(Kinds::REAL) && self.kinds(it) != Kinds::ANY;
        let ty = if can_be_real(&from) || by.as_ref().is_some_and(can_be_real) { Type::Number } else { Type::Integer };
        let facts = Facts { read_only: Some("the variable of a REPEAT"), ..Facts::default() };
        let variable = self.add_variable(&increment.variable.name, ty, facts);
        let value = self.read(variable);
        let counter = Counter { variable, from, to, by };
        self.with_binding(&increment.variable, value, |lowerer| lowerer.controlled(repeat, Some(counter)))
    }

    fn controlled(&mut self, repeat: &ast::Repeat, counter: Option<Counter>) -> Repeat {
        let while_ = repeat.while_condition.as_ref().map(|it| self.condition(it));
        let until = repeat.until_condition.as_ref().map(|it| self.condition(it));
        self.loops += 1;
        let body = self.branch(&repeat.body);
        self.loops -= 1;
        Repeat { counter, while_, until, body }
    }

    fn return_(&mut self, value: Option<&ast::Expr>, span: Span) -> Option<Statement> {
        if matches!(self.owner(), ast::Declaration::Rule(_)) {
            return self.misplaced(span, "RETURN is in a rule", "only a function or a procedure returns");
        }
        match (self.result.clone(), value) {
            (Some((ty, starts)), Some(value)) => Some(Statement::Return(Some(self.value(value, &ty, &starts)))),
            (None, None) => Some(Statement::Return(None)),
            (Some(_), None) => self.misplaced(span, "RETURN has no value", "a function returns a value"),
            (None, Some(value)) => self.misplaced(value.span, "RETURN has a value", "a procedure returns none"),
        }
    }
}
