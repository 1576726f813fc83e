//! The stretch of a domain that trimming keeps, for curves and for each direction of a surface.

use super::ErrorKind;
use super::domain::{Domain, Parameter};

/// The share of a turn by which rounded trims, such as 0 to 6.2832 radians, may overshoot a full one.
const OVERSHOOT: f64 = 1e-4;

/// Trims on either side of the seam count as the same place if they are within this share of a turn.
const SEAM: f64 = 1e-6;

/// The two parameters at which a basis is trimmed, and whether the parameter rises from the first to the second.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Trim {
    pub first: f64,
    pub second: f64,
    pub sense: bool,
}

/// Maps the parameter of a trimmed curve or surface, which starts at 0, to the parameter of its basis.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stretch {
    pub domain: Domain,
    pub basis: Domain,
    trim: Trim,
}

impl Stretch {
    pub fn new(basis: Domain, trim: Trim) -> Result<Self, ErrorKind> {
        let ahead = if trim.sense { trim.second - trim.first } else { trim.first - trim.second };
        if !ahead.is_finite() {
            return Err(ErrorKind::Overflow);
        }
        let length = if basis.is_closed() { around(ahead, basis.length()) } else { ahead };
        if length == 0.0 {
            return Err(ErrorKind::Invalid("its trims are equal"));
        } else if length < 0.0 {
            return Err(ErrorKind::Invalid("its sense contradicts the order of its trims"));
        }
        let is_closed = basis.is_closed() && length >= basis.length() * (1.0 - SEAM);
        Ok(Self { domain: Domain::new(0.0, length, is_closed), basis, trim })
    }

    /// Returns the derivative of the basis's parameter with respect to the trimmed one, which is 1 or -1.
    pub fn sign(&self) -> f64 {
        if self.trim.sense { 1.0 } else { -1.0 }
    }

    pub fn is_within_basis(&self) -> bool {
        self.basis.admits(self.trim.first) && self.basis.admits(self.trim.second)
    }

    /// Returns the basis's parameter at which the trimmed parameter is 0.
    pub fn first(&self) -> f64 {
        self.trim.first
    }

    /// Returns the trimmed parameter of a value of the basis. It can be outside the trimmed domain.
    pub fn of_basis(self, value: f64) -> f64 {
        let ahead = self.sign() * (value - self.trim.first);
        if self.basis.is_closed() { ahead.rem_euclid(self.basis.length()) } else { ahead }
    }

    pub fn to_basis(self, parameter: Parameter) -> Option<Parameter> {
        let value = self.trim.first + self.sign() * parameter.value;
        self.basis.locate(Parameter { value, is_from_below: parameter.is_from_below == self.trim.sense })
    }
}

/// Returns the distance along a loop to the place that is `ahead`, give or take whole turns. The distance to the same
/// place is a full turn.
fn around(ahead: f64, turn: f64) -> f64 {
    if ahead > turn * 1e-12 && ahead <= turn * (1.0 + OVERSHOOT) {
        return ahead;
    }
    let rest = ahead.rem_euclid(turn);
    if rest < turn * SEAM { turn } else { rest }
}
