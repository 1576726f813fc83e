//! Surfaces: a shape, its coordinate system and its trims.

mod bspline;
mod jet;
mod nearest;
mod region;
mod shape;

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};

pub(crate) use bspline::BSpline;
pub(crate) use jet::unit;
pub(crate) use region::Region;
pub(crate) use shape::Shape;

use crate::geometry::domain::{Domain, Parameter};
use crate::geometry::trim::Stretch;
use crate::geometry::{Error, ErrorKind, Subject, Trim};
use jet::Jet;
use nearest::Cell;

/// An elementary, B-spline or swept surface: whole, trimmed or bounded by curves.
#[derive(Debug, Clone)]
pub struct Surface {
    basis: Subject,
    shape: Shape,
    frame: DAffine3,
    shape_domain: [Domain; 2],
    /// The trims, the innermost first. They are a list and not a tree, so no depth of trimming can overflow the stack.
    trims: Vec<(Subject, [Stretch; 2])>,
    /// The grid from which a search for the nearest point starts.
    cells: OnceLock<Result<Arc<[Cell]>, ErrorKind>>,
}

/// The shape's point and derivatives at one pair of the surface's parameters.
struct Sample {
    jet: Jet,
    /// The shape's own parameters.
    at: [Parameter; 2],
    /// The derivatives of the shape's parameters with respect to those of the surface, which are 1 or -1.
    signs: [f64; 2],
}

impl Surface {
    pub(crate) fn whole(subject: Subject, shape: Shape, frame: DAffine3) -> Self {
        Self { basis: subject, shape_domain: shape.domain(), shape, frame, trims: Vec::new(), cells: OnceLock::new() }
    }

    pub(crate) fn trimmed(mut self, subject: Subject, trims: [Trim; 2]) -> Result<Self, Error> {
        let domain = self.domain();
        let stretch = |direction: usize| match trims[direction] {
            // Equal trims are invalid even on a closed surface, by the rules U1AndU2Different and V1AndV2Different.
            Trim { first, second, .. } if first == second => Err(ErrorKind::Invalid("its trims are equal")),
            trim => Stretch::new(domain[direction], trim),
        };
        let stretches = stretch(0).and_then(|u| Ok([u, stretch(1)?])).map_err(|kind| subject.error(kind))?;
        self.trims.push((subject, stretches));
        self.cells.take();
        Ok(self)
    }

    /// Returns the ranges of the parameters u and v.
    ///
    /// The ranges of a trimmed surface start at 0. A surface that is bounded by curves has the parameters of its basis,
    /// limited to the box around those curves.
    pub fn domain(&self) -> [Domain; 2] {
        self.trims.last().map_or(self.shape_domain, |(_, stretches)| stretches.map(|stretch| stretch.domain))
    }

    /// Returns the point at (`u`, `v`).
    ///
    /// # Errors
    ///
    /// If the parameters are outside the [`domain`](Self::domain) or in a part that is trimmed beyond its basis, or if
    /// the result overflows.
    pub fn point(&self, u: f64, v: f64) -> Result<DVec3, Error> {
        let local = match &self.shape {
            Shape::BSpline(spline) => spline.point(self.locate(self.enter(u, v)?)?.0),
            _ => self.sample(u, v)?.jet.point,
        };
        let point = self.frame.transform_point3(local);
        self.subject().finite(point, point.is_finite())
    }

    /// Returns the derivatives with respect to `u` and to `v`. At a crease, they are those of the piece that follows.
    ///
    /// # Errors
    ///
    /// In the same cases as [`point`](Self::point).
    pub fn derivatives(&self, u: f64, v: f64) -> Result<[DVec3; 2], Error> {
        let Sample { jet, signs, .. } = self.sample(u, v)?;
        let derivatives = [jet.du * signs[0], jet.dv * signs[1]].map(|local| self.frame.transform_vector3(local));
        self.subject().finite(derivatives, derivatives.iter().all(|derivative| derivative.is_finite()))
    }

    /// Returns the unit normal, which is on the side of the cross product of the [`derivatives`](Self::derivatives).
    ///
    /// At a pole, or on an edge that collapses to a point, it is the limit from within the surface. The normal of a
    /// whole torus always points out of the tube, even where the tube cuts itself.
    ///
    /// # Errors
    ///
    /// In the same cases as [`point`](Self::point), or if the derivatives span no plane.
    pub fn normal(&self, u: f64, v: f64) -> Result<DVec3, Error> {
        let Sample { jet, at, signs } = self.sample(u, v)?;
        let normal = self.shape.own_normal(at).or_else(|| jet.normal(at, self.shape_domain));
        let normal = normal.and_then(|local| self.frame.transform_vector3(local * signs[0] * signs[1]).try_normalize());
        normal.ok_or_else(|| self.subject().error(ErrorKind::Singular))
    }

    /// Whether (`u`, `v`) is in the domain, and inside the curves that bound the surface if it has any. A point counts
    /// as inside if its distance from those curves is within a millionth of their size.
    pub fn contains(&self, u: f64, v: f64) -> bool {
        self.enter(u, v).and_then(|at| self.locate(at)).is_ok_and(|([u, v], _)| match &self.shape {
            Shape::Bounded { basis, region } => region.contains([u.value, v.value]) && basis.contains(u.value, v.value),
            _ => true,
        })
    }

    /// Evaluates the implicit function of a whole or trimmed torus at `point`. The result is 0 on the torus, below 0
    /// inside its tube and above 0 outside.
    ///
    /// With `point` taken into the torus's own coordinates, S = x² + y² + z² − 2R√(x² + y²) − r² + R².
    ///
    /// # Errors
    ///
    /// If the surface is not a torus, or the result is not finite.
    pub fn implicit(&self, point: DVec3) -> Result<f64, Error> {
        let local = self.frame.matrix3.transpose() * (point - self.frame.translation);
        let value = self.shape.implicit(local).ok_or_else(|| self.basis.error(ErrorKind::Unsupported))?;
        self.subject().finite(value, value.is_finite())
    }

    /// Checks the informal proposition of IfcRectangularTrimmedSurface, at each level of trimming:
    /// the trimmed domain lies within that of the basis surface.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::OutsideBasis`] if the proposition is broken. The error names the outermost surface that breaks it.
    pub fn check_domain(&self) -> Result<(), Error> {
        let broken = self.trims.iter().rfind(|(_, stretches)| !stretches.iter().all(Stretch::is_within_basis));
        broken.map_or(Ok(()), |(subject, _)| Err(subject.error(ErrorKind::OutsideBasis)))
    }

    fn subject(&self) -> &Subject {
        self.trims.last().map_or(&self.basis, |(subject, _)| subject)
    }

    /// Returns the point and the derivatives with the surface's position applied, for what is defined on this surface.
    pub(crate) fn jet(&self, [u, v]: [Parameter; 2]) -> Result<Jet, ErrorKind> {
        let [u_domain, v_domain] = self.domain();
        let at = u_domain.locate(u).zip(v_domain.locate(v)).ok_or(ErrorKind::OutsideBasis)?;
        let (at, [u_sign, v_sign]) = self.locate(at.into()).map_err(|error| error.kind())?;
        let Jet { point, du, dv, duv } = self.shape.jet(at)?;
        let [du, dv, duv] =
            [du * u_sign, dv * v_sign, duv * u_sign * v_sign].map(|it| self.frame.transform_vector3(it));
        Ok(Jet { point: self.frame.transform_point3(point), du, dv, duv })
    }

    #[inline(always)]
    fn enter(&self, u: f64, v: f64) -> Result<[Parameter; 2], Error> {
        let [u_domain, v_domain] = self.domain();
        u_domain
            .enter(u)
            .zip(v_domain.enter(v))
            .map(Into::into)
            .ok_or_else(|| self.subject().error(ErrorKind::OutsideDomain))
    }

    /// Maps parameters through the trims to the shape's own, and returns those with their derivatives with respect to
    /// the surface's parameters.
    #[inline]
    fn locate(&self, mut at: [Parameter; 2]) -> Result<([Parameter; 2], [f64; 2]), Error> {
        let mut signs = [1.0; 2];
        for (subject, stretches) in self.trims.iter().rev() {
            for (direction, stretch) in stretches.iter().enumerate() {
                at[direction] =
                    stretch.to_basis(at[direction]).ok_or_else(|| subject.error(ErrorKind::OutsideBasis))?;
                signs[direction] *= stretch.sign();
            }
        }
        Ok((at, signs))
    }

    fn sample(&self, u: f64, v: f64) -> Result<Sample, Error> {
        let (at, signs) = self.locate(self.enter(u, v)?)?;
        Ok(Sample { jet: self.shape.jet(at).map_err(|kind| self.subject().error(kind))?, at, signs })
    }
}
