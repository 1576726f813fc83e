//! Lowers literals, qualifiers, intervals and QUERY, and hands every other expression to its module.

use super::{Facts, Lowerer};
use crate::resolve::{Kinds, aggregate_of};
use crate::*;
use express_parser::ast::{self, ExprKind as Ast};

impl Lowerer<'_, '_> {
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Expr {
        self.expr_like(expr, &Type::Generic)
    }

    /// Lowers `expr` where a value of the type `hint` is likely. The hint decides which enumeration an item belongs to.
    pub(super) fn expr_like(&mut self, expr: &ast::Expr, hint: &Type) -> Expr {
        let lowered = limits::recurse(|| match &expr.kind {
            Ast::Integer(value) => Expr::integer(*value),
            Ast::Real(value) => ExprKind::Real(*value).of(Type::Real),
            Ast::Pi => ExprKind::Real(std::f64::consts::PI).of(Type::Real),
            Ast::ConstE => ExprKind::Real(std::f64::consts::E).of(Type::Real),
            Ast::String(text) => Expr::string(text.clone()),
            Ast::Binary(bits) => {
                ExprKind::Binary(bits.iter().map(|bit| if *bit { '1' } else { '0' }).collect()).of(Type::Binary(None))
            }
            Ast::Logical(None) => ExprKind::Logical(None).of(Type::Logical),
            Ast::Logical(value) => ExprKind::Logical(*value).of(Type::Boolean),
            Ast::Indeterminate => Expr::indeterminate(),
            Ast::SelfValue => match &self.this {
                Some(ty) => ExprKind::This.of(ty.clone()),
                None => {
                    let error = Diagnostic::error("misplaced-self", "SELF is outside an entity or a type");
                    self.fail(error.at(expr.span, "there is no instance or value here"))
                }
            },
            Ast::Name(name) => self.name(name, hint),
            Ast::Call { name, args } => self.call(name, args),
            Ast::Attribute { base, name } => {
                self.qualified_item(base, name, hint).unwrap_or_else(|| self.attribute(base, name))
            }
            Ast::Group { base, entity } => self.group(base, entity),
            Ast::Index { base, index, end: None } => self.index(base, index),
            Ast::Index { base, index, end: Some(end) } => self.slice(base, index, end),
            Ast::Unary { op, operand } => self.unary(*op, operand),
            Ast::BinaryOp { op, left, right } => {
                let earlier = self.resolver.diagnostics.len();
                let lowered = self.binary(*op, left, right);
                self.explain_not(*op, left, earlier);
                lowered
            }
            Ast::Aggregate(elements) => {
                let hint = self.resolver.element_type(hint);
                self.initialiser(elements, |lowerer, member| lowerer.expr_like(member, &hint))
            }
            Ast::Interval(interval) => self.interval(interval),
            Ast::Query { variable, source, condition } => self.query(variable, source, condition),
        });
        Expr { origin: Origin(Some(expr.span)), ..lowered }
    }

    /// Lowers `expr`, which must be of one of `kinds`. An error describes those kinds as `expected`.
    pub(super) fn expr_of(&mut self, expr: &ast::Expr, kinds: Kinds, expected: &str) -> Expr {
        let value = self.expr(expr);
        if self.kinds(&value).has(kinds) { value } else { self.mismatch(expr.span, expected, &value.ty) }
    }

    pub fn condition(&mut self, expr: &ast::Expr) -> Expr {
        let value = self.expr_of(expr, Kinds::LOGICAL, "`LOGICAL`");
        self.note_expected(expr, &Type::Logical);
        value
    }

    pub fn number(&mut self, expr: &ast::Expr) -> Expr {
        self.expr_of(expr, Kinds::NUMBER, "a number")
    }

    fn attribute(&mut self, base: &ast::Expr, name: &ast::Ident) -> Expr {
        let (span, mut base) = (base.span, self.expr(base));
        if base == Expr::faulty() || base == Expr::indeterminate() {
            return base;
        }
        if !self.kinds(&base).has(Kinds::ENTITY) {
            return if self.kinds(&base).has(Kinds::ITEM) {
                self.item_after_value(name)
            } else {
                self.mismatch(span, "an entity instance", &base.ty)
            };
        }
        let Some((selector, mut ty)) = self.resolver.select_attribute(&base.ty, name, self.tests_unknown_type) else {
            return Expr::indeterminate();
        };
        if let (ExprKind::Group(inner, group), Selector::One(id)) = (&mut base.kind, &selector) {
            let schema = &self.resolver.schema;
            let narrower = match inner.ty {
                Type::Entity(entity) if schema.is_subtype(entity, *group) && schema.is_subtype(entity, id.entity) => {
                    Some(entity)
                }
                _ => None,
            };
            if let Some(entity) = narrower {
                ty = self.resolver.attribute_in(entity, *id).ty.clone();
            }
            // The group qualifier can go if every instance that has the attribute is of the group's entity, or if the
            // base is SELF, which is certainly of its own entity.
            if schema.is_subtype(id.entity, *group) || (narrower.is_some() && inner.kind == ExprKind::This) {
                base = std::mem::replace(inner, Expr::faulty());
            }
        }
        ExprKind::Attribute(Box::new(base), selector).of(ty)
    }

    fn group(&mut self, base: &ast::Expr, entity: &ast::Ident) -> Expr {
        let base = self.expr_of(base, Kinds::ENTITY, "an entity instance");
        match self.resolver.find_entity(entity) {
            Some(id) => ExprKind::Group(Box::new(base), id).of(Type::Entity(id)),
            None => Expr::faulty(),
        }
    }

    fn index(&mut self, base: &ast::Expr, index: &ast::Expr) -> Expr {
        const INDEXABLE: Kinds = Kinds::AGGREGATE.or(Kinds::STRING).or(Kinds::BINARY);
        let base = self.expr_of(base, INDEXABLE, "an aggregate, a string or a binary");
        let index = self.number(index);
        if base == Expr::faulty() || base == Expr::indeterminate() {
            return base;
        }
        let ty = match self.kinds(&base).and(INDEXABLE) {
            Kinds::AGGREGATE => self.resolver.element_type(&base.ty),
            kinds => text_type(kinds),
        };
        ExprKind::Index(Box::new(base), Box::new(index)).of(ty)
    }

    fn slice(&mut self, base: &ast::Expr, from: &ast::Expr, to: &ast::Expr) -> Expr {
        const TEXT: Kinds = Kinds::STRING.or(Kinds::BINARY);
        // `list[i:i]` is another way to write `list[i]`: ISO 10303-11, 12.6.1.
        let base = self.expr_of(base, TEXT.or(Kinds::AGGREGATE), "a string or a binary");
        let (from, to_span, to) = (self.number(from), to.span, self.number(to));
        let kinds = self.kinds(&base).and(TEXT);
        if kinds.has(TEXT) {
            return ExprKind::Slice(Box::new(base), Box::new(from), Box::new(to)).of(text_type(kinds));
        }
        if from != to {
            let error = Diagnostic::error("type-mismatch", "only a string or a binary has a range of indices");
            return self.fail(error.at(to_span, "an aggregate takes one index"));
        }
        let ty = self.resolver.element_type(&base.ty);
        ExprKind::Index(Box::new(base), Box::new(from)).of(ty)
    }

    fn interval(&mut self, interval: &ast::Interval) -> Expr {
        let item = self.expr(&interval.item);
        let [low, high] = [&interval.low, &interval.high].map(|end| {
            let value = self.expr_like(end, &item.ty);
            self.check_like(value, &item.ty, end.span)
        });
        let (low_included, high_included) = (interval.low_inclusive, interval.high_inclusive);
        ExprKind::Interval(Box::new(Interval { low, low_included, item, high_included, high })).of(Type::Logical)
    }

    fn query(&mut self, name: &ast::Ident, source: &ast::Expr, condition: &ast::Expr) -> Expr {
        let source = self.expr_of(source, Kinds::AGGREGATE, "an aggregate");
        let element = self.resolver.element_type(&source.ty);
        let facts =
            Facts { read_only: Some("the variable of a QUERY"), holds_names: self.naming(&source), ..Facts::default() };
        let variable = self.add_variable(&name.name, element.clone(), facts);
        let value = self.read(variable);
        let condition = self.with_binding(name, value, |lowerer| lowerer.condition(condition));
        let ty = aggregate_of(self.resolver.aggregate_kind(&source.ty), element);
        ExprKind::Query(variable, Box::new(source), Box::new(condition)).of(ty)
    }
}

fn text_type(kinds: Kinds) -> Type {
    match kinds {
        Kinds::STRING => Type::String(None),
        Kinds::BINARY => Type::Binary(None),
        _ => Type::Generic,
    }
}
