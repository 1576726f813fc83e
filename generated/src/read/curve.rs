//! Reads a curve by its entity. The kinds of curve that have no module of their own are read here.

use express_runtime::Content;
use glam::DVec3;

use super::frame::{coordinates, direction};
use super::node::{Node, item, list, node};
use super::{CANT_LEVELS, COSTLY, Reader};
use crate::geometry::{Chain, Curve, End, Error, ErrorKind, Offset, Path};

impl Reader {
    pub(super) fn curve(&mut self, curve: Node<'_>) -> Result<Curve, Error> {
        let is_costly = ["IfcOffsetCurve2D", "IfcOffsetCurve3D", "IfcOffsetCurveByDistances", "IfcGradientCurve"]
            .iter()
            .any(|it| curve.is(it));
        let levels = match is_costly {
            true => COSTLY,
            false if curve.is("IfcSegmentedReferenceCurve") => CANT_LEVELS,
            false => 1,
        };
        self.nested(curve, levels, |reader| {
            if curve.is("IfcTrimmedCurve") {
                reader.trimmed(curve)
            } else if curve.is("IfcSurfaceCurve") {
                reader.surface_curve(curve)
            } else if curve.is("IfcPcurve") && reader.bounded_surface.is_some() {
                curve.ensure(reader.is_on_bounded_surface(curve), "it is not on the surface that it bounds")?;
                reader.bounding(None, |reader| reader.curve(curve.one("ReferenceCurve", "IfcCurve")?))
            } else {
                Ok(Curve::whole(curve.subject(), reader.path(curve)?))
            }
        })
    }

    /// Runs `read` with curves being read as boundaries of `surface`, or as curves in space if that is `None`.
    pub(super) fn bounding<T>(&mut self, surface: Option<Node<'_>>, read: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.bounded_surface, surface.map(|surface| surface.0.own_number()));
        let result = read(self);
        self.bounded_surface = before;
        result
    }

    fn is_on_bounded_surface(&self, pcurve: Node<'_>) -> bool {
        pcurve.one("BasisSurface", "IfcSurface").is_ok_and(|own| Some(own.0.own_number()) == self.bounded_surface)
    }

    fn path(&mut self, curve: Node<'_>) -> Result<Path, Error> {
        Ok(if curve.is("IfcPolyline") {
            Path::Polyline(self.points(curve, "Points")?)
        } else if curve.is("IfcLine") {
            line(curve)?
        } else if curve.is("IfcCircle") || curve.is("IfcEllipse") {
            let semi_axes = if curve.is("IfcCircle") {
                [curve.radius("Radius")?; 2]
            } else {
                [curve.radius("SemiAxis1")?, curve.radius("SemiAxis2")?]
            };
            Path::Ellipse { frame: self.position(curve, "Position")?, semi_axes, angle_unit: self.angle_unit }
        } else if curve.is("IfcBSplineCurveWithKnots") || curve.is("IfcBezierCurve") {
            Path::Spline(self.spline(curve)?)
        } else if curve.is("IfcGradientCurve") {
            Path::Gradient(self.gradient(curve)?)
        } else if curve.is("IfcSegmentedReferenceCurve") {
            Path::Cant(self.cant(curve)?)
        } else if curve.is("IfcCompositeCurve") || curve.is("IfcIndexedPolyCurve") || curve.is("IfcCurveSegment") {
            Path::Chain(Chain::new(self.pieces(curve)?).map_err(|kind| curve.error(kind))?)
        } else if curve.is("IfcOffsetCurve2D") || curve.is("IfcOffsetCurve3D") {
            let reference = if curve.is("IfcOffsetCurve2D") {
                DVec3::Z
            } else {
                direction(curve.one("RefDirection", "IfcDirection")?)?
            };
            Path::Offset(Offset::constant(
                self.curve(curve.one("BasisCurve", "IfcCurve")?)?,
                curve.real("Distance")?,
                reference,
            ))
        } else if curve.is("IfcOffsetCurveByDistances") {
            Path::Offset(self.offset_by_distances(curve)?)
        } else if curve.is("IfcPcurve") {
            Path::OnSurface(
                self.curve(curve.one("ReferenceCurve", "IfcCurve")?)?,
                self.surface(curve.one("BasisSurface", "IfcSurface")?)?.into(),
            )
        } else if curve.is("IfcPolynomialCurve") {
            self.polynomial(curve)?
        } else {
            Path::Spiral(self.spiral(curve, None)?)
        })
    }

    /// Reads an attribute that lists at least two Cartesian points.
    pub(super) fn points(&mut self, owner: Node<'_>, attribute: &'static str) -> Result<Vec<DVec3>, Error> {
        let points = owner.many(attribute, "IfcCartesianPoint", 2)?;
        self.count(owner, points.len())?;
        points.into_iter().map(coordinates).collect()
    }

    fn trimmed(&mut self, curve: Node<'_>) -> Result<Curve, Error> {
        let basis = curve.one("BasisCurve", "IfcCurve")?;
        curve.ensure(!basis.is("IfcTrimmedCurve"), "its basis is a trimmed curve")?;
        let (ends, sense) = ([end(curve, "Trim1")?, end(curve, "Trim2")?], curve.flag("SenseAgreement")?);
        self.curve(basis)?.untrimmed().map_err(|kind| curve.error(kind))?.trimmed(curve.subject(), ends, sense)
    }

    /// Reads an IfcSurfaceCurve, which has the parameter of its master representation. As the boundary of a surface, it
    /// is read as its pcurve on that surface.
    fn surface_curve(&mut self, curve: Node<'_>) -> Result<Curve, Error> {
        let position = match curve.required("MasterRepresentation", item)?.as_str() {
            "PCURVE_S2" => 1,
            "CURVE3D" if self.bounded_surface.is_none() => {
                return Ok(self.curve(curve.one("Curve3D", "IfcCurve")?)?.renamed(curve.subject()));
            }
            _ => 0,
        };
        let pcurves = curve.many("AssociatedGeometry", "IfcPcurve", 1)?;
        curve.ensure(position < pcurves.len(), "its master is a second p-curve, but it has only one")?;
        let master = pcurves[position];
        let bounding = [master].into_iter().chain(pcurves).find(|&pcurve| self.is_on_bounded_surface(pcurve));
        Ok(self.curve(bounding.unwrap_or(master))?.renamed(curve.subject()))
    }

    fn polynomial(&mut self, curve: Node<'_>) -> Result<Path, Error> {
        let mut coefficients = Vec::new();
        for (axis, attribute) in ["CoefficientsX", "CoefficientsY", "CoefficientsZ"].into_iter().enumerate() {
            let own = curve.optional(attribute, list(Content::as_f64))?.unwrap_or_default();
            coefficients.resize(coefficients.len().max(own.len()), DVec3::ZERO);
            coefficients.iter_mut().zip(own).for_each(|(all, own)| all[axis] = own);
        }
        self.count(curve, coefficients.len())?;
        curve.ensure(coefficients.iter().skip(1).any(|&it| it != DVec3::ZERO), "it has no length")?;
        Ok(Path::Polynomial { frame: self.frame(curve.one("Position", "IfcPlacement")?)?, coefficients })
    }
}

fn line(line: Node<'_>) -> Result<Path, Error> {
    let origin = coordinates(line.one("Pnt", "IfcCartesianPoint")?)?;
    let vector = line.one("Dir", "IfcVector")?;
    let magnitude = vector.real("Magnitude")?;
    line.ensure(magnitude > 0.0, "the magnitude of its vector is not above zero")?;
    Ok(Path::Line { origin, step: magnitude * direction(vector.one("Orientation", "IfcDirection")?)? })
}

/// One member of the attribute Trim1 or Trim2 of a trimmed curve.
enum Form<'m> {
    Parameter(f64),
    Point(Node<'m>),
}

/// Reads the attribute Trim1 or Trim2, which has a point, a parameter or both.
pub fn trim<'m>(curve: Node<'m>, attribute: &'static str) -> Result<(Option<Node<'m>>, Option<f64>), Error> {
    let form = |content| {
        Content::as_f64(content).map(Form::Parameter).or_else(|| node("IfcCartesianPoint")(content).map(Form::Point))
    };
    match curve.required(attribute, |content| list(form)(content).filter(|forms| !forms.is_empty()))?[..] {
        [Form::Point(point)] => Ok((Some(point), None)),
        [Form::Parameter(parameter)] => Ok((None, Some(parameter))),
        [Form::Point(point), Form::Parameter(parameter)] | [Form::Parameter(parameter), Form::Point(point)] => {
            Ok((Some(point), Some(parameter)))
        }
        _ => Err(curve.error(ErrorKind::Invalid("a trim has two points or two parameters"))),
    }
}

fn end(curve: Node<'_>, attribute: &'static str) -> Result<End, Error> {
    let (point, parameter) = trim(curve, attribute)?;
    match point {
        Some(point) if parameter.is_none() || curve.required("MasterRepresentation", item)? == "CARTESIAN" => {
            coordinates(point).map(End::Point)
        }
        _ => parameter.map(End::Parameter).ok_or_else(|| curve.unreadable(attribute)),
    }
}
