//! Whether the segments of an alignment's curves meet, and whether a linear placement knows where it is.

use express_runtime::Batch;
use foldhash::HashSet;
use glam::DVec3;

use super::rules::*;
use super::shapes;
use crate::checks::geometry::Test;
use crate::checks::geometry::checker::Checker;
use crate::checks::geometry::joints::Segment;
use crate::checks::geometry::track::angle;
use crate::checks::geometry::words::{Angle, Place, Size};
use crate::geometry::Error;
use crate::read::node::{Node, node};
use crate::read::{precision, segments};

/// Checks each curve once, however many alignments share it.
pub fn check(batch: &mut Batch<'_>) {
    let (mut checker, mut seen) = (shapes::checker(batch), HashSet::default());
    let owners = batch.instances_of("IfcAlignment").flat_map(|alignment| Node(alignment).follow("Representation"));
    for shape in owners.flat_map(|it| it.follow("Representations")) {
        let (is_flat, test, rule): (_, Test, _) = match shape.text("RepresentationType") {
            Some("Curve2D") => (true, |checker, curve| joints(checker, curve, PLAN_JOINS, PLAN_SMOOTH), PLAN_JOINS),
            Some("Curve3D") => {
                (false, |checker, curve| joints(checker, curve, GRADIENT_JOINS, GRADIENT_SMOOTH), GRADIENT_JOINS)
            }
            _ => continue,
        };
        let mut pending = shape.follow("Items");
        while let Some(curve) = pending.pop() {
            if seen.insert((curve, is_flat)) {
                pending.extend(["BaseCurve", "BasisCurve"].into_iter().flat_map(|name| curve.follow(name)));
                let is_layout = curve.is("IfcCompositeCurve") && !curve.is("IfcSegmentedReferenceCurve");
                if is_layout && is_flat != curve.is("IfcGradientCurve") {
                    shapes::run(batch, &mut checker, curve, test, rule);
                }
            }
        }
    }
}

/// Reports gaps and corners between segments. Unlike the informal proposition, it ignores their transitions.
fn joints<'m>(checker: &mut Checker<'m>, curve: Node<'m>, joins: &Rule, smooth: &Rule) -> Result<(), Error> {
    let placed = segments(curve)?.into_iter().filter(|segment| segment.is("IfcCurveSegment"));
    let all = placed.map(|segment| Segment::read(checker, segment)).collect::<Result<Vec<_>, _>>()?;
    for (before, after) in all.iter().zip(all.iter().skip(1)) {
        let (gap, one, other) = (before.ends[1].distance(after.ends[0]), before.node, after.node);
        if checker.exceeds(gap, after.ends[0]) {
            checker.miss(joins, format!("the segment {one} ends {} from the start of {other}", Size(gap)));
        }
        let (end, start) = (before.heading(1)?, after.heading(0)?);
        let turn = angle(end.tangent, start.tangent);
        if checker.exceeds(turn * end.length.min(start.length), DVec3::ZERO) {
            checker.error(smooth, format!("the curve turns by {} between the segments {one} and {other}", Angle(turn)));
        }
    }
    Ok(())
}

pub fn linear_placement<'m>(checker: &mut Checker<'m>, placement: Node<'m>) -> Result<(), Error> {
    let Some(given) = placement.optional("CartesianPosition", node("IfcPlacement"))? else {
        checker.error(HAS_FALLBACK, "CartesianPosition is unset".to_owned());
        return Ok(());
    };
    let mut place = |frame| checker.geometry.frame_along(frame, &mut checker.positioning).map(|it| it.translation);
    let (given, computed) = (place(given)?, place(placement.one("RelativePlacement", "IfcPlacement")?)?);
    // A placement is in no representation, so it takes the precision of the model.
    let (distance, precision) = (given.distance(computed), precision::of_model(placement.0.model())?);
    if distance > precision {
        let [distance, precision] = [distance, precision].map(Size);
        let message = format!("the position is {distance} from {}, and the precision is {precision}", Place(computed));
        checker.error(FALLBACK_AGREES, message);
    }
    Ok(())
}
