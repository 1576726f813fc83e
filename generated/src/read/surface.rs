use glam::DAffine3;

use super::ifc::{
    IfcArbitraryClosedProfileDef, IfcArbitraryOpenProfileDef, IfcBSplineSurfaceWithKnots, IfcCylindricalSurface,
    IfcElementarySurface, IfcElementarySurfaceRef, IfcPlane, IfcRectangularTrimmedSurface,
    IfcRectangularTrimmedSurfaceRef, IfcSphericalSurface, IfcSurfaceOfLinearExtrusion, IfcSurfaceOfRevolution,
    IfcSurfaceRef, IfcSweptSurface, IfcSweptSurfaceRef, IfcToroidalSurface,
};
use super::{Trail, bspline, curve, placement, radius};
use crate::geometry::{Blame, Curve, Error, ErrorKind, Shape, Surface, Trim};

pub fn read(mut surface: IfcSurfaceRef<'_>, angle_unit: f64) -> Result<Surface, Error> {
    let (mut trail, mut layers) = (Trail::default(), Vec::new());
    while let Some(trimmed) = surface.downcast::<IfcRectangularTrimmedSurface>() {
        trail.visit(&trimmed)?;
        layers.push(trimmed);
        surface = trimmed.required(trimmed.basis_surface(), "BasisSurface")?;
    }
    let whole = whole(surface, angle_unit)?;
    layers.into_iter().try_rfold(whole, |basis, layer| basis.trimmed(layer.subject(), trims(layer)?))
}

fn trims(surface: IfcRectangularTrimmedSurfaceRef<'_>) -> Result<[Trim; 2], Error> {
    let u = Trim {
        first: *surface.required(surface.u1(), "U1")?,
        second: *surface.required(surface.u2(), "U2")?,
        sense: *surface.required(surface.usense(), "Usense")?,
    };
    let v = Trim {
        first: *surface.required(surface.v1(), "V1")?,
        second: *surface.required(surface.v2(), "V2")?,
        sense: *surface.required(surface.vsense(), "Vsense")?,
    };
    Ok([u, v])
}

fn whole(surface: IfcSurfaceRef<'_>, angle_unit: f64) -> Result<Surface, Error> {
    let (shape, position) = if let Some(view) = surface.downcast::<IfcElementarySurface>() {
        (elementary(view, angle_unit)?, Some(view.required(view.position(), "Position")?))
    } else if let Some(view) = surface.downcast::<IfcSweptSurface>() {
        (swept(view, angle_unit)?, view.optional(view.position(), "Position")?)
    } else if let Some(view) = surface.downcast::<IfcBSplineSurfaceWithKnots>() {
        (Shape::BSpline(bspline::read(view)?), None)
    } else {
        return Err(surface.error(ErrorKind::Unsupported));
    };
    Ok(Surface::whole(surface.subject(), shape, position.map_or(Ok(DAffine3::IDENTITY), placement::frame_3d)?))
}

fn elementary(surface: IfcElementarySurfaceRef<'_>, angle_unit: f64) -> Result<Shape, Error> {
    if surface.is::<IfcPlane>() {
        Ok(Shape::Plane)
    } else if let Some(cylinder) = surface.downcast::<IfcCylindricalSurface>() {
        Ok(Shape::Cylinder { radius: radius(&cylinder, cylinder.radius(), "Radius")?, angle_unit })
    } else if let Some(sphere) = surface.downcast::<IfcSphericalSurface>() {
        Ok(Shape::Sphere { radius: radius(&sphere, sphere.radius(), "Radius")?, angle_unit })
    } else if let Some(torus) = surface.downcast::<IfcToroidalSurface>() {
        let major = radius(&torus, torus.major_radius(), "MajorRadius")?;
        Ok(Shape::Torus { major, minor: radius(&torus, torus.minor_radius(), "MinorRadius")?, angle_unit })
    } else {
        Err(surface.error(ErrorKind::Unsupported))
    }
}

fn swept(surface: IfcSweptSurfaceRef<'_>, angle_unit: f64) -> Result<Shape, Error> {
    let curve = swept_curve(surface, angle_unit)?;
    if let Some(extrusion) = surface.downcast::<IfcSurfaceOfLinearExtrusion>() {
        let direction = extrusion.required(extrusion.extruded_direction(), "ExtrudedDirection")?;
        let depth = *extrusion.required(extrusion.depth(), "Depth")?;
        extrusion.ensure(depth > 0.0, "its depth is not above zero")?;
        Ok(Shape::Extrusion { curve, step: depth * placement::direction(direction)? })
    } else if let Some(revolution) = surface.downcast::<IfcSurfaceOfRevolution>() {
        let (origin, axis) = placement::axis(revolution.required(revolution.axis_position(), "AxisPosition")?)?;
        Ok(Shape::Revolution { curve, origin, axis, angle_unit })
    } else {
        Err(surface.error(ErrorKind::Unsupported))
    }
}

fn swept_curve(surface: IfcSweptSurfaceRef<'_>, angle_unit: f64) -> Result<Curve, Error> {
    let profile = surface.required(surface.swept_curve(), "SweptCurve")?;
    if let Some(open) = profile.downcast::<IfcArbitraryOpenProfileDef>() {
        curve::read(*open.required(open.curve(), "Curve")?, angle_unit)
    } else if let Some(closed) = profile.downcast::<IfcArbitraryClosedProfileDef>() {
        curve::read(closed.required(closed.outer_curve(), "OuterCurve")?, angle_unit)
    } else {
        Err(profile.error(ErrorKind::Unsupported))
    }
}
