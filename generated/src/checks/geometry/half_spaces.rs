//! Half spaces, and the polygons that bound them.

use super::Checker;
use super::rules::*;
use super::words::Angle;
use crate::geometry::Error;
use crate::read::node::Node;
use crate::read::segments;

pub fn plain<'m>(checker: &mut Checker<'m>, half_space: Node<'m>) -> Result<(), Error> {
    let surface = half_space.one("BaseSurface", "IfcSurface")?;
    let message = || format!("{surface} is an {}", surface.0.entity_name());
    if half_space.is("IfcPolygonalBoundedHalfSpace") && !surface.is("IfcPlane") {
        checker.error(CLIP_ON_PLANE, message());
    } else if !half_space.is("IfcBoxedHalfSpace") && !surface.is("IfcElementarySurface") {
        checker.error(HALF_SPACE_ENDLESS, message());
    }
    Ok(())
}

pub fn bounded<'m>(checker: &mut Checker<'m>, half_space: Node<'m>) -> Result<(), Error> {
    let boundary = half_space.one("PolygonalBoundary", "IfcCurve")?;
    for segment in if boundary.is("IfcCompositeCurve") { segments(boundary)? } else { Vec::new() } {
        let parent = segment.one("ParentCurve", "IfcCurve")?;
        let is_cut = parent.is("IfcTrimmedCurve") || segment.is("IfcCurveSegment");
        let basis = if parent.is("IfcTrimmedCurve") { parent.one("BasisCurve", "IfcCurve")? } else { parent };
        if !(parent.is("IfcPolyline") || is_cut && (basis.is("IfcLine") || basis.is("IfcCircle"))) {
            checker.error(CLIP_SEGMENTS, format!("the segment {segment} follows an {}", basis.0.entity_name()));
        }
    }
    let track = checker.track(boundary)?;
    checker.is_closed(CLIP_CLOSED, &track);
    checker.is_simple(CLIP_SIMPLE, &track, true)?;
    let Ok(plane) = half_space.one("BaseSurface", "IfcPlane") else { return Ok(()) };
    let [normal, axis] = [plane, half_space].map(|it| checker.geometry.frame(it.one("Position", "IfcPlacement")?));
    let sine = normal?.matrix3.z_axis.dot(axis?.matrix3.z_axis).abs();
    if checker.is_parallel(sine, track.length()) {
        checker.miss(CLIP_NOT_UPRIGHT, format!("the plane {plane} is {} from the axis", Angle(sine.min(1.0).asin())));
    }
    Ok(())
}
