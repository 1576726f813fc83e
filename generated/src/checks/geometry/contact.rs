//! Finds where curves cross or touch, and which of them enclose which.

use foldhash::HashSet;
use glam::{DVec2, DVec3};

use super::Checker;
use super::rules::Rule;
use super::track::Track;
use super::tree::{Entry, Tree};
use super::words::{Place, Size};
use crate::geometry::{Error, ErrorKind, Span, nearest_share};

/// Two spans of one curve are neighbours if no more than this many times the precision lies between them along it.
const NEIGHBOURS: f64 = 4.0;
/// How many pairs of parts of two spans are looked at, at most.
const MOST_STEPS: u32 = 1 << 20;
/// The direction of the ray that counts crossings. It is one that no row of holes is likely to have.
const RAY: DVec2 = DVec2::new(0.8, 0.6 + 1e-3 / 7.0);

/// A place where two curves, or two parts of one, are within the precision of each other.
pub struct Contact {
    /// The positions of the curves among those that were searched.
    pub owners: [usize; 2],
    point: DVec3,
    distance: f64,
}

impl Checker<'_> {
    /// Returns whether a track ends where it starts, and reports it otherwise.
    pub fn is_closed(&mut self, rule: &Rule, track: &Track<'_>) -> bool {
        let is_open = self.exceeds(track.gap(), track.ends()[0]);
        if is_open {
            self.miss(rule, format!("the ends of {} are {} apart", track.node, Size(track.gap())));
        }
        !is_open
    }

    /// Returns whether a track neither crosses nor touches itself, and reports it otherwise. If the track is meant to
    /// be closed, its ends may meet.
    pub fn is_simple(&mut self, rule: &Rule, track: &Track<'_>, is_closed: bool) -> Result<bool, Error> {
        let contact = with_itself(track, self.precision(), is_closed)?;
        contact.iter().for_each(|contact| self.contact(rule, std::slice::from_ref(track), contact));
        Ok(contact.is_none())
    }

    pub fn contact(&mut self, rule: &Rule, tracks: &[Track<'_>], &Contact { owners, point, distance }: &Contact) {
        let (one, point) = (tracks[owners[0]].node, Place(point));
        let other = if owners[0] == owners[1] { "itself".to_owned() } else { tracks[owners[1]].node.to_string() };
        match distance > 1e-3 * self.precision() {
            true => self.miss(rule, format!("{one} comes within {} of {other} at {point}", Size(distance))),
            false => self.error(rule, format!("{one} meets {other} at {point}")),
        }
    }
}

fn entries<'t>(owner: usize, track: &'t Track<'_>) -> impl Iterator<Item = Entry> + 't {
    let entry = move |length: &mut f64, &span: &Span| {
        Some(Entry { span, owner, start: std::mem::replace(length, *length + span.chord()) })
    };
    track.spans.iter().scan(0.0, entry)
}

fn with_itself(track: &Track<'_>, precision: f64, is_closed: bool) -> Result<Option<Contact>, Error> {
    let length = track.length();
    let near = NEIGHBOURS * precision + 1e-12 * length;
    Tree::new(entries(0, track).collect()).find_pair(precision, false, |one, other| {
        let (first, last) = if one.start <= other.start { (one, other) } else { (other, one) };
        let is_next = last.start - first.start - first.span.chord() <= near;
        let is_previous = is_closed && first.start + length - last.start - last.span.chord() <= near;
        let found = match (is_next, is_previous) {
            (false, false) => touch([track; 2], [first.span, last.span], precision)?,
            _ if first.span.chord().min(last.span.chord()) <= near => None,
            (true, _) => fold(track, [first.span, last.span], precision)?,
            (false, true) => fold(track, [last.span, first.span], precision)?,
        };
        Ok(found.map(|(point, distance)| Contact { owners: [0, 0], point, distance }))
    })
}

/// Finds where a span runs back over the one before it, or crosses it. Near their joint the two are always close, and
/// at a sharp corner they stay so for a while.
fn fold(track: &Track<'_>, [before, after]: [Span; 2], precision: f64) -> Result<Option<(DVec3, f64)>, Error> {
    for (far, other) in [(before.ends[0], after), (after.ends[1], before)] {
        let end = Span { range: [0.0; 2], ends: [far; 2], bulge: 0.0 };
        if let Some(found) = touch([track; 2], [end, other], precision)? {
            return Ok(Some(found));
        }
    }
    let [mut before, mut after] = [before, after];
    for _ in 0..if before.bulge + after.bulge > 0.0 { 3 } else { 0 } {
        let ([early, close_before], [close_after, late]) = (track.halves(&before)?, track.halves(&after)?);
        for pair in [[early, after], [close_before, late]] {
            if let Some(found) = touch([track; 2], pair, 1e-3 * precision)? {
                return Ok(Some(found));
            }
        }
        [before, after] = [close_before, close_after];
    }
    Ok(None)
}

/// Finds a point where two spans are within `precision`, and their distance there. It halves the spans until their
/// chords settle that.
fn touch(tracks: [&Track<'_>; 2], spans: [Span; 2], precision: f64) -> Result<Option<(DVec3, f64)>, Error> {
    let (mut pair, mut pending) = (spans, Vec::new());
    for _ in 0..MOST_STEPS {
        let ((point, distance), bulge) = (between_chords(pair[0].ends, pair[1].ends), pair[0].bulge + pair[1].bulge);
        let is_exact = bulge <= precision / 1024.0;
        if is_exact && distance <= precision {
            return Ok(Some((point, distance)));
        } else if !is_exact && distance - bulge <= precision {
            let side = usize::from(pair[1].bulge > pair[0].bulge);
            pending.extend(
                tracks[side].halves(&pair[side])?.map(|half| if side == 0 { [half, pair[1]] } else { [pair[0], half] }),
            );
        }
        let Some(next) = pending.pop() else { return Ok(None) };
        pair = next;
    }
    Err(tracks[0].node.error(ErrorKind::TooComplex))
}

/// The point of one straight segment that is nearest to another, and its distance from that.
fn between_chords(one: [DVec3; 2], other: [DVec3; 2]) -> (DVec3, f64) {
    let (along, across) = (one[1] - one[0], other[1] - other[0]);
    let normal = along.cross(across);
    let share = (other[0] - one[0]).cross(across).dot(normal) / normal.length_squared();
    let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
    let shares = [share, 0.0, 1.0, nearest_share(one, other[0]), nearest_share(one, other[1])];
    let measured = shares
        .map(|share| one[0] + share * along)
        .map(|point| (point, (other[0] + nearest_share(other, point) * across).distance(point)));
    measured.into_iter().fold(measured[0], |best, it| if it.1 < best.1 { it } else { best })
}

/// Several curves in the plane z = 0.
pub struct Drawing<'t, 'm> {
    tracks: &'t [Track<'m>],
    tree: Tree,
}

impl<'t, 'm> Drawing<'t, 'm> {
    /// Makes the drawing of at least one track. Each gap in a track is bridged by a straight line, so that no ray slips
    /// through it.
    pub fn new(tracks: &'t [Track<'m>]) -> Self {
        let mut all = Vec::new();
        for (owner, track) in tracks.iter().enumerate() {
            all.extend(entries(owner, track));
            let joints = track
                .spans
                .iter()
                .zip(track.spans.iter().cycle().skip(1))
                .map(|(one, next)| [one.ends[1], next.ends[0]]);
            let bridges = joints.filter(|[from, to]| from != to).map(|ends| Span { range: [0.0; 2], ends, bulge: 0.0 });
            all.extend(bridges.map(|span| Entry { span, owner, start: 0.0 }));
        }
        Self { tracks, tree: Tree::new(all) }
    }

    /// Finds a contact between two of the curves.
    pub fn contact(&self, precision: f64) -> Result<Option<Contact>, Error> {
        self.tree.find_pair(precision, true, |one, other| {
            if [one, other].iter().any(|bridge| bridge.span.range[0] == bridge.span.range[1]) {
                return Ok(None);
            }
            let found = touch([one, other].map(|it| &self.tracks[it.owner]), [one.span, other.span], precision)?;
            let owners = [one.owner.max(other.owner), one.owner.min(other.owner)];
            Ok(found.map(|(point, distance)| Contact { owners, point, distance }))
        })
    }

    /// The positions of the curves that enclose the curve at `position`, in order. No two curves may be in contact.
    pub fn around(&self, position: usize) -> Result<Vec<usize>, Error> {
        let (origin, ray) = (self.tracks[position].ends()[0], RAY.normalize());
        let mut around = HashSet::default();
        for entry in self.tree.along_ray(origin.truncate(), ray).filter(|it| it.owner != position) {
            let mut pending = vec![entry.span];
            while let Some(span) = pending.pop() {
                // The chord is crossed as often as the span, unless the ray starts between the two.
                if span.bulge > span.distance_from_chord(origin) {
                    pending.extend(self.tracks[entry.owner].halves(&span)?);
                    continue;
                }
                let [from, to] = span.ends.map(|end| (end - origin).truncate());
                let is_crossed = (ray.perp_dot(from) > 0.0) != (ray.perp_dot(to) > 0.0)
                    && (from.perp_dot(to) > 0.0) == (ray.perp_dot(to) > 0.0);
                if is_crossed && !around.remove(&entry.owner) {
                    around.insert(entry.owner);
                }
            }
        }
        let mut around: Vec<_> = around.into_iter().collect();
        around.sort_unstable();
        Ok(around)
    }
}
