//! Cuts a curve into spans, each of which is smooth and stays close to its chord.

use glam::DVec3;

use super::{Curve, Sample};
use crate::geometry::{ErrorKind, Parameter, nearest_share, unit};

/// The cosine of the greatest angle between a span and its chord, which cuts a circle into 16 spans.
const GENTLE: f64 = 0.98;
/// How often a smooth part is halved at most. No halving makes a cusp gentle.
const MOST_HALVINGS: u8 = 16;
const MOST_SPANS: usize = 1 << 21;
/// The share of a coordinate that can be rounding noise.
const NOISE: f64 = 1e-14;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Span {
    pub range: [f64; 2],
    pub ends: [DVec3; 2],
    /// No point of the span is farther from its chord than this. It is 0 for a straight span.
    pub bulge: f64,
}

impl Span {
    pub fn chord(&self) -> f64 {
        self.ends[0].distance(self.ends[1])
    }

    /// Returns the parameter at a share of the span from 0 to 1, approached from within the span.
    pub fn parameter(&self, share: f64) -> Parameter {
        Parameter { value: self.range[0] * (1.0 - share) + self.range[1] * share, is_from_below: share > 0.5 }
    }

    pub fn distance_from_chord(&self, point: DVec3) -> f64 {
        self.ends[0].lerp(self.ends[1], nearest_share(self.ends, point)).distance(point)
    }
}

impl Curve {
    /// Returns the spans from one parameter to a greater one, in order.
    pub(crate) fn spans(&self, [from, to]: [f64; 2]) -> Result<Vec<Span>, ErrorKind> {
        if !(to - from).is_finite() {
            return Err(ErrorKind::Invalid("it is endless"));
        }
        let (mut spans, breaks) = (Vec::new(), self.breaks(from, to));
        let mut pending: Vec<_> = breaks.windows(2).rev().map(|ends| ([ends[0], ends[1]], MOST_HALVINGS)).collect();
        while let Some((range @ [low, high], halvings)) = pending.pop() {
            match self.span(range)? {
                _ if spans.len() == MOST_SPANS => return Err(ErrorKind::TooComplex),
                (_, false) if halvings > 0 => {
                    let middle = low.midpoint(high);
                    pending.extend([([middle, high], halvings - 1), ([low, middle], halvings - 1)]);
                }
                (span, _) => spans.push(span),
            }
        }
        Ok(spans)
    }

    pub(crate) fn halves(&self, &Span { range: [low, high], .. }: &Span) -> Result<[Span; 2], ErrorKind> {
        Ok([self.span([low, low.midpoint(high)])?.0, self.span([low.midpoint(high), high])?.0])
    }

    /// Returns the point and the derivative at a share of a span, which are both finite.
    pub(crate) fn within(&self, span: &Span, share: f64) -> Result<Sample, ErrorKind> {
        let (point, derivative) = self.evaluate(span.parameter(share))?;
        // The squares must be finite too, since distances are computed from them.
        (point.length_squared() + derivative.length_squared())
            .is_finite()
            .then_some((point, derivative))
            .ok_or(ErrorKind::Overflow)
    }

    /// Measures one span, and tells whether it bends gently.
    fn span(&self, range: [f64; 2]) -> Result<(Span, bool), ErrorKind> {
        let mut span = Span { range, ends: [DVec3::ZERO; 2], bulge: 0.0 };
        let [first, second, third, fourth, last] = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| self.within(&span, share));
        let samples = [first?, second?, third?, fourth?, last?];
        span.ends = [samples[0].0, samples[4].0];
        let noise = NOISE * span.ends[0].abs().max(span.ends[1].abs()).max_element();
        let off = samples[1..4].iter().map(|(point, _)| span.distance_from_chord(*point)).fold(0.0, f64::max);
        // The curve can be somewhat farther from the chord between the samples than at them.
        span.bulge = if off > noise { 1.5 * off } else { 0.0 };
        let along = unit(span.ends[1] - span.ends[0]).unwrap_or_default();
        let is_gentle = |(_, slope): &Sample| {
            slope.length() * (range[1] - range[0]) <= 1e3 * noise || slope.dot(along) >= GENTLE * slope.length()
        };
        Ok((span, samples.iter().all(is_gentle)))
    }
}
