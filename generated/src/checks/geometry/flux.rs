//! The volume of a shell with curved faces, whose sign tells which way the faces point.
//!
//! The volume is a third of the flux of the position vector through the faces. Green's theorem turns the integral over
//! a face into one along its loops in u and v, so no face has to be triangulated.

use glam::{DVec2, DVec3};

use super::Checker;
use super::faces::{edges, loops};
use super::rules::SOLID_OUTWARDS;
use crate::geometry::{Error, ErrorKind, Parameter, Surface};
use crate::read::frame::coordinates;
use crate::read::node::{Node, node};

/// How many steps a loop takes along an edge, at least. The error of the volume falls with the square of this.
const STEPS: usize = 32;
/// The share of the curved faces' flux that the steps along the loops can get wrong.
const ERROR: f64 = 2e-4;
/// The nodes of three-point Gauss quadrature on 0 to 1, with their weights.
const GAUSS: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// Returns the volume that a shell encloses. The result is `None` if a finding says why a face has no clear outside.
pub fn volume<'m>(checker: &mut Checker<'m>, shell: Node<'m>) -> Result<Option<f64>, Error> {
    let (mut origin, mut sum, mut doubt) = (None, 0.0, 0.0);
    for face in shell.many("CfsFaces", "IfcFace", 0)? {
        let rings = loops(face)?.into_iter().map(|ring| points(checker, ring)).collect::<Result<Vec<_>, _>>()?;
        let origin = *origin.get_or_insert(rings.iter().flatten().next().copied().unwrap_or_default());
        let named = face.optional("FaceSurface", node("IfcSurface"))?;
        let surface = named.map(|it| checker.surface(it)).transpose()?;
        let sense = if named.is_none() || face.flag("SameSense")? { 1.0 } else { -1.0 };
        if let Some(surface) = &surface
            && is_far_from(checker, surface, &rings)?
        {
            return Ok(None);
        }
        let DVec2 { x: area, y: flux } = match surface {
            Some(surface) if named.is_some_and(|it| !it.is("IfcPlane")) => {
                let found =
                    Integral { surface: &surface, origin }.over(&rings, sense).map_err(|kind| face.error(kind))?;
                doubt += ERROR * found.y.abs();
                found
            }
            plane => flat(&rings, origin, plane.map(|it| it.normal(0.0, 0.0)).transpose()?),
        };
        if sense * area < 0.0 && checker.exceeds(area.abs().sqrt(), origin) {
            checker.warning(SOLID_OUTWARDS, format!("the loops of the face {face} run against its normal"));
            return Ok(None);
        }
        sum += flux;
    }
    shell.ensure(sum.abs() >= doubt, "it is too thin to tell its inside from its outside")?;
    Ok(Some(sum / 3.0))
}

/// Whether a face's loops are so far from its surface that they bound nothing on it. That is a finding of the face.
fn is_far_from(checker: &mut Checker<'_>, surface: &Surface, rings: &[Vec<DVec3>]) -> Result<bool, Error> {
    for ring in rings {
        let size = ring.iter().map(|point| point.distance(ring[0])).fold(0.0, f64::max);
        for &point in ring.iter().step_by(ring.len().div_ceil(4).max(1)) {
            let distance = surface.nearest_point(point)?.distance;
            if distance > size / 100.0 && checker.exceeds(distance, point) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Points along a loop, in the order in which its face runs through it.
fn points<'m>(checker: &mut Checker<'m>, (ring, is_forwards): (Node<'m>, bool)) -> Result<Vec<DVec3>, Error> {
    let mut all = Vec::new();
    if ring.is("IfcPolyLoop") {
        all = ring.many("Polygon", "IfcCartesianPoint", 0)?.into_iter().map(coordinates).collect::<Result<_, _>>()?;
    }
    for (edge, is_along) in if ring.is("IfcEdgeLoop") { edges(ring)? } else { Vec::new() } {
        let Some((track, is_rising)) = checker.edge_track(edge)? else {
            all.extend(checker.vertex(edge.one(if is_along { "EdgeStart" } else { "EdgeEnd" }, "IfcVertex")?)?);
            continue;
        };
        let (start, parts) = (all.len(), STEPS.div_ceil(track.spans.len()).max(4));
        for span in &track.spans {
            all.extend(
                (0..parts).map(|part| track.point(span, part as f64 / parts as f64)).collect::<Result<Vec<_>, _>>()?,
            );
        }
        all.push(track.ends()[1]);
        if is_rising != is_along {
            all[start..].reverse();
        }
    }
    if !is_forwards {
        all.reverse();
    }
    Ok(all)
}

/// The area of a flat face, as seen from the side of `normal`, and the flux through it.
fn flat(rings: &[Vec<DVec3>], origin: DVec3, normal: Option<DVec3>) -> DVec2 {
    let of_ring = |ring: &Vec<DVec3>| {
        let area: DVec3 = ring.windows(2).map(|ends| (ends[0] - ring[0]).cross(ends[1] - ring[0]) / 2.0).sum();
        DVec2::new(normal.map_or(0.0, |it| it.dot(area)), ring.first().map_or(0.0, |&it| (it - origin).dot(area)))
    };
    rings.iter().map(of_ring).sum()
}

/// Integrates the area and the flux over a part of a surface. Both are negative where the loops run clockwise in u and
/// v.
struct Integral<'s> {
    surface: &'s Surface,
    origin: DVec3,
}

impl Integral<'_> {
    fn over(&self, rings: &[Vec<DVec3>], sense: f64) -> Result<DVec2, ErrorKind> {
        let domains = self.surface.domain();
        let paths = rings.iter().filter(|it| !it.is_empty()).map(|it| self.path(it)).collect::<Result<Vec<_>, _>>()?;
        let turns =
            |path: &Vec<DVec2>, axis: usize| ((path[path.len() - 1] - path[0])[axis] / domains[axis].length()).round();
        // The inner integral runs across the loops, along an axis that none of them goes around.
        let across = [1, 0]
            .into_iter()
            .find(|&axis| paths.iter().all(|it| turns(it, axis) == 0.0))
            .ok_or(ErrorKind::Unsupported)?;
        let (domain, along) = (domains[across], domains[1 - across]);
        let from = |base: f64| paths.iter().map(|path| self.around(path, across, base)).sum::<Result<DVec2, _>>();
        if paths.iter().map(|it| turns(it, 1 - across)).sum::<f64>() != 0.0 {
            // The face is a cap around a pole, at whichever end of the domain gives its area the right sign.
            let first = if domain.is_bounded() { from(domain.start())? } else { return Err(ErrorKind::Unsupported) };
            return if sense * first.x > 0.0 { Ok(first) } else { from(domain.end()) };
        }
        let inner = from(paths.first().map_or(0.0, |path| path[0][across]))?;
        if !(domain.is_bounded() && along.is_bounded() && (along.is_closed() || domain.is_closed())) {
            return Ok(inner);
        }
        // On a closed surface, loops that enclose nothing or run the other way leave all the rest to the face.
        let edge = (0..=STEPS).map(|step| along.start() + along.length() * step as f64 / STEPS as f64);
        let edge: Vec<_> = edge
            .map(|it| if across == 1 { DVec2::new(it, domain.end()) } else { DVec2::new(domain.end(), it) })
            .collect();
        let whole = self.around(&edge, across, domain.start())?;
        Ok(if sense * inner.x > 1e-6 * whole.x.abs() { inner } else { inner + sense * whole * whole.x.signum() })
    }

    /// The parameters of a loop's points and then of its first point again, without jumps at the seam.
    fn path(&self, ring: &[DVec3]) -> Result<Vec<DVec2>, ErrorKind> {
        let ([u, v], mut path) = (self.surface.domain(), Vec::<DVec2>::new());
        for (&point, &before) in ring.iter().chain(&ring[..1]).zip(ring[..1].iter().chain(ring)) {
            let near = path.last().map(|&last| self.surface.nearest_point_from(point, last.into())).transpose();
            let near = near
                .map_err(|error| error.kind())?
                .filter(|it| it.distance <= 0.1 * point.distance(before) || point == before);
            let at = DVec2::from(
                near.map_or_else(|| self.surface.nearest_point(point), Ok).map_err(|error| error.kind())?.parameter,
            );
            path.push(
                path.last().map_or(at, |&last| last + DVec2::new(u.shortest(at.x - last.x), v.shortest(at.y - last.y))),
            );
        }
        Ok(path)
    }

    /// Integrates over the strips between each step of a path and the line on which the parameter `across` is `base`.
    fn around(&self, path: &[DVec2], across: usize, base: f64) -> Result<DVec2, ErrorKind> {
        const PIECES: u8 = 4;
        let mut sum = DVec2::ZERO;
        for ends in path.windows(2) {
            let (mut at, step) = (ends[0].midpoint(ends[1]), (ends[1] - ends[0])[1 - across]);
            let height = (at[across] - base) / f64::from(PIECES);
            for (piece, (share, weight)) in
                (0..PIECES).flat_map(|piece| GAUSS.map(|it| (piece, it))).take_while(|_| step * height != 0.0)
            {
                at[across] = base + (f64::from(piece) + share) * height;
                let jet = self.surface.jet(at.to_array().map(Parameter::from_above))?;
                let normal = jet.du.cross(jet.dv);
                sum += DVec2::new(normal.length(), normal.dot(jet.point - self.origin)) * weight * height * step;
            }
        }
        Ok(if across == 1 { -sum } else { sum })
    }
}
