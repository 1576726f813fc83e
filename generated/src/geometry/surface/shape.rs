//! The formula of each kind of untrimmed surface, in its own coordinate system.

use glam::DVec3;

use super::jet::Jet;
use super::{BSpline, Region, Surface};
use crate::geometry::domain::{Domain, Parameter};
use crate::geometry::{Curve, ErrorKind};

/// An untrimmed surface. Each `angle_unit` is the size in radians of the unit of the angular parameters.
#[derive(Debug, Clone)]
pub(crate) enum Shape {
    Plane,
    Cylinder { radius: f64, angle_unit: f64 },
    Sphere { radius: f64, angle_unit: f64 },
    Torus { major: f64, minor: f64, angle_unit: f64 },
    BSpline(BSpline),
    Extrusion { curve: Curve, step: DVec3 },
    Revolution { curve: Curve, origin: DVec3, axis: DVec3, angle_unit: f64 },
    Bounded { basis: Box<Surface>, region: Region },
}

impl Shape {
    pub(crate) fn domain(&self) -> [Domain; 2] {
        match *self {
            Self::Plane => [Domain::UNBOUNDED; 2],
            Self::Cylinder { angle_unit, .. } => [Domain::turn(angle_unit), Domain::UNBOUNDED],
            Self::Sphere { angle_unit, .. } => [Domain::turn(angle_unit), Domain::latitudes(angle_unit)],
            Self::Torus { angle_unit, .. } => [Domain::turn(angle_unit); 2],
            Self::BSpline(ref spline) => spline.domain(),
            Self::Extrusion { ref curve, .. } => [curve.domain(), Domain::UNBOUNDED],
            Self::Revolution { ref curve, angle_unit, .. } => [Domain::turn(angle_unit), curve.domain()],
            Self::Bounded { ref region, .. } => region.domain(),
        }
    }

    /// Returns parameters in one direction between which the shape is smooth and bends little.
    pub(crate) fn breaks(&self, direction: usize) -> Result<Vec<f64>, ErrorKind> {
        match (self, direction) {
            (Self::BSpline(spline), _) => Ok(spline.breaks(direction)),
            (Self::Extrusion { curve, .. }, 0) | (Self::Revolution { curve, .. }, 1) if curve.domain().is_bounded() => {
                Ok(curve.spans([curve.domain().start(), curve.domain().end()])?.iter().map(|it| it.range[0]).collect())
            }
            _ => Ok(Vec::new()),
        }
    }

    pub(crate) fn jet(&self, [u, v]: [Parameter; 2]) -> Result<Jet, ErrorKind> {
        Ok(match *self {
            Self::Plane => {
                Jet { point: DVec3::new(u.value, v.value, 0.0), du: DVec3::X, dv: DVec3::Y, duv: DVec3::ZERO }
            }
            Self::Cylinder { radius, angle_unit } => {
                revolve((DVec3::new(radius, 0.0, v.value), DVec3::Z), DVec3::Z, u, angle_unit)
            }
            Self::Sphere { radius, angle_unit } => {
                revolve(meridian(0.0, radius, v, angle_unit), DVec3::Z, u, angle_unit)
            }
            Self::Torus { major, minor, angle_unit } => {
                revolve(meridian(major, minor, v, angle_unit), DVec3::Z, u, angle_unit)
            }
            Self::BSpline(ref spline) => spline.jet([u, v]),
            Self::Extrusion { ref curve, step } => {
                let (point, du) = curve.evaluate(u)?;
                Jet { point: point + v.value * step, du, dv: step, duv: DVec3::ZERO }
            }
            Self::Revolution { ref curve, origin, axis, angle_unit } => {
                let (point, derivative) = curve.evaluate(v)?;
                let jet = revolve((point - origin, derivative), axis, u, angle_unit);
                Jet { point: origin + jet.point, ..jet }
            }
            Self::Bounded { ref basis, .. } => basis.jet([u, v])?,
        })
    }

    /// Returns the unit normal of a shape that has a formula for it. Such a formula also holds at poles, and on a torus
    /// without a hole.
    pub(crate) fn own_normal(&self, [u, v]: [Parameter; 2]) -> Option<DVec3> {
        match *self {
            Self::Cylinder { angle_unit, .. } => Some(DVec3::X.rotate_z(u.value * angle_unit)),
            Self::Sphere { angle_unit, .. } | Self::Torus { angle_unit, .. } => {
                Some(meridian(0.0, 1.0, v, angle_unit).0.rotate_z(u.value * angle_unit))
            }
            Self::Bounded { ref basis, .. } => basis.normal(u.value, v.value).ok(),
            _ => None,
        }
    }

    /// Evaluates the implicit function S of a torus, or returns `None` for any other shape.
    pub(crate) fn implicit(&self, point: DVec3) -> Option<f64> {
        let Self::Torus { major, minor, .. } = *self else { return None };
        // x² + y² + z² - 2R√(x² + y²) - r² + R², without the cancellation of its large terms.
        Some((point.x.hypot(point.y) - major).powi(2) + point.z.powi(2) - minor.powi(2))
    }
}

/// The point and derivative of a circle in the xz plane, whose centre is on the x axis.
fn meridian(centre: f64, radius: f64, v: Parameter, angle_unit: f64) -> (DVec3, DVec3) {
    let (sin, cos) = (v.value * angle_unit).sin_cos();
    (DVec3::new(centre + radius * cos, 0.0, radius * sin), DVec3::new(-sin, 0.0, cos) * radius * angle_unit)
}

/// Turns the point and derivative of a curve by `u` about a unit axis through the origin.
fn revolve((point, derivative): (DVec3, DVec3), axis: DVec3, u: Parameter, angle_unit: f64) -> Jet {
    let (sin, cos) = (u.value * angle_unit).sin_cos();
    let [point, dv] = [point, derivative].map(|vector| {
        let along = vector.dot(axis) * axis;
        along + (vector - along) * cos + axis.cross(vector) * sin
    });
    Jet { point, du: axis.cross(point) * angle_unit, dv, duv: axis.cross(dv) * angle_unit }
}
