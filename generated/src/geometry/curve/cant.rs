//! A curve that is raised and rolled along another, whose parameter it has.

use glam::{DAffine3, DVec3};

use super::{Curve, Piece, Sample};
use crate::geometry::ErrorKind;
use crate::geometry::domain::Parameter;

#[derive(Debug)]
pub(crate) struct Cant {
    pub(super) base: Curve,
    /// At least one, in order. Each has the piece that leads to the next, if there is one.
    stations: Vec<(State, Option<Piece>)>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct State {
    t: f64,
    height: f64,
    /// The derivative of the height.
    slope: f64,
    /// About the tangent, in radians.
    pub roll: f64,
}

impl Cant {
    /// A placement's x is the distance along the base, its y the height above it, and its z axis is up.
    pub fn new(base: Curve, placed: Vec<(DAffine3, Option<Piece>)>) -> Result<Self, ErrorKind> {
        let station = |(frame, piece): (DAffine3, _)| {
            let (t, up) = (base.station(frame.translation.x).map_err(|error| error.kind())?, frame.matrix3.z_axis);
            Ok((State { t, height: frame.translation.y, slope: 0.0, roll: (-up.y).atan2(up.z) }, piece))
        };
        let stations = placed.into_iter().map(station).collect::<Result<Vec<_>, ErrorKind>>()?;
        if stations.is_empty() || !stations.is_sorted_by(|one, other| one.0.t <= other.0.t) {
            return Err(ErrorKind::Invalid("its segments do not run forwards"));
        }
        Ok(Self { base, stations })
    }

    /// From one station to the next, height and roll change as the curvature of the piece does.
    pub(super) fn at(&self, t: Parameter) -> State {
        let next = self.stations.partition_point(|(station, _)| station.t <= t.nudged());
        let (from, piece) = &self.stations[next.saturating_sub(1)];
        let (Some(piece), Some((to, _)), 1..) = (piece, self.stations.get(next), next) else { return *from };
        let rate = piece.span / (to.t - from.t);
        let ([share, slope], rise) = (piece.progress((t.value - from.t) * rate), to.height - from.height);
        let roll = from.roll + share * (to.roll - from.roll);
        State { t: t.value, height: from.height + share * rise, slope: slope * rate * rise, roll }
    }

    pub(super) fn evaluate(&self, t: Parameter) -> Result<Sample, ErrorKind> {
        let ((point, derivative), state) = (self.base.evaluate(t)?, self.at(t));
        Ok((point + DVec3::Z * state.height, derivative + DVec3::Z * state.slope))
    }

    pub(super) fn breaks(&self) -> impl Iterator<Item = f64> {
        self.stations.iter().map(|(station, _)| station.t)
    }
}
