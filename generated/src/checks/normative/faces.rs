//! Whether faces are flat, hang together, and close up.
//!
//! The service takes two points for one vertex if their coordinates are equal, however near they are otherwise.

use express_runtime::Content;
use foldhash::{HashMap, HashSet};
use glam::DVec3;
use petgraph::unionfind::UnionFind;

use super::rules::*;
use crate::checks::geometry::checker::Checker;
use crate::checks::geometry::faces::{edges, loops};
use crate::checks::geometry::mesh::{Mesh, Shell, exactly};
use crate::checks::geometry::words::{Place, Size};
use crate::geometry::{Error, unit};
use crate::read::frame::coordinates;
use crate::read::node::{Node, node};

pub fn shell<'m>(checker: &mut Checker<'m>, shell: Node<'m>) -> Result<(), Error> {
    let Shell { mesh, is_faceted, .. } = Shell::read(shell)?;
    if is_faceted {
        pair_up(checker, mesh);
    }
    Ok(())
}

pub fn face_set<'m>(checker: &mut Checker<'m>, set: Node<'m>) -> Result<(), Error> {
    if set.optional("Closed", Content::as_bool)? == Some(true) {
        pair_up(checker, Mesh::of_face_set(set)?);
    }
    Ok(())
}

fn pair_up(checker: &mut Checker<'_>, mut mesh: Mesh) {
    mesh.exact_faults().into_iter().for_each(|(_, message)| checker.error(EDGES_PAIRED, message));
}

pub fn one_piece<'m>(checker: &mut Checker<'m>, set: Node<'m>) -> Result<(), Error> {
    let faces = set.many("CfsFaces", "IfcFace", 0)?;
    let mut pieces = UnionFind::new(faces.len());
    let (mut by_place, mut by_vertex) = (HashMap::default(), HashMap::default());
    for (position, &face) in faces.iter().enumerate() {
        for (ring, _) in loops(face)? {
            for corner in corners(ring)? {
                let earlier = match place(checker, corner)? {
                    Some(point) => *by_place.entry(exactly(point)).or_insert(position),
                    None => *by_vertex.entry(corner).or_insert(position),
                };
                pieces.union(earlier, position);
            }
        }
    }
    let mut seen = HashSet::default();
    let with_pieces = faces.into_iter().zip(pieces.into_labeling());
    let firsts: Vec<_> = with_pieces.filter(|&(_, piece)| seen.insert(piece)).map(|(face, _)| face).collect();
    if let [one, other, ..] = firsts[..] {
        checker.error(ONE_PIECE, format!("it has {} pieces, and nothing joins {one} to {other}", firsts.len()));
    }
    Ok(())
}

pub fn flat<'m>(checker: &mut Checker<'m>, face: Node<'m>) -> Result<(), Error> {
    if face.is("IfcFaceSurface") {
        return Ok(());
    }
    let mut outlines = Vec::new();
    for bound in face.many("Bounds", "IfcFaceBound", 0)? {
        let places = corners(bound.one("Bound", "IfcLoop")?)?.into_iter().map(|corner| place(checker, corner));
        let points = places.filter_map(Result::transpose).collect::<Result<Vec<_>, _>>()?;
        outlines.push((bound.is("IfcFaceOuterBound"), area(&points), points));
    }
    // If no bound is marked as the outer one, the largest is.
    let rank = |(is_outer, area, _): &(bool, DVec3, _)| (*is_outer, area.length().to_bits());
    let Some((_, area, outer)) = outlines.iter().max_by_key(|it| rank(it)) else { return Ok(()) };
    let Some(normal) = unit(*area).filter(|_| outlines.len() > 1 || outer.len() > 3) else { return Ok(()) };
    let height = |point: DVec3| (point - outer[0]).dot(normal);
    let mean = outer.iter().map(|&point| height(point)).sum::<f64>() / outer.len() as f64;
    let misses = outlines.iter().flat_map(|(.., points)| points).map(|&point| ((height(point) - mean).abs(), point));
    if let Some((distance, point)) = misses.max_by(|one, other| one.0.total_cmp(&other.0))
        && checker.exceeds(distance, point)
    {
        checker.miss(FACE_FLAT, format!("the point {} is {} from the plane of the face", Place(point), Size(distance)));
    }
    Ok(())
}

/// The normal of a polygon, with twice the area for its length.
fn area(points: &[DVec3]) -> DVec3 {
    points.windows(2).map(|ends| (ends[0] - points[0]).cross(ends[1] - points[0])).sum()
}

/// The points of a poly loop, or the vertices of any other loop, in order.
fn corners(ring: Node<'_>) -> Result<Vec<Node<'_>>, Error> {
    if ring.is("IfcPolyLoop") {
        ring.many("Polygon", "IfcCartesianPoint", 0)
    } else if ring.is("IfcEdgeLoop") {
        let start = |is_forwards| if is_forwards { "EdgeStart" } else { "EdgeEnd" };
        edges(ring)?.into_iter().map(|(edge, is_forwards)| edge.one(start(is_forwards), "IfcVertex")).collect()
    } else {
        Ok(Vec::from_iter(ring.optional("LoopVertex", node("IfcVertex"))?))
    }
}

fn place<'m>(checker: &mut Checker<'m>, corner: Node<'m>) -> Result<Option<DVec3>, Error> {
    if corner.is("IfcCartesianPoint") { coordinates(corner).map(Some) } else { checker.vertex(corner) }
}
