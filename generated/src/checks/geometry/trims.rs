//! Trimmed curves and surfaces, and points that are given by their parameters.

use glam::DVec3;

use super::Checker;
use super::rules::*;
use super::words::Size;
use crate::geometry::{Curve, Error, Surface};
use crate::read::frame::coordinates;
use crate::read::node::Node;
use crate::read::trim;

/// Trims within this share of a whole turn are taken to mean one, since files round both π and the size of a degree.
const WHOLE_TURN: f64 = 1e-6;

pub fn curve<'m>(checker: &mut Checker<'m>, curve: Node<'m>) -> Result<(), Error> {
    let basis = checker.curve(curve.one("BasisCurve", "IfcCurve")?)?;
    let mut parameters = Vec::new();
    for attribute in ["Trim1", "Trim2"] {
        let (point, parameter) = trim(curve, attribute)?;
        parameters.extend(parameter);
        let is_in_range = parameter.map_or(Ok(false), |t| on_curve(checker, TRIM_IN_RANGE, &basis, (attribute, t)))?;
        let Some(point) = point.map(coordinates).transpose()? else { continue };
        let named = parameter.filter(|_| is_in_range).map(|t| basis.point(basis.domain().confine(t))).transpose()?;
        let apart = named.map(|named| named.distance(point));
        if apart.is_some_and(|apart| !checker.exceeds(apart, point)) {
            continue;
        }
        if let Some(apart) = apart {
            checker
                .miss(TRIM_AGREES, format!("the point of {attribute} is {} from that of its parameter", Size(apart)));
        }
        let off = basis.nearest_point(point)?.distance;
        if checker.exceeds(off, point) {
            checker.miss(TRIM_ON_BASIS, format!("the point is {} from the curve", Size(off)));
        }
    }
    let &[first, second] = &parameters[..] else { return Ok(()) };
    let (domain, sense) = (basis.domain(), curve.flag("SenseAgreement")?);
    let rest = domain.shortest(second - first).abs();
    let [one, other] = [first, second].map(|t| domain.confine(t));
    let apart = (rest * basis.derivative(one)?.length()).max(basis.point(one)?.distance(basis.point(other)?));
    let is_same_place = !checker.exceeds(apart, DVec3::ZERO);
    if domain.is_closed() && (second - first).abs() > domain.length() / 2.0 {
        if is_same_place || rest <= WHOLE_TURN * domain.length() {
            checker.warning(TRIMS_DIFFER, format!("the trims {first} and {second} are a whole turn apart"));
        }
    } else if is_same_place {
        checker.miss(TRIMS_DIFFER, format!("the trims {first} and {second} are {} apart", Size(apart)));
    } else if !domain.is_closed() && sense != (first < second) {
        let sense = if sense { "TRUE" } else { "FALSE" };
        checker
            .warning(TRIM_SENSE, format!("the parameter goes from {first} to {second}, but SenseAgreement is {sense}"));
    }
    Ok(())
}

pub fn point_on_curve<'m>(checker: &mut Checker<'m>, point: Node<'m>) -> Result<(), Error> {
    let basis = checker.curve(point.one("BasisCurve", "IfcCurve")?)?;
    on_curve(checker, POINT_ON_CURVE, &basis, ("PointParameter", point.real("PointParameter")?)).map(drop)
}

pub fn surface<'m>(checker: &mut Checker<'m>, surface: Node<'m>) -> Result<(), Error> {
    let basis = checker.surface(surface.one("BasisSurface", "IfcSurface")?)?;
    for corner in [["U1", "V1"], ["U2", "V2"], ["U1", "V2"], ["U2", "V1"]] {
        on_surface(checker, TRIMMED_SURFACE, &basis, surface, corner)?;
    }
    Ok(())
}

pub fn point_on_surface<'m>(checker: &mut Checker<'m>, point: Node<'m>) -> Result<(), Error> {
    let basis = checker.surface(point.one("BasisSurface", "IfcSurface")?)?;
    on_surface(checker, POINT_ON_SURFACE, &basis, point, ["PointParameterU", "PointParameterV"])
}

/// Returns whether the parameter in an attribute is in the curve's range, and reports it otherwise.
fn on_curve(checker: &mut Checker<'_>, rule: &Rule, curve: &Curve, (attribute, t): (&str, f64)) -> Result<bool, Error> {
    let domain = curve.domain();
    if domain.excess(t) == 0.0 {
        return Ok(true);
    }
    let speed = curve.derivative(t.max(domain.start()).min(domain.end()))?.length();
    // A curve can come to a halt at its end, and then its mean speed says more.
    let speed = if speed > 0.0 { speed } else { curve.length()? / domain.length() };
    Ok(is_near(checker, rule, attribute, (t, [domain.start(), domain.end()]), domain.excess(t) * speed))
}

fn on_surface(
    checker: &mut Checker<'_>,
    rule: &Rule,
    surface: &Surface,
    owner: Node<'_>,
    attributes: [&'static str; 2],
) -> Result<(), Error> {
    let (values, domains) = ([owner.real(attributes[0])?, owner.real(attributes[1])?], surface.domain());
    for direction in (0..2).filter(|&it| domains[it].excess(values[it]) > 0.0) {
        let (domain, across) = (domains[direction], domains[1 - direction]);
        let mut speed = 0.0_f64;
        // An edge can collapse to a point at the given place, so the middle of the edge counts too.
        for other in
            [values[1 - direction], if across.is_bounded() { across.start().midpoint(across.end()) } else { 0.0 }]
        {
            let mut at = [across.confine(other); 2];
            at[direction] = values[direction].max(domain.start()).min(domain.end());
            speed = speed.max(surface.derivatives(at[0], at[1])?[direction].length());
        }
        let beyond = domain.excess(values[direction]) * if speed > 0.0 { speed } else { 1.0 };
        is_near(checker, rule, attributes[direction], (values[direction], [domain.start(), domain.end()]), beyond);
    }
    Ok(())
}

fn is_near(
    checker: &mut Checker<'_>,
    rule: &Rule,
    attribute: &str,
    (value, [low, high]): (f64, [f64; 2]),
    beyond: f64,
) -> bool {
    let is_beyond = checker.exceeds(beyond, DVec3::ZERO);
    if is_beyond {
        let message = format!(
            "{attribute} is {value}, which is outside the range {low} to {high} by a length of {}",
            Size(beyond)
        );
        checker.miss(rule, message);
    }
    !is_beyond
}
