//! How the segments of a composite curve meet, and the corners that an offset curve cannot follow.

use std::rc::Rc;

use glam::DVec3;

use super::Checker;
use super::rules::*;
use super::track::{Track, angle};
use super::words::{Angle, Place, Size};
use crate::geometry::{Curve, Error};
use crate::read::frame::direction;
use crate::read::node::{Node, item};
use crate::read::segments;

/// Two curvatures count as equal if they differ by no more than this share of the greatest on their segments.
const SAME_CURVATURE: f64 = 1e-3;

/// A segment as the composite curve runs through it.
pub struct Segment<'m> {
    pub node: Node<'m>,
    pub ends: [DVec3; 2],
    /// The segment's curve and whether it runs forwards, or else the direction of a segment that has no length.
    course: Result<(Rc<Curve>, bool), DVec3>,
}

/// The direction and the curvature at one end of a segment.
pub struct Heading {
    pub tangent: DVec3,
    /// The curvature at this end and at the other. A segment without length has none.
    curvatures: Option<[DVec3; 2]>,
    pub length: f64,
}

pub fn composite_curve<'m>(checker: &mut Checker<'m>, curve: Node<'m>) -> Result<(), Error> {
    let nodes = segments(curve)?;
    // The segments of a cant, and those that stand in space along a gradient, are not laid end to end.
    let is_in_space = |it: &Node<'_>| it.one("Placement", "IfcAxis2PlacementLinear").is_ok();
    if curve.is("IfcSegmentedReferenceCurve") || curve.is("IfcGradientCurve") && nodes.iter().any(is_in_space) {
        return Ok(());
    }
    let all = nodes.into_iter().map(|node| Segment::read(checker, node)).collect::<Result<Vec<_>, _>>()?;
    for (position, before) in all.iter().enumerate() {
        let (after, transition) = (&all[(position + 1) % all.len()], before.node.required("Transition", item)?);
        let gap = before.ends[1].distance(after.ends[0]);
        if transition == "DISCONTINUOUS" {
            continue;
        } else if checker.exceeds(gap, after.ends[0]) {
            let (one, other, gap) = (before.node, after.node, Size(gap));
            let claim = if position + 1 == all.len() { format!("is {transition}, but ") } else { String::new() };
            checker.miss(SEGMENTS_JOIN, format!("the segment {one} {claim}ends {gap} from the start of {other}"));
        } else if transition != "CONTINUOUS" {
            smoothness(checker, [before, after], &transition)?;
        }
    }
    Ok(())
}

fn smoothness(checker: &mut Checker<'_>, [before, after]: [&Segment<'_>; 2], transition: &str) -> Result<(), Error> {
    let (one, other) = (before.heading(1)?, after.heading(0)?);
    let (turn, length) = (angle(one.tangent, other.tangent), one.length.min(other.length));
    let claim = format!("the segment {} is {transition}, but", before.node);
    if checker.is_corner(turn, length) {
        checker.error(SEGMENTS_JOIN, format!("{claim} the curve turns by {} at its end", Angle(turn)));
    } else if let (Some(one), Some(other), "CONTSAMEGRADIENTSAMECURVATURE") =
        (one.curvatures, other.curvatures, transition)
    {
        let greatest = [one, other].as_flattened().iter().map(|it| it.length()).fold(0.0, f64::max);
        let jump = one[0].distance(other[0]);
        if jump > SAME_CURVATURE * greatest && checker.exceeds(jump * length * length / 2.0, DVec3::ZERO) {
            checker.warning(SEGMENTS_JOIN, format!("{claim} the curvature jumps by {} at its end", Size(jump)));
        }
    }
    Ok(())
}

impl<'m> Segment<'m> {
    pub fn read(checker: &mut Checker<'m>, node: Node<'m>) -> Result<Self, Error> {
        let (curve, is_forwards) = if !node.is("IfcCurveSegment") {
            (checker.curve(node.one("ParentCurve", "IfcCurve")?)?, node.flag("SameSense")?)
        } else if node.real("SegmentLength")? == 0.0 {
            let frame = checker.geometry.frame(node.one("Placement", "IfcPlacement")?)?;
            return Ok(Self { node, ends: [frame.translation; 2], course: Err(frame.matrix3.x_axis) });
        } else {
            (checker.curve(node)?, true)
        };
        node.ensure(curve.domain().is_bounded(), "its parent curve is endless")?;
        let [start, end] = curve.end_points()?;
        Ok(Self { node, ends: if is_forwards { [start, end] } else { [end, start] }, course: Ok((curve, is_forwards)) })
    }

    /// The heading at the start for 0, and at the end for 1.
    pub fn heading(&self, end: usize) -> Result<Heading, Error> {
        let (curve, is_forwards) = match &self.course {
            Ok(course) => course,
            &Err(tangent) => return Ok(Heading { tangent, curvatures: None, length: f64::INFINITY }),
        };
        let track = Track::whole(self.node, Rc::clone(curve))?;
        let mut places = [(&track.spans[0], 0.0), (&track.spans[track.spans.len() - 1], 1.0)];
        places.rotate_left(usize::from((end == 1) == *is_forwards));
        let [(span, share), (far_span, far_share)] = places;
        let tangent = track.tangent(span, share)? * if *is_forwards { 1.0 } else { -1.0 };
        let curvatures = Some([track.curvature(span, share)?, track.curvature(far_span, far_share)?]);
        Ok(Heading { tangent, curvatures, length: track.length() })
    }
}

pub fn offset_curve<'m>(checker: &mut Checker<'m>, curve: Node<'m>) -> Result<(), Error> {
    let basis = curve.one("BasisCurve", "IfcCurve")?;
    let (track, distance) = (Track::sampled(basis, checker.curve(basis)?)?, curve.real("Distance")?.abs());
    let is_in_space = curve.is("IfcOffsetCurve3D");
    no_corner(checker, if is_in_space { OFFSET_3D_SMOOTH } else { OFFSET_2D_SMOOTH }, &track, distance)?;
    if is_in_space {
        never_along(checker, OFFSET_REFERENCE, &track, curve.one("RefDirection", "IfcDirection")?)?;
    }
    Ok(())
}

/// Reports a corner that tears a gap into whatever runs beside the track, at up to `distance` from it.
pub fn no_corner(checker: &mut Checker<'_>, rule: &Rule, track: &Track<'_>, distance: f64) -> Result<(), Error> {
    for joint in track.joints() {
        let joint = joint?;
        if checker.is_corner(joint.angle, distance.min(joint.lengths[0]).min(joint.lengths[1])) {
            checker.error(rule, format!("{} turns by {} at {}", track.node, Angle(joint.angle), Place(joint.point)));
            break;
        }
    }
    Ok(())
}

/// Reports a place where the track runs along the IfcDirection `reference`, or against it.
pub fn never_along(
    checker: &mut Checker<'_>,
    rule: &Rule,
    track: &Track<'_>,
    reference: Node<'_>,
) -> Result<(), Error> {
    let (sine, point) = track.least_sine(direction(reference)?)?;
    if checker.is_parallel(sine, track.length()) {
        let (angle, point) = (Angle(sine.min(1.0).asin()), Place(point));
        checker
            .miss(rule, format!("the direction {reference} is {angle} from the tangent of {} at {point}", track.node));
    }
    Ok(())
}
