//! Reads the pieces of composite curves and of indexed poly curves.

use std::f64::consts::TAU;

use express_runtime::Content;
use glam::{DAffine3, DVec3};

use super::Reader;
use super::frame::in_space;
use super::node::{Node, list};
use crate::geometry::{Curve, Error, ErrorKind, Path, Piece};

/// Three points are in line if the sine of their angle is below this.
const IN_LINE: f64 = 1e-9;

impl Reader {
    /// Reads the pieces of a curve, and leaves out those that have no length.
    pub(super) fn pieces(&mut self, curve: Node<'_>) -> Result<Vec<Piece>, Error> {
        if curve.is("IfcIndexedPolyCurve") {
            return self.indexed_pieces(curve);
        }
        let segments = if curve.is("IfcCurveSegment") { vec![curve] } else { segments(curve)? };
        segments.into_iter().filter_map(|segment| self.piece(segment).transpose()).collect()
    }

    pub(super) fn piece(&mut self, segment: Node<'_>) -> Result<Option<Piece>, Error> {
        if segment.is("IfcCurveSegment") {
            let Some(piece) = self.cut(segment)? else { return Ok(None) };
            return placed(segment, piece, self.frame(segment_placement(segment)?)?).map(Some);
        }
        let parent = self.curve(segment.one("ParentCurve", "IfcCurve")?)?;
        let domain = parent.domain();
        segment.ensure(domain.is_bounded(), "its parent curve is endless")?;
        let ends =
            if segment.flag("SameSense")? { [domain.start(), domain.end()] } else { [domain.end(), domain.start()] };
        let span = if segment.is("IfcReparametrisedCompositeCurveSegment") {
            segment.real("ParamLength")?
        } else {
            domain.length()
        };
        segment.ensure(span > 0.0, "its parametric length is not above zero")?;
        Ok(Some(Piece::new(parent, ends, span)))
    }

    /// Reads the part of its parent curve that an IfcCurveSegment keeps, before it is moved to its placement. Returns
    /// `None` if the segment has no length.
    pub(super) fn cut(&mut self, segment: Node<'_>) -> Result<Option<Piece>, Error> {
        let (start, length, parent) =
            (segment.real("SegmentStart")?, segment.real("SegmentLength")?, segment.one("ParentCurve", "IfcCurve")?);
        if length == 0.0 {
            return Ok(None);
        }
        let is_parameter = segment.has_type("SegmentLength", "IfcParameterValue");
        let parent = match parent.is("IfcSpiral") {
            true => self.nested(parent, 1, |reader| {
                Ok(Curve::whole(parent.subject(), Path::Spiral(reader.spiral(parent, Some(length.abs()))?)))
            })?,
            false => self.curve(parent)?,
        };
        // A start of 0 is the same place as a length and as a parameter, unless the parent's domain starts elsewhere.
        let is_either = start == 0.0 && (parent.domain().start() == 0.0 || !parent.domain().is_bounded());
        segment.ensure(
            is_either || is_parameter == segment.has_type("SegmentStart", "IfcParameterValue"),
            "its start and its length are of different types",
        )?;
        let piece = if is_parameter {
            Ok(Piece::new(parent, [start, start + length], length.abs()))
        } else {
            Piece::measured(parent, start, length)
        };
        piece.map(Some).map_err(|kind| segment.fault_on_basis(kind))
    }

    /// Reads the pieces of an IfcIndexedPolyCurve. The parameter grows by 1 over each straight edge and each arc.
    fn indexed_pieces(&mut self, curve: Node<'_>) -> Result<Vec<Piece>, Error> {
        let points = indexed_points(curve)?;
        self.count(curve, points.len())?;
        let piece = |path, end: f64, span| Piece::new(Curve::whole(curve.subject(), path), [0.0, end], span);
        let straight = |points: Vec<DVec3>, span: Option<f64>| {
            curve.ensure(points.len() >= 2, "a segment has fewer than two points")?;
            let edges = (points.len() - 1) as f64;
            Ok(piece(Path::Polyline(points), edges, span.unwrap_or(edges)))
        };
        let Some(segments) = indexed_segments(curve, &points)? else { return Ok(vec![straight(points, None)?]) };
        let mut pieces = Vec::new();
        for (is_arc, own) in segments {
            self.count(curve, own.len())?;
            pieces.push(match own[..] {
                _ if !is_arc => straight(own, None)?,
                [start, middle, end] => arc(start, middle, end)
                    .map_or_else(|| straight(own, Some(1.0)), |(path, angle)| Ok(piece(path, angle, 1.0)))?,
                _ => return Err(curve.error(ErrorKind::Invalid("an arc has not three points"))),
            });
        }
        Ok(pieces)
    }
}

pub fn indexed_points(curve: Node<'_>) -> Result<Vec<DVec3>, Error> {
    curve.one("Points", "IfcCartesianPointList")?.required("CoordList", list(in_space))
}

/// Whether a segment of an IfcIndexedPolyCurve is an arc, and its points.
pub type IndexedSegment = (bool, Vec<DVec3>);

/// The segments of an IfcIndexedPolyCurve that has these `points`, or `None` if it simply joins them in order.
pub fn indexed_segments(curve: Node<'_>, points: &[DVec3]) -> Result<Option<Vec<IndexedSegment>>, Error> {
    let fields = |content| if let Content::List(segments) = content { segments.views() } else { None };
    let Some(segments) = curve.optional("Segments", fields)? else { return Ok(None) };
    let point = |index: Content<'_>| points.get(usize::try_from(index.as_i64()?).ok()?.checked_sub(1)?).copied();
    let all = segments.into_iter().map(|segment| {
        let is_arc = segment.type_name().is_some_and(|name| name.eq_ignore_ascii_case("IfcArcIndex"));
        Some((is_arc, list(point)(segment.content())?))
    });
    all.collect::<Option<_>>()
        .map(Some)
        .ok_or_else(|| curve.error(ErrorKind::Invalid("an index is not that of a point")))
}

/// The placement of an IfcCurveSegment, whose x axis is the direction in which the segment starts.
pub fn segment_placement(segment: Node<'_>) -> Result<Node<'_>, Error> {
    let placement = segment.one("Placement", "IfcPlacement")?;
    segment.ensure(!placement.is("IfcAxis1Placement"), "its placement has no RefDirection to start along")?;
    Ok(placement)
}

pub fn placed(segment: Node<'_>, piece: Piece, frame: DAffine3) -> Result<Piece, Error> {
    piece.placed(frame).map_err(|kind| segment.error(kind))
}

pub fn segments(curve: Node<'_>) -> Result<Vec<Node<'_>>, Error> {
    let is_segment = |node: &Node<'_>| node.is("IfcCompositeCurveSegment") || node.is("IfcCurveSegment");
    curve.required("Segments", list(|content| content.as_instance().map(Node).filter(is_segment)))
}

/// Returns the arc through three points, with its angle.
fn arc(start: DVec3, middle: DVec3, end: DVec3) -> Option<(Path, f64)> {
    let (frame, radius, angle) = circle_through(start, middle, end)?;
    Some((Path::Ellipse { frame, semi_axes: [radius; 2], angle_unit: 1.0 }, angle))
}

/// Returns the frame and the radius of the circle through three points, and the angle from the first to the last, or
/// `None` if they are in line.
pub fn circle_through(start: DVec3, middle: DVec3, end: DVec3) -> Option<(DAffine3, f64, f64)> {
    let (a, b) = (middle - start, end - start);
    let normal = Some(a.cross(b)).filter(|normal| normal.length() > IN_LINE * a.length() * b.length())?;
    let centre = (b * a.length_squared() - a * b.length_squared()).cross(normal) / (2.0 * normal.length_squared());
    let (x, z) = ((-centre).try_normalize()?, normal.try_normalize()?);
    let angle = (b - centre).dot(z.cross(x)).atan2((b - centre).dot(x)).rem_euclid(TAU);
    Some((DAffine3::from_cols(x, z.cross(x), z, start + centre), centre.length(), angle))
}
