//! Ways to visit the parts of expressions and statements.

use super::*;

macro_rules! operands {
    ($kind:expr, $iter:ident $(, $mutable:tt)?) => {
        match & $($mutable)? $kind {
            ExprKind::Indeterminate
            | ExprKind::Logical(_)
            | ExprKind::Integer(_)
            | ExprKind::Real(_)
            | ExprKind::String(_)
            | ExprKind::Binary(_)
            | ExprKind::Item(..)
            | ExprKind::AnyItem(_)
            | ExprKind::This
            | ExprKind::Variable(_)
            | ExprKind::Constant(_)
            | ExprKind::Population(_)
            | ExprKind::Unevaluable(_) => Vec::new(),
            ExprKind::Index(one, other)
            | ExprKind::Operation(_, one, other)
            | ExprKind::Query(_, one, other)
            | ExprKind::IsNamed(one, other)
            | ExprKind::TypesAmong(one, other)
            | ExprKind::PerType(_, one, other)
            | ExprKind::Convert(one, Conversion::Array(Some(other))) => vec![one, other],
            ExprKind::Attribute(operand, _)
            | ExprKind::Group(operand, _)
            | ExprKind::Not(operand)
            | ExprKind::Negate(operand)
            | ExprKind::IsA(operand, _)
            | ExprKind::CountTypes(operand, _)
            | ExprKind::UsedIn(operand, _)
            | ExprKind::Hoisted(_, operand)
            | ExprKind::Convert(operand, _) => vec![operand],
            ExprKind::Slice(base, from, to) => vec![base, from, to],
            ExprKind::Interval(interval) => {
                let Interval { low, item, high, .. } = & $($mutable)? **interval;
                vec![item, low, high]
            }
            ExprKind::Join(join) => {
                let Join { source, condition, .. } = & $($mutable)? **join;
                vec![source, condition]
            }
            ExprKind::Aggregate(members) => {
                members.$iter().flat_map(|(member, count)| std::iter::once(member).chain(count)).collect()
            }
            ExprKind::Call(_, operands) | ExprKind::Builtin(_, operands) | ExprKind::Walk(_, operands) => {
                operands.$iter().collect()
            }
            ExprKind::Construct(_, values) => values.$iter().map(|(_, value)| value).collect(),
        }
    };
}

impl Expr {
    /// The expression's direct operands, in the order of evaluation.
    pub fn operands(&self) -> Vec<&Expr> {
        operands!(self.kind, iter)
    }

    pub(crate) fn operands_mut(&mut self) -> Vec<&mut Expr> {
        operands!(self.kind, iter_mut, mut)
    }

    /// Whether `test` holds for the expression or for any part of it.
    pub(crate) fn any(&self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        test(self) || crate::limits::recurse(|| self.operands().into_iter().any(|operand| operand.any(test)))
    }

    /// The expression and all its parts, each before its operands.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|it| pending.extend(it.operands().into_iter().rev())))
    }

    /// The operands of a chain of one operator, in the order of evaluation. Any other expression is a chain of one.
    pub(crate) fn chain_of(&self, operator: Operator) -> Vec<&Expr> {
        let (mut all, mut pending) = (Vec::new(), vec![self]);
        while let Some(next) = pending.pop() {
            match &next.kind {
                ExprKind::Operation(own, left, right) if *own == operator => pending.extend([&**right, left]),
                _ => all.push(next),
            }
        }
        all
    }

    /// The reads of SELF, and of the variables that no QUERY within the expression declares.
    pub(crate) fn free_variables(&self) -> Vec<&Expr> {
        let mut bound = Vec::new();
        let is_free = |part: &&Expr| {
            match &part.kind {
                ExprKind::Query(member, ..) => bound.push(*member),
                ExprKind::Join(join) => bound.push(join.member),
                ExprKind::Variable(variable) => return !bound.contains(variable),
                kind => return *kind == ExprKind::This,
            }
            false
        };
        self.parts().filter(is_free).collect()
    }

    pub(crate) fn mentions(&self, variable: VariableId) -> bool {
        self.any(&mut |part| part.is_variable(variable))
    }

    pub(crate) fn is_variable(&self, variable: VariableId) -> bool {
        matches!(self.kind, ExprKind::Variable(own) if own == variable)
    }

    /// Visits each part of the expression, and then the expression itself.
    pub(crate) fn rewrite(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        crate::limits::recurse(|| self.operands_mut().into_iter().for_each(|operand| operand.rewrite(visit)));
        visit(self);
    }
}

impl Statement {
    /// The expressions in the statement itself, but not those in its [`branches`](Self::branches).
    pub(crate) fn expressions(&self) -> Vec<&Expr> {
        let mut all = match self {
            Self::Assign(_, value) | Self::Remove(_, value) | Self::If { condition: value, .. } => vec![value],
            Self::Insert(_, member, position) => vec![member, position],
            Self::Extend(_, values) => values.iter().collect(),
            Self::Return(value) => value.iter().collect(),
            Self::Case { selector, arms, .. } => {
                std::iter::once(selector).chain(arms.iter().flat_map(|(labels, _)| labels)).collect()
            }
            Self::Repeat(repeat) => {
                let ends = repeat.counter.iter().flat_map(|it| [&it.from, &it.to].into_iter().chain(&it.by));
                ends.chain(&repeat.while_).chain(&repeat.until).collect()
            }
            Self::Call(_, arguments) => {
                arguments.iter().filter_map(|it| if let Argument::Value(it) = it { Some(it) } else { None }).collect()
            }
            Self::Escape | Self::Skip => Vec::new(),
        };
        for step in self.places().into_iter().flat_map(|place| &place.path) {
            match step {
                Step::Index(index) => all.push(index),
                Step::Slice(ends) => all.extend(ends.iter()),
                Step::Attribute(_) => {}
            }
        }
        all
    }

    /// The places that the statement itself can change, apart from the variable of an [`Extend`](Self::Extend).
    pub(crate) fn places(&self) -> Vec<&Place> {
        match self {
            Self::Assign(place, _) | Self::Insert(place, ..) | Self::Remove(place, _) => vec![place],
            Self::Call(_, arguments) => {
                arguments.iter().filter_map(|it| if let Argument::Place(it) = it { Some(it) } else { None }).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The variables that the statement itself can change.
    pub fn changed(&self) -> Vec<VariableId> {
        match self {
            Self::Extend(variable, _) => vec![*variable],
            _ => self.places().into_iter().map(|place| place.variable).collect(),
        }
    }

    /// The lists of statements within an IF, a CASE or a REPEAT.
    pub(crate) fn branches(&self) -> Vec<&[Self]> {
        match self {
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Case { arms, otherwise, .. } => arms.iter().map(|(_, it)| &it[..]).chain([&otherwise[..]]).collect(),
            Self::Repeat(repeat) => vec![&repeat.body],
            _ => Vec::new(),
        }
    }

    /// The statements, and all those within them at any depth, in no particular order.
    pub fn all_in(statements: &[Self]) -> impl Iterator<Item = &Self> {
        let mut pending: Vec<_> = statements.iter().collect();
        std::iter::from_fn(move || pending.pop().inspect(|it| pending.extend(it.branches().into_iter().flatten())))
    }
}

impl Block {
    /// The initial values, and the expressions of all the statements.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let initial = self.locals.iter().flat_map(|(_, value)| value);
        initial.chain(Statement::all_in(&self.statements).flat_map(Statement::expressions))
    }

    /// Visits the initial values, the assigned and returned values and the conditions of IF. The second argument of
    /// `visit` says whether the expression is in a loop.
    pub(crate) fn expressions_mut(&mut self, visit: &mut impl FnMut(&mut Expr, bool)) {
        self.locals.iter_mut().flat_map(|(_, value)| value).for_each(|value| visit(value, false));
        expressions_mut(&mut self.statements, false, visit);
    }
}

fn expressions_mut(statements: &mut [Statement], is_in_loop: bool, visit: &mut impl FnMut(&mut Expr, bool)) {
    for statement in statements {
        match statement {
            Statement::Assign(_, value) | Statement::Return(Some(value)) => visit(value, is_in_loop),
            Statement::Extend(_, values) => values.iter_mut().for_each(|value| visit(value, is_in_loop)),
            Statement::If { condition, then, otherwise } => {
                visit(condition, is_in_loop);
                expressions_mut(then, is_in_loop, visit);
                expressions_mut(otherwise, is_in_loop, visit);
            }
            Statement::Case { arms, otherwise, .. } => {
                arms.iter_mut().for_each(|(_, action)| expressions_mut(action, is_in_loop, visit));
                expressions_mut(otherwise, is_in_loop, visit);
            }
            Statement::Repeat(repeat) => expressions_mut(&mut repeat.body, true, visit),
            Statement::Escape
            | Statement::Skip
            | Statement::Return(None)
            | Statement::Call(..)
            | Statement::Insert(..)
            | Statement::Remove(..) => {}
        }
    }
}
