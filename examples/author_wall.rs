//! Authors an IFC4 project with one extruded wall and a property set.
//!
//! ```text
//! cargo run -p express-examples --features ifc4 --example author_wall -- wall.ifc
//! ```

use anyhow::{Context, Result, ensure};
use express_ifc::ifc4::*;

fn main() -> Result<()> {
    let output = std::env::args_os().nth(1).context("usage: author_wall OUTPUT.ifc")?;
    let mut model = Model::new();
    let guid = |serial: u8| IfcGloballyUniqueId(format!("3vB2YO4MX4xv5uCqZZG0{serial:02}"));

    let origin = model.insert(IfcCartesianPoint { coordinates: vec![0.0.into(); 3] })?;
    let axes = model.insert(IfcAxis2Placement3D::new(origin))?;
    let metre = model.insert(IfcSIUnit::new(IfcUnitEnum::Lengthunit, IfcSIUnitName::Metre))?;
    let units = model.insert(IfcUnitAssignment { units: vec![metre.widen()] })?;
    let context = model.insert(IfcGeometricRepresentationContext::new(3.into(), axes.widen()))?;
    model.set(context, IfcGeometricRepresentationContext::CONTEXT_TYPE, "Model")?;
    model.set(context, IfcGeometricRepresentationContext::PRECISION, 1e-5)?;
    let project = model.insert(IfcProject {
        name: Some("Garden".into()),
        representation_contexts: Some(vec![context.widen()]),
        units_in_context: Some(units),
        ..IfcProject::new(guid(1))
    })?;
    let site = model.insert(IfcSite::new(guid(2)))?;
    model.insert(IfcRelAggregates::new(guid(3), project.widen(), vec![site.widen()]))?;

    let outline = model.insert(IfcRectangleProfileDef::new(IfcProfileTypeEnum::Area, 5.0.into(), 0.2.into()))?;
    let up = model.insert(IfcDirection { direction_ratios: [0.0, 0.0, 1.0].map(IfcReal).into() })?;
    let solid = model.insert(IfcExtrudedAreaSolid::new(outline.widen(), up, 2.5.into()))?;
    let body = model.insert(IfcShapeRepresentation {
        representation_identifier: Some("Body".into()),
        representation_type: Some("SweptSolid".into()),
        ..IfcShapeRepresentation::new(context.widen(), vec![solid.widen()])
    })?;
    let shape = model.insert(IfcProductDefinitionShape::new(vec![body.widen()]))?;
    let placement = model.insert(IfcLocalPlacement::new(axes.widen()))?;
    let wall = model.insert(IfcWall {
        name: Some("North wall".into()),
        object_placement: Some(placement.widen()),
        representation: Some(shape.widen()),
        ..IfcWall::new(guid(4))
    })?;
    model.insert(IfcRelContainedInSpatialStructure::new(guid(5), vec![wall.widen()], site.widen()))?;

    let is_external = model.insert(IfcPropertySingleValue::new("IsExternal".into()))?;
    model.set(is_external, IfcPropertySingleValue::NOMINAL_VALUE, IfcBoolean(true))?;
    let set = model.insert(IfcPropertySet::new(guid(6), vec![is_external.widen()]))?;
    model.set(set, IfcPropertySet::NAME, "Pset_WallCommon")?;
    model.insert(IfcRelDefinesByProperties::new(guid(7), vec![wall.widen()], set.widen()))?;

    let findings = model.validate().findings;
    ensure!(findings.is_empty(), "the model is invalid: {}", findings[0]);
    Ok(model.save(output)?)
}
