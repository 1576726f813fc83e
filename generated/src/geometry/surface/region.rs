//! The region of a surface's parameter space that lies inside its boundary curves.

use glam::DVec2;

use crate::geometry::{Curve, Domain, Error, ErrorKind};

/// How closely the boundaries are followed, as a share of their size.
const TOLERANCE: f64 = 1e-6;
/// The greatest z that rounding may have given a boundary, as a share of the size of the boundaries.
const OFF_PLANE: f64 = 1e-3;

#[derive(Debug, Clone)]
pub(crate) struct Region {
    /// The boundaries as polylines. A boundary that runs around a closed surface ends one turn from its start.
    loops: Vec<Vec<DVec2>>,
    /// Whether the edges of the basis bound the region too, so that each loop is a hole.
    has_natural_edges: bool,
    basis: [Domain; 2],
    corners: [DVec2; 2],
    tolerance: f64,
    /// The axis along which `contains` casts its ray. It is an axis that no boundary runs around.
    ray: usize,
}

impl Region {
    pub fn new(boundaries: &[Curve], has_natural_edges: bool, basis: [Domain; 2]) -> Result<Self, Error> {
        let size = boundaries.iter().map(Curve::size).try_fold(0.0, |most, size| Ok::<_, Error>(size?.max(most)))?;
        let (tolerance, mut ray, mut loops) = (TOLERANCE * size, 1, Vec::new());
        for boundary in boundaries {
            let points = boundary.polyline(tolerance / 2.0)?;
            if points.iter().any(|point| point.z.abs() > OFF_PLANE * size) {
                return Err(
                    boundary.error(ErrorKind::Invalid("it is not in the u and v of the surface that it bounds"))
                );
            }
            let mut points: Vec<_> = points.iter().map(|point| point.truncate()).collect();
            let (Some(&first), Some(&last)) = (points.first(), points.last()) else { continue };
            let turns = |axis: usize| {
                if basis[axis].is_closed() { ((last - first)[axis] / basis[axis].length()).round() } else { 0.0 }
            };
            let shift = |axis: usize| if turns(axis) == 0.0 { 0.0 } else { turns(axis) * basis[axis].length() };
            ray = if turns(1) == 0.0 { ray } else { 0 };
            points.push(first + DVec2::new(shift(0), shift(1)));
            if points.len() < 3 && shift(0) == 0.0 && shift(1) == 0.0 {
                return Err(boundary.error(ErrorKind::Invalid("it bounds nothing")));
            }
            loops.push(points);
        }
        let all = loops.iter().flatten().copied();
        let corners = [all.clone().fold(DVec2::INFINITY, DVec2::min), all.fold(DVec2::NEG_INFINITY, DVec2::max)];
        Ok(Self { loops, has_natural_edges, basis, corners, tolerance, ray })
    }

    /// The straight pieces of the boundaries.
    pub fn edges(&self) -> impl Iterator<Item = [DVec2; 2]> {
        self.loops.iter().flat_map(|points| points.windows(2).map(|ends| [ends[0], ends[1]]))
    }

    pub fn is_empty(&self) -> bool {
        !self.has_natural_edges && !self.corners[0].cmplt(self.corners[1]).all()
    }

    pub fn domain(&self) -> [Domain; 2] {
        [0, 1].map(|axis| {
            let (basis, [low, high]) = (self.basis[axis], self.corners.map(|corner| corner[axis]));
            let is_whole = basis.is_closed() && high - low >= basis.length() * (1.0 - TOLERANCE);
            if self.has_natural_edges { basis } else { Domain::new(low, high, is_whole) }
        })
    }

    /// Whether a point is in the region, which is decided by the number of boundaries that a ray from it crosses.
    pub fn contains(&self, point: [f64; 2]) -> bool {
        let (ray, across, mut is_inside) = (self.ray, 1 - self.ray, self.has_natural_edges);
        for points in &self.loops {
            let mut point = DVec2::from(point);
            if self.basis[across].is_closed() {
                let lowest = points.iter().map(|it| it[across]).fold(f64::INFINITY, f64::min);
                point[across] = lowest + (point[across] - lowest).rem_euclid(self.basis[across].length());
            }
            for ends in points.windows(2) {
                let (from, step) = (ends[0] - point, ends[1] - ends[0]);
                if (from + step * (-from.dot(step) / step.length_squared()).clamp(0.0, 1.0)).length() <= self.tolerance
                {
                    return true;
                }
                let crosses = (ends[0][across] <= point[across]) != (ends[1][across] <= point[across]);
                is_inside ^= crosses && from[ray] - from[across] * step[ray] / step[across] > 0.0;
            }
        }
        is_inside
    }
}
