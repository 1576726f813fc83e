//! The sizes of a model's units of length and of plane angle.

use std::f64::consts::TAU;

use express_runtime::{AnyModel, Content};

use super::Trail;
use super::node::{Node, item, list, node};
use crate::geometry::{Error, ErrorKind};

const PREFIXES: [(&str, f64); 16] = [
    ("EXA", 1e18),
    ("PETA", 1e15),
    ("TERA", 1e12),
    ("GIGA", 1e9),
    ("MEGA", 1e6),
    ("KILO", 1e3),
    ("HECTO", 1e2),
    ("DECA", 1e1),
    ("DECI", 1e-1),
    ("CENTI", 1e-2),
    ("MILLI", 1e-3),
    ("MICRO", 1e-6),
    ("NANO", 1e-9),
    ("PICO", 1e-12),
    ("FEMTO", 1e-15),
    ("ATTO", 1e-18),
];

struct Quantity {
    unit_type: &'static str,
    si_name: &'static str,
    if_other_si_unit: &'static str,
    if_several: &'static str,
}

const ANGLE: Quantity = Quantity {
    unit_type: "PLANEANGLEUNIT",
    si_name: "RADIAN",
    if_other_si_unit: "it stands for an angle but is no radian",
    if_several: "the model is assigned different plane angle units",
};

const LENGTH: Quantity = Quantity {
    unit_type: "LENGTHUNIT",
    si_name: "METRE",
    if_other_si_unit: "it stands for a length but is no metre",
    if_several: "the model is assigned different length units",
};

pub fn angle_unit(model: &AnyModel) -> Result<f64, Error> {
    Ok(assigned(model, &ANGLE)?.unwrap_or(1.0))
}

/// Returns the size of a model's length unit in metres, or `None` if no length unit is assigned.
///
/// The unit comes from the project's unit assignment or, in a model without a project, from any unit assignment.
///
/// # Errors
///
/// If the unit cannot be read or converted to metres, or if different units are assigned.
pub fn length_unit(model: &AnyModel) -> Result<Option<f64>, Error> {
    assigned(model, &LENGTH)
}

pub(super) fn assignments(model: &AnyModel) -> Result<Vec<Node<'_>>, Error> {
    let all = |entity| model.instances_of(entity).into_iter().flatten().map(Node);
    if all("IfcProject").next().is_none() {
        return Ok(all("IfcUnitAssignment").collect());
    }
    all("IfcProject")
        .filter_map(|project| project.optional("UnitsInContext", node("IfcUnitAssignment")).transpose())
        .collect()
}

fn assigned(model: &AnyModel, quantity: &Quantity) -> Result<Option<f64>, Error> {
    let mut found: Option<f64> = None;
    for assignment in assignments(model)? {
        let units = assignment.required("Units", list(Some)).unwrap_or_default();
        let named = || units.iter().copied().filter_map(node("IfcNamedUnit"));
        for unit in named().filter(|unit| unit.required("UnitType", item).is_ok_and(|it| it == quantity.unit_type)) {
            let size = size(unit, quantity)?;
            assignment.ensure((*found.get_or_insert(size) / size - 1.0).abs() < 1e-6, quantity.if_several)?;
        }
        if found.is_none() {
            // A unit that cannot be read may be the one that we look for, so it is an error.
            let unit = |content| {
                ["IfcNamedUnit", "IfcDerivedUnit", "IfcMonetaryUnit"]
                    .into_iter()
                    .find_map(|entity| node(entity)(content))
            };
            assignment.required("Units", |content| list(unit)(content).filter(|units| !units.is_empty()))?;
            named().try_for_each(|unit| unit.required("UnitType", item).map(drop))?;
        }
    }
    Ok(found)
}

fn size(assigned: Node<'_>, quantity: &Quantity) -> Result<f64, Error> {
    let (unit, factor) = base(assigned)?;
    if !unit.is("IfcSIUnit") {
        return Err(unit.error(ErrorKind::Unsupported));
    }
    unit.ensure(unit.required("Name", item)? == quantity.si_name, quantity.if_other_si_unit)?;
    in_range(assigned, factor * prefix(unit)?)
}

pub(super) fn in_range(unit: Node<'_>, size: f64) -> Result<f64, Error> {
    unit.ensure(size > 0.0 && (TAU / size).is_normal(), "its size is not above zero, or is out of range")?;
    Ok(size)
}

/// Follows conversions to the unit that they rest on, and returns it with the size of `unit` in it.
pub(super) fn base(mut unit: Node<'_>) -> Result<(Node<'_>, f64), Error> {
    let (mut size, mut trail) = (1.0, Trail::default());
    while unit.is("IfcConversionBasedUnit") {
        trail.visit(unit)?;
        if unit.optional("ConversionOffset", Content::as_f64)?.is_some_and(|offset| offset != 0.0) {
            return Err(unit.error(ErrorKind::Unsupported));
        }
        let factor = unit.one("ConversionFactor", "IfcMeasureWithUnit")?;
        size *= factor.real("ValueComponent")?;
        unit = factor.required("UnitComponent", Content::as_instance).map(Node)?;
    }
    Ok((unit, size))
}

pub(super) fn prefix(unit: Node<'_>) -> Result<f64, Error> {
    let scale = |content| {
        item(content).and_then(|name| PREFIXES.iter().find(|(prefix, _)| *prefix == name)).map(|(_, scale)| *scale)
    };
    Ok(unit.optional("Prefix", scale)?.unwrap_or(1.0))
}
