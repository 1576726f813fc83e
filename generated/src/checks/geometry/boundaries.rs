//! The curves that bound a plane or another surface.

use std::rc::Rc;

use glam::DVec3;

use super::Checker;
use super::contact::Drawing;
use super::profiles::{HoleRules, holes};
use super::rules::*;
use super::track::Track;
use super::words::{Place, Size};
use crate::geometry::Error;
use crate::read::node::{Node, list, node};

pub fn of_plane<'m>(checker: &mut Checker<'m>, plane: Node<'m>) -> Result<(), Error> {
    let (basis, outer) = (plane.one("BasisSurface", "IfcSurface")?, plane.one("OuterBoundary", "IfcCurve")?);
    let inner = plane.optional("InnerBoundaries", list(node("IfcCurve")))?.unwrap_or_default();
    let mut tracks = Vec::new();
    for boundary in [outer].into_iter().chain(inner) {
        let mut track = Track::whole(boundary, Rc::new(checker.geometry.boundary(boundary, basis)?))?;
        let highest =
            track.spans.iter().flat_map(|it| it.ends).max_by(|one, other| one.z.abs().total_cmp(&other.z.abs()));
        if let Some(point) = highest.filter(|point| point.z != 0.0) {
            if checker.exceeds(point.z.abs(), point) {
                checker.miss(
                    PLANE_FLAT,
                    format!("{boundary} is {} from the plane at {}", Size(point.z.abs()), Place(point)),
                );
                return Ok(());
            }
            track = track.scaled(DVec3::new(1.0, 1.0, 0.0))?;
        }
        tracks.push(track);
    }
    let is_sound = checker.is_closed(PLANE_CLOSED, &tracks[0]) & checker.is_simple(PLANE_APART, &tracks[0], true)?;
    let rules = HoleRules {
        closed: PLANE_CLOSED,
        apart: PLANE_APART,
        inside: PLANE_HOLES_INSIDE,
        not_nested: PLANE_HOLES_INSIDE,
    };
    holes(checker, &rules, &tracks, is_sound)
}

pub fn of_surface<'m>(checker: &mut Checker<'m>, surface: Node<'m>) -> Result<(), Error> {
    let named = surface.one("BasisSurface", "IfcSurface")?;
    let basis = checker.surface(named)?;
    let (mut tracks, mut speeds, mut are_loops) = (Vec::new(), DVec3::ZERO, true);
    for boundary in surface.many("Boundaries", "IfcCurve", 1)? {
        let track = Track::whole(boundary, Rc::new(checker.geometry.boundary(boundary, named)?))?;
        let [start, end] = track.ends().map(|at| basis.point(at.x, at.y));
        let (start, end) = (start?, end?);
        if checker.exceeds(start.distance(end), start) {
            checker.miss(SURFACE_CLOSED, format!("the ends of {boundary} are {} apart", Size(start.distance(end))));
        }
        for at in track.spans.iter().map(|span| span.ends[0]) {
            let [du, dv] = basis.derivatives(at.x, at.y)?;
            speeds = speeds.max(DVec3::new(du.length(), dv.length(), 0.0));
        }
        tracks.push(track);
    }
    // With u and v scaled by the surface's greatest speeds, a distance between boundaries is not less than in space.
    let tracks = tracks.into_iter().map(|it| it.scaled(speeds)).collect::<Result<Vec<_>, _>>()?;
    for track in &tracks {
        // A boundary that runs around a closed surface ends a turn from its start, and has no inside.
        let is_loop = track.gap() <= 1e-3 * track.length();
        are_loops &= is_loop & checker.is_simple(SURFACE_APART, track, is_loop)?;
    }
    let drawing = Drawing::new(&tracks);
    if let Some(contact) = drawing.contact(checker.precision())? {
        checker.contact(SURFACE_APART, &tracks, &contact);
        return Ok(());
    }
    let mut outer = tracks.iter().position(|it| it.node.is("IfcOuterBoundaryCurve"));
    for (position, track) in tracks.iter().enumerate().take_while(|_| are_loops) {
        if let Some(other) = drawing.around(position)?.into_iter().find(|&other| *outer.get_or_insert(other) != other) {
            checker.error(
                SURFACE_ONE_OUTER,
                format!("{} is inside {}, which is not the outer boundary", track.node, tracks[other].node),
            );
            break;
        }
    }
    Ok(())
}

impl Track<'_> {
    fn scaled(self, scale: DVec3) -> Result<Self, Error> {
        Self::whole(self.node, Rc::new(Rc::unwrap_or_clone(self.curve).scaled(scale)?))
    }
}
