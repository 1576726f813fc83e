//! Runs the rules that measure shapes, with the checker of the informal propositions.

use express_runtime::Batch;

use super::rules::*;
use super::{alignments, faces, points};
use crate::Geometry;
use crate::checks::geometry::checker::Checker;
use crate::checks::geometry::faces::loops;
use crate::checks::geometry::{Test, rules as propositions};
use crate::geometry::Error;
use crate::read::node::Node;

/// Each entity with a test, and one of the rules that the test reports.
const TESTS: &[(&str, Test, &Rule)] = &[
    ("IfcConnectedFaceSet", faces::one_piece, ONE_PIECE),
    ("IfcFace", faces::flat, FACE_FLAT),
    ("IfcClosedShell", faces::shell, EDGES_PAIRED),
    ("IfcTessellatedFaceSet", faces::face_set, EDGES_PAIRED),
    ("IfcPolyLoop", points::poly_loop, POINTS_DIFFER),
    ("IfcPolyline", points::polyline, POINTS_DIFFER),
    ("IfcIndexedPolyCurve", points::neighbours, NEIGHBOURS_DIFFER),
    ("IfcIndexedPolyCurve", points::arcs, ARC_BENDS),
    ("IfcLinearPlacement", alignments::linear_placement, FALLBACK_AGREES),
    ("IfcArbitraryClosedProfileDef", profile, BOUNDARY_SIMPLE),
];

/// Each rule with the informal propositions that find the same faults.
const TWINS: &[(&Rule, &[&Rule])] = {
    use propositions::*;
    &[
        (EDGES_PAIRED, &[SHELL_PAIRED, SHELL_ORIENTED, SHELL_MANIFOLD, TRIANGLES_CLOSED, POLYGONS_CLOSED]),
        (FACE_FLAT, &[LOOP_FLAT]),
        (POINTS_DIFFER, &[LOOP_ENDS_DIFFER]),
        (BOUNDARY_SIMPLE, &[PROFILE_SIMPLE, HOLE_APART]),
        (PLAN_JOINS, &[SEGMENTS_JOIN]),
        (PLAN_SMOOTH, &[SEGMENTS_JOIN]),
        (GRADIENT_JOINS, &[SEGMENTS_JOIN]),
        (GRADIENT_SMOOTH, &[SEGMENTS_JOIN]),
    ]
};

pub fn check(batch: &mut Batch<'_>) {
    let mut checker = checker(batch);
    for &(entity, test, rule) in TESTS {
        batch.instances_of(entity).for_each(|item| run(batch, &mut checker, Node(item), test, rule));
    }
}

pub fn checker<'m>(batch: &Batch<'m>) -> Result<Checker<'m>, Error> {
    Ok(Checker::new(batch.model(), Geometry::new(batch.model())?))
}

/// Runs a test on an item. If the item cannot be evaluated, `rule` is reported as not checked.
pub fn run<'m>(
    batch: &mut Batch<'m>,
    checker: &mut Result<Checker<'m>, Error>,
    item: Node<'m>,
    test: Test,
    rule: &Rule,
) {
    let (findings, failure) = match checker {
        Ok(checker) => checker.run(item, test),
        Err(error) => (Vec::new(), Some(error.clone())),
    };
    for finding in findings {
        if let Some((own, twins)) = TWINS.iter().find(|(own, _)| finding.rule.as_deref() == Some(own.name)) {
            // The propositions blame the loops of a face.
            let parts = loops(item).unwrap_or_default().into_iter().map(|(ring, _)| ring).chain([item]);
            parts.for_each(|part| twins.iter().for_each(|twin| batch.twins([(item.0, own.name), (part.0, twin.name)])));
        }
        batch.report(Some(item.0), normative(finding));
    }
    if let Some(error) = failure {
        batch.skip(Some(item.0), code(rule.name), format!("could not be evaluated: {error}"));
    }
}

fn profile<'m>(checker: &mut Checker<'m>, profile: Node<'m>) -> Result<(), Error> {
    let outer = checker.track(profile.one("OuterCurve", "IfcCurve")?)?;
    let boundaries = checker.with_holes(outer, profile, "InnerCurves")?;
    boundaries.iter().try_for_each(|track| checker.is_simple(BOUNDARY_SIMPLE, track, true).map(drop))
}
