//! The size in radians of a model's plane angle unit.

use std::f64::consts::TAU;

use express_runtime::Content;

use super::Trail;
use super::ifc::{
    IfcConversionBasedUnit, IfcMeasureWithUnit, IfcMeasureWithUnitRef, IfcNamedUnitRef, IfcSIPrefix, IfcSIUnit,
    IfcSIUnitName, IfcUnitAssignment, IfcUnitEnum, IfcUnitRef, Model, project_units,
};
use crate::geometry::{Blame, Error, ErrorKind};

pub fn angle_unit(model: &Model) -> Result<f64, Error> {
    let mut found: Option<f64> = None;
    for assignment in project_units(model).unwrap_or_else(|| Ok(model.all::<IfcUnitAssignment>().collect()))? {
        let named_units = || assignment.units().iter().filter_map(named);
        for unit in named_units().filter(|unit| unit.unit_type() == Some(IfcUnitEnum::Planeangleunit)) {
            let size = in_radians(unit)?;
            let agrees = (*found.get_or_insert(size) / size - 1.0).abs() < 1e-6;
            assignment.ensure(agrees, "the model is assigned different plane angle units")?;
        }
        if found.is_none() {
            // What cannot be read may be the unit that we look for.
            assignment.required(assignment.units().views().filter(|units| !units.is_empty()), "Units")?;
            named_units().try_for_each(|unit| unit.required(unit.unit_type(), "UnitType").map(drop))?;
        }
    }
    Ok(found.unwrap_or(1.0))
}

#[allow(irrefutable_let_patterns, reason = "in our own schema every unit is named")]
fn named(unit: IfcUnitRef<'_>) -> Option<IfcNamedUnitRef<'_>> {
    if let IfcUnitRef::IfcNamedUnit(named) = unit { Some(named) } else { None }
}

fn in_radians(assigned: IfcNamedUnitRef<'_>) -> Result<f64, Error> {
    let (mut unit, mut size, mut trail) = (assigned, 1.0, Trail::default());
    while let Some(converted) = unit.downcast::<IfcConversionBasedUnit>() {
        trail.visit(&converted)?;
        let factor = converted.required(converted.conversion_factor(), "ConversionFactor")?;
        size *= factor.required(amount(factor), "ValueComponent")?;
        let other = named(factor.required(factor.unit_component(), "UnitComponent")?);
        unit = other.ok_or_else(|| factor.error(ErrorKind::Unsupported))?;
    }
    let si = unit.downcast::<IfcSIUnit>().ok_or_else(|| unit.error(ErrorKind::Unsupported))?;
    si.ensure(si.required(si.name(), "Name")? == IfcSIUnitName::Radian, "it stands for an angle but is no radian")?;
    size *= si.optional(si.prefix(), "Prefix")?.map_or(1.0, scale);
    assigned.ensure(size > 0.0 && (TAU / size).is_normal(), "its size is not above zero, or is out of range")?;
    Ok(size)
}

/// Read untyped, since any of the many numeric members of IfcValue will do and they differ between schemas.
fn amount(measure: IfcMeasureWithUnitRef<'_>) -> Option<f64> {
    match measure.field(IfcMeasureWithUnit::VALUE_COMPONENT).ok()?.content() {
        Content::Real(amount) => Some(amount),
        Content::Integer(amount) => Some(amount as f64),
        _ => None,
    }
}

fn scale(prefix: IfcSIPrefix) -> f64 {
    match prefix {
        IfcSIPrefix::Exa => 1e18,
        IfcSIPrefix::Peta => 1e15,
        IfcSIPrefix::Tera => 1e12,
        IfcSIPrefix::Giga => 1e9,
        IfcSIPrefix::Mega => 1e6,
        IfcSIPrefix::Kilo => 1e3,
        IfcSIPrefix::Hecto => 1e2,
        IfcSIPrefix::Deca => 1e1,
        IfcSIPrefix::Deci => 1e-1,
        IfcSIPrefix::Centi => 1e-2,
        IfcSIPrefix::Milli => 1e-3,
        IfcSIPrefix::Micro => 1e-6,
        IfcSIPrefix::Nano => 1e-9,
        IfcSIPrefix::Pico => 1e-12,
        IfcSIPrefix::Femto => 1e-15,
        IfcSIPrefix::Atto => 1e-18,
    }
}
