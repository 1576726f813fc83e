//! Hoists values out of the QUERYs and loops of a rule. A value that is the same for every member or pass is evaluated
//! once.

use crate::*;

const NOTE: &str = "What the members of a QUERY do not change is evaluated once.";

pub fn run(schema: &mut Schema) {
    for id in schema.entities.ids() {
        let mut rules = std::mem::take(&mut schema.entities[id].rules);
        for Rule { declaration, code, .. } in &mut rules {
            let before = code.variables.len();
            Hoister { schema, variables: &mut code.variables, fixed: None }.visit(&mut code.body, false);
            if code.variables.len() > before {
                declaration.note_rewrite(NOTE);
            }
        }
        schema.entities[id].rules = rules;
    }
    for id in schema.rules.ids() {
        let mut rule = schema.rules[id].clone();
        let Code { variables, body: RuleBody { block, clauses } } = &mut rule.code;
        let mut hoister = Hoister { schema, variables, fixed: Some(Vec::new()) };
        block.expressions_mut(&mut |expr, is_in_loop| hoister.visit(expr, is_in_loop));
        // The locals no longer change once the statements have run.
        hoister.fixed = Some(block.locals.iter().map(|(variable, _)| *variable).collect());
        clauses.iter_mut().for_each(|clause| hoister.visit(&mut clause.condition, false));
        if rule.code.variables.len() > schema.rules[id].code.variables.len() {
            rule.declaration.note_rewrite(NOTE);
            schema.rules[id] = rule;
        }
    }
}

struct Hoister<'s> {
    schema: &'s Schema,
    variables: &'s mut Arena<Variable>,
    /// In a global rule, the variables that keep their values. It is `None` in the rule of an entity.
    fixed: Option<Vec<VariableId>>,
}

impl Hoister<'_> {
    fn visit(&mut self, expr: &mut Expr, is_repeated: bool) {
        let is_constant =
            || self.fixed.as_ref().map_or_else(|| self.is_worth_keeping(expr), |it| self.is_search(expr, it));
        if is_repeated && is_constant() {
            // A search can itself repeat another.
            if self.fixed.is_some() {
                self.visit(expr, false);
            }
            let variable = self.variables.push(Variable { name: "hoisted".to_owned(), ty: expr.ty.clone() });
            *expr = ExprKind::Hoisted(variable, Box::new(expr.clone())).of(expr.ty.clone());
            return;
        }
        let is_query = matches!(expr.kind, ExprKind::Query(..));
        for (position, operand) in expr.operands_mut().into_iter().enumerate() {
            limits::recurse(|| self.visit(operand, is_repeated || is_query && position == 1));
        }
    }

    /// Whether `expr` searches or combines populations and `fixed` variables, and depends on nothing else.
    fn is_search(&self, expr: &Expr, fixed: &[VariableId]) -> bool {
        let is_fixed = |it: &Expr| fixed.iter().any(|&variable| it.is_variable(variable));
        let mut sources = vec![expr];
        while let Some(source) = sources.pop() {
            match &source.kind {
                ExprKind::Query(_, all, _) | ExprKind::Convert(all, _) => sources.push(all),
                ExprKind::Operation(Operator::Add | Operator::Subtract | Operator::Multiply, left, right) => {
                    sources.extend([&**left, right]);
                }
                ExprKind::Population(_) => {}
                _ if is_fixed(source) => {}
                _ => return false,
            }
        }
        let is_aggregate = matches!(self.schema.class(&expr.ty), Class::Aggregate(_));
        is_aggregate && !expr.operands().is_empty() && expr.free_variables().into_iter().all(is_fixed)
    }

    /// Whether `expr` is a simple value that reads no variable and costs enough to be hoisted. An instance that a rule
    /// constructs is a new one each time, so neither an instance nor a value that could hold one is hoisted.
    fn is_worth_keeping(&self, expr: &Expr) -> bool {
        let mut cost = 0;
        let mut is_variable = |part: &Expr| {
            cost += match part.kind {
                ExprKind::Call(..) => 2,
                ExprKind::Attribute(..) | ExprKind::UsedIn(..) => 1,
                _ => 0,
            };
            matches!(part.kind, ExprKind::Variable(_))
        };
        let is_simple = !matches!(self.schema.class(&expr.ty), Class::Entity | Class::Aggregate(_) | Class::Any);
        is_simple && !expr.any(&mut is_variable) && cost > 1
    }
}
