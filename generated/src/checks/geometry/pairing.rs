//! Pairs up the uses of each edge in a closed mesh or shell.

use foldhash::HashMap;
use glam::DVec3;

/// One use of an edge by a face: a key of the edge, and whether the face runs along it forwards.
pub type Use = ([u32; 2], bool);

/// How the uses of an edge can fail to be one in each direction.
#[derive(Clone, Copy, PartialEq)]
pub enum Fault {
    Single,
    SameWay,
    Crowded,
}

/// The edges that have one sort of fault.
pub struct Unpaired {
    pub fault: Fault,
    pub count: usize,
    pub first: [u32; 2],
}

/// The use of the straight edge between two vertices.
pub fn between(from: u32, to: u32) -> Use {
    ([from.min(to), from.max(to)], from < to)
}

pub fn has_length(&([low, high], _): &Use) -> bool {
    low != high
}

/// Replaces the vertices of straight edges.
pub fn rename(uses: &mut [Use], mut new: impl FnMut(u32) -> u32) {
    for edge in uses {
        let [low, high] = edge.0.map(&mut new);
        *edge = if edge.1 { between(low, high) } else { between(high, low) };
    }
}

/// Takes away the uses that pair up, and sorts the rest.
pub fn remove_pairs(uses: &mut Vec<Use>) {
    uses.sort_unstable_by_key(|&([low, high], _)| u64::from(low) << 32 | u64::from(high));
    let edges = uses.chunk_by(|one, other| one.0 == other.0);
    *uses = edges.filter(|it| !matches!(it, [one, other] if one.1 != other.1)).flatten().copied().collect();
}

/// Sums up the uses that [`remove_pairs`] has left.
pub fn faults(uses: &[Use]) -> Vec<Unpaired> {
    let mut all = Vec::<Unpaired>::new();
    for edge in uses.chunk_by(|one, other| one.0 == other.0) {
        let fault = [Fault::Single, Fault::SameWay].get(edge.len() - 1).copied().unwrap_or(Fault::Crowded);
        match all.iter_mut().find(|it| it.fault == fault) {
            Some(known) => known.count += 1,
            None => all.push(Unpaired { fault, count: 1, first: edge[0].0 }),
        }
    }
    all
}

/// Makes one vertex of those that are within `precision` of each other. Many exporters give each face its own points.
pub fn weld(uses: &mut [Use], points: &[DVec3], precision: f64) {
    let greatest = points.iter().map(|point| point.abs().max_element()).fold(f64::MIN_POSITIVE, f64::max);
    let precision = precision.max(1e-15 * greatest);
    let mut cells = HashMap::<[i64; 3], Vec<u32>>::default();
    let mut welded = vec![None; points.len()];
    let mut find = |vertex: u32| {
        let point = points[vertex as usize];
        // A cell is much wider than the precision, so most points have only their own cell to look in.
        let [low, own, high] = [-1.0, 0.0, 1.0]
            .map(|side| ((point + side * precision) / (16.0 * precision) + 0.5).floor().to_array().map(|it| it as i64));
        let near = (low[0]..=high[0])
            .flat_map(|x| (low[1]..=high[1]).flat_map(move |y| (low[2]..=high[2]).map(move |z| [x, y, z])));
        let earlier = near
            .filter_map(|cell| cells.get(&cell))
            .flatten()
            .find(|&&it| points[it as usize].distance(point) <= precision);
        earlier.copied().unwrap_or_else(|| {
            cells.entry(own).or_default().push(vertex);
            vertex
        })
    };
    rename(uses, |vertex| *welded[vertex as usize].get_or_insert_with(|| find(vertex)));
}
