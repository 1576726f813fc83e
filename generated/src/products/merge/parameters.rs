//! Converts the parameters of curves and surfaces, which are lengths, angles or bare numbers by the kind of geometry.
//!
//! The vector of a line keeps its magnitude, and its parameter is scaled instead. Many programs take that magnitude for
//! 1 without reading it.

use express_runtime::{AnyModel, Instance};
use foldhash::HashSet;

use super::unconvertible;
use crate::Geometry;
use crate::by_name::{all, instances, is_any, members, one, real};
use crate::products::ProductError;

const MOST_LEVELS: usize = 16;

pub struct Parameters<'m> {
    length: f64,
    angle: f64,
    geometry: Geometry,
    /// The geometry whose coordinates are parameters of a texture or of a free-form surface, and so are no lengths.
    unitless: HashSet<Instance<'m>>,
}

impl<'m> Parameters<'m> {
    /// Prepares to multiply the lengths and the angles of a model by these factors.
    pub fn new(model: &'m AnyModel, length: f64, angle: f64) -> Result<Self, ProductError> {
        let mut this = Self { length, angle, geometry: Geometry::new(model)?, unitless: HashSet::default() };
        let mut pending: Vec<_> =
            all(model, "IfcSurfaceTexture").filter_map(|it| one(it, "TextureTransform")).collect();
        for curve in all(model, "IfcPcurve") {
            let Some(surface) = one(curve, "BasisSurface") else { continue };
            let [u, v] = [0, 1].map(|axis| this.on_surface(surface, axis, 1.0, MOST_LEVELS));
            match [u?, v?] {
                factors if factors == [length; 2] => {}
                [1.0, 1.0] => pending.extend(one(curve, "ReferenceCurve")),
                _ => return Err(unconvertible(curve, "its coordinates mix lengths and angles")),
            }
        }
        while let Some(next) = pending.pop() {
            if this.unitless.insert(next) {
                pending.extend(next.referents());
            }
        }
        let is_outside = |it| !this.unitless.contains(&it) && !is_any(it, &["IfcPcurve", "IfcSurfaceTexture"]);
        let is_neutral = |it: Instance<'m>| {
            is_any(it, &["IfcDirection", "IfcVector"])
                || it.is_a("IfcCartesianPoint")
                    && members(it, "Coordinates").iter().all(|it| it.content().as_f64() == Some(0.0))
        };
        let shared =
            this.unitless.iter().filter(|&&it| length != 1.0 && !is_neutral(it) && it.referrers().any(is_outside));
        match shared.min_by_key(|it| it.number()) {
            Some(&shared) => Err(unconvertible(shared, "it stands both for parameters and for lengths")),
            None => Ok(this),
        }
    }

    /// The factor for the lengths in an instance.
    pub fn length_in(&self, instance: Instance<'m>) -> f64 {
        let is_of_line = instance.is_a("IfcVector") && instance.referrers().any(|it| it.is_a("IfcLine"));
        if is_of_line || self.unitless.contains(&instance) { 1.0 } else { self.length }
    }

    /// Converts an IfcParameterValue in an attribute of `owner`.
    pub fn converted(&self, owner: Instance<'m>, attribute: &str, value: f64) -> Result<f64, ProductError> {
        let curve = ["BasisCurve", "Directrix", "ParentCurve"].into_iter().find_map(|name| one(owner, name));
        match (attribute, curve, one(owner, "BasisSurface")) {
            ("ParamLength", ..) => Ok(value),
            (_, Some(curve), _) => self.on_curve(curve, value, MOST_LEVELS),
            (_, _, Some(surface)) => self.on_surface(surface, attribute.contains('V').into(), value, MOST_LEVELS),
            _ => Ok(value),
        }
    }

    fn on_curve(&self, curve: Instance<'m>, value: f64, levels: usize) -> Result<f64, ProductError> {
        let levels = levels.checked_sub(1).ok_or_else(|| unconvertible(curve, "it nests too deeply"))?;
        let is_by_length = one(curve, "Segments").is_some_and(|it| it.is_a("IfcCurveSegment"))
            || is_any(curve, &["IfcLine", "IfcPolynomialCurve", "IfcSpiral"]) && !curve.is_a("IfcClothoid");
        match ["BasisCurve", "Curve3D", "ReferenceCurve"].into_iter().find_map(|name| one(curve, name)) {
            Some(basis) => self.on_curve(basis, value, levels),
            None if curve.is_a("IfcConic") => Ok(value * self.angle),
            None if is_by_length => Ok(value * self.length_in(curve)),
            None if curve.is_a("IfcCompositeCurve") => self.on_composite(curve, value, levels),
            None => Ok(value),
        }
    }

    /// The parameter of a composite curve adds up those of its segments, each of which has its own unit.
    fn on_composite(&self, curve: Instance<'m>, mut rest: f64, levels: usize) -> Result<f64, ProductError> {
        let (segments, mut converted) = (Vec::from_iter(instances(curve, "Segments")), 0.0);
        for (position, &segment) in segments.iter().enumerate() {
            let parent = one(segment, "ParentCurve").ok_or_else(|| unconvertible(segment, "it has no curve"))?;
            let own = real(segment, "ParamLength");
            let span =
                own.map_or_else(|| self.geometry.curve(&parent).map(|it| it.domain().end() - it.domain().start()), Ok)?;
            let used = if position + 1 == segments.len() { rest } else { rest.min(span) };
            converted += if own.is_some() { used } else { self.on_curve(parent, used, levels)? };
            rest -= used;
        }
        Ok(converted)
    }

    /// Converts the parameter u, for the `axis` 0, or else v.
    fn on_surface(&self, surface: Instance<'m>, axis: usize, value: f64, levels: usize) -> Result<f64, ProductError> {
        let levels = levels.checked_sub(1).ok_or_else(|| unconvertible(surface, "it nests too deeply"))?;
        let swept = one(surface, "SweptCurve").and_then(|it| one(it, "Curve").or(one(it, "OuterCurve")));
        let axis_of_curve = usize::from(surface.is_a("IfcSurfaceOfRevolution"));
        match (one(surface, "BasisSurface"), swept) {
            (Some(basis), _) => self.on_surface(basis, axis, value, levels),
            (_, Some(curve)) if axis == axis_of_curve => self.on_curve(curve, value, levels),
            _ if surface.is_a("IfcPlane") || surface.is_a("IfcCylindricalSurface") && axis == 1 => {
                Ok(value * self.length)
            }
            _ if is_any(surface, &["IfcElementarySurface", "IfcSurfaceOfRevolution"]) => Ok(value * self.angle),
            _ => Ok(value),
        }
    }
}
