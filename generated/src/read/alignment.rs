//! The curves of IFC4X3 for roads and railways, and points by distance.

use std::f64::consts::PI;

use express_runtime::Content;
use glam::{DAffine3, DVec3};

use super::Reader;
use super::composite::segments;
use super::node::{Node, node};
use crate::geometry::{Cant, Curve, Error, ErrorKind, Gradient, Offset, Spiral, Station, Wave};

/// From the constant one on.
const TERMS: [&str; 8] = [
    "ConstantTerm",
    "LinearTerm",
    "QuadraticTerm",
    "CubicTerm",
    "QuarticTerm",
    "QuinticTerm",
    "SexticTerm",
    "SepticTerm",
];

impl Reader {
    /// `length` is that of the segment that it is read for.
    pub(super) fn spiral(&mut self, spiral: Node<'_>, length: Option<f64>) -> Result<Spiral, Error> {
        let leading = |attribute| {
            let term = spiral.real(attribute)?;
            spiral.ensure(term != 0.0, "its leading term is zero").map(|()| term)
        };
        let length = || length.or_else(|| length_of_users(spiral)).ok_or_else(|| spiral.error(ErrorKind::Unsupported));
        let terms = TERMS.iter().map(|term| Ok(spiral.optional(term, Content::as_f64)?.unwrap_or(0.0)));
        let (mut terms, mut scale, mut wave) = (terms.collect::<Result<Vec<_>, Error>>()?, 1.0, None);
        let polynomials = [
            ("IfcSecondOrderPolynomialSpiral", 2),
            ("IfcThirdOrderPolynomialSpiral", 3),
            ("IfcSeventhOrderPolynomialSpiral", 7),
        ];
        if spiral.is("IfcClothoid") {
            terms[1] = leading("ClothoidConstant")?;
            scale = terms[1] * PI.sqrt();
        } else if spiral.is("IfcCosineSpiral") {
            wave = Some(Wave::Cosine { term: leading("CosineTerm")?, length: length()? });
        } else if spiral.is("IfcSineSpiral") {
            wave = Some(Wave::Sine { term: leading("SineTerm")?, length: length()? });
        } else {
            let (_, order) = polynomials
                .iter()
                .find(|(entity, _)| spiral.is(entity))
                .ok_or_else(|| spiral.error(ErrorKind::Unsupported))?;
            spiral.real(TERMS[*order])?;
        }
        Ok(Spiral { frame: self.position(spiral, "Position")?, scale, terms, wave })
    }

    pub(super) fn gradient(&mut self, curve: Node<'_>) -> Result<Gradient, Error> {
        Gradient::new(self.curve(curve.one("BaseCurve", "IfcCurve")?)?, self.pieces(curve)?)
            .map_err(|kind| curve.error(kind))
    }

    pub(super) fn cant(&mut self, curve: Node<'_>) -> Result<Cant, Error> {
        let (base, mut placed) = (self.curve(curve.one("BaseCurve", "IfcCurve")?)?, Vec::new());
        for segment in segments(curve)? {
            placed.push((self.frame(segment.one("Placement", "IfcPlacement")?)?, self.cut(segment)?));
        }
        if let Some(end) = curve.optional("EndPoint", node("IfcPlacement"))? {
            placed.push((self.frame(end)?, None));
        }
        Cant::new(base, placed).map_err(|kind| curve.error(kind))
    }

    pub(super) fn offset_by_distances(&mut self, curve: Node<'_>) -> Result<Offset, Error> {
        let basis = self.curve(curve.one("BasisCurve", "IfcCurve")?)?;
        let points = curve.many("OffsetValues", "IfcPointByDistanceExpression", 1)?;
        self.count(curve, points.len())?;
        let stations = points.into_iter().map(|point| station(point, &basis)).collect::<Result<_, _>>()?;
        Ok(Offset::by_stations(basis, stations))
    }

    /// At an IfcPointByDistanceExpression, with the axes of its curve.
    pub(super) fn frame_by_distance(&mut self, point: Node<'_>) -> Result<DAffine3, Error> {
        let basis = self.curve(point.one("BasisCurve", "IfcCurve")?)?;
        let Station { t, offset } = station(point, &basis)?;
        let frame = basis.frame(t).map_err(|error| blamed(point, error))? * DAffine3::from_translation(offset);
        point.subject().finite(frame, frame.is_finite())
    }
}

fn station(point: Node<'_>, basis: &Curve) -> Result<Station, Error> {
    let along = point.real("DistanceAlong")?;
    let t = if point.has_type("DistanceAlong", "IfcParameterValue") {
        along
    } else {
        basis.station(along).map_err(|error| blamed(point, error))?
    };
    let [x, y, z] = ["OffsetLongitudinal", "OffsetLateral", "OffsetVertical"]
        .map(|name| point.optional(name, Content::as_f64).map(Option::unwrap_or_default));
    Ok(Station { t, offset: DVec3::new(x?, y?, z?) })
}

/// A distance past the end of a curve is the fault of the point.
fn blamed(point: Node<'_>, error: Error) -> Error {
    if error.kind() == ErrorKind::OutsideDomain { point.error(ErrorKind::OutsideBasis) } else { error }
}

/// The length that all the segments of a spiral have, without which a sine or cosine spiral has no shape.
fn length_of_users(spiral: Node<'_>) -> Option<f64> {
    let segments = spiral.0.referrers().map(Node).filter(|user| user.is("IfcCurveSegment"));
    let mut lengths =
        segments.filter_map(|segment| segment.real("SegmentLength").ok()).map(f64::abs).filter(|&length| length > 0.0);
    lengths.next().filter(|&first| lengths.all(|length| length == first))
}
