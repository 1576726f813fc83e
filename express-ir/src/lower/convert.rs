//! A value on its way into a place of a declared type.

use super::{Lowerer, Starts};
use crate::report::key;
use crate::resolve::{Kinds, aggregate_of};
use crate::*;
use express_parser::{Span, ast};

/// For each level of an aggregate type, the bounds of an ARRAY that has them.
pub(super) type ArrayBounds = Vec<Option<(Expr, Expr)>>;

/// The first indices that the type itself does not know.
pub(super) fn starts(bounds: &ArrayBounds) -> Starts {
    let start = |(lower, _): &(Expr, Expr)| {
        (!matches!(lower.kind, ExprKind::Indeterminate)).then(|| lower.clone())
    };
    bounds
        .iter()
        .map(|level| level.as_ref().and_then(start))
        .collect()
}

impl Lowerer<'_, '_> {
    /// The value of a constant or a derived attribute, whose type `ty` is `written` so.
    pub fn declared_value(&mut self, expr: &ast::Expr, written: &ast::Type, ty: &Type) -> Expr {
        let bounds = self.array_bounds(written);
        self.value(expr, ty, &starts(&bounds))
    }

    /// Checks all the bounds and widths in `ty`, and returns those that matter at run time.
    pub(super) fn array_bounds(&mut self, mut ty: &ast::Type) -> ArrayBounds {
        let mut levels = Vec::new();
        loop {
            ty = match &ty.kind {
                ast::TypeKind::Aggregate(it) => {
                    let bounds = it
                        .bounds
                        .as_ref()
                        .map(|bounds| (self.number(&bounds.lower), self.number(&bounds.upper)));
                    levels.push(bounds.filter(|_| it.kind == ast::AggregateKind::Array));
                    &it.element
                }
                ast::TypeKind::GenericAggregate { element, .. } => {
                    levels.push(None);
                    element
                }
                ast::TypeKind::String(Some(it)) | ast::TypeKind::Binary(Some(it)) => {
                    self.number(&it.width);
                    return levels;
                }
                _ => return levels,
            };
        }
    }

    /// Lowers `expr` and converts it to `ty`.
    pub(super) fn value(&mut self, expr: &ast::Expr, ty: &Type, starts: &[Option<Expr>]) -> Expr {
        let value = match (&expr.kind, self.resolver.aggregate(ty)) {
            (ast::ExprKind::Aggregate(elements), Some(aggregate)) => {
                let (element, starts) = (
                    aggregate.element.clone(),
                    starts.get(1..).unwrap_or_default(),
                );
                let mut value = self.initialiser(elements, |lowerer, member| {
                    limits::recurse(|| lowerer.value(member, &element, starts))
                });
                let has_no_type = matches!(&value.kind, ExprKind::Aggregate(it) if it.iter().all(|(it, _)| it.kind == ExprKind::Indeterminate));
                if has_no_type || self.resolver.select(&element).is_some() {
                    value.ty = aggregate_of(None, element);
                }
                value
            }
            _ => self.expr_like(expr, ty),
        };
        self.note_expected(expr, ty);
        let value = self.check_like(value, ty, expr.span);
        self.convert(value, ty, starts.first().and_then(Option::as_ref))
    }

    /// Returns `value` unless it certainly is not of the kind of `ty`.
    pub(super) fn check_like(&mut self, value: Expr, ty: &Type, span: Span) -> Expr {
        if self.kinds(&value).agrees_with(self.resolver.kinds(ty)) {
            return value;
        }
        self.mismatch(span, &self.resolver.describe(ty), &value.ty)
    }

    /// If `expr` calls an undeclared function, notes that it should give a `ty`.
    pub(super) fn note_expected(&mut self, expr: &ast::Expr, ty: &Type) {
        if let ast::ExprKind::Call { name, .. } = &expr.kind
            && let Some(undeclared) = self.resolver.found.undeclared.get_mut(&key(&name.name))
        {
            undeclared.expect(ty);
        }
    }

    pub(super) fn convert(&self, mut value: Expr, ty: &Type, start: Option<&Expr>) -> Expr {
        match value.kind {
            ExprKind::Indeterminate | ExprKind::Unevaluable(_) => return value,
            ExprKind::Integer(number) if *self.resolver.schema.underlying(ty) == Type::Real => {
                value = ExprKind::Real(number as f64).of(Type::Real);
            }
            _ => {}
        }
        let keeps_type =
            matches!(value.ty, Type::Defined(_)) && self.resolver.select(&value.ty).is_none();
        if let Some(target) = self.resolver.aggregate(ty)
            && let Some(conversion) = self.aggregate_conversion(&value.ty, target, start)
        {
            let ty = aggregate_of(target.kind, self.resolver.element_type(&value.ty));
            value = ExprKind::Convert(Box::new(value), conversion).of(ty);
        }
        match ty {
            Type::Defined(id) if !keeps_type && self.has_typed_values(ty) => {
                ExprKind::Convert(Box::new(value), Conversion::Defined(*id)).of(ty.clone())
            }
            _ => value,
        }
    }

    /// Whether the defined type `ty` is neither a SELECT nor an enumeration, nor names an entity.
    fn has_typed_values(&self, ty: &Type) -> bool {
        self.resolver.select(ty).is_none()
            && !self
                .resolver
                .kinds(ty)
                .within(Kinds::ITEM.or(Kinds::ENTITY))
    }

    fn aggregate_conversion(
        &self,
        from: &Type,
        target: &AggregateType,
        start: Option<&Expr>,
    ) -> Option<Conversion> {
        let source = self
            .resolver
            .aggregate(from)
            .filter(|source| source.kind == target.kind);
        Some(match (target.kind?, &target.lower, start) {
            (AggregateKind::Array, lower @ Bound::Constant(_), _)
                if source.is_some_and(|it| it.lower == *lower) =>
            {
                return None;
            }
            (AggregateKind::Array, Bound::Constant(lower), _) => {
                Conversion::Array(Some(Box::new(Expr::integer(*lower))))
            }
            (AggregateKind::Array, _, Some(start)) => {
                Conversion::Array(Some(Box::new(start.clone())))
            }
            _ if source.is_some() => return None,
            (AggregateKind::Array, ..) => Conversion::Array(None),
            (AggregateKind::List, ..) => Conversion::List,
            (AggregateKind::Set, ..) => Conversion::Set,
            (AggregateKind::Bag, ..) => Conversion::Bag,
        })
    }
}
