//! Curves. Each is a path, which has the formula, and the stretch of that path that a trim keeps.

mod cant;
mod chain;
mod crossing;
mod flatten;
mod gradient;
mod nearest;
mod offset;
mod path;
mod ruler;
mod span;
mod spiral;
mod spline;
mod station;
mod trimming;

use std::sync::{Arc, OnceLock};

use glam::DVec3;

pub(crate) use cant::{Anchor, Cant};
pub(crate) use chain::{Chain, Piece};
pub(crate) use crossing::crossing;
pub(crate) use gradient::Gradient;
pub(crate) use offset::{Offset, Station};
pub(crate) use path::Path;
pub(crate) use span::Span;
pub(crate) use spiral::{Spiral, Wave};
pub(crate) use spline::Spline;
pub(crate) use trimming::End;

use super::domain::{Domain, Parameter};
use super::trim::Stretch;
use super::{Error, ErrorKind, Subject, unit};
use nearest::Finder;
use ruler::Ruler;

/// A point and the derivative there.
pub(crate) type Sample = (DVec3, DVec3);

/// An IFC curve of any kind, whole or trimmed, which can be evaluated at a parameter or at a distance.
#[derive(Debug, Clone)]
pub struct Curve {
    subject: Subject,
    path: Arc<Path>,
    stretch: Option<Stretch>,
    domain: Domain,
    ruler: OnceLock<Result<Ruler, ErrorKind>>,
    finder: OnceLock<Result<Arc<Finder>, ErrorKind>>,
}

impl Curve {
    pub(crate) fn whole(subject: Subject, path: Path) -> Self {
        Self::new(subject, Arc::new(path), None)
    }

    fn new(subject: Subject, path: Arc<Path>, stretch: Option<Stretch>) -> Self {
        let domain = stretch.map_or_else(|| path.domain(), |stretch| stretch.domain);
        Self { subject, path, stretch, domain, ruler: OnceLock::new(), finder: OnceLock::new() }
    }

    /// Returns the curve with its coordinates multiplied by `scale`. Its parameter starts at 0.
    pub(crate) fn scaled(self, scale: DVec3) -> Result<Self, Error> {
        let (subject, domain) = (self.subject.clone(), self.domain);
        let chain = Chain::new(vec![Piece::new(self, [domain.start(), domain.end()], domain.length()).scaled(scale)]);
        Ok(Self::whole(subject.clone(), Path::Chain(chain.map_err(|kind| subject.error(kind))?)))
    }

    /// Returns the same curve, but with errors that name the instance `subject`.
    pub(crate) fn renamed(self, subject: Subject) -> Self {
        Self { subject, ..self }
    }

    /// Returns the range of the curve's parameter. The range of a trimmed curve starts at 0.
    pub fn domain(&self) -> Domain {
        self.domain
    }

    /// Returns the point at the parameter `t`.
    ///
    /// # Errors
    ///
    /// If `t` is outside the [`domain`](Self::domain), or the result overflows.
    pub fn point(&self, t: f64) -> Result<DVec3, Error> {
        let (point, _) = self.at(t)?;
        self.subject.finite(point, point.is_finite())
    }

    /// Returns the derivative with respect to `t`. At a corner, it is the derivative of the piece that follows.
    ///
    /// # Errors
    ///
    /// In the same cases as [`point`](Self::point).
    pub fn derivative(&self, t: f64) -> Result<DVec3, Error> {
        let (_, derivative) = self.at(t)?;
        self.subject.finite(derivative, derivative.is_finite())
    }

    /// Returns the unit tangent at `t`, which is the [`derivative`](Self::derivative) at unit length.
    ///
    /// # Errors
    ///
    /// In the same cases as [`point`](Self::point), or on a segment of no length.
    pub fn tangent(&self, t: f64) -> Result<DVec3, Error> {
        unit(self.derivative(t)?).ok_or_else(|| self.subject.error(ErrorKind::Singular))
    }

    /// Returns the points at which the curve starts and ends.
    ///
    /// # Errors
    ///
    /// If the curve is unbounded, or the result overflows.
    pub fn end_points(&self) -> Result<[DVec3; 2], Error> {
        let domain = self.domain();
        Ok([self.point(domain.start())?, self.point(domain.end())?])
    }

    /// Returns the arc length of the curve.
    ///
    /// # Errors
    ///
    /// If the curve is unbounded, or a part of it cannot be evaluated.
    pub fn length(&self) -> Result<f64, Error> {
        self.ruler().map(Ruler::length).map_err(|kind| self.error(kind))
    }

    /// Returns the parameter at an arc length of `distance` from the curve's start. On an unbounded curve, the distance
    /// is measured from the parameter 0.
    ///
    /// # Errors
    ///
    /// If the distance is past an end of a curve that is not closed.
    pub fn parameter_at_distance(&self, distance: f64) -> Result<f64, Error> {
        let t = self.advance(distance).map_err(|kind| self.error(kind))?;
        self.subject.finite(t, t.is_finite())
    }

    /// Returns the point at an arc length of `distance`, which is measured as in
    /// [`parameter_at_distance`](Self::parameter_at_distance).
    ///
    /// # Errors
    ///
    /// In the same cases as [`parameter_at_distance`](Self::parameter_at_distance) and [`point`](Self::point).
    pub fn point_at_distance(&self, distance: f64) -> Result<DVec3, Error> {
        self.point(self.parameter_at_distance(distance)?)
    }

    /// Approximates the curve by a polyline, and returns its points from start to end. They include each corner of the
    /// curve, and the curve stays within `tolerance` of the straight lines between them.
    ///
    /// # Errors
    ///
    /// If the curve is unbounded, or the tolerance is so small that the bends would take some 100,000 points.
    pub fn polyline(&self, tolerance: f64) -> Result<Vec<DVec3>, Error> {
        flatten::polyline(self, tolerance).map_err(|kind| self.error(kind))
    }

    pub(crate) fn error(&self, kind: ErrorKind) -> Error {
        self.subject.error(kind)
    }

    fn at(&self, t: f64) -> Result<Sample, Error> {
        let t = self.domain.enter(t).ok_or(ErrorKind::OutsideDomain);
        t.and_then(|t| self.evaluate(t)).map_err(|kind| self.error(kind))
    }

    /// Returns the point and the derivative at `t`. The parameter can be outside the domain by a rounding error, or by
    /// whole turns of a closed curve.
    pub(crate) fn evaluate(&self, t: Parameter) -> Result<Sample, ErrorKind> {
        let t = self.domain.locate(t).ok_or(ErrorKind::OutsideBasis)?;
        let Some(stretch) = self.stretch else { return self.path.evaluate(t) };
        let (point, derivative) = self.path.evaluate(stretch.to_basis(t).ok_or(ErrorKind::OutsideBasis)?)?;
        Ok((point, derivative * stretch.sign()))
    }

    /// Returns the breaks in a range of parameters: both its ends, and the parameters between them at which the curve
    /// may not be smooth.
    fn breaks(&self, from: f64, to: f64) -> Vec<f64> {
        let (first, sign) = self.stretch.map_or((0.0, 1.0), |stretch| (stretch.first(), stretch.sign()));
        let (basis, own) = (self.path.domain(), self.path.breaks());
        let low = (first + sign * from).min(first + sign * to);
        // Two turns of a closed basis cover any range of at most one turn. In a longer range, subdivision finds the
        // rest.
        let turns = if basis.is_closed() { ((low - basis.start()) / basis.length()).floor() } else { 0.0 };
        let shifts =
            if basis.is_closed() { vec![turns * basis.length(), (turns + 1.0) * basis.length()] } else { vec![0.0] };
        let inner = shifts.iter().flat_map(|shift| own.iter().map(move |t| sign * (t + shift - first)));
        let margin = 1e-12 * (to - from);
        let mut breaks: Vec<_> = inner.filter(|&t| from + margin < t && t < to - margin).chain([from, to]).collect();
        breaks.sort_unstable_by(f64::total_cmp);
        breaks.dedup_by(|later, earlier| *later - *earlier <= margin);
        breaks
    }

    fn all_breaks(&self) -> Result<Vec<f64>, ErrorKind> {
        let domain = self.domain;
        if domain.is_bounded() { Ok(self.breaks(domain.start(), domain.end())) } else { Err(ErrorKind::Unsupported) }
    }
}
