//! Reads points, directions and coordinate systems.

use express_runtime::Content;
use glam::{DAffine3, DVec3};

use super::Reader;
use super::node::{Node, list, node};
use crate::geometry::{Error, ErrorKind, unit};

pub fn in_space(content: Content<'_>) -> Option<DVec3> {
    let Content::List(members) = content else { return None };
    let at = |position| members.get(position)?.content().as_f64();
    match members.len() {
        2 => Some(DVec3::new(at(0)?, at(1)?, 0.0)),
        3 => Some(DVec3::new(at(0)?, at(1)?, at(2)?)),
        _ => None,
    }
}

pub fn coordinates(point: Node<'_>) -> Result<DVec3, Error> {
    point.required("Coordinates", in_space)
}

/// Reads an IfcDirection as a vector of unit length.
pub fn direction(direction: Node<'_>) -> Result<DVec3, Error> {
    unit(direction.required("DirectionRatios", in_space)?)
        .ok_or_else(|| direction.error(ErrorKind::Invalid("it has no length")))
}

fn given(placement: Node<'_>, attribute: &'static str, dimensions: usize) -> Result<Option<DVec3>, Error> {
    let Some(given) = placement.optional(attribute, node("IfcDirection"))? else { return Ok(None) };
    let (unit, ratios) = (direction(given)?, given.required("DirectionRatios", list(Content::as_f64))?);
    placement.ensure(ratios.len() == dimensions, "a direction has the wrong number of components")?;
    let square: f64 = ratios.iter().map(|ratio| ratio.powi(2)).sum();
    placement.ensure(square.is_normal(), "a direction is too long or too short to normalise")?;
    Ok(Some(unit))
}

impl Reader {
    pub(super) fn point(&mut self, point: Node<'_>) -> Result<DVec3, Error> {
        if point.is("IfcCartesianPoint") {
            coordinates(point)
        } else if point.is("IfcPointOnCurve") {
            self.curve(point.one("BasisCurve", "IfcCurve")?)?.point(point.real("PointParameter")?)
        } else if point.is("IfcPointOnSurface") {
            self.surface(point.one("BasisSurface", "IfcSurface")?)?
                .point(point.real("PointParameterU")?, point.real("PointParameterV")?)
        } else if point.is("IfcPointByDistanceExpression") {
            Ok(self.frame_by_distance(point)?.translation)
        } else {
            Err(point.error(ErrorKind::Unsupported))
        }
    }

    /// Reads a placement as a frame, with the axes that the schema's function IfcBuildAxes gives. The axis of an
    /// IfcAxis1Placement becomes z.
    pub(super) fn frame(&mut self, placement: Node<'_>) -> Result<DAffine3, Error> {
        let is_plane = placement.is("IfcAxis2Placement2D");
        let z = given(placement, "Axis", 3)?.unwrap_or(DVec3::Z);
        let default = if z.cross(DVec3::X).length() > 1e-9 { DVec3::X } else { DVec3::Y };
        let reference = given(placement, "RefDirection", if is_plane { 2 } else { 3 })?.unwrap_or(default);
        let y = unit(z.cross(reference)).filter(|_| z.cross(reference).length() > 1e-10);
        let y = y.ok_or_else(|| placement.error(ErrorKind::Invalid("its directions give no coordinate system")))?;
        let (axes, location) =
            (DAffine3::from_cols(y.cross(z), y, z, DVec3::ZERO), placement.one("Location", "IfcPoint")?);
        if placement.is("IfcAxis2PlacementLinear") && location.is("IfcPointByDistanceExpression") {
            return Ok(self.frame_by_distance(location)? * axes);
        }
        Ok(DAffine3 { translation: self.point(location)?, ..axes })
    }

    /// Reads the coordinate system in an attribute, which is a placement in two or three dimensions.
    pub(super) fn position(&mut self, owner: Node<'_>, attribute: &'static str) -> Result<DAffine3, Error> {
        self.frame(
            owner.required(attribute, |content| {
                node("IfcPlacement")(content).filter(|it| !it.is("IfcAxis1Placement"))
            })?,
        )
    }
}
