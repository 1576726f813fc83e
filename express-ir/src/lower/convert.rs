//! Converts a value that is assigned, passed or returned to the type that is declared for it.

use super::{Lowerer, Starts};
use crate::report::key;
use crate::resolve::{Kinds, aggregate_of};
use crate::*;
use express_parser::{Span, ast};

/// For each level of an aggregate type, the bounds of an ARRAY that has them.
pub(super) type ArrayBounds = Vec<Option<(Expr, Expr)>>;

/// The first index of each ARRAY in `bounds`, unless it is `?`. A [`Type`] knows only those that are constant.
pub(super) fn starts(bounds: &ArrayBounds) -> Starts {
    let start = |(lower, _): &(Expr, Expr)| (!matches!(lower.kind, ExprKind::Indeterminate)).then(|| lower.clone());
    bounds.iter().map(|level| level.as_ref().and_then(start)).collect()
}

impl Lowerer<'_, '_> {
    /// Lowers the value of a constant or a derived attribute. `ty` is its type, and `written` is the syntax of that
    /// type.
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
                    let bounds =
                        it.bounds.as_ref().map(|bounds| (self.bound(&bounds.lower), self.bound(&bounds.upper)));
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

    fn bound(&mut self, bound: &ast::Expr) -> Expr {
        if bound.span.range().len() > limits::ARRAY_BOUND {
            return self.fail(limits::exceeded(bound.span, limits::ARRAY_BOUND, "bytes in a bound"));
        }
        self.number(bound)
    }

    /// Lowers `expr` and converts it to `ty`.
    pub(super) fn value(&mut self, expr: &ast::Expr, ty: &Type, starts: &[Option<Expr>]) -> Expr {
        let mended = self.mend_repetition(expr, ty);
        let value = match (&expr.kind, self.resolver.aggregate(ty)) {
            (ast::ExprKind::Aggregate(elements), Some(aggregate)) => {
                let elements = mended.as_ref().map_or(elements.as_slice(), std::slice::from_ref);
                let (element, starts) = (aggregate.element.clone(), starts.get(1..).unwrap_or_default());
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

    /// Reads `[a, n]` as `[a : n]`, a mistake in early editions of ISO 10303-42. This applies only where the target is
    /// an ARRAY of computed size whose members cannot be integers like `n`.
    fn mend_repetition(&mut self, expr: &ast::Expr, ty: &Type) -> Option<ast::Element> {
        let ast::ExprKind::Aggregate(elements) = &expr.kind else {
            return None;
        };
        let [member @ ast::Element { repetition: None, .. }, ast::Element { value: count, repetition: None }] =
            &elements[..]
        else {
            return None;
        };
        let array = self
            .resolver
            .aggregate(ty)
            .filter(|it| it.kind == Some(AggregateKind::Array) && it.upper == Bound::Open)?;
        // If the members are GENERIC, the only sign of the mistake is an indexed, and so untyped, first member before a
        // count that is not a literal.
        let is_untyped = array.element == Type::Generic
            && matches!(member.value.kind, ast::ExprKind::Index { .. })
            && !matches!(count.kind, ast::ExprKind::Integer(_));
        let holds_no_integer = is_untyped || !self.resolver.kinds(&array.element).has(Kinds::NUMBER);
        if !holds_no_integer || !self.is_counting(count, 8) || self.is_counting(&member.value, 8) {
            return None;
        }
        let warning = Diagnostic::warning("missing-repetition", "an integer cannot be a member of this ARRAY");
        self.resolver.report(
            warning.at(count.span, "taken as the number of members").with_help("write `:` for the `,` before it"),
        );
        Some(ast::Element { value: member.value.clone(), repetition: Some(count.clone()) })
    }

    /// Reads `[a]` or `[a : 0]` as `[a : size]`. Some long forms have lost the repetition, and assign such an
    /// initialiser to an ARRAY of computed size.
    pub(super) fn fill_array(&mut self, mut value: &mut Expr, size: Expr, span: Span) {
        loop {
            match &mut value.kind {
                ExprKind::Convert(inner, _) => value = inner,
                ExprKind::Aggregate(members) => {
                    if let [(_, count @ (None | Some(Expr { kind: ExprKind::Integer(0), .. })))] = &mut members[..] {
                        *count = Some(size);
                        let warning = Diagnostic::warning("missing-repetition", "this does not fill its ARRAY");
                        let help = "write the number of members after a `:`";
                        self.resolver.report(warning.at(span, "taken as repeated for each index").with_help(help));
                    }
                    return;
                }
                _ => return,
            }
        }
    }

    /// Whether `expr` is made of integers and INTEGER variables, at most `depth` operators deep.
    fn is_counting(&self, expr: &ast::Expr, depth: usize) -> bool {
        match &expr.kind {
            ast::ExprKind::Integer(_) => true,
            ast::ExprKind::Name(name) => {
                let variable = self.declared.get(&(self.resolver.scope(), key(&name.name)));
                variable.is_some_and(|id| self.variables[*id].ty == Type::Integer)
            }
            ast::ExprKind::BinaryOp { op: ast::BinaryOp::Add | ast::BinaryOp::Subtract, left, right } if depth > 0 => {
                self.is_counting(left, depth - 1) && self.is_counting(right, depth - 1)
            }
            _ => false,
        }
    }

    /// Returns `value`, or reports a mismatch if the value is certainly not of the kind of `ty`.
    pub(super) fn check_like(&mut self, value: Expr, ty: &Type, span: Span) -> Expr {
        if self.kinds(&value).agrees_with(self.resolver.kinds(ty)) {
            return value;
        }
        self.mismatch(span, &self.resolver.schema.describe(ty), &value.ty)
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
        let keeps_type = matches!(value.ty, Type::Defined(_)) && self.resolver.select(&value.ty).is_none();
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
        self.resolver.select(ty).is_none() && !self.resolver.kinds(ty).within(Kinds::ITEM.or(Kinds::ENTITY))
    }

    fn aggregate_conversion(&self, from: &Type, target: &AggregateType, start: Option<&Expr>) -> Option<Conversion> {
        let source = self.resolver.aggregate(from).filter(|source| source.kind == target.kind);
        Some(match (target.kind?, &target.lower, start) {
            (AggregateKind::Array, lower @ Bound::Constant(_), _) if source.is_some_and(|it| it.lower == *lower) => {
                return None;
            }
            (AggregateKind::Array, Bound::Constant(lower), _) => {
                Conversion::Array(Some(Box::new(Expr::integer(*lower))))
            }
            (AggregateKind::Array, _, Some(start)) => Conversion::Array(Some(Box::new(start.clone()))),
            _ if source.is_some() => return None,
            (AggregateKind::Array, ..) => Conversion::Array(None),
            (AggregateKind::List, ..) => Conversion::List,
            (AggregateKind::Set, ..) => Conversion::Set,
            (AggregateKind::Bag, ..) => Conversion::Bag,
        })
    }
}
