//! Visits each expression of a piece of code, and keeps track of what stands around it.

use super::Input;
use super::body::Piece;
use crate::*;

/// The surroundings of an expression.
pub struct Site<'s> {
    pub input: Input<'s>,
    pub piece: &'s Piece<'s>,
    /// The expressions that this one is a part of, the innermost last.
    pub parents: Vec<&'s Expr>,
    /// The loops around the expression, the innermost last.
    pub loops: Vec<&'s Repeat>,
}

pub fn walk<'s>(input: Input<'s>, piece: &'s Piece<'s>, visit: &mut dyn FnMut(&Site, &Expr)) {
    let mut site = Site { input, piece, parents: Vec::new(), loops: Vec::new() };
    if let Some(block) = piece.block {
        block.locals.iter().flat_map(|(_, value)| value).for_each(|value| site.expression(value, visit));
        site.statements(&block.statements, visit);
    }
    piece.results.iter().for_each(|result| site.expression(result, visit));
}

impl<'s> Site<'s> {
    fn statements(&mut self, statements: &'s [Statement], visit: &mut dyn FnMut(&Site, &Expr)) {
        for statement in statements {
            statement.expressions().into_iter().for_each(|expr| self.expression(expr, visit));
            statement.places().into_iter().for_each(|place| self.place(place, visit));
            let depth = self.loops.len();
            if let Statement::Repeat(repeat) = statement {
                self.loops.push(repeat);
            }
            statement.branches().into_iter().for_each(|it| limits::recurse(|| self.statements(it, visit)));
            self.loops.truncate(depth);
        }
    }

    fn expression(&mut self, expr: &'s Expr, visit: &mut dyn FnMut(&Site, &Expr)) {
        visit(self, expr);
        self.parents.push(expr);
        expr.operands().into_iter().for_each(|operand| limits::recurse(|| self.expression(operand, visit)));
        self.parents.pop();
    }

    /// Visits the members that an assignment writes to, as if they were read.
    fn place(&self, place: &Place, visit: &mut dyn FnMut(&Site, &Expr)) {
        let schema = self.input.schema;
        let mut part = ExprKind::Variable(place.variable).of(self.piece.variables[place.variable].ty.clone());
        for step in &place.path {
            let base = Box::new(part);
            part = match (step, schema.underlying(&base.ty).clone()) {
                (Step::Index(index), Type::Aggregate(aggregate)) => {
                    let member = ExprKind::Index(base, Box::new(index.clone())).of(aggregate.element);
                    visit(self, &member);
                    member
                }
                (Step::Attribute(selector @ Selector::One(id)), _) => {
                    ExprKind::Attribute(base, selector.clone()).of(schema.attribute(*id).ty.clone())
                }
                _ => return,
            };
        }
    }

    /// Whether `expr` is the condition of a rule, or is joined into one by NOT, AND and OR alone. Only there does
    /// UNKNOWN have the same effect as TRUE.
    pub fn decides_rule(&self, expr: &Expr) -> bool {
        let is_logical =
            |it: &&Expr| matches!(it.kind, ExprKind::Not(_) | ExprKind::Operation(Operator::And | Operator::Or, ..));
        let whole = self.parents.first().copied().unwrap_or(expr);
        self.piece.is_rule()
            && self.piece.results.iter().any(|it| std::ptr::eq(*it, whole))
            && self.parents.iter().all(is_logical)
    }

    /// The aggregate that a variable runs through, if it is the variable of a QUERY.
    pub fn source_of(&self, variable: VariableId) -> Option<&'s Expr> {
        self.parents.iter().find_map(|parent| match &parent.kind {
            ExprKind::Query(own, source, _) if *own == variable => Some(&**source),
            _ => None,
        })
    }

    /// Whether a valid model holds `expr` to its type. Nothing checks the type of a parameter, a local or a derived
    /// attribute, so those can be of any entity and any size.
    pub fn keeps_to_type(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::This | ExprKind::Population(_) | ExprKind::UsedIn(..) | ExprKind::Group(..) => true,
            ExprKind::Attribute(_, Selector::One(id)) => {
                !matches!(self.input.schema.attribute(*id).kind, AttributeKind::Derived(_))
            }
            ExprKind::Index(whole, _) | ExprKind::Query(_, whole, _) => self.keeps_to_type(whole),
            ExprKind::Variable(variable) => self.source_of(*variable).is_some_and(|it| self.keeps_to_type(it)),
            _ => false,
        }
    }

    /// Whether `expr` has a value of its type in every valid model.
    pub fn is_certain(&self, expr: &Expr) -> bool {
        let has = |base: &Expr, entity| self.input.is_always(&base.ty, Named::Entity(entity)) && self.is_certain(base);
        match &expr.kind {
            ExprKind::This | ExprKind::Population(_) | ExprKind::UsedIn(..) => true,
            ExprKind::Variable(_) => self.keeps_to_type(expr),
            ExprKind::Query(_, source, _) => self.is_certain(source),
            ExprKind::Group(base, entity) => has(base, *entity),
            ExprKind::Attribute(base, Selector::One(id)) => match self.input.schema.attribute(*id).kind {
                AttributeKind::Explicit { optional: false } | AttributeKind::Inverse { .. } => has(base, id.entity),
                _ => false,
            },
            _ => false,
        }
    }
}
