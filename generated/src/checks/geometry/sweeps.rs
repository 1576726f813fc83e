//! Solids that are swept along a directrix, or revolved about an axis.

use std::f64::consts::TAU;

use express_runtime::Content;
use glam::DVec3;

use super::Checker;
use super::joints::{never_along, no_corner};
use super::rules::*;
use super::track::Track;
use super::words::{Angle, Place, Size};
use crate::geometry::Error;
use crate::read::node::Node;

/// The share of a turn by which a rounded angle, such as 6.2832, may be more than a whole one.
const ROUNDED_TURN: f64 = 1e-4;

pub fn on_surface<'m>(checker: &mut Checker<'m>, solid: Node<'m>) -> Result<(), Error> {
    let (track, surface) = (directrix(checker, solid)?, checker.surface(solid.one("ReferenceSurface", "IfcSurface")?)?);
    let (distance, point) = track.farthest_from_surface(&surface, checker.precision())?;
    if checker.exceeds(distance, point) {
        checker.miss(
            DIRECTRIX_ON_SURFACE,
            format!("{} is {} from the surface at {}", track.node, Size(distance), Place(point)),
        );
    }
    Ok(())
}

pub fn with_fixed_reference<'m>(checker: &mut Checker<'m>, solid: Node<'m>) -> Result<(), Error> {
    let track = directrix(checker, solid)?;
    never_along(checker, FIXED_REFERENCE, &track, solid.one("FixedReference", "IfcDirection")?)?;
    no_corner(checker, DIRECTRIX_SMOOTH, &track, f64::INFINITY)
}

pub fn disk<'m>(checker: &mut Checker<'m>, solid: Node<'m>) -> Result<(), Error> {
    let (track, radius) = (directrix(checker, solid)?, solid.real("Radius")?);
    let (curvature, point) =
        track.greatest((0.25 / radius, 8), |span, share| Ok(track.curvature(span, share)?.length()))?;
    if checker.exceeds(radius * (1.0 - 1e-9) - 1.0 / curvature, point) {
        let (bend, short) = (Size(1.0 / curvature), Size(radius - 1.0 / curvature));
        checker.miss(
            DISK_FITS,
            format!("the bend at {} has a radius of {bend}, which is {short} less than the disk's", Place(point)),
        );
    }
    // At a corner the tube is mitred, which takes a length from the legs on both sides.
    let (mut leg, mut taken) = (track.spans[0].chord(), 0.0);
    let end = Ok((track.ends()[1], 0.0, None));
    for joint in track.joints().map(|it| it.map(|it| (it.point, it.angle, Some(it.lengths)))).chain([end]) {
        let (point, angle, lengths) = joint?;
        if lengths.is_none_or(|[before, after]| checker.is_corner(angle, before.min(after))) {
            let mitre = radius * (angle / 2.0).tan();
            if checker.exceeds(taken + mitre - leg, point) {
                let (point, short) = (Place(point), Size(taken + mitre - leg));
                checker.miss(DISK_FITS, format!("the leg that ends at {point} is {short} too short for its corners"));
            }
            (leg, taken) = (0.0, mitre);
        }
        leg += lengths.map_or(0.0, |[_, after]| after);
    }
    let is_closed = !checker.exceeds(track.gap(), track.ends()[0]);
    checker.is_simple(DISK_SIMPLE, &track, is_closed)?;
    let Some(fillet) = solid.optional("FilletRadius", Content::as_f64)? else { return Ok(()) };
    let spans = checker.track(track.node)?.spans;
    for (position, span) in spans.iter().enumerate() {
        let needed = if position == 0 || position + 1 == spans.len() { fillet } else { 2.0 * fillet };
        if checker.exceeds(needed - span.chord(), span.ends[0]) {
            let (point, short) = (Place(span.ends[0]), Size(needed - span.chord()));
            checker.miss(FILLET_FITS, format!("the segment that starts at {point} is {short} too short"));
        }
    }
    Ok(())
}

pub fn revolved<'m>(checker: &mut Checker<'m>, solid: Node<'m>) -> Result<(), Error> {
    let angle = solid.real("Angle")? * checker.geometry.angle_unit();
    if !(angle > 0.0 && angle <= TAU * (1.0 + ROUNDED_TURN)) {
        checker.error(ANGLE_IN_RANGE, format!("the angle is {}", Angle(angle)));
    }
    let named = solid.one("Axis", "IfcAxis1Placement")?;
    let axis = checker.geometry.frame(named)?;
    let aside = axis.z_axis.truncate().perp().normalize_or_zero();
    solid.ensure(aside.length() > 0.0, "its axis does not lie in the plane of its profile")?;
    let position = aside.dot(axis.translation.truncate());
    for profile in
        [solid.one("SweptArea", "IfcProfileDef")].into_iter().chain(solid.one("EndSweptArea", "IfcProfileDef").map(Ok))
    {
        for [low, high] in checker.extents(profile.clone()?, aside)? {
            let beyond = (position - low).min(high - position);
            if checker.exceeds(beyond, axis.translation.abs().max(DVec3::splat(high - low))) {
                checker.miss(AXIS_OUTSIDE, format!("the profile reaches {} past the axis {named}", Size(beyond)));
            }
        }
    }
    Ok(())
}

/// The part of its directrix that a solid is swept along. A StartParam or EndParam beyond the curve stands for its end.
fn directrix<'m>(checker: &mut Checker<'m>, solid: Node<'m>) -> Result<Track<'m>, Error> {
    let named = solid.one("Directrix", "IfcCurve")?;
    let curve = checker.curve(named)?;
    let domain = curve.domain();
    let [from, to] = [("StartParam", domain.start()), ("EndParam", domain.end())].map(|(attribute, end)| {
        Ok::<_, Error>(match solid.optional(attribute, Content::as_f64)? {
            Some(value) if solid.has_type(attribute, "IfcParameterValue") => value,
            Some(length) => {
                curve.parameter_at_distance(length).unwrap_or(if length > 0.0 { domain.end() } else { domain.start() })
            }
            None => end,
        })
    });
    let (from, to) = (from?, to?);
    solid.ensure((to - from).is_finite(), "its directrix is endless")?;
    let range = if named.is("IfcConic") {
        [from, if to > from { to.min(from + domain.length()) } else { from + (to - from).rem_euclid(domain.length()) }]
    } else {
        [from.min(to).max(domain.start()), from.max(to).min(domain.end())]
    };
    solid.ensure(range[0] < range[1], "its StartParam and EndParam leave nothing of its directrix")?;
    Track::new(named, curve, &[range])
}
