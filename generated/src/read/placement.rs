//! Points, directions and coordinate systems. Axes come from the schema's derived attributes.

use express_runtime::{Id, List};
use glam::{DAffine3, DMat3, DVec3};

use super::ifc::{
    IfcAxis1PlacementRef, IfcAxis2Placement2DRef, IfcAxis2Placement3DRef, IfcCartesianPoint, IfcCartesianPointRef,
    IfcDirection, IfcDirectionRef, IfcPlacementRef,
};
use super::numbers;
use crate::geometry::{Blame, Error, ErrorKind, unit};

pub fn point(point: IfcCartesianPointRef<'_>) -> Result<DVec3, Error> {
    point.required(numbers(point.coordinates()).and_then(in_space), "Coordinates")
}

/// At unit length.
pub fn direction(direction: IfcDirectionRef<'_>) -> Result<DVec3, Error> {
    let ratios = direction.required(numbers(direction.direction_ratios()).and_then(in_space), "DirectionRatios")?;
    unit(ratios).ok_or_else(|| direction.error(ErrorKind::Invalid("it has no length")))
}

/// A point of the axis, and its direction.
pub fn axis(placement: IfcAxis1PlacementRef<'_>) -> Result<(DVec3, DVec3), Error> {
    check_given(&placement, placement.axis(), "Axis", 3)?;
    let z = placement.z().and_then(|z| direction(z).ok());
    Ok((location(&placement)?, placement.required(z, "Z")?))
}

pub fn frame_2d(placement: IfcAxis2Placement2DRef<'_>) -> Result<DAffine3, Error> {
    check_given(&placement, placement.ref_direction(), "RefDirection", 2)?;
    frame(&placement, axes(placement.p()).map(|[x, y]| [x, y, DVec3::Z]))
}

pub fn frame_3d(placement: IfcAxis2Placement3DRef<'_>) -> Result<DAffine3, Error> {
    check_given(&placement, placement.axis(), "Axis", 3)?;
    check_given(&placement, placement.ref_direction(), "RefDirection", 3)?;
    frame(&placement, axes(placement.p()))
}

fn in_space(components: Vec<f64>) -> Option<DVec3> {
    match components[..] {
        [x, y] => Some(DVec3::new(x, y, 0.0)),
        [x, y, z] => Some(DVec3::new(x, y, z)),
        _ => None,
    }
}

fn location(placement: &IfcPlacementRef<'_>) -> Result<DVec3, Error> {
    let location = placement.required(placement.location(), "Location")?;
    point(location.downcast::<IfcCartesianPoint>().ok_or_else(|| location.error(ErrorKind::Unsupported))?)
}

/// The schema's functions put a default in place of a direction that is broken, as if it were left out.
fn check_given(
    placement: &IfcPlacementRef<'_>,
    given: Option<IfcDirectionRef<'_>>,
    attribute: &'static str,
    dimensions: usize,
) -> Result<(), Error> {
    let Some(given) = placement.optional(given, attribute)? else { return Ok(()) };
    direction(given)?;
    placement.ensure(given.direction_ratios().len() == dimensions, "a direction has the wrong number of components")?;
    let square: f64 = given.direction_ratios().iter().map(|ratio| ratio.powi(2)).sum();
    placement.ensure(square.is_normal(), "a direction is too long or too short to normalise")
}

fn axes<const N: usize>(derived: Option<List<'_, Id<IfcDirection>>>) -> Option<[DVec3; N]> {
    let axes: Option<Vec<_>> = derived?.views()?.into_iter().map(|axis| direction(axis).ok()).collect();
    axes?.try_into().ok()
}

fn frame(placement: &IfcPlacementRef<'_>, axes: Option<[DVec3; 3]>) -> Result<DAffine3, Error> {
    let axes = axes.map(|[x, y, z]| DMat3::from_cols(x, y, z));
    let axes = axes.filter(|axes| (axes.transpose() * *axes).abs_diff_eq(DMat3::IDENTITY, 1e-6));
    let axes = axes.ok_or_else(|| placement.error(ErrorKind::Invalid("its directions give no coordinate system")))?;
    Ok(DAffine3::from_mat3_translation(axes, location(placement)?))
}
