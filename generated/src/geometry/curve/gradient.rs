//! A curve in plan, with heights. Its parameter is the distance along the plan.

use glam::DVec3;

use super::ruler::solve;
use super::{Curve, Piece, Sample};
use crate::geometry::domain::{Domain, Parameter};
use crate::geometry::{ErrorKind, unit};

#[derive(Debug)]
pub(crate) struct Gradient {
    plan: Curve,
    /// Their x is the distance and their y the height. Each has the x at which it starts.
    profile: Vec<(f64, Piece)>,
    pub(super) domain: Domain,
}

impl Gradient {
    pub fn new(plan: Curve, pieces: Vec<Piece>) -> Result<Self, ErrorKind> {
        let (mut profile, mut end) = (Vec::new(), f64::NEG_INFINITY);
        for piece in pieces {
            let start = piece.evaluate(Parameter::from_above(0.0))?.0.x;
            end = piece.evaluate(Parameter::from_below(piece.span))?.0.x;
            if !(start < end && profile.last().is_none_or(|&(before, _)| before < start)) {
                return Err(ErrorKind::Invalid("its segments do not run forwards"));
            }
            profile.push((start, piece));
        }
        let (mut start, is_bounded) = (profile.first().map_or(0.0, |&(start, _)| start), plan.domain.is_bounded());
        if is_bounded {
            (start, end) = (start.max(0.0), end.min(plan.ruler()?.length()));
        }
        let domain = Domain::new(start, end, false);
        if start < end && domain.is_bounded() {
            Ok(Self { plan, profile, domain })
        } else {
            Err(ErrorKind::Invalid("it has no length"))
        }
    }

    pub(super) fn evaluate(&self, t: Parameter) -> Result<Sample, ErrorKind> {
        let (point, derivative) = self.plan.evaluate(Parameter { value: self.plan.advance(t.value)?, ..t })?;
        let (start, piece) =
            &self.profile[self.profile.partition_point(|(start, _)| *start <= t.nudged()).saturating_sub(1)];
        let at = |value: f64| piece.evaluate(Parameter { value, is_from_below: value >= piece.span });
        let within = solve([0.0, piece.span], t.value - start, |value| {
            at(value).map(|(point, slope)| (point.x - t.value, slope.x))
        })?;
        let (height, slope) = at(within)?;
        let along = unit(derivative.with_z(0.0)).ok_or(ErrorKind::Singular)?;
        Ok((point.with_z(height.y), along + DVec3::Z * (slope.y / slope.x)))
    }

    pub(super) fn breaks(&self) -> Vec<f64> {
        let of_plan = self.plan.ruler().into_iter().flat_map(|ruler| ruler.distances());
        of_plan.chain(self.profile.iter().map(|&(start, _)| start)).collect()
    }
}
