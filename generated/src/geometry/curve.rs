use glam::{DAffine3, DVec3};

use super::domain::{Domain, Parameter};
use super::jet::unit;
use super::trim::Stretch;
use super::{Error, ErrorKind, Subject, Trim};

/// How far a trimming point may be from its curve, as a share of the curve's size.
const POINT_TOLERANCE: f64 = 1e-3;

/// A line, circle, ellipse or polyline, whole or trimmed.
#[derive(Debug, Clone)]
pub struct Curve {
    subject: Subject,
    path: Path,
    stretch: Option<Stretch>,
}

/// A curve that is not trimmed.
#[derive(Debug, Clone)]
pub(crate) enum Path {
    Line {
        origin: DVec3,
        step: DVec3,
    },
    Ellipse {
        frame: DAffine3,
        semi_axes: [f64; 2],
        angle_unit: f64,
    },
    /// At least two points.
    Polyline(Vec<DVec3>),
}

/// Where a curve is trimmed.
#[derive(Debug, Clone, Copy)]
pub(crate) enum End {
    Parameter(f64),
    Point(DVec3),
}

impl Curve {
    pub(crate) fn whole(subject: Subject, path: Path) -> Self {
        Self { subject, path, stretch: None }
    }

    pub(crate) fn trimmed(subject: Subject, path: Path, ends: [End; 2], sense: bool) -> Result<Self, Error> {
        let stretch = path.stretch(ends, sense).map_err(|kind| subject.error(kind))?;
        Ok(Self { subject, path, stretch: Some(stretch) })
    }

    /// The values of its parameter. Those of a trimmed curve start at 0.
    pub fn domain(&self) -> Domain {
        self.stretch.map_or_else(|| self.path.domain(), |stretch| stretch.domain)
    }

    /// The point at `t`.
    ///
    /// # Errors
    ///
    /// If `t` is outside the [`domain`](Self::domain), or the result overflows.
    pub fn point(&self, t: f64) -> Result<DVec3, Error> {
        let (point, _) = self.at(t)?;
        self.subject.finite(point, point.is_finite())
    }

    /// The derivative with respect to `t`. At a corner it is that of the piece that follows.
    ///
    /// # Errors
    ///
    /// As [`point`](Self::point).
    pub fn derivative(&self, t: f64) -> Result<DVec3, Error> {
        let (_, derivative) = self.at(t)?;
        self.subject.finite(derivative, derivative.is_finite())
    }

    /// The [`derivative`](Self::derivative) at unit length.
    ///
    /// # Errors
    ///
    /// As [`point`](Self::point), or on a segment of no length.
    pub fn tangent(&self, t: f64) -> Result<DVec3, Error> {
        unit(self.derivative(t)?).ok_or_else(|| self.subject.error(ErrorKind::Singular))
    }

    /// The points at which it starts and ends.
    ///
    /// # Errors
    ///
    /// If it is a whole line, or the result overflows.
    pub fn end_points(&self) -> Result<[DVec3; 2], Error> {
        let domain = self.domain();
        Ok([self.point(domain.start())?, self.point(domain.end())?])
    }

    fn at(&self, t: f64) -> Result<(DVec3, DVec3), Error> {
        let result = self.domain().enter(t).and_then(|t| self.evaluate(t));
        result.ok_or_else(|| self.subject.error(ErrorKind::OutsideDomain))
    }

    /// The point and the derivative at a parameter of the domain.
    pub(super) fn evaluate(&self, t: Parameter) -> Option<(DVec3, DVec3)> {
        let Some(stretch) = self.stretch else { return Some(self.path.evaluate(t)) };
        let (point, derivative) = self.path.evaluate(stretch.to_basis(t)?);
        Some((point, derivative * stretch.sign()))
    }
}

impl Path {
    fn domain(&self) -> Domain {
        match self {
            Self::Line { .. } => Domain::UNBOUNDED,
            Self::Ellipse { angle_unit, .. } => Domain::turn(*angle_unit),
            Self::Polyline(points) => Domain::new(0.0, (points.len() - 1) as f64, points.first() == points.last()),
        }
    }

    fn evaluate(&self, t: Parameter) -> (DVec3, DVec3) {
        match *self {
            Self::Line { origin, step } => (origin + t.value * step, step),
            Self::Ellipse { frame, semi_axes: [a, b], angle_unit } => {
                let (sin, cos) = (t.value * angle_unit).sin_cos();
                let derivative = DVec3::new(-a * sin, b * cos, 0.0) * angle_unit;
                (frame.transform_point3(DVec3::new(a * cos, b * sin, 0.0)), frame.transform_vector3(derivative))
            }
            Self::Polyline(ref points) => {
                let segment = (t.nudged() as usize).min(points.len() - 2);
                let (from, to) = (points[segment], points[segment + 1]);
                let share = t.value - segment as f64;
                (from * (1.0 - share) + to * share, to - from)
            }
        }
    }

    fn point(&self, value: f64) -> DVec3 {
        self.evaluate(Parameter { value, is_from_below: false }).0
    }

    /// The parameter of a point that is on the path, or close to it.
    fn parameter_of(&self, point: DVec3) -> f64 {
        let along = |origin: DVec3, step: DVec3| unit(step).map_or(0.0, |it| (point - origin).dot(it) / step.dot(it));
        match *self {
            Self::Line { origin, step } => along(origin, step),
            Self::Ellipse { frame, semi_axes: [a, b], angle_unit } => {
                let local = frame.inverse().transform_point3(point);
                (local.y / b).atan2(local.x / a) / angle_unit
            }
            Self::Polyline(ref points) => {
                let nearest = points.windows(2).enumerate().map(|(segment, ends)| {
                    let t = segment as f64 + along(ends[0], ends[1] - ends[0]).clamp(0.0, 1.0);
                    (self.point(t).distance(point), t)
                });
                nearest.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, t)| t)
            }
        }
    }

    /// A length to measure gaps against. A line has only that between its trims.
    fn size(&self, first: f64, second: f64) -> f64 {
        match self {
            Self::Line { .. } => self.point(first).distance(self.point(second)),
            Self::Ellipse { semi_axes: [a, b], .. } => a.max(*b),
            Self::Polyline(points) => points.iter().map(|point| point.distance(points[0])).fold(0.0, f64::max),
        }
    }

    fn stretch(&self, ends: [End; 2], sense: bool) -> Result<Stretch, ErrorKind> {
        let [first, second] = ends.map(|end| match end {
            End::Parameter(t) => t,
            End::Point(point) => self.parameter_of(point),
        });
        let domain = self.domain();
        // On an open curve, trims in the wrong order give way to the sense: official examples need that to close.
        let is_in_order = domain.is_closed() || sense == (first < second);
        let trim =
            if is_in_order { Trim { first, second, sense } } else { Trim { first: second, second: first, sense } };
        let stretch = Stretch::new(domain, trim)?;
        if !stretch.is_within_basis() {
            return Err(ErrorKind::OutsideBasis);
        }
        let tolerance = POINT_TOLERANCE * self.size(first, second);
        let is_off = |(end, t)| matches!(end, End::Point(point) if self.point(t).distance(point) > tolerance);
        if ends.into_iter().zip([first, second]).any(is_off) {
            return Err(ErrorKind::Invalid("a trimming point is not on its basis curve"));
        }
        Ok(stretch)
    }
}
