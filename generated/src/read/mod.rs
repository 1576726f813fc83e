//! Reads instances into curves and surfaces. It is compiled once for each schema, as a child of
//! that schema's module, and so uses only what all of them have in common.

mod bspline;
mod curve;
mod placement;
mod surface;
mod unit;

use std::collections::HashSet;

use express_runtime::{Data, Instance, List};

use super::{self as ifc, IfcCurveRef, IfcPositiveLengthMeasure, IfcSurfaceRef, Model};
use crate::geometry::{Blame, Curve, Error, ErrorKind, Surface};

/// Makes the [`Curve`]s and [`Surface`]s of one model, whose plane angle unit it knows.
#[derive(Debug, Clone, Copy)]
pub struct Geometry {
    angle_unit: f64,
}

impl Geometry {
    /// Finds the plane angle unit in the project's unit assignment, or, in a model without a
    /// project, in any. If none is assigned, angles are in radians.
    ///
    /// # Errors
    ///
    /// If the unit cannot be read or converted to radians, or different ones are assigned.
    pub fn new(model: &Model) -> Result<Self, Error> {
        Ok(Self { angle_unit: unit::angle_unit(model)? })
    }

    /// The size of the model's plane angle unit in radians.
    pub fn angle_unit(&self) -> f64 {
        self.angle_unit
    }

    /// Reads a curve. A reference to the view of any subtype of IfcCurve will do.
    ///
    /// # Errors
    ///
    /// If it, or an instance that it needs, is unsupported or invalid.
    pub fn curve(&self, curve: &IfcCurveRef<'_>) -> Result<Curve, Error> {
        curve::read(*curve, self.angle_unit)
    }

    /// Reads a surface. A reference to the view of any subtype of IfcSurface will do.
    ///
    /// # Errors
    ///
    /// If it, or an instance that it needs, is unsupported or invalid.
    pub fn surface(&self, surface: &IfcSurfaceRef<'_>) -> Result<Surface, Error> {
        surface::read(*surface, self.angle_unit)
    }
}

/// A list of a defined type as plain numbers.
fn numbers<T: Data + Into<Number>, Number>(list: List<'_, T>) -> Option<Vec<Number>> {
    Some(list.to_vec()?.into_iter().map(Into::into).collect())
}

fn radius(owner: &Instance<'_>, value: Option<IfcPositiveLengthMeasure>, name: &'static str) -> Result<f64, Error> {
    let radius = owner.required(value, name)?.0;
    owner.ensure(radius > 0.0, "a radius or semi-axis is not above zero")?;
    Ok(radius)
}

/// The instances met along a chain of references.
#[derive(Default)]
struct Trail(HashSet<u64>);

impl Trail {
    fn visit(&mut self, instance: &Instance<'_>) -> Result<(), Error> {
        if self.0.insert(instance.number()) { Ok(()) } else { Err(instance.error(ErrorKind::Cycle)) }
    }
}
