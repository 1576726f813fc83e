//! Points that coincide, or lie in line, in poly loops, polylines and indexed poly curves.

use glam::DVec3;

use super::rules::*;
use crate::checks::geometry::checker::Checker;
use crate::checks::geometry::words::{Place, Size};
use crate::geometry::Error;
use crate::read::frame::coordinates;
use crate::read::node::Node;
use crate::read::{indexed_points, indexed_segments};

/// Points are sorted along this direction of unit length, which no row of points is likely to be square to.
const SKEW: DVec3 = DVec3::new(0.481_125_224_324_688, 0.596_284_793_999_944, 0.642_621_943_265_045);

pub fn poly_loop<'m>(checker: &mut Checker<'m>, ring: Node<'m>) -> Result<(), Error> {
    all_apart(checker, &ring.many("Polygon", "IfcCartesianPoint", 0)?)
}

pub fn polyline<'m>(checker: &mut Checker<'m>, line: Node<'m>) -> Result<(), Error> {
    let mut points = line.many("Points", "IfcCartesianPoint", 0)?;
    if let [first, _, .., last] = points[..] {
        let (start, end) = (coordinates(first)?, coordinates(last)?);
        if !checker.exceeds(start.distance(end), start) {
            points.pop();
            if first != last {
                checker.error(CLOSED_BY_INSTANCE, format!("it begins with {first} and ends with {last}"));
            }
        }
    }
    all_apart(checker, &points)
}

fn all_apart(checker: &mut Checker<'_>, points: &[Node<'_>]) -> Result<(), Error> {
    let placed = points.iter().map(|&node| coordinates(node).map(|point| (point.dot(SKEW), point, node)));
    let mut sorted = placed.collect::<Result<Vec<_>, _>>()?;
    sorted.sort_by(|one, other| one.0.total_cmp(&other.0));
    for (position, &(along, point, node)) in sorted.iter().enumerate() {
        for &(other_along, other_point, other) in &sorted[position + 1..] {
            let distance = point.distance(other_point);
            if !checker.exceeds(distance, point) {
                match node == other {
                    true => checker.error(POINTS_DIFFER, format!("it has the point {node} twice")),
                    false => checker.miss(POINTS_DIFFER, format!("{node} and {other} are {} apart", Size(distance))),
                }
                return Ok(());
            } else if checker.exceeds(other_along - along, point) {
                break;
            }
        }
    }
    Ok(())
}

pub fn neighbours<'m>(checker: &mut Checker<'m>, curve: Node<'m>) -> Result<(), Error> {
    let points = indexed_points(curve)?;
    let segments = indexed_segments(curve, &points)?.unwrap_or_else(|| vec![(false, points)]);
    for ends in segments.iter().flat_map(|(_, points)| points.windows(2)) {
        let distance = ends[0].distance(ends[1]);
        if !checker.exceeds(distance, ends[0]) {
            checker.miss(NEIGHBOURS_DIFFER, format!("two points at {} are {} apart", Place(ends[0]), Size(distance)));
            break;
        }
    }
    Ok(())
}

pub fn arcs<'m>(checker: &mut Checker<'m>, curve: Node<'m>) -> Result<(), Error> {
    for (is_arc, points) in indexed_segments(curve, &indexed_points(curve)?)?.unwrap_or_default() {
        let (true, &[start, middle, end]) = (is_arc, &points[..]) else { continue };
        let longest = start.distance(middle).max(middle.distance(end)).max(end.distance(start));
        let height = (middle - start).cross(end - start).length() / longest.max(f64::MIN_POSITIVE);
        if !checker.exceeds(height, middle) {
            checker.miss(
                ARC_BENDS,
                format!("the points of the arc at {} are {} from a line", Place(middle), Size(height)),
            );
            break;
        }
    }
    Ok(())
}
