//! The numbers for which a comparison with a constant holds.

use crate::*;

/// A range of numbers. An end that is not included is moved inwards by the least step that a real can take.
#[derive(Clone, Copy)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    /// The numbers `x` for which `x operator bound` holds. For `<>` they are no range.
    pub fn satisfying(operator: Operator, bound: f64) -> Option<Self> {
        let (low, high) = match operator {
            Operator::Equal | Operator::Same => (bound, bound),
            Operator::Less => (f64::NEG_INFINITY, bound.next_down()),
            Operator::LessOrEqual => (f64::NEG_INFINITY, bound),
            Operator::Greater => (bound.next_up(), f64::INFINITY),
            Operator::GreaterOrEqual => (bound, f64::INFINITY),
            _ => return None,
        };
        Some(Self { low, high })
    }

    /// The numbers in an interval whose ends are constants.
    pub fn of_interval(interval: &Interval) -> Option<Self> {
        let (low, high) = (interval.low.number()?, interval.high.number()?);
        Some(Self {
            low: if interval.low_included { low } else { low.next_up() },
            high: if interval.high_included { high } else { high.next_down() },
        })
    }

    pub fn and(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// Whether no value of the class is in the range.
    pub fn is_empty(self, class: &Class) -> bool {
        if *class == Class::Integer { self.low.ceil() > self.high.floor() } else { self.low > self.high }
    }

    pub fn contains(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }
}

impl Expr {
    /// The value of a constant number.
    pub(super) fn number(&self) -> Option<f64> {
        match self.written().kind {
            // A real cannot tell larger integers apart.
            ExprKind::Integer(value) if value.unsigned_abs() < 1 << 52 => Some(value as f64),
            ExprKind::Real(value) => Some(value),
            _ => None,
        }
    }

    pub(super) fn is_literal(&self) -> bool {
        use ExprKind::*;
        matches!(self.written().kind, Integer(_) | Real(_) | String(_) | Logical(_) | Item(..) | AnyItem(_))
    }
}

impl Operator {
    /// The comparison that holds for the operands in the other order.
    pub(super) fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            other => other,
        }
    }

    /// The comparison that is FALSE where this one is TRUE.
    pub(super) fn opposite(self) -> Self {
        match self {
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
            Self::Equal | Self::Same => Self::NotEqual,
            _ => Self::Equal,
        }
    }
}
