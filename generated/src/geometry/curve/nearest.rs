//! Finds the point of a curve that is nearest to another point.

use glam::DVec3;

use super::{Curve, Path, Span};
use crate::geometry::{Error, ErrorKind, Nearest, Parameter};

/// How many spans or boxes one box of a [`Finder`] holds.
const FAN: usize = 8;

/// The spans of a curve in nested boxes, so that a search passes over those that are too far away.
#[derive(Debug)]
pub(super) struct Finder {
    spans: Vec<Span>,
    /// The two corners of each box, for each level from the spans up. The last level has one box.
    levels: Vec<Vec<[DVec3; 2]>>,
}

impl Curve {
    /// Returns the point of the curve that is nearest to `point`. Where several are equally near, it is one of them.
    ///
    /// An endless curve other than a line is searched from the parameter 0 outwards, for as long as that brings it
    /// nearer.
    ///
    /// # Errors
    ///
    /// If `point` is not finite, or a part of the curve cannot be evaluated.
    pub fn nearest_point(&self, point: DVec3) -> Result<Nearest<f64>, Error> {
        let nearest = self.nearest(point).map_err(|kind| self.error(kind))?;
        self.subject.finite(nearest, nearest.distance.is_finite())
    }

    pub(super) fn nearest(&self, point: DVec3) -> Result<Nearest<f64>, ErrorKind> {
        let t = match (&*self.path, self.stretch) {
            _ if !point.length_squared().is_finite() => return Err(ErrorKind::Overflow),
            (&Path::Line { origin, step }, None) => (point - origin).dot(step.normalize()) / step.length(),
            (&Path::Ellipse { frame, semi_axes: [a, b], angle_unit }, None) if a == b => {
                let local = frame.matrix3.transpose() * (point - frame.translation);
                self.domain.confine(local.y.atan2(local.x) / angle_unit)
            }
            _ if self.domain.is_bounded() => {
                let finder = self
                    .finder
                    .get_or_init(|| Finder::new(self, [self.domain.start(), self.domain.end()]).map(Into::into));
                return finder.as_ref().map_err(|kind| *kind)?.nearest(self, point);
            }
            _ => return self.nearest_endlessly(point),
        };
        Ok(Nearest::new(t, self.evaluate(Parameter::from_above(t))?.0, point))
    }

    fn nearest_endlessly(&self, point: DVec3) -> Result<Nearest<f64>, ErrorKind> {
        let mut best = Nearest::new(0.0, self.evaluate(Parameter::from_above(0.0))?.0, point);
        let mut reach = 3.0 * best.distance;
        for round in 0..if reach > 0.0 { 5 } else { 0 } {
            let search = || {
                let [one, other] = [self.advance(-reach)?, self.advance(reach)?];
                Finder::new(self, [one.min(other), one.max(other)])?.nearest(self, point)
            };
            match search() {
                Err(kind) if round == 0 => return Err(kind),
                Ok(found) if round == 0 || found.distance < best.distance - 1e-12 * reach => best = best.or(found),
                _ => break,
            }
            reach *= 4.0;
        }
        Ok(best)
    }

    /// Looks at both halves of a span for a place where the distance stops falling and starts to rise.
    fn nearest_in(&self, span: &Span, point: DVec3) -> Result<Nearest<f64>, ErrorKind> {
        let mut best = Nearest::new(span.range[0], span.ends[0], point);
        let mut rise_at = |share: f64| {
            let (here, derivative) = self.within(span, share)?;
            best = best.or(Nearest::new(span.parameter(share).value, here, point));
            Ok::<_, ErrorKind>((share, (here - point).dot(derivative)))
        };
        let [first, middle, last] = [rise_at(0.0)?, rise_at(0.5)?, rise_at(1.0)?];
        for (mut low, mut high) in [(first, middle), (middle, last)] {
            for _ in 0..if low.1 <= 0.0 && high.1 >= 0.0 { 64 } else { 0 } {
                let secant = low.0 + (high.0 - low.0) * low.1 / (low.1 - high.1);
                let next = rise_at(if low.1 < 0.0 && high.1 > 0.0 { secant } else { low.0.midpoint(high.0) })?;
                if next.1 == 0.0 || (next.0 - low.0).min(high.0 - next.0) < 1e-15 {
                    break;
                }
                // Halving the value at the end that stays keeps that end from slowing the search down.
                (low, high) = if next.1 < 0.0 { (next, (high.0, high.1 / 2.0)) } else { ((low.0, low.1 / 2.0), next) };
            }
        }
        Ok(best)
    }
}

impl Finder {
    fn new(curve: &Curve, range: [f64; 2]) -> Result<Self, ErrorKind> {
        let spans = curve.spans(range)?;
        let around = |&Span { ends: [a, b], bulge, .. }: &Span| [a.min(b) - bulge, a.max(b) + bulge];
        let merged =
            |boxes: &[[DVec3; 2]]| boxes.iter().fold(boxes[0], |all, it| [all[0].min(it[0]), all[1].max(it[1])]);
        let above = |boxes: &Vec<_>| (boxes.len() > 1).then(|| boxes.chunks(FAN).map(merged).collect());
        Ok(Self { levels: std::iter::successors(Some(spans.iter().map(around).collect()), above).collect(), spans })
    }

    fn nearest(&self, curve: &Curve, point: DVec3) -> Result<Nearest<f64>, ErrorKind> {
        let first = self.spans.first().ok_or(ErrorKind::Invalid("it has no length"))?;
        let mut best = Nearest::new(first.range[0], first.ends[0], point);
        let mut pending = vec![(0.0, self.levels.len() - 1, 0)];
        while let Some((least, level, position)) = pending.pop() {
            if least >= best.distance {
                continue;
            } else if level == 0 {
                best = best.or(curve.nearest_in(&self.spans[position], point)?);
                continue;
            }
            let (start, inner) =
                (pending.len(), self.levels[level - 1].iter().enumerate().skip(position * FAN).take(FAN));
            pending.extend(inner.map(|(at, &[low, high])| match level {
                1 => (self.spans[at].distance_from_chord(point) - self.spans[at].bulge, 0, at),
                _ => (point.max(low).min(high).distance(point), level - 1, at),
            }));
            pending[start..].sort_by(|one, other| other.0.total_cmp(&one.0).then(other.2.cmp(&one.2)));
        }
        Ok(best)
    }
}
