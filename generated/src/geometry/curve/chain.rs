//! Curves that are made of pieces, one after the other.

use glam::{DAffine3, DMat3, DVec3};

use super::{Curve, Path, Sample};
use crate::geometry::domain::{Domain, Parameter};
use crate::geometry::{ErrorKind, unit};

/// The widest gap between the ends of a closed chain, as a share of the distance from its start to its farthest joint.
const CLOSING_GAP: f64 = 1e-6;

/// A part of a curve, which runs in either direction and can be moved to its place in a chain.
#[derive(Debug)]
pub(crate) struct Piece {
    curve: Curve,
    /// The curve's parameters at the start and the end of the piece.
    ends: [f64; 2],
    /// The length of the range that the piece takes in the chain's parameter.
    pub span: f64,
    motion: DAffine3,
}

impl Piece {
    pub fn new(curve: Curve, ends: [f64; 2], span: f64) -> Self {
        Self { curve, ends, span, motion: DAffine3::IDENTITY }
    }

    /// Makes the piece that starts at `start` and runs for `length`, both measured along the curve. On a clothoid,
    /// those distances can run against the parameter.
    pub fn measured(curve: Curve, start: f64, length: f64) -> Result<Self, ErrorKind> {
        let own = curve.path.speed().filter(|_| curve.stretch.is_none());
        let at = |distance| own.map_or_else(|| curve.advance(distance), |speed| Ok(distance / speed));
        let ends = [at(start)?, at(start + length)?];
        Ok(Self::new(curve, ends, length.abs()))
    }

    /// Moves the piece so that it starts at the origin of `frame`, in the direction of that frame's x axis.
    pub fn placed(self, frame: DAffine3) -> Result<Self, ErrorKind> {
        let (point, derivative) = self.evaluate(Parameter::from_above(0.0))?;
        let along = unit(derivative).ok_or(ErrorKind::Singular)?;
        let left = unit(DVec3::Z.cross(along)).unwrap_or(DVec3::Y);
        let back = DMat3::from_cols(along, left, along.cross(left)).transpose();
        Ok(Self { motion: frame * DAffine3::from_mat3_translation(back, -(back * point)), ..self })
    }

    pub(super) fn scaled(self, scale: DVec3) -> Self {
        Self { motion: DAffine3::from_scale(scale) * self.motion, ..self }
    }

    fn rate(&self) -> f64 {
        (self.ends[1] - self.ends[0]) / self.span
    }

    /// Returns the point and the derivative at `t`, which runs from 0 to the span.
    pub(super) fn evaluate(&self, t: Parameter) -> Result<Sample, ErrorKind> {
        let (rate, share) = (self.rate(), t.value / self.span);
        let value = self.ends[0] * (1.0 - share) + self.ends[1] * share;
        let (point, derivative) =
            self.curve.evaluate(Parameter { value, is_from_below: t.is_from_below == (rate > 0.0) })?;
        Ok((self.motion.transform_point3(point), self.motion.transform_vector3(derivative * rate)))
    }

    /// Returns the curvature at `t` and its derivative, for a whole or trimmed spiral. Other curves count as straight.
    fn curvature(&self, t: f64) -> [f64; 2] {
        let Path::Spiral(spiral) = &*self.curve.path else { return [0.0; 2] };
        let (origin, sign) = self.curve.stretch.map_or((0.0, 1.0), |stretch| (stretch.first(), stretch.sign()));
        let [value, slope] = spiral.curvature(origin + sign * (self.ends[0] + t * self.rate()));
        [value, slope * sign * self.rate()]
    }

    pub(super) fn changes_curvature(&self) -> bool {
        self.curvature(0.0)[0] != self.curvature(self.span)[0]
    }

    /// Returns the share of the piece's change in curvature that is reached at `t`, and the derivative of that share.
    /// If both ends have the same curvature, the share grows evenly.
    pub(super) fn progress(&self, t: f64) -> [f64; 2] {
        let [[first, _], [last, _], [here, slope]] = [0.0, self.span, t].map(|t| self.curvature(t));
        if first == last {
            [t / self.span, 1.0 / self.span]
        } else {
            [(here - first) / (last - first), slope / (last - first)]
        }
    }

    pub(super) fn breaks(&self) -> impl Iterator<Item = f64> {
        let own = self.curve.breaks(self.ends[0].min(self.ends[1]), self.ends[0].max(self.ends[1]));
        own.into_iter().map(|t| (t - self.ends[0]) / self.rate())
    }
}

#[derive(Debug)]
pub(crate) struct Chain {
    /// The pieces in order, each with the parameter at which it starts.
    pieces: Vec<(f64, Piece)>,
    pub(super) domain: Domain,
}

impl Chain {
    /// Joins pieces into a chain. Each piece must have a span above zero.
    pub fn new(pieces: Vec<Piece>) -> Result<Self, ErrorKind> {
        let mut joints = Vec::new();
        for piece in &pieces {
            for t in
                [Parameter::from_above(0.0), Parameter::from_above(piece.span / 2.0), Parameter::from_below(piece.span)]
            {
                joints.push(piece.evaluate(t)?.0);
            }
        }
        let (Some(&first), Some(&last)) = (joints.first(), joints.last()) else {
            return Err(ErrorKind::Invalid("it has no length"));
        };
        let size = joints.iter().map(|joint| joint.distance(first)).fold(0.0, f64::max);
        let mut end = 0.0;
        let mut next = |piece: Piece| {
            let start = end;
            end += piece.span;
            (start, piece)
        };
        let pieces = pieces.into_iter().map(&mut next).collect();
        let domain = Domain::new(0.0, end, first.distance(last) <= CLOSING_GAP * size);
        if end.is_finite() { Ok(Self { pieces, domain }) } else { Err(ErrorKind::Overflow) }
    }

    pub(super) fn evaluate(&self, t: Parameter) -> Result<Sample, ErrorKind> {
        let (start, piece) =
            &self.pieces[self.pieces.partition_point(|(start, _)| *start <= t.nudged()).saturating_sub(1)];
        piece.evaluate(Parameter { value: (t.value - start).clamp(0.0, piece.span), ..t })
    }

    pub(super) fn breaks(&self) -> Vec<f64> {
        self.pieces.iter().flat_map(|(start, piece)| piece.breaks().map(move |t| start + t)).collect()
    }
}
