//! Nested boxes around the spans of some curves, to find the spans that come near each other or near a ray.
//!
//! Each box is turned along the longest span in it. Upright boxes around long, slanting spans would all overlap, as in
//! a star with many spikes, and the search would then try each pair.

use std::ops::Range;

use glam::{DVec2, DVec3};

use crate::geometry::Span;

/// The most spans in a box that is not divided.
const LEAF: usize = 6;

/// A span of one of the curves.
#[derive(Clone, Copy)]
pub struct Entry {
    pub span: Span,
    pub owner: usize,
    /// The length of the curve before the span.
    pub start: f64,
}

struct Frame {
    axis: DVec2,
    centre: DVec2,
    half_size: DVec2,
    entries: Range<usize>,
    /// The curve that all the spans in the box belong to, if there is one.
    owner: Option<usize>,
    children: Option<[usize; 2]>,
}

pub struct Tree {
    entries: Vec<Entry>,
    /// The boxes, the outermost last.
    frames: Vec<Frame>,
    /// The axes of the plane that the spans are seen in.
    view: [DVec3; 2],
}

impl Tree {
    /// Makes the tree of at least one entry.
    pub fn new(entries: Vec<Entry>) -> Self {
        let is_flat = entries.iter().flat_map(|it| it.span.ends).all(|end| end.z == 0.0);
        // Curves in space are seen from a direction that none is likely to run along.
        let view =
            if is_flat { [DVec3::X, DVec3::Y] } else { DVec3::new(0.48, 0.6, 0.64).any_orthonormal_pair().into() };
        let mut tree = Self { entries, frames: Vec::new(), view };
        tree.build(0..tree.entries.len());
        tree
    }

    fn build(&mut self, range: Range<usize>) -> usize {
        let (view, entries) = (self.view, &mut self.entries[range.clone()]);
        let seen = |point: DVec3| DVec2::new(point.dot(view[0]), point.dot(view[1]));
        let chords = entries.iter().map(|it| seen(it.span.ends[1] - it.span.ends[0]));
        let longest = chords.max_by(|one, other| one.length_squared().total_cmp(&other.length_squared()));
        let axis = longest.and_then(DVec2::try_normalize).unwrap_or(DVec2::X);
        let local = |point: DVec3| DVec2::new(axis.x, -axis.y).rotate(seen(point));
        let middle = |it: &Entry| local(it.span.ends[0].midpoint(it.span.ends[1]));
        let ([mut low, mut first], [mut high, mut last]) = ([DVec2::INFINITY; 2], [DVec2::NEG_INFINITY; 2]);
        for entry in &*entries {
            let [one, other] = entry.span.ends.map(local);
            (low, high) = (low.min(one.min(other) - entry.span.bulge), high.max(one.max(other) + entry.span.bulge));
            (first, last) = (first.min(middle(entry)), last.max(middle(entry)));
        }
        let owner = Some(entries[0].owner).filter(|&owner| entries.iter().all(|it| it.owner == owner));
        let (half, widest) = (entries.len() / 2, (last - first).max_position());
        let children = (entries.len() > LEAF).then(|| {
            entries.select_nth_unstable_by(half, |one, other| middle(one)[widest].total_cmp(&middle(other)[widest]));
            [range.start..range.start + half, range.start + half..range.end]
        });
        let children = children.map(|ranges| ranges.map(|range| self.build(range)));
        // The margin covers the rounding in turning the box.
        let half_size = (high - low) / 2.0 + 1e-14 * high.abs().max(low.abs()).max_element();
        self.frames.push(Frame {
            axis,
            centre: axis.rotate(low.midpoint(high)),
            half_size,
            entries: range,
            owner,
            children,
        });
        self.frames.len() - 1
    }

    /// Runs `test` on the pairs of spans that may be within `reach` of each other, until it finds something. With
    /// `across_curves`, only spans of different curves are paired.
    pub fn find_pair<T, E>(
        &self,
        reach: f64,
        across_curves: bool,
        mut test: impl FnMut(&Entry, &Entry) -> Result<Option<T>, E>,
    ) -> Result<Option<T>, E> {
        let mut pending = vec![(self.frames.len() - 1, self.frames.len() - 1)];
        while let Some((first, second)) = pending.pop() {
            let (one, other) = (&self.frames[first], &self.frames[second]);
            if across_curves && one.owner.is_some() && one.owner == other.owner
                || one.avoids(other, reach)
                || other.avoids(one, reach)
            {
                continue;
            }
            let is_larger = one.half_size.element_sum() >= other.half_size.element_sum();
            match (one.children, other.children) {
                (Some([left, right]), _) if first == second => {
                    pending.extend([(left, right), (right, right), (left, left)])
                }
                (Some(children), None) => pending.extend(children.map(|it| (it, second))),
                (Some(children), _) if is_larger => pending.extend(children.map(|it| (it, second))),
                (_, Some(children)) => pending.extend(children.map(|it| (first, it))),
                (None, None) => {
                    let pairs = one.entries.clone().flat_map(|a| other.entries.clone().map(move |b| (a, b)));
                    for (a, b) in pairs.filter(|(a, b)| first != second || a < b) {
                        let (a, b) = (&self.entries[a], &self.entries[b]);
                        if (a.owner != b.owner) == across_curves
                            && let Some(found) = test(a, b)?
                        {
                            return Ok(Some(found));
                        }
                    }
                }
            }
        }
        Ok(None)
    }

    /// The spans that a ray in the plane z = 0 may cross.
    pub fn along_ray(&self, origin: DVec2, direction: DVec2) -> impl Iterator<Item = &Entry> {
        let mut pending = vec![self.frames.len() - 1];
        let next = move || {
            let frame = &self.frames[pending.pop()?];
            let offset = frame.centre - origin;
            let is_hit = offset.dot(direction.perp()).abs() <= frame.extent(direction.perp())
                && offset.dot(direction) >= -frame.extent(direction);
            pending.extend(frame.children.into_iter().flatten().filter(|_| is_hit));
            Some(if is_hit && frame.children.is_none() { &self.entries[frame.entries.clone()] } else { &[] })
        };
        std::iter::from_fn(next).flatten()
    }
}

impl Frame {
    /// How far the box reaches from its centre along a unit vector.
    fn extent(&self, direction: DVec2) -> f64 {
        DVec2::new(self.axis.dot(direction), self.axis.perp_dot(direction)).abs().dot(self.half_size)
    }

    /// Whether the boxes are more than `reach` apart along one of this box's axes.
    fn avoids(&self, other: &Self, reach: f64) -> bool {
        let gap = |axis: DVec2| (other.centre - self.centre).dot(axis).abs() - self.extent(axis) - other.extent(axis);
        gap(self.axis) > reach || gap(self.axis.perp()) > reach
    }
}
