//! Short constructors for expressions and types of the IR.

use crate::*;

impl ExprKind {
    pub(crate) fn of(self, ty: Type) -> Expr {
        Expr { kind: self, ty, origin: Origin::default() }
    }
}

impl Expr {
    /// The expression that stands for text with an error. It fits every type, so that no further error follows.
    pub(crate) fn faulty() -> Self {
        ExprKind::Unevaluable(String::new()).of(Type::Generic)
    }

    pub(crate) fn integer(value: i64) -> Self {
        ExprKind::Integer(value).of(Type::Integer)
    }

    pub(crate) fn string(text: String) -> Self {
        ExprKind::String(text).of(Type::String(None))
    }

    pub(crate) fn indeterminate() -> Self {
        ExprKind::Indeterminate.of(Type::Generic)
    }
}

impl Code<Expr> {
    /// Holds the place of an expression that is yet to be lowered.
    pub(crate) fn pending() -> Self {
        Self::unevaluable(String::new(), Type::Generic)
    }

    pub(crate) fn unevaluable(reason: String, ty: Type) -> Self {
        Self { variables: Arena::default(), body: ExprKind::Unevaluable(reason).of(ty) }
    }
}

impl From<Named> for Type {
    fn from(named: Named) -> Self {
        match named {
            Named::Entity(id) => Self::Entity(id),
            Named::Defined(id) => Self::Defined(id),
        }
    }
}
