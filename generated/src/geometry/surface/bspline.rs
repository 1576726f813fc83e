//! B-spline surfaces. A surface that is not rational has weights of 1.

use glam::{DVec3, DVec4};

use super::jet::Jet;
use crate::geometry::domain::{Domain, Parameter};
use crate::geometry::knots::{bicubic, blend, homogeneous, project};
use crate::geometry::{ErrorKind, Knots};

/// The widest gap between opposite edges of a closed surface, as a share of the size of the control net.
const CLOSING_GAP: f64 = 1e-9;

#[derive(Debug, Clone)]
pub(crate) struct BSpline {
    knots: [Knots; 2],
    /// The net is relative to this point, so that derivatives stay precise far from the model's origin.
    origin: DVec3,
    /// Homogeneous control points, a row for each step in u.
    net: Vec<DVec4>,
}

impl BSpline {
    pub fn new(knots: [Knots; 2], points: &[Vec<DVec3>], weights: &[Vec<f64>]) -> Result<Self, ErrorKind> {
        if !is_grid(points, &knots) {
            return Err(ErrorKind::Invalid("its rows of control points differ in length"));
        } else if !is_grid(weights, &knots) {
            return Err(ErrorKind::Invalid("it has not one weight for each control point"));
        }
        let origin = points[0][0];
        Ok(Self { knots, origin, net: homogeneous(&points.concat(), &weights.concat(), origin)? })
    }

    fn row(&self, row: usize) -> &[DVec4] {
        let width = self.knots[1].points();
        &self.net[row * width..][..width]
    }

    pub(crate) fn domain(&self) -> [Domain; 2] {
        [0, 1].map(|direction| {
            let [start, end] = self.knots[direction].ends();
            Domain::new(start, end, self.is_closed(direction))
        })
    }

    pub(crate) fn breaks(&self, direction: usize) -> Vec<f64> {
        self.knots[direction].inner()
    }

    /// Whether the edges at the two ends of a direction are the same curve. The attributes UClosed and VClosed only
    /// claim that, so they are not used.
    fn is_closed(&self, direction: usize) -> bool {
        let knots = &self.knots[direction];
        let size = self.net.iter().map(|point| project(*point).length()).fold(0.0, f64::max);
        (0..self.knots[1 - direction].points()).all(|across| {
            let control = |along: usize| if direction == 0 { self.row(along)[across] } else { self.row(across)[along] };
            let [first, last]: [DVec4; 2] = knots.ends().map(|end| {
                knots.with_basis(Parameter::from_above(end), |first, basis| {
                    (first..).zip(basis).map(|(at, it)| it.value * control(at)).sum()
                })
            });
            project(first).distance(project(last)) <= CLOSING_GAP * size
                && (first.w - last.w).abs() <= CLOSING_GAP * first.w
        })
    }

    #[inline]
    pub(crate) fn point(&self, [u, v]: [Parameter; 2]) -> DVec3 {
        let Some(([row, column], [a, b, c, d])) = bicubic(&self.knots, [u, v]) else { return self.any_point([u, v]) };
        let mut sum = DVec4::ZERO;
        for (at, function) in (row..).zip([a, b, c, d]) {
            let controls = &self.row(at)[column..][..4];
            sum += function.x * ((a.y * controls[0] + b.y * controls[1]) + (c.y * controls[2] + d.y * controls[3]));
        }
        self.origin + project(sum)
    }

    fn any_point(&self, [u, v]: [Parameter; 2]) -> DVec3 {
        let sum = self.knots[1].with_basis(v, |column, columns| {
            self.knots[0].with_basis(u, |first, rows| {
                (first..).zip(rows).fold(DVec4::ZERO, |sum, (at, row)| {
                    sum + row.value * blend(&self.row(at)[column..], columns, |it| it.value)
                })
            })
        });
        self.origin + project(sum)
    }

    pub(crate) fn jet(&self, [u, v]: [Parameter; 2]) -> Jet {
        let [mut sum, mut sum_u, mut sum_v, mut sum_uv] = [DVec4::ZERO; 4];
        self.knots[1].with_basis(v, |column, columns| {
            self.knots[0].with_basis(u, |first, rows| {
                for (at, row) in (first..).zip(rows) {
                    let controls = &self.row(at)[column..];
                    let (value, slope) =
                        (blend(controls, columns, |it| it.value), blend(controls, columns, |it| it.slope));
                    sum += row.value * value;
                    sum_u += row.slope * value;
                    sum_v += row.value * slope;
                    sum_uv += row.slope * slope;
                }
            });
        });
        // The quotient rule, for point = sum.xyz / sum.w.
        let point = project(sum);
        let du = (sum_u.truncate() - sum_u.w * point) / sum.w;
        let dv = (sum_v.truncate() - sum_v.w * point) / sum.w;
        let duv = (sum_uv.truncate() - sum_uv.w * point - sum_u.w * dv - sum_v.w * du) / sum.w;
        Jet { point: self.origin + point, du, dv, duv }
    }
}

fn is_grid<T>(rows: &[Vec<T>], [u, v]: &[Knots; 2]) -> bool {
    rows.len() == u.points() && rows.iter().all(|row| row.len() == v.points())
}
