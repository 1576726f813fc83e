//! Trimming a curve, at parameters or at points.

use glam::DVec3;

use super::{Chain, Curve, Path, Piece};
use crate::geometry::domain::Parameter;
use crate::geometry::trim::Stretch;
use crate::geometry::{Error, ErrorKind, Subject, Trim};

/// How far a trimming point may be from its curve, as a share of the curve's size.
const POINT_TOLERANCE: f64 = 1e-3;
/// The number of steps that a smooth part of a curve is cut into for a search.
const STEPS: u32 = 16;

/// One end of a trimmed curve, given as a parameter or as a point.
#[derive(Debug, Clone, Copy)]
pub(crate) enum End {
    Parameter(f64),
    Point(DVec3),
}

impl Curve {
    /// Trims this curve, which must not be trimmed already.
    pub(crate) fn trimmed(self, subject: Subject, ends: [End; 2], sense: bool) -> Result<Self, Error> {
        let stretch = self.stretch(ends, sense).map_err(|kind| subject.error(kind))?;
        Ok(Self::new(subject, self.path, Some(stretch)))
    }

    /// Returns a curve with the same points at the same parameters that has no trim of its own, and so can be trimmed.
    pub(crate) fn untrimmed(self) -> Result<Self, ErrorKind> {
        let Some(Stretch { domain, .. }) = self.stretch else { return Ok(self) };
        let (subject, end) = (self.subject.clone(), domain.end());
        Ok(Self::whole(subject, Path::Chain(Chain::new(vec![Piece::new(self, [0.0, end], end)])?)))
    }

    /// Returns roughly the greatest distance of the curve's points from its start.
    pub(crate) fn size(&self) -> Result<f64, Error> {
        let points = self.all_breaks().and_then(|breaks| self.samples(&breaks)).map_err(|kind| self.error(kind))?;
        let size = points.iter().map(|(_, point)| point.distance(points[0].1)).fold(0.0, f64::max);
        if size.is_normal() { Ok(size) } else { Err(self.error(ErrorKind::Invalid("it has no length"))) }
    }

    fn place(&self, t: f64) -> Result<DVec3, ErrorKind> {
        Ok(self.evaluate(Parameter { value: t, is_from_below: t == self.domain.end() })?.0)
    }

    pub(super) fn samples(&self, breaks: &[f64]) -> Result<Vec<(f64, DVec3)>, ErrorKind> {
        let steps = if matches!(*self.path, Path::Polyline(_)) { 1 } else { STEPS };
        let inner = breaks.windows(2).flat_map(|ends| {
            (0..steps).map(move |step| ends[0] + (ends[1] - ends[0]) * f64::from(step) / f64::from(steps))
        });
        inner.chain(breaks.last().copied()).map(|t| Ok((t, self.place(t)?))).collect()
    }

    /// The parameter of a point that is on the curve, or close to it.
    fn parameter_of(&self, point: DVec3) -> Result<f64, ErrorKind> {
        let Path::Ellipse { frame, semi_axes: [a, b], angle_unit } = *self.path else {
            return Ok(self.nearest(point)?.parameter);
        };
        let local = frame.inverse().transform_point3(point);
        Ok((local.y / b).atan2(local.x / a) / angle_unit)
    }

    fn stretch(&self, ends: [End; 2], sense: bool) -> Result<Stretch, ErrorKind> {
        let [first, second] = ends.map(|end| match end {
            End::Parameter(t) => Ok(t),
            End::Point(point) => self.parameter_of(point),
        });
        let (first, second) = (first?, second?);
        // On an open curve, trims whose order contradicts the sense are swapped. Some official examples close only
        // then.
        let is_in_order = self.domain.is_closed() || sense == (first < second);
        let trim =
            if is_in_order { Trim { first, second, sense } } else { Trim { first: second, second: first, sense } };
        let stretch = Stretch::new(self.domain, trim)?;
        if !stretch.is_within_basis() {
            return Err(ErrorKind::OutsideBasis);
        }
        for (end, t) in ends.into_iter().zip([first, second]) {
            let End::Point(point) = end else { continue };
            let size = match *self.path {
                Path::Ellipse { semi_axes: [a, b], .. } => a.max(b),
                _ if self.domain.is_bounded() => self.size().map_err(|error| error.kind())?,
                _ => self.place(first)?.distance(self.place(second)?),
            };
            if self.place(t)?.distance(point) > POINT_TOLERANCE * size {
                return Err(ErrorKind::Invalid("a trimming point is not on its basis curve"));
            }
        }
        Ok(stretch)
    }
}
