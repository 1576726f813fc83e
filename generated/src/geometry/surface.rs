use glam::{DAffine3, DVec3};

use super::domain::{Domain, Parameter};
use super::jet::Jet;
use super::trim::Stretch;
use super::{Error, ErrorKind, Shape, Subject, Trim};

/// An elementary, B-spline or swept surface, whole or trimmed.
#[derive(Debug, Clone)]
pub struct Surface {
    basis: Subject,
    shape: Shape,
    frame: DAffine3,
    shape_domain: [Domain; 2],
    /// Innermost first. A list and not a tree, so that no depth of trimming can overflow the stack.
    trims: Vec<(Subject, [Stretch; 2])>,
}

/// The shape at some parameters of the surface.
struct Sample {
    jet: Jet,
    /// The shape's own parameters.
    at: [Parameter; 2],
    /// Their derivatives with respect to those of the surface.
    signs: [f64; 2],
}

impl Surface {
    pub(crate) fn whole(subject: Subject, shape: Shape, frame: DAffine3) -> Self {
        Self { basis: subject, shape_domain: shape.domain(), shape, frame, trims: Vec::new() }
    }

    pub(crate) fn trimmed(mut self, subject: Subject, trims: [Trim; 2]) -> Result<Self, Error> {
        let domain = self.domain();
        let stretch = |direction: usize| match trims[direction] {
            // Even where the surface is closed, as U1AndU2Different and V1AndV2Different say.
            Trim { first, second, .. } if first == second => Err(ErrorKind::Invalid("its trims are equal")),
            trim => Stretch::new(domain[direction], trim),
        };
        let stretches = stretch(0).and_then(|u| Ok([u, stretch(1)?])).map_err(|kind| subject.error(kind))?;
        self.trims.push((subject, stretches));
        Ok(self)
    }

    /// The values of u and of v. Those of a trimmed surface start at 0.
    pub fn domain(&self) -> [Domain; 2] {
        self.trims.last().map_or(self.shape_domain, |(_, stretches)| stretches.map(|stretch| stretch.domain))
    }

    /// The point at (`u`, `v`).
    ///
    /// # Errors
    ///
    /// If they are outside the [`domain`](Self::domain) or in a part that is trimmed beyond its
    /// basis, or the result overflows.
    pub fn point(&self, u: f64, v: f64) -> Result<DVec3, Error> {
        let point = self.frame.transform_point3(self.sample(u, v)?.jet.point);
        self.subject().finite(point, point.is_finite())
    }

    /// The derivatives with respect to `u` and to `v`. At a crease they are those of the piece that follows.
    ///
    /// # Errors
    ///
    /// As [`point`](Self::point).
    pub fn derivatives(&self, u: f64, v: f64) -> Result<[DVec3; 2], Error> {
        let Sample { jet, signs, .. } = self.sample(u, v)?;
        let derivatives = [jet.du * signs[0], jet.dv * signs[1]].map(|local| self.frame.transform_vector3(local));
        self.subject().finite(derivatives, derivatives.iter().all(|derivative| derivative.is_finite()))
    }

    /// The unit normal, on the side of the cross product of the [`derivatives`](Self::derivatives).
    /// At a pole, or on an edge that collapses to a point, it is the limit from within the surface.
    /// That of a whole torus always points out of the tube, even where the tube cuts itself.
    ///
    /// # Errors
    ///
    /// As [`point`](Self::point), or if the derivatives span no plane.
    pub fn normal(&self, u: f64, v: f64) -> Result<DVec3, Error> {
        let Sample { jet, at, signs } = self.sample(u, v)?;
        let normal = self.shape.own_normal(at).or_else(|| jet.normal(at, self.shape_domain));
        let normal = normal.and_then(|local| self.frame.transform_vector3(local * signs[0] * signs[1]).try_normalize());
        normal.ok_or_else(|| self.subject().error(ErrorKind::Singular))
    }

    /// The implicit function of a torus, trimmed or not: 0 on it, below 0 in its tube and above 0 outside.
    ///
    /// With `point` taken into the torus's own coordinates, S = x² + y² + z² − 2R√(x² + y²) − r² + R².
    ///
    /// # Errors
    ///
    /// If the surface is no torus, or the result is not finite.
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
    /// [`ErrorKind::OutsideBasis`] names the outermost trimmed surface that breaks it.
    pub fn check_domain(&self) -> Result<(), Error> {
        let broken = self.trims.iter().rfind(|(_, stretches)| !stretches.iter().all(Stretch::is_within_basis));
        broken.map_or(Ok(()), |(subject, _)| Err(subject.error(ErrorKind::OutsideBasis)))
    }

    fn subject(&self) -> &Subject {
        self.trims.last().map_or(&self.basis, |(subject, _)| subject)
    }

    fn sample(&self, u: f64, v: f64) -> Result<Sample, Error> {
        let outside = || self.subject().error(ErrorKind::OutsideDomain);
        let [u_domain, v_domain] = self.domain();
        let mut at: [Parameter; 2] = u_domain.enter(u).zip(v_domain.enter(v)).ok_or_else(outside)?.into();
        let mut signs = [1.0; 2];
        for (subject, stretches) in self.trims.iter().rev() {
            for (direction, stretch) in stretches.iter().enumerate() {
                at[direction] =
                    stretch.to_basis(at[direction]).ok_or_else(|| subject.error(ErrorKind::OutsideBasis))?;
                signs[direction] *= stretch.sign();
            }
        }
        Ok(Sample { jet: self.shape.jet(at).ok_or_else(outside)?, at, signs })
    }
}
