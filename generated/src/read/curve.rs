//! Which sort of curve an instance is, and the sorts that have no file of their own.

use express_runtime::Content;
use glam::DVec3;

use super::frame::{coordinates, direction};
use super::node::{Node, item, list, node};
use super::{COSTLY, Reader};
use crate::geometry::{Chain, Curve, End, Error, ErrorKind, Offset, Path};

impl Reader {
    pub(super) fn curve(&mut self, curve: Node<'_>) -> Result<Curve, Error> {
        let is_costly = ["IfcOffsetCurve2D", "IfcOffsetCurve3D", "IfcOffsetCurveByDistances", "IfcGradientCurve"]
            .iter()
            .any(|it| curve.is(it));
        self.nested(curve, if is_costly { COSTLY } else { 1 }, |reader| {
            if curve.is("IfcTrimmedCurve") {
                reader.trimmed(curve)
            } else if curve.is("IfcSurfaceCurve") {
                reader.surface_curve(curve)
            } else if curve.is("IfcPcurve") && reader.is_in_parameters {
                reader.in_parameters(false, |reader| reader.curve(curve.one("ReferenceCurve", "IfcCurve")?))
            } else {
                Ok(Curve::whole(curve.subject(), reader.path(curve)?))
            }
        })
    }

    pub(super) fn in_parameters<T>(&mut self, is_so: bool, read: impl FnOnce(&mut Self) -> T) -> T {
        let was_so = std::mem::replace(&mut self.is_in_parameters, is_so);
        let result = read(self);
        self.is_in_parameters = was_so;
        result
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

    /// At least two.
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

    /// It has the parameter of its master representation.
    fn surface_curve(&mut self, curve: Node<'_>) -> Result<Curve, Error> {
        let position = match curve.required("MasterRepresentation", item)?.as_str() {
            "PCURVE_S2" => 1,
            "CURVE3D" if !self.is_in_parameters => {
                return Ok(self.curve(curve.one("Curve3D", "IfcCurve")?)?.renamed(curve.subject()));
            }
            _ => 0,
        };
        let master = curve.many("AssociatedGeometry", "IfcPcurve", position + 1)?[position];
        Ok(self.curve(master)?.renamed(curve.subject()))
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

/// A member of a trim.
enum Form<'m> {
    Parameter(f64),
    Point(Node<'m>),
}

fn end(curve: Node<'_>, attribute: &'static str) -> Result<End, Error> {
    let form = |content| {
        Content::as_f64(content).map(Form::Parameter).or_else(|| node("IfcCartesianPoint")(content).map(Form::Point))
    };
    match curve.required(attribute, |content| list(form)(content).filter(|forms| !forms.is_empty()))?[..] {
        [Form::Point(point)] => coordinates(point).map(End::Point),
        [Form::Parameter(parameter)] => Ok(End::Parameter(parameter)),
        [Form::Point(point), Form::Parameter(parameter)] | [Form::Parameter(parameter), Form::Point(point)] => {
            match curve.required("MasterRepresentation", item)?.as_str() {
                "CARTESIAN" => coordinates(point).map(End::Point),
                _ => Ok(End::Parameter(parameter)),
            }
        }
        _ => Err(curve.error(ErrorKind::Invalid("a trim has two points or two parameters"))),
    }
}
