//! Finds the point of a surface that is nearest to another point.

use glam::{DVec2, DVec3};

use super::jet::Jet;
use super::{Region, Shape, Surface};
use crate::geometry::{Domain, Error, ErrorKind, Nearest, Parameter, nearest_share};

type Found = Result<Nearest<[f64; 2]>, ErrorKind>;

/// From how many of the nearest cells a search starts.
const STARTS: usize = 6;
const MOST_CELLS: usize = 1 << 18;
/// How many cells a direction has at least.
const LEAST_STEPS: usize = 12;
/// The shares of a step that are tried in turn. A whole step goes too far where the surface bends away from the point.
const SHARES: [f64; 5] = [1.0, 0.5, 0.125, 1.0 / 64.0, 1.0 / 1024.0];

/// A small part of a surface, which its tangent plane at the centre stands for.
#[derive(Debug)]
pub(super) struct Cell {
    centre: DVec2,
    half_size: DVec2,
    jet: Jet,
}

impl Surface {
    /// Returns the point of the surface that is nearest to `point`, within its trims and its boundary curves. Where
    /// several are equally near, it is one of them.
    ///
    /// A whole plane, cylinder, sphere or torus has a formula for this. Any other surface is searched from the nearest
    /// cells of a grid, which has several cells for each knot.
    ///
    /// # Errors
    ///
    /// If `point` is not finite, or a part of the surface cannot be evaluated.
    pub fn nearest_point(&self, point: DVec3) -> Result<Nearest<[f64; 2]>, Error> {
        let nearest = self.nearest(point).map_err(|kind| self.subject().error(kind))?;
        self.subject().finite(nearest, nearest.distance.is_finite())
    }

    /// Returns the nearest point that can be reached from `start` by coming ever nearer. That is much quicker than
    /// [`nearest_point`](Self::nearest_point), and gives the same if `start` is close to the result.
    pub(crate) fn nearest_point_from(&self, point: DVec3, start: [f64; 2]) -> Result<Nearest<[f64; 2]>, Error> {
        if self.formula(point).is_some() || matches!(self.shape, Shape::Bounded { .. }) {
            return self.nearest_point(point);
        }
        self.descend(point, start.into()).map_err(|kind| self.subject().error(kind))
    }

    fn nearest(&self, point: DVec3) -> Found {
        if !point.length_squared().is_finite() {
            return Err(ErrorKind::Overflow);
        } else if let Some(at) = self.formula(point) {
            return Ok(self.measure(point, self.confine(at))?.0);
        } else if let (Shape::Bounded { basis, region }, []) = (&self.shape, &self.trims[..]) {
            let foot = basis.nearest(point)?;
            let at = self.confine(foot.parameter.into());
            return if region.contains(foot.parameter) {
                Ok(Nearest { parameter: at.into(), ..foot })
            } else {
                basis.nearest_on(region, point)
            };
        }
        let cells = self.cells.get_or_init(|| self.grid().map(Into::into)).as_ref().map_err(|kind| *kind)?;
        let mut starts: Vec<_> = cells.iter().map(|cell| cell.estimate(point)).collect();
        let count = STARTS.min(starts.len());
        starts.select_nth_unstable_by(count - 1, |one, other| one.0.total_cmp(&other.0));
        starts[1..count]
            .iter()
            .try_fold(self.descend(point, starts[0].1)?, |best, &(_, at)| Ok(best.or(self.descend(point, at)?)))
    }

    /// The parameters of the nearest point of a whole elementary surface.
    fn formula(&self, point: DVec3) -> Option<DVec2> {
        let local = self.frame.matrix3.transpose() * (point - self.frame.translation);
        let angles =
            |centre: f64| DVec2::new(local.y.atan2(local.x), local.z.atan2(local.truncate().length() - centre));
        match self.shape {
            _ if !self.trims.is_empty() => None,
            Shape::Plane => Some(local.truncate()),
            Shape::Cylinder { angle_unit, .. } => Some(DVec2::new(local.y.atan2(local.x) / angle_unit, local.z)),
            Shape::Sphere { angle_unit, .. } => Some(angles(0.0) / angle_unit),
            // A torus without a hole has a second sheet within it.
            Shape::Torus { major, minor, angle_unit } if minor <= major => Some(angles(major) / angle_unit),
            _ => None,
        }
    }

    fn confine(&self, at: DVec2) -> DVec2 {
        let [u, v] = self.domain();
        DVec2::new(u.confine(at.x), v.confine(at.y))
    }

    fn measure(&self, point: DVec3, at: DVec2) -> Result<(Nearest<[f64; 2]>, Jet), ErrorKind> {
        let jet = self.jet(at.to_array().map(Parameter::from_above))?;
        Ok((Nearest::new(at.into(), jet.point, point), jet))
    }

    /// Steps towards the foot of `point` on the tangent plane, again and again.
    fn descend(&self, point: DVec3, start: DVec2) -> Found {
        let (mut best, mut jet) = self.measure(point, self.confine(start))?;
        'steps: for _ in 0..100 {
            let at = DVec2::from(best.parameter);
            // At an edge, a crease or a pole, a step in both directions can lead nowhere, so each is tried alone too.
            let whole = steps(&jet, point);
            let noise = 1e-14 * point.abs().max_element() + 1e-9 * best.distance;
            for step in SHARES.into_iter().flat_map(|share| whole.map(|step| share * step)) {
                let length = (jet.du * step.x + jet.dv * step.y).length();
                if length > noise {
                    let (next, next_jet) = self.measure(point, self.confine(at + step))?;
                    if best.distance - next.distance > 0.1 * length * length / best.distance {
                        (best, jet) = (next, next_jet);
                        continue 'steps;
                    }
                }
            }
            break;
        }
        Ok(best)
    }

    fn grid(&self) -> Result<Vec<Cell>, ErrorKind> {
        let [us, vs] = [self.steps(0)?, self.steps(1)?];
        if us.len().saturating_mul(vs.len()) > MOST_CELLS {
            return Err(ErrorKind::TooComplex);
        }
        let cell = |(&[u, half_u], &[v, half_v]): (&[f64; 2], &[f64; 2])| {
            let jet = self.jet([u, v].map(Parameter::from_above))?;
            Ok(Cell { centre: DVec2::new(u, v), half_size: DVec2::new(half_u, half_v), jet })
        };
        us.iter().flat_map(|u| vs.iter().map(move |v| (u, v))).map(cell).collect()
    }

    /// The centre and half the size of each cell along one direction. There is at least one.
    fn steps(&self, direction: usize) -> Result<Vec<[f64; 2]>, ErrorKind> {
        let domain: Domain = self.domain()[direction];
        if !domain.is_bounded() {
            return Ok(vec![[0.0, f64::INFINITY]]);
        }
        let own = self.shape.breaks(direction)?.into_iter().map(|value| {
            let trimmed = self.trims.iter().map(|(_, stretches)| stretches[direction]);
            trimmed.fold(value, |value, stretch| stretch.of_basis(value))
        });
        let mut breaks: Vec<_> = own.filter(|&it| domain.start() < it && it < domain.end()).collect();
        breaks.extend([domain.start(), domain.end()]);
        breaks.sort_unstable_by(f64::total_cmp);
        let parts = LEAST_STEPS.div_ceil(breaks.len() - 1).max(if breaks.len() > 128 { 1 } else { 3 });
        let cells = breaks.windows(2).flat_map(|ends| {
            let half = (ends[1] - ends[0]) / (2 * parts) as f64;
            (0..parts).map(move |part| [ends[0] + (2 * part + 1) as f64 * half, half])
        });
        Ok(cells.collect())
    }

    /// The nearest point on the boundaries of a region of this surface.
    fn nearest_on(&self, region: &Region, point: DVec3) -> Found {
        let at = |uv: DVec2| Ok::<_, ErrorKind>(self.measure(point, self.confine(uv))?.0);
        let mut best = None::<Nearest<_>>;
        for [mut from, mut to] in region.edges() {
            // A straight edge in u and v is bent in space, so the search closes in on its nearest eighth.
            for _ in 0..if matches!(self.shape, Shape::Plane) { 0 } else { 8 } {
                let places =
                    (0..=8).map(|step| Ok((f64::from(step), at(from.lerp(to, f64::from(step) / 8.0))?.distance)));
                let places = places.collect::<Result<Vec<_>, ErrorKind>>()?;
                let (step, _) = places.into_iter().min_by(|one, other| one.1.total_cmp(&other.1)).unwrap_or_default();
                [from, to] = [step - 1.0, step + 1.0].map(|step| from.lerp(to, (step / 8.0).clamp(0.0, 1.0)));
            }
            let found = at(from.lerp(to, nearest_share([at(from)?.point, at(to)?.point], point)))?;
            best = Some(best.map_or(found, |best| best.or(found)));
        }
        best.ok_or(ErrorKind::Invalid("its boundaries enclose nothing"))
    }
}

impl Cell {
    /// Returns roughly the cell's distance from `point`, and the parameters at which it is nearest.
    fn estimate(&self, point: DVec3) -> (f64, DVec2) {
        let step = steps(&self.jet, point)[0].max(-self.half_size).min(self.half_size);
        ((self.jet.point + self.jet.du * step.x + self.jet.dv * step.y).distance(point), self.centre + step)
    }
}

/// The change of parameters that leads to the foot of `point` on the tangent plane, and those for each direction alone.
fn steps(jet: &Jet, point: DVec3) -> [DVec2; 3] {
    let (gap, [uu, uv, vv]) = (point - jet.point, [jet.du.dot(jet.du), jet.du.dot(jet.dv), jet.dv.dot(jet.dv)]);
    let (u, v) = (gap.dot(jet.du), gap.dot(jet.dv));
    let both = DVec2::new(u * vv - v * uv, v * uu - u * uv) / (uu * vv - uv * uv);
    [both, DVec2::new(u / uu, 0.0), DVec2::new(0.0, v / vv)].map(|it| if it.is_finite() { it } else { DVec2::ZERO })
}
