//! A stretch of a curve that is cut into spans, and what can be measured along it.

use std::rc::Rc;

use glam::DVec3;

use crate::geometry::{Curve, Error, ErrorKind, Span, Surface, unit};
use crate::read::node::Node;

/// A track is measured at this many places at least, and at two in each span.
const LEAST_PLACES: usize = 16;
/// How many of the peaks among those places are searched for the very top.
const PEAKS: usize = 3;
/// The share of a span over which its curvature is measured.
const SHORT: f64 = 1e-3;

pub struct Track<'m> {
    pub node: Node<'m>,
    pub curve: Rc<Curve>,
    /// The spans in order, without those that have no length. There is at least one.
    pub spans: Vec<Span>,
}

/// A place where one span of a track meets the next.
pub struct Joint {
    pub point: DVec3,
    pub angle: f64,
    /// The lengths of the spans before and after it.
    pub lengths: [f64; 2],
}

impl<'m> Track<'m> {
    pub fn whole(node: Node<'m>, curve: Rc<Curve>) -> Result<Self, Error> {
        let domain = curve.domain();
        node.ensure(domain.is_bounded(), "it is endless")?;
        Self::new(node, curve, &[[domain.start(), domain.end()]])
    }

    /// Makes the whole track of a bounded curve, or a sample around the parameter 0 of an endless one.
    pub fn sampled(node: Node<'m>, curve: Rc<Curve>) -> Result<Self, Error> {
        if curve.domain().is_bounded() { Self::whole(node, curve) } else { Self::new(node, curve, &[[-1.0, 1.0]]) }
    }

    pub fn new(node: Node<'m>, curve: Rc<Curve>, ranges: &[[f64; 2]]) -> Result<Self, Error> {
        let mut spans = Vec::new();
        for &range in ranges.iter().filter(|[from, to]| from < to) {
            spans
                .extend(curve.spans(range).map_err(|kind| node.error(kind))?.into_iter().filter(|it| it.chord() > 0.0));
        }
        node.ensure(!spans.is_empty(), "it has no length")?;
        Ok(Self { node, curve, spans })
    }

    pub fn ends(&self) -> [DVec3; 2] {
        [self.spans[0].ends[0], self.spans[self.spans.len() - 1].ends[1]]
    }

    pub fn gap(&self) -> f64 {
        self.ends()[0].distance(self.ends()[1])
    }

    /// The length, which is short by up to a hundredth where the track bends.
    pub fn length(&self) -> f64 {
        self.spans.iter().map(Span::chord).sum()
    }

    pub fn halves(&self, span: &Span) -> Result<[Span; 2], Error> {
        self.curve.halves(span).map_err(|kind| self.node.error(kind))
    }

    pub fn point(&self, span: &Span, share: f64) -> Result<DVec3, Error> {
        Ok(self.curve.within(span, share).map_err(|kind| self.node.error(kind))?.0)
    }

    pub fn tangent(&self, span: &Span, share: f64) -> Result<DVec3, Error> {
        let at = |share| self.curve.within(span, share).map(|it| it.1).map_err(|kind| self.node.error(kind));
        let own = at(share)?;
        // A B-spline comes to a halt at a repeated control point, but has a direction right beside it.
        let is_halted = own.length() * (span.range[1] - span.range[0]) < 1e-9 * span.chord();
        let own = if is_halted { at(share + 1e-6 * (0.5 - share).signum())? } else { own };
        unit(own).ok_or_else(|| self.node.error(ErrorKind::Singular))
    }

    /// The curvature at a share of a span, as a vector towards the centre of the bend. It is exact for a circle.
    pub fn curvature(&self, span: &Span, share: f64) -> Result<DVec3, Error> {
        if span.bulge == 0.0 {
            return Ok(DVec3::ZERO);
        }
        let (point, tangent) = (self.point(span, share)?, self.tangent(span, share)?);
        let over = |step: f64| {
            let other = share + step * (0.5 - share).signum();
            let turn = (self.tangent(span, other)? - tangent) * (other - share).signum();
            Ok::<_, Error>(turn / self.point(span, other)?.distance(point))
        };
        // Two steps cancel the error that a changing curvature gives to one.
        let (near, far) = (over(SHORT)?, over(2.0 * SHORT)?);
        let curvature = (2.0 * near - far).normalize_or_zero() * (2.0 * near.length() - far.length()).abs();
        Ok(if curvature.is_finite() { curvature } else { DVec3::ZERO })
    }

    pub fn joints(&self) -> impl Iterator<Item = Result<Joint, Error>> {
        self.spans.windows(2).map(|pair| {
            let angle = angle(self.tangent(&pair[0], 1.0)?, self.tangent(&pair[1], 0.0)?);
            Ok(Joint { point: pair[1].ends[0], angle, lengths: [pair[0].chord(), pair[1].chord()] })
        })
    }

    /// Returns the greatest value of `measure` along the track, and the point where it has that value. The peaks among
    /// the first measures that are above `floor` are each narrowed down in `steps` steps.
    pub fn greatest(
        &self,
        (floor, steps): (f64, usize),
        mut measure: impl FnMut(&Span, f64) -> Result<f64, Error>,
    ) -> Result<(f64, DVec3), Error> {
        let parts = LEAST_PLACES.div_ceil(self.spans.len()).max(2);
        let mut peaks = Vec::new();
        for span in &self.spans {
            let values =
                (0..=parts).map(|part| Ok((measure(span, part as f64 / parts as f64)?, part as f64 / parts as f64)));
            let values = values.collect::<Result<Vec<_>, Error>>()?;
            peaks
                .extend(values.into_iter().max_by(|one, other| one.0.total_cmp(&other.0)).map(|it| (it.0, span, it.1)));
        }
        peaks.sort_by(|one, other| other.0.total_cmp(&one.0));
        let mut best = peaks[0];
        for &(mut value, span, mut share) in peaks.iter().take(PEAKS).filter(|it| it.0 > floor) {
            for step in std::iter::successors(Some(0.5 / parts as f64), |it| Some(it / 2.0)).take(steps) {
                for other in [share - step, share + step].into_iter().filter(|it| (0.0..=1.0).contains(it)) {
                    let next = measure(span, other)?;
                    (value, share) = if next > value { (next, other) } else { (value, share) };
                }
            }
            best = if value > best.0 { (value, span, share) } else { best };
        }
        Ok((best.0, self.point(best.1, best.2)?))
    }

    /// Returns the least sine of the angle between the track and a unit vector, and the point where it has that sine.
    pub fn least_sine(&self, direction: DVec3) -> Result<(f64, DVec3), Error> {
        let (least, point) =
            self.greatest((-0.25, 40), |span, share| Ok(-self.tangent(span, share)?.cross(direction).length()))?;
        Ok((-least, point))
    }

    /// Returns the greatest distance from a curve, and the point of the track that has it. A distance far below
    /// `precision` is not measured exactly.
    pub fn farthest_from_curve(&self, other: &Curve, precision: f64) -> Result<(f64, DVec3), Error> {
        self.greatest((precision / 4.0, 6), |span, share| Ok(other.nearest_point(self.point(span, share)?)?.distance))
    }

    /// Does what [`farthest_from_curve`](Self::farthest_from_curve) does, for a surface.
    pub fn farthest_from_surface(&self, surface: &Surface, precision: f64) -> Result<(f64, DVec3), Error> {
        let (mut last, mut worst) = (None, precision / 4.0);
        self.greatest((precision / 4.0, 6), |span, share| {
            let point = self.point(span, share)?;
            // A search from the last place can only overestimate, so the whole surface is searched only for a new
            // record.
            let nearest = match last.map(|start| surface.nearest_point_from(point, start)).transpose()? {
                Some(near) if near.distance <= worst => near,
                near => near.into_iter().fold(surface.nearest_point(point)?, |best, near| best.or(near)),
            };
            (last, worst) = (Some(nearest.parameter), worst.max(nearest.distance));
            Ok(nearest.distance)
        })
    }
}

/// The angle between two unit vectors, which is exact for a small one too.
pub fn angle(one: DVec3, other: DVec3) -> f64 {
    one.cross(other).length().atan2(one.dot(other))
}
