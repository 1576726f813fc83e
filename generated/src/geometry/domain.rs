use std::f64::consts::{FRAC_PI_2, TAU};

/// How far past an end a parameter still counts as that end, as a share of the domain's length.
/// Files round their numbers: with a degree of 0.0174533 radians, the pole is a little short of 90.
const SLACK: f64 = 1e-6;

/// The relative error of the few sums that map a parameter to a basis.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// The values that one parameter of a curve or surface can take.
#[derive(Debug, Clone, Copy)]
pub struct Domain {
    start: f64,
    end: f64,
    is_closed: bool,
    is_angle: bool,
}

impl PartialEq for Domain {
    fn eq(&self, other: &Self) -> bool {
        (self.start, self.end, self.is_closed) == (other.start, other.end, other.is_closed)
    }
}

/// A parameter, and the side from which it is approached. The side decides which derivative a corner has.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Parameter {
    pub value: f64,
    pub is_from_below: bool,
}

impl Domain {
    pub(crate) const UNBOUNDED: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY, false);

    pub(crate) const fn new(start: f64, end: f64, is_closed: bool) -> Self {
        Self { start, end, is_closed, is_angle: false }
    }

    /// Makes the closed domain of a full turn, in an angle unit of `angle_unit` radians.
    pub(crate) fn turn(angle_unit: f64) -> Self {
        Self { is_angle: true, ..Self::new(0.0, TAU / angle_unit, true) }
    }

    /// Makes the domain from pole to pole, in an angle unit of `angle_unit` radians.
    pub(crate) fn latitudes(angle_unit: f64) -> Self {
        Self { is_angle: true, ..Self::new(-FRAC_PI_2 / angle_unit, FRAC_PI_2 / angle_unit, false) }
    }

    /// Returns the lowest value, which is minus infinity if there is no lower bound.
    pub fn start(self) -> f64 {
        self.start
    }

    /// Returns the highest value, which is infinity if there is no upper bound.
    pub fn end(self) -> f64 {
        self.end
    }

    /// Whether both ends are finite.
    pub fn is_bounded(self) -> bool {
        self.length().is_finite()
    }

    /// Whether the two ends meet. Values beyond them then wrap around: 370 degrees is 10.
    pub fn is_closed(self) -> bool {
        self.is_closed
    }

    pub(crate) fn length(self) -> f64 {
        self.end - self.start
    }

    pub(crate) fn admits(self, value: f64) -> bool {
        let slack = SLACK * self.length();
        value.is_finite() && (self.is_closed || (self.start - slack..=self.end + slack).contains(&value))
    }

    /// Returns how far a value is past an end. An angle can go round, and is excused the rounding of its unit.
    pub(crate) fn excess(self, value: f64) -> f64 {
        if self.is_angle && self.admits(value) { 0.0 } else { (self.start - value).max(value - self.end).max(0.0) }
    }

    /// Returns the value in the domain that a closed domain wraps `value` to, or that is nearest to it.
    pub(crate) fn confine(self, value: f64) -> f64 {
        match self.is_closed && !(self.start..=self.end).contains(&value) {
            true => self.start + (value - self.start).rem_euclid(self.length()),
            false => value.max(self.start).min(self.end),
        }
    }

    /// Returns the shortest step that leads to the same place as `step` does.
    pub(crate) fn shortest(self, step: f64) -> f64 {
        if self.is_closed { step - (step / self.length()).round() * self.length() } else { step }
    }

    /// Turns a caller's value into a parameter, which is approached from above except at the end of the domain.
    #[inline]
    pub(crate) fn enter(self, value: f64) -> Option<Parameter> {
        if self.start < value && value < self.end {
            return Some(Parameter::from_above(value));
        }
        self.locate(Parameter { value, is_from_below: value == self.end })
    }

    /// Brings a parameter into the domain, by clamping it or by wrapping it around a closed domain. An end is
    /// approached from inside. Returns `None` if the domain does not admit the value.
    pub(crate) fn locate(self, Parameter { value, is_from_below }: Parameter) -> Option<Parameter> {
        if !self.admits(value) {
            return None;
        }
        if self.start < value && value < self.end {
            return Some(Parameter { value, is_from_below });
        }
        if !self.is_closed {
            return Some(Parameter { value: value.clamp(self.start, self.end), is_from_below: value >= self.end });
        }
        let offset = (value - self.start).rem_euclid(self.length());
        let is_on_seam = offset.min(self.length() - offset) <= ROUNDING * self.length();
        let value = match (is_on_seam, is_from_below) {
            (true, true) => self.end,
            (true, false) => self.start,
            (false, _) => self.start + offset,
        };
        value.is_finite().then_some(Parameter { value, is_from_below })
    }
}

impl Parameter {
    pub fn from_above(value: f64) -> Self {
        Self { value, is_from_below: false }
    }

    pub fn from_below(value: f64) -> Self {
        Self { value, is_from_below: true }
    }

    /// Returns the value, moved just past rounding errors towards the side from which it is approached.
    pub fn nudged(self) -> f64 {
        self.value + self.inward() * ROUNDING * self.value.abs().max(f64::MIN_POSITIVE)
    }

    /// Returns the sign of a step towards the side from which the value is approached.
    pub fn inward(self) -> f64 {
        if self.is_from_below { -1.0 } else { 1.0 }
    }
}
