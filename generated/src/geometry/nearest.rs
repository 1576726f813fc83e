//! The result of a search for the nearest point.

use glam::DVec3;

/// The point of a curve or a surface that is nearest to another point.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Nearest<P> {
    /// The curve's parameter there, or the surface's u and v.
    pub parameter: P,
    /// The point on the curve or the surface.
    pub point: DVec3,
    /// The distance between the two points.
    pub distance: f64,
}

impl<P> Nearest<P> {
    pub(super) fn new(parameter: P, point: DVec3, to: DVec3) -> Self {
        Self { parameter, point, distance: point.distance(to) }
    }

    /// Returns the nearer of the two, or `self` if they are equally near.
    pub(crate) fn or(self, other: Self) -> Self {
        if other.distance < self.distance || self.distance.is_nan() { other } else { self }
    }
}

/// Returns how far along a straight segment, from 0 to 1, it comes nearest to `point`.
pub(crate) fn nearest_share([from, to]: [DVec3; 2], point: DVec3) -> f64 {
    let share = (point - from).dot(to - from) / from.distance_squared(to);
    if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) }
}
