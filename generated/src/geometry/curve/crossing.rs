//! Where two curves of a plane cross, as the axes of a grid do.

use glam::{DMat2, DVec2};

use super::Curve;
use crate::geometry::ErrorKind;
use crate::geometry::domain::Parameter;

/// How many places of each curve are tried as a start.
const MOST_STARTS: usize = 64;

/// A curve and how far to its left the line runs that is meant. Past its ends it goes straight on.
type Beside<'a> = (&'a Curve, f64);

/// The point, and the derivative of the curve itself.
fn beside((curve, offset): Beside<'_>, t: f64) -> Result<(DVec2, DVec2), ErrorKind> {
    let domain = curve.domain;
    let within = if domain.is_closed() { t } else { t.max(domain.start()).min(domain.end()) };
    let (point, derivative) = curve.evaluate(Parameter { value: within, is_from_below: within == domain.end() })?;
    let (point, derivative) = (point.truncate(), derivative.truncate());
    Ok((
        point + (t - within) * derivative + offset * derivative.perp().try_normalize().ok_or(ErrorKind::Singular)?,
        derivative,
    ))
}

fn starts(line: Beside<'_>) -> Result<Vec<(f64, DVec2)>, ErrorKind> {
    let all = line.0.samples(&line.0.all_breaks().unwrap_or_else(|_| vec![0.0]))?;
    all.iter().step_by(all.len().div_ceil(MOST_STARTS).max(1)).map(|&(t, _)| Ok((t, beside(line, t)?.0))).collect()
}

/// The point, and the direction of the first curve there. Newton's method starts where they are nearest.
pub(crate) fn crossing(one: Beside<'_>, other: Beside<'_>) -> Result<(DVec2, DVec2), ErrorKind> {
    let (ones, others) = (starts(one)?, starts(other)?);
    let pairs = ones
        .iter()
        .flat_map(|one| others.iter().map(move |other| (one.1.distance(other.1), DVec2::new(one.0, other.0))));
    let mut at = pairs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(DVec2::ZERO, |(_, at)| at);
    for _ in 0..50 {
        let ((point, along), (other_point, other_along)) = (beside(one, at.x)?, beside(other, at.y)?);
        let slope = |line, t: f64, here: DVec2| Ok::<_, ErrorKind>((beside(line, t + 1e-6)?.0 - here) / 1e-6);
        if along.normalize().perp_dot(other_along.normalize()).abs() < 1e-9 {
            break;
        } else if point.distance(other_point) <= 1e-12 * point.length().max(along.length()) {
            return Ok((point, along.normalize()));
        }
        at += DMat2::from_cols(slope(one, at.x, point)?, -slope(other, at.y, other_point)?).inverse()
            * (other_point - point);
    }
    Err(ErrorKind::Invalid("its axes do not cross"))
}
