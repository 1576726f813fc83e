//! The expressions in entities, types and global rules.

use super::attributes::Written;
use super::numbering::numbered;
use super::{Resolver, Signature};
use crate::lower::Lowerer;
use crate::report::{duplicate, key};
use crate::*;
use express_parser::ast;
use std::collections::HashMap;

impl Resolver<'_> {
    pub(super) fn define_derived_attributes(&mut self) {
        for (site, written) in self.attributes.written.clone() {
            let Written::Derived(derived) = written else {
                continue;
            };
            self.enter(self.numbering.entities[site.entity.index()]);
            let ty = site.of(&mut self.schema).ty.clone();
            let mut lowerer = Lowerer::new(self, Some(Type::Entity(site.entity)));
            let value = lowerer.declared_value(&derived.value, &derived.ty, &ty);
            let failure = lowerer.seal().failure;
            let code = failure.map_or(lowerer.finish(value), |reason| Code::unevaluable(reason, ty));
            site.of(&mut self.schema).kind = AttributeKind::Derived(code);
        }
    }

    pub(super) fn define_rules(&mut self) {
        for (id, item) in numbered(&self.numbering.types) {
            if let ast::Declaration::Type(it) = self.enter(item) {
                self.schema.types[id].rules = self.domain_rules(&it.where_rules, &Type::Defined(id));
            }
        }
        for (id, item) in numbered(&self.numbering.entities) {
            if let ast::Declaration::Entity(it) = self.enter(item) {
                self.schema.entities[id].rules = self.domain_rules(&it.where_rules, &Type::Entity(id));
            }
        }
        for item in self.numbering.rules.clone() {
            if let declaration @ ast::Declaration::Rule(rule) = self.enter(item) {
                let rule = self.global_rule(declaration, rule);
                self.schema.rules.push(rule);
            }
        }
    }

    fn quote_rules(&mut self, rules: &[ast::DomainRule]) -> Vec<Declaration> {
        let mut seen = HashMap::new();
        for label in rules.iter().filter_map(|rule| rule.label.as_ref()) {
            if let Some(first) = seen.insert(key(&label.name), label.span) {
                // A repeated label is only a warning, since both rules still mean what they say.
                self.report(Diagnostic { severity: Severity::Warning, ..duplicate(label, first) });
            }
        }
        let quote = |(index, rule): (usize, &ast::DomainRule)| {
            let name = rule.label.as_ref().map_or_else(|| format!("WR{}", index + 1), |it| it.name.clone());
            self.quote(&name, rule.span, &rule.remarks)
        };
        rules.iter().enumerate().map(quote).collect()
    }

    pub(super) fn domain_rules(&mut self, rules: &[ast::DomainRule], this: &Type) -> Vec<Rule> {
        let declarations = self.quote_rules(rules);
        let lower = |(rule, declaration): (&ast::DomainRule, Declaration)| {
            let mut lowerer = Lowerer::new(self, Some(this.clone()));
            let condition = lowerer.condition(&rule.expr);
            let outcome = lowerer.seal();
            let code = lowerer.finish(condition);
            let notes = self.notes.of(&[&outcome]);
            let code = outcome.failure.map_or(code, |reason| Code::unevaluable(reason, Type::Logical));
            Rule { declaration, code, notes }
        };
        rules.iter().zip(declarations).map(lower).collect()
    }

    fn global_rule(&mut self, whole: &ast::Declaration, rule: &ast::Rule) -> GlobalRule {
        let declaration = self.quote_item(&rule.remarks);
        let populations = rule.entities.iter().filter_map(|name| self.find_entity(name)).collect();
        let declarations = self.quote_rules(&rule.where_rules);
        let mut lowerer = Lowerer::new(self, None);
        let (_, block) = lowerer.algorithm(whole, &Signature::default());
        let shared = lowerer.seal();
        let mut clauses = Vec::new();
        for (clause, declaration) in rule.where_rules.iter().zip(declarations) {
            let condition = lowerer.condition(&clause.expr);
            let outcome = lowerer.seal();
            let notes = lowerer.resolver.notes.of(&[&outcome, &shared]);
            let failure = shared.failure.clone().or(outcome.failure);
            let condition = failure.map_or(condition, |reason| Code::unevaluable(reason, Type::Logical).body);
            clauses.push(Clause { declaration, condition, notes });
        }
        let block = if shared.failure.is_some() { Block::default() } else { block };
        GlobalRule { declaration, populations, code: lowerer.finish(RuleBody { block, clauses }) }
    }

    /// Gives defined types and stored attributes the bounds and widths that are not constant.
    pub(super) fn compute_bounds(&mut self) {
        let mut types = Vec::new();
        for (id, item) in numbered(&self.numbering.types) {
            if let ast::Declaration::Type(ast::TypeDecl { underlying: ast::Underlying::Type(written), .. }) =
                self.enter(item)
                && let Underlying::Type(mut ty) = self.schema.types[id].underlying.clone()
            {
                self.compute_type(written, &mut ty, &Type::GenericEntity);
                types.push((id, ty));
            }
        }
        let mut attributes = Vec::new();
        for (site, written) in std::mem::take(&mut self.attributes.written) {
            self.enter(self.numbering.entities[site.entity.index()]);
            let (mut ty, this) = (site.of(&mut self.schema).ty.clone(), Type::Entity(site.entity));
            match (written, &mut ty) {
                (Written::Explicit(it), ty) => self.compute_type(&it.ty, ty, &this),
                (Written::Inverse(it), Type::Aggregate(ty)) => self.compute_pair(it.bounds.as_ref(), ty, &this),
                _ => continue,
            }
            attributes.push((site, ty));
        }
        for (id, ty) in types {
            self.schema.types[id].underlying = Underlying::Type(ty);
        }
        for (site, ty) in attributes {
            site.of(&mut self.schema).ty = ty;
        }
    }

    fn compute_type(&mut self, mut written: &ast::Type, mut ty: &mut Type, this: &Type) {
        use ast::TypeKind as Kind;
        loop {
            (written, ty) = match (&written.kind, ty) {
                (Kind::Aggregate(it), Type::Aggregate(aggregate)) => {
                    self.compute_pair(it.bounds.as_ref(), aggregate, this);
                    (&it.element, &mut aggregate.element)
                }
                (Kind::GenericAggregate { element, .. }, Type::Aggregate(aggregate)) => {
                    (&**element, &mut aggregate.element)
                }
                (
                    Kind::String(Some(it)) | Kind::Binary(Some(it)),
                    Type::String(Some(width)) | Type::Binary(Some(width)),
                ) => {
                    width.limit = self.compute_bound(&it.width, this);
                    if matches!(width.limit, Bound::Constant(..=0)) {
                        self.report(
                            Diagnostic::warning("bad-bounds", "a width must be positive")
                                .at(it.width.span, "not above 0"),
                        );
                    }
                    return;
                }
                _ => return,
            }
        }
    }

    fn compute_pair(&mut self, bounds: Option<&ast::Bounds>, aggregate: &mut AggregateType, this: &Type) {
        let Some(bounds) = bounds else { return };
        aggregate.lower = self.compute_bound(&bounds.lower, this);
        aggregate.upper = self.compute_bound(&bounds.upper, this);
        if let (Bound::Constant(lower), Bound::Constant(upper)) = (&aggregate.lower, &aggregate.upper)
            && lower > upper
        {
            let error =
                Diagnostic::error("bad-bounds", format!("the lower bound {lower} is above the upper bound {upper}"));
            self.report(error.at(bounds.lower.span.to(bounds.upper.span), "no aggregate has these bounds"));
        }
        let (span, fault) = match (aggregate.kind == Some(AggregateKind::Array), &aggregate.lower, &aggregate.upper) {
            (true, _, Bound::Open) => (bounds.upper.span, "an ARRAY needs its last index"),
            (_, Bound::Open, _) => (bounds.lower.span, "a lower bound cannot be `?`"),
            (false, Bound::Constant(..0), _) => (bounds.lower.span, "only an ARRAY can have a negative bound"),
            _ => return,
        };
        self.report(Diagnostic::warning("bad-bounds", fault).at(span, "this bound limits nothing"));
    }

    fn compute_bound(&mut self, bound: &ast::Expr, this: &Type) -> Bound {
        let mut lowerer = Lowerer::new(self, Some(this.clone()));
        let value = lowerer.number(bound);
        match value.kind {
            ExprKind::Indeterminate => Bound::Open,
            ExprKind::Integer(value) => Bound::Constant(value),
            _ => Bound::Computed(Box::new(lowerer.finish(value))),
        }
    }
}
