//! B-spline surfaces. One that is not rational has weights of 1.

use glam::{DVec3, DVec4};

use super::domain::{Domain, Parameter};
use super::jet::Jet;
use super::{ErrorKind, Knots};

/// The gap up to which opposite edges meet, as a share of the size of the control net.
const CLOSING_GAP: f64 = 1e-9;

#[derive(Debug, Clone)]
pub(crate) struct BSpline {
    knots: [Knots; 2],
    /// The net is kept relative to this, so that derivatives stay precise far from the model's origin.
    origin: DVec3,
    /// Homogeneous control points, with a row for each step in u.
    net: Vec<Vec<DVec4>>,
}

impl BSpline {
    pub fn new(knots: [Knots; 2], points: &[Vec<DVec3>], weights: &[Vec<f64>]) -> Result<Self, ErrorKind> {
        if !is_grid(points, &knots) {
            return Err(ErrorKind::Invalid("its rows of control points differ in length"));
        } else if !is_grid(weights, &knots) {
            return Err(ErrorKind::Invalid("it has not one weight for each control point"));
        } else if !weights.iter().flatten().all(|&weight| weight > 0.0) {
            return Err(ErrorKind::Invalid("a weight is not above zero"));
        }
        let origin = points[0][0];
        // Only the ratios of the weights matter.
        let heaviest = weights.iter().flatten().copied().fold(0.0, f64::max);
        let lift = |(&point, &weight): (&DVec3, &f64)| (point - origin).extend(1.0) * (weight / heaviest);
        let net = points.iter().zip(weights).map(|(points, weights)| points.iter().zip(weights).map(lift).collect());
        Ok(Self { knots, origin, net: net.collect() })
    }

    pub(super) fn domain(&self) -> [Domain; 2] {
        [0, 1].map(|direction| {
            let [start, end] = self.knots[direction].ends();
            Domain::new(start, end, self.is_closed(direction))
        })
    }

    /// Whether the edges at the two ends of a direction are one curve. UClosed and VClosed only claim so.
    fn is_closed(&self, direction: usize) -> bool {
        let knots = &self.knots[direction];
        let ends = knots.ends().map(|value| knots.basis(Parameter { value, is_from_below: false }));
        let size = self.net.iter().flatten().map(|point| project(*point).length()).fold(0.0, f64::max);
        (0..self.knots[1 - direction].points()).all(|across| {
            let control = |along: usize| if direction == 0 { self.net[along][across] } else { self.net[across][along] };
            let [first, last]: [DVec4; 2] =
                ends.each_ref().map(|basis| basis.iter().map(|it| it.value * control(it.index)).sum());
            project(first).distance(project(last)) <= CLOSING_GAP * size
                && (first.w - last.w).abs() <= CLOSING_GAP * first.w
        })
    }

    pub(super) fn jet(&self, [u, v]: [Parameter; 2]) -> Jet {
        let columns = self.knots[1].basis(v);
        let [mut sum, mut sum_u, mut sum_v, mut sum_uv] = [DVec4::ZERO; 4];
        for row in self.knots[0].basis(u) {
            let controls = &self.net[row.index];
            let value: DVec4 = columns.iter().map(|column| column.value * controls[column.index]).sum();
            let slope: DVec4 = columns.iter().map(|column| column.slope * controls[column.index]).sum();
            sum += row.value * value;
            sum_u += row.slope * value;
            sum_v += row.value * slope;
            sum_uv += row.slope * slope;
        }
        // The quotient rule, for point = sum.xyz / sum.w.
        let point = project(sum);
        let du = (sum_u.truncate() - sum_u.w * point) / sum.w;
        let dv = (sum_v.truncate() - sum_v.w * point) / sum.w;
        let duv = (sum_uv.truncate() - sum_uv.w * point - sum_u.w * dv - sum_v.w * du) / sum.w;
        Jet { point: self.origin + point, du, dv, duv }
    }
}

fn project(homogeneous: DVec4) -> DVec3 {
    homogeneous.truncate() / homogeneous.w
}

fn is_grid<T>(rows: &[Vec<T>], [u, v]: &[Knots; 2]) -> bool {
    rows.len() == u.points() && rows.iter().all(|row| row.len() == v.points())
}
