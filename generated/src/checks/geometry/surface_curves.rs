//! A curve in space and the p-curves that stand for it on surfaces.

use super::Checker;
use super::rules::*;
use super::track::Track;
use super::words::{Place, Size};
use crate::geometry::Error;
use crate::read::node::Node;

pub fn check<'m>(checker: &mut Checker<'m>, curve: Node<'m>) -> Result<(), Error> {
    let in_space = curve.one("Curve3D", "IfcCurve")?;
    let (in_space, precision) = (Track::sampled(in_space, checker.curve(in_space)?)?, checker.precision());
    'pcurves: for pcurve in curve.many("AssociatedGeometry", "IfcPcurve", 1)? {
        let pcurve = Track::sampled(pcurve, checker.curve(pcurve)?)?;
        // Where only one of the two is endless, the other is a part of it, which an edge's vertices cut out.
        let is_covered =
            |one: &Track<'_>, other: &Track<'_>| one.curve.domain().is_bounded() || !other.curve.domain().is_bounded();
        let pairs: Vec<_> = [(&pcurve, &in_space), (&in_space, &pcurve)]
            .into_iter()
            .filter(|(one, other)| is_covered(one, other))
            .collect();
        for (one, other) in &pairs {
            let (distance, point) = one.farthest_from_curve(&other.curve, precision)?;
            if checker.exceeds(distance, point) {
                let (distance, point) = (Size(distance), Place(point));
                checker.miss(PCURVE_COINCIDES, format!("{} is {distance} from {} at {point}", one.node, other.node));
                continue 'pcurves;
            }
        }
        let (one, other) = pairs[0];
        let mut agreement = 0.0;
        for span in &one.spans {
            let there = other.curve.nearest_point(one.point(span, 0.5)?)?.parameter;
            agreement += span.chord() * one.tangent(span, 0.5)?.dot(other.curve.derivative(there)?.normalize_or_zero());
        }
        if agreement < 0.0 {
            checker.error(PCURVE_SENSE, format!("{} runs against {}", pcurve.node, in_space.node));
        }
    }
    Ok(())
}
