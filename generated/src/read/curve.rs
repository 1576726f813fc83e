use express_runtime::List;

use super::ifc::{
    IfcAxis2PlacementRef, IfcCircle, IfcConicRef, IfcCurveRef, IfcEllipse, IfcLine, IfcLineRef, IfcPolyline,
    IfcTrimmedCurve, IfcTrimmedCurveRef, IfcTrimmingPreference, IfcTrimmingSelect, IfcTrimmingSelectRef,
};
use super::{placement, radius};
use crate::geometry::{Blame, Curve, End, Error, ErrorKind, Path};

pub fn read(curve: IfcCurveRef<'_>, angle_unit: f64) -> Result<Curve, Error> {
    let Some(trimmed) = curve.downcast::<IfcTrimmedCurve>() else {
        return Ok(Curve::whole(curve.subject(), path(curve, angle_unit)?));
    };
    let basis = trimmed.required(trimmed.basis_curve(), "BasisCurve")?;
    trimmed.ensure(!basis.is::<IfcTrimmedCurve>(), "its basis is a trimmed curve")?;
    let ends = [end(trimmed, trimmed.trim1(), "Trim1")?, end(trimmed, trimmed.trim2(), "Trim2")?];
    let sense = trimmed.required(trimmed.sense_agreement(), "SenseAgreement")?;
    Curve::trimmed(trimmed.subject(), path(basis, angle_unit)?, ends, *sense)
}

fn path(curve: IfcCurveRef<'_>, angle_unit: f64) -> Result<Path, Error> {
    if let Some(view) = curve.downcast::<IfcLine>() {
        line(view)
    } else if let Some(circle) = curve.downcast::<IfcCircle>() {
        conic(&circle, [radius(&circle, circle.radius(), "Radius")?; 2], angle_unit)
    } else if let Some(ellipse) = curve.downcast::<IfcEllipse>() {
        let along_x = radius(&ellipse, ellipse.semi_axis1(), "SemiAxis1")?;
        conic(&ellipse, [along_x, radius(&ellipse, ellipse.semi_axis2(), "SemiAxis2")?], angle_unit)
    } else if let Some(polyline) = curve.downcast::<IfcPolyline>() {
        let points = polyline.required(polyline.points().views().filter(|points| points.len() >= 2), "Points")?;
        points.into_iter().map(placement::point).collect::<Result<_, _>>().map(Path::Polyline)
    } else {
        Err(curve.error(ErrorKind::Unsupported))
    }
}

fn line(line: IfcLineRef<'_>) -> Result<Path, Error> {
    let origin = placement::point(line.required(line.pnt(), "Pnt")?)?;
    let vector = line.required(line.dir(), "Dir")?;
    let magnitude = *vector.required(vector.magnitude(), "Magnitude")?;
    line.ensure(magnitude > 0.0, "the magnitude of its vector is not above zero")?;
    let direction = placement::direction(vector.required(vector.orientation(), "Orientation")?)?;
    Ok(Path::Line { origin, step: magnitude * direction })
}

fn conic(conic: &IfcConicRef<'_>, semi_axes: [f64; 2], angle_unit: f64) -> Result<Path, Error> {
    let frame = match conic.required(conic.position(), "Position")? {
        IfcAxis2PlacementRef::IfcAxis2Placement2D(position) => placement::frame_2d(position)?,
        IfcAxis2PlacementRef::IfcAxis2Placement3D(position) => placement::frame_3d(position)?,
    };
    Ok(Path::Ellipse { frame, semi_axes, angle_unit })
}

fn end(curve: IfcTrimmedCurveRef<'_>, trim: List<'_, IfcTrimmingSelect>, name: &'static str) -> Result<End, Error> {
    use IfcTrimmingSelectRef::{IfcCartesianPoint as Point, IfcParameterValue as Parameter};

    match curve.required(trim.views().filter(|forms| !forms.is_empty()), name)?[..] {
        [Point(point)] => placement::point(point).map(End::Point),
        [Parameter(parameter)] => Ok(End::Parameter(*parameter)),
        [Point(point), Parameter(parameter)] | [Parameter(parameter), Point(point)] => {
            match curve.required(curve.master_representation(), "MasterRepresentation")? {
                IfcTrimmingPreference::Cartesian => placement::point(point).map(End::Point),
                IfcTrimmingPreference::Parameter | IfcTrimmingPreference::Unspecified => Ok(End::Parameter(*parameter)),
            }
        }
        _ => Err(curve.error(ErrorKind::Invalid("a trim has two points or two parameters"))),
    }
}
