//! Edges, loops and faces, and whether each lies on the geometry that it is given.

use glam::DVec3;

use super::Checker;
use super::rules::*;
use super::track::Track;
use super::words::{Place, Size};
use crate::geometry::{Error, ErrorKind, unit};
use crate::read::frame::coordinates;
use crate::read::node::{Node, node};

pub fn edge<'m>(checker: &mut Checker<'m>, edge: Node<'m>) -> Result<(), Error> {
    let curve = checker.curve(edge.one("EdgeGeometry", "IfcCurve")?)?;
    for attribute in ["EdgeStart", "EdgeEnd"] {
        let vertex = edge.one(attribute, "IfcVertex")?;
        let Some(point) = checker.vertex(vertex)? else { continue };
        let distance = curve.nearest_point(point)?.distance;
        if checker.exceeds(distance, point) {
            checker.miss(VERTEX_ON_EDGE, format!("the vertex {vertex} is {} from the curve", Size(distance)));
        }
    }
    Ok(())
}

pub fn face<'m>(checker: &mut Checker<'m>, face: Node<'m>) -> Result<(), Error> {
    let (surface, precision) = (checker.surface(face.one("FaceSurface", "IfcSurface")?)?, checker.precision());
    let mut worst = (0.0, DVec3::ZERO, "", face);
    for (ring, _) in loops(face)? {
        let mut points = Vec::new();
        if ring.is("IfcPolyLoop") {
            for corner in ring.many("Polygon", "IfcCartesianPoint", 0)? {
                points.push((corner, coordinates(corner)?));
            }
        }
        let mut vertices = Vec::from_iter(ring.optional("LoopVertex", node("IfcVertex"))?);
        for (edge, _) in if ring.is("IfcEdgeLoop") { edges(ring)? } else { Vec::new() } {
            vertices.extend([edge.one("EdgeStart", "IfcVertex")?, edge.one("EdgeEnd", "IfcVertex")?]);
            let Some((track, _)) = checker.edge_track(edge)? else { continue };
            let (distance, point) = track.farthest_from_surface(&surface, precision)?;
            worst = if distance > worst.0 { (distance, point, "edge", edge) } else { worst };
        }
        vertices.sort_by_key(|vertex| vertex.0.number());
        vertices.dedup();
        for vertex in vertices {
            points.extend(checker.vertex(vertex)?.map(|point| (vertex, point)));
        }
        for (vertex, point) in points {
            let distance = surface.nearest_point(point)?.distance;
            worst = if distance > worst.0 { (distance, point, "vertex", vertex) } else { worst };
        }
    }
    let (distance, point, what, part) = worst;
    if checker.exceeds(distance, point) {
        checker.miss(
            EDGE_ON_FACE,
            format!("the {what} {part} is {} from the surface at {}", Size(distance), Place(point)),
        );
    }
    Ok(())
}

pub fn poly_loop<'m>(checker: &mut Checker<'m>, ring: Node<'m>) -> Result<(), Error> {
    let points =
        ring.many("Polygon", "IfcCartesianPoint", 3)?.into_iter().map(coordinates).collect::<Result<Vec<_>, _>>()?;
    let gap = points[0].distance(points[points.len() - 1]);
    if !checker.exceeds(gap, points[0]) {
        checker.miss(LOOP_ENDS_DIFFER, format!("the first and the last point are {} apart", Size(gap)));
    }
    let offsets = || points.iter().map(|&point| point - points[0]);
    let off_plane = |normal: DVec3| {
        let heights = offsets().map(|offset| offset.dot(normal));
        (heights.clone().fold(0.0, f64::max) - heights.fold(0.0, f64::min)) / 2.0
    };
    let area: DVec3 = offsets().zip(offsets().skip(1)).map(|(one, next)| one.cross(next)).sum();
    let by_area = unit(area).map_or(f64::INFINITY, off_plane);
    if points.len() == 3 || !checker.exceeds(by_area, points[0]) {
        return Ok(());
    }
    // The areas of a loop that crosses itself can cancel out, so the plane of its widest triangle is tried too.
    let longest = |one: DVec3, other: DVec3| if other.length_squared() > one.length_squared() { other } else { one };
    let along = offsets().fold(DVec3::ZERO, longest);
    let distance =
        unit(offsets().map(|it| along.cross(it)).fold(DVec3::ZERO, longest)).map_or(0.0, off_plane).min(by_area);
    if checker.exceeds(distance, points[0]) {
        checker.miss(LOOP_FLAT, format!("a point is {} from the plane of the loop", Size(distance)));
    }
    Ok(())
}

/// The loops of a face, each with whether the face runs through it forwards.
pub fn loops(face: Node<'_>) -> Result<Vec<(Node<'_>, bool)>, Error> {
    let bounds = face.many("Bounds", "IfcFaceBound", 0)?;
    bounds.into_iter().map(|bound| Ok((bound.one("Bound", "IfcLoop")?, bound.flag("Orientation")?))).collect()
}

/// The edges of an edge loop, each with whether the loop runs along it forwards.
pub fn edges(ring: Node<'_>) -> Result<Vec<(Node<'_>, bool)>, Error> {
    let edge = |oriented: Node<'_>| {
        oriented.ensure(!oriented.one("EdgeElement", "IfcEdge")?.is("IfcOrientedEdge"), "its edge is oriented too")
    };
    let all = ring.many("EdgeList", "IfcOrientedEdge", 0)?;
    all.into_iter()
        .map(|it| edge(it).and_then(|()| Ok((it.one("EdgeElement", "IfcEdge")?, it.flag("Orientation")?))))
        .collect()
}

impl<'m> Checker<'m> {
    /// The place of a vertex, if it has one.
    pub fn vertex(&mut self, vertex: Node<'m>) -> Result<Option<DVec3>, Error> {
        vertex.optional("VertexGeometry", node("IfcPoint"))?.map(|point| self.geometry.point(&point.0)).transpose()
    }

    /// The part of its curve that an edge follows, and whether the edge runs through that part forwards. The result is
    /// `None` for an edge that has no curve or no length.
    pub fn edge_track(&mut self, edge: Node<'m>) -> Result<Option<(Track<'m>, bool)>, Error> {
        let Some(named) = edge.optional("EdgeGeometry", node("IfcCurve"))? else { return Ok(None) };
        let curve = self.curve(named)?;
        let [start, end] = ["EdgeStart", "EdgeEnd"].map(|attribute| {
            let point = self.vertex(edge.one(attribute, "IfcVertex")?)?;
            curve.nearest_point(point.ok_or_else(|| edge.error(ErrorKind::Invalid("a vertex has no point")))?)
        });
        let (start, end, domain) = (start?, end?, curve.domain());
        let is_closed = domain.is_closed()
            || domain.is_bounded()
                && curve.end_points().is_ok_and(|[one, other]| !self.exceeds(one.distance(other), one));
        let is_forwards = if is_closed { edge.flag("SameSense")? } else { start.parameter < end.parameter };
        let (from, to) = if is_forwards { (start.parameter, end.parameter) } else { (end.parameter, start.parameter) };
        let ranges = match (is_closed, self.exceeds(start.point.distance(end.point), start.point)) {
            (false, false) => return Ok(None),
            (true, false) => vec![[from, domain.end()], [domain.start(), from]],
            _ if from < to => vec![[from, to]],
            _ => vec![[from, domain.end()], [domain.start(), to]],
        };
        Ok(Some((Track::new(edge, curve, &ranges)?, is_forwards)))
    }
}
