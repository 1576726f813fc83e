//! Rewrites the curves, and the parameters on them, that another version says in another way.

use express_runtime::convert::ChangeKind;
use express_runtime::{AnyId, AnyValue, Content, Instance, Logical};
use foldhash::HashMap;
use glam::DVec3;

use super::work::{Outcome, Work};
use crate::by_name::{content, field, id, is_any, members, one, real, users};
use crate::products::placements::insert_axes;
use crate::read::node::Node;
use crate::read::{circle_through, indexed_points, indexed_segments};

const ENDS: [&str; 2] = ["StartParam", "EndParam"];

/// A Bézier curve is a B-spline whose inner knots each repeat as often as its degree.
pub fn add_knots(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let (degree, points) = (Node(old).required("Degree", Content::as_i64)?, members(old, "ControlPointsList").len());
    let spans =
        (points as i64 - 1).checked_div(degree).filter(|&spans| spans > 0 && spans * degree + 1 == points as i64);
    let spans = spans.ok_or_else(|| Node(old).unreadable("ControlPointsList"))?;
    let repeats = (0..=spans).map(|knot| degree + i64::from(knot == 0 || knot == spans));
    work.set(old, "KnotMultiplicities", Vec::from_iter(repeats))?;
    work.set(old, "Knots", Vec::from_iter(0..=spans))?;
    work.set(old, "KnotSpec", "PIECEWISE_BEZIER_KNOTS")?;
    work.rewritten(old, "", "it is now a B-spline curve with the same shape")
}

/// Whether a B-spline curve has the knots that [`add_knots`] would give it.
pub fn is_bezier(curve: Instance<'_>) -> bool {
    let numbers = |name| Vec::from_iter(members(curve, name).into_iter().map(|it| it.content().as_f64()));
    let (knots, repeats, degree) = (numbers("Knots"), numbers("KnotMultiplicities"), real(curve, "Degree"));
    let is_end = |at| at == 0 || at + 1 == knots.len();
    knots.iter().enumerate().all(|(at, &knot)| knot == Some(at as f64))
        && repeats.iter().enumerate().all(|(at, &it)| it == degree.map(|it| it + f64::from(is_end(at))))
}

pub fn forget_knots(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    ["Knots", "KnotMultiplicities", "KnotSpec"].into_iter().for_each(|name| work.context.withdraw(id(old), name));
    work.rewritten(old, "", "it is now a Bézier curve with the same shape")
}

pub fn keep_3d_curve(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    work.model.redirect(id(old), id(Node(old).one("Curve3D", "IfcCurve")?.0))?;
    work.release([id(old)], "its curve in space stands for it");
    Ok(())
}

/// IFC4 allows no indexed curve as the boundary of a half space.
pub fn spell_out_boundary(work: &mut Work<'_, '_>, half_space: AnyId) -> Outcome {
    let curve = one(work.get(half_space)?, "PolygonalBoundary").filter(|it| it.is_a("IfcIndexedPolyCurve")).map(id);
    curve.and_then(|it| work.source.instance(it.0)).map_or(Ok(()), |old| spell_out(work, old))
}

/// Turns an indexed curve into a polyline, or into a composite curve of polylines and arcs.
pub fn spell_out(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let points = indexed_points(Node(old))?;
    let segments = indexed_segments(Node(old), &points)?.unwrap_or_else(|| vec![(false, points)]);
    let is_plane = one(old, "Points").is_some_and(|it| it.is_a("IfcCartesianPointList2D"));
    let mut builder = Builder { dimensions: if is_plane { 2 } else { 3 }, points: HashMap::default() };
    let mut corners: Vec<_> = segments.iter().flat_map(|(_, points)| points).copied().collect();
    if segments.iter().all(|(is_arc, _)| !is_arc) {
        // A segment starts at the corner where the one before it ends.
        let starts = segments.iter().scan(0, |at, (_, it)| Some(std::mem::replace(at, *at + it.len())));
        let joints: Vec<_> = starts.skip(1).filter(|&at| at > 0 && corners.get(at) == corners.get(at - 1)).collect();
        let mut positions = 0..;
        corners.retain(|_| positions.next().is_some_and(|at| joints.binary_search(&at).is_err()));
        let corners = builder.points(work, &corners)?;
        work.recast(old, "IfcPolyline")?;
        work.set(old, "Points", corners)?;
    } else {
        let (mut pieces, mut spans) = (Vec::new(), Vec::new());
        for (position, (is_arc, points)) in segments.iter().enumerate() {
            let (curve, span) = builder.piece(work, points, *is_arc)?;
            let is_open_end = position + 1 == segments.len() && corners.first() != corners.last();
            let transition = ("Transition", if is_open_end { "DISCONTINUOUS" } else { "CONTINUOUS" }.into());
            let segment = [transition, ("SameSense", true.into()), ("ParentCurve", curve.into())];
            pieces.push(work.insert("IfcCompositeCurveSegment", segment)?);
            spans.push((if *is_arc { 1.0 } else { span }, span));
        }
        work.recast(old, "IfcCompositeCurve")?;
        work.set(old, "Segments", pieces)?;
        work.set(old, "SelfIntersect", content(old, "SelfIntersect").as_logical().unwrap_or(Logical::Unknown))?;
        stretch_parameters(work, old, &spans)?;
    }
    work.release(old.referents().map(id), "it is now part of a polyline or a composite curve");
    work.rewritten(old, "", "it is now a polyline, or a composite curve of polylines and arcs")
}

/// Corrects the sweeps along a curve, each of whose segments has an old and a new span of parameters.
fn stretch_parameters(work: &mut Work<'_, '_>, curve: Instance<'_>, spans: &[(f64, f64)]) -> Outcome {
    for sweep in users(curve, "IfcSolidModel") {
        for (name, old) in ENDS.into_iter().filter_map(|name| Some((name, parameter(sweep, name)?))) {
            let add = |(sum, rest): (f64, f64), &(from, to): &(f64, f64)| {
                (sum + rest.clamp(0.0, from.max(0.0)) / from * to, rest - from)
            };
            work.set(sweep, name, AnyValue::typed("IfcParameterValue", spans.iter().fold((0.0, old), add).0))?;
        }
    }
    let wholes = users(curve, "IfcCompositeCurveSegment").flat_map(|it| users(it, "IfcCompositeCurve"));
    let names_point = |it: Instance<'_>| is_any(it, &["IfcTrimmedCurve", "IfcPointOnCurve"]);
    let has_ends = |it: Instance<'_>| ENDS.into_iter().any(|name| parameter(it, name).is_some());
    let mut users_of_wholes = wholes.flat_map(Instance::referrers);
    if curve.referrers().any(names_point)
        || users_of_wholes.any(|it| names_point(it) || has_ends(it) || it.is_a("IfcCompositeCurveSegment"))
    {
        work.note(
            ChangeKind::Guessed,
            curve,
            "",
            "its arcs have other parameters now, and something names a point by one",
        );
    }
    Ok(())
}

fn parameter(sweep: Instance<'_>, name: &str) -> Option<f64> {
    field(sweep, name).filter(|it| it.type_name() == Some("IfcParameterValue"))?.content().as_f64()
}

struct Builder {
    dimensions: usize,
    /// The points that have been added, by their bits, so that a closed curve ends at the point where it starts.
    points: HashMap<[u64; 3], AnyId>,
}

impl Builder {
    fn points(&mut self, work: &mut Work<'_, '_>, points: &[DVec3]) -> Outcome<Vec<AnyId>> {
        let mut point = |point: &DVec3| {
            let (values, key) = (point.to_array(), point.to_array().map(f64::to_bits));
            if let Some(&known) = self.points.get(&key) {
                return Ok(known);
            }
            let new = work.insert("IfcCartesianPoint", [("Coordinates", values[..self.dimensions].to_vec().into())]);
            new.inspect(|&new| _ = self.points.insert(key, new))
        };
        points.iter().map(&mut point).collect()
    }

    /// Adds a polyline or an arc, and returns it with the span of its parameter.
    fn piece(&mut self, work: &mut Work<'_, '_>, points: &[DVec3], is_arc: bool) -> Outcome<(AnyId, f64)> {
        let circle = if let (true, &[start, middle, end]) = (is_arc, points) {
            circle_through(start, middle, end)
        } else {
            None
        };
        let Some((frame, radius, angle)) = circle else {
            let corners = self.points(work, points)?;
            return Ok((work.insert("IfcPolyline", [("Points", corners.into())])?, points.len() as f64 - 1.0));
        };
        let ends = self.points(work, &[points[0], points[2]])?;
        let position = if self.dimensions == 2 {
            let centre = self.points(work, &[frame.translation])?[0];
            work.insert("IfcAxis2Placement2D", [("Location", centre.into())])?
        } else {
            insert_axes(work.model, frame)?
        };
        let circle = work.insert("IfcCircle", [("Position", position.into()), ("Radius", radius.into())])?;
        let arc = [
            ("BasisCurve", circle.into()),
            ("Trim1", [ends[0]].into()),
            ("Trim2", [ends[1]].into()),
            ("SenseAgreement", (self.dimensions == 3 || frame.matrix3.z_axis.z > 0.0).into()),
            ("MasterRepresentation", "CARTESIAN".into()),
        ];
        Ok((work.insert("IfcTrimmedCurve", arc)?, angle / work.geometry()?.angle_unit()))
    }
}

/// Before IFC 4.3, a sweep starts and ends at parameters of its directrix, and never at lengths along it.
pub fn lengths_to_parameters(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    for name in ENDS.into_iter().filter(|name| parameter(old, name).is_none()) {
        let Some(length) = real(old, name) else { continue };
        // The directrix is read from the prepared model, where it may be another kind of curve.
        let directrix = work.geometry()?.curve(&Node(work.get(id(old))?).one("Directrix", "IfcCurve")?.0)?;
        work.set(old, name, AnyValue::typed("IfcParameterValue", directrix.parameter_at_distance(length)?))?;
        work.rewritten(old, name, "the length along the directrix is now the parameter at that length")?;
    }
    Ok(())
}
