//! Profiles with holes, and the boundaries of areas, planes, surfaces and half spaces.

use std::f64::consts::{PI, TAU};

use super::super::notation::*;
use super::{CYLINDER, PLANE, composite, latest, square, versions};

fn with_holes(outer: &str, holes: &[String]) -> String {
    format!("[IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{outer},({}))]", holes.join(","))
}

fn with_gap(gap: f64) -> String {
    polyline(&format!("1 1, 2 1, 2 2, 1 2, 1 {}", 1.0 + gap))
}

fn pinched(waist: f64) -> String {
    polyline(&format!("1 1, 5 1, 5 3, 3 {}, 1 3, 1 1", 1.0 + waist))
}

#[test]
fn holes_are_closed_inside_and_apart() {
    let (outer, apart) = (square(0.0, 0.0, 10.0), &["IfcArbitraryProfileDefWithVoids.IP3"]);
    for cases in versions() {
        cases.limits_miss(&["IfcArbitraryProfileDefWithVoids.IP1"], |gap| with_holes(&outer, &[with_gap(gap)]));
        cases.gives(&["IfcArbitraryProfileDefWithVoids.IP2"], &with_holes(&outer, &[square(11.0, 1.0, 1.0)]));
        cases.needs_clearance(apart, |gap| with_holes(&outer, &[square(gap, 1.0, 1.0)]));
        let nested = [square(1.0, 1.0, 5.0), circle(3.0, 3.0, 1.0)];
        cases.gives(&["IfcArbitraryProfileDefWithVoids.IP4"], &with_holes(&outer, &nested));
    }
    latest().needs_clearance(apart, |gap| with_holes(&outer, &[pinched(gap)]));
    latest().needs_clearance(apart, |gap| with_holes(&outer, &[circle(2.0, 2.0, 1.0), circle(3.2, 3.6, 1.0 - gap)]));
    latest().needs_clearance(apart, |gap| with_holes(&circle(0.0, 0.0, 10.0), &[circle(3.0, 4.0, 5.0 - gap)]));
    latest().gives(apart, &with_holes(&outer, &[circle(9.5, 5.0, 1.0)]));
    latest().gives(&["IfcArbitraryProfileDefWithVoids.IP2"], &with_holes(&circle(5.0, 5.0, 1.0), &[outer]));
    let bay = polyline("0 0, 9 0, 9 9, 6 9, 6 3, 3 3, 3 9, 0 9, 0 0");
    latest().gives(&["IfcArbitraryProfileDefWithVoids.IP2"], &with_holes(&bay, &[square(4.0, 5.0, 1.0)]));
    latest().is_sound(&with_holes(&bay, &[square(1.0, 3.0, 1.0), square(7.0, 3.0, 1.0)]));
}

#[test]
fn arcs_of_a_profile_cross_where_their_chords_do_not() {
    let dented = |depth: f64| {
        let corners = format!("(0.,0.),(4.,0.),(4.,1.),(2.,~{depth}),(0.,1.)");
        let segments = "IFCLINEINDEX((1,2,3)),IFCARCINDEX((3,4,5)),IFCLINEINDEX((5,1))";
        profile(&format!("[IFCINDEXEDPOLYCURVE([IFCCARTESIANPOINTLIST2D(({corners}),$)],({segments}),.F.)]"))
    };
    latest().needs_clearance(&["IfcArbitraryClosedProfileDef.IP2"], dented);
    latest().gives(&["IfcArbitraryClosedProfileDef.IP2"], &dented(-0.5));
    let (half, chord) = (trimmed(&circle(0.0, 0.0, 1.0), 0.0, PI), polyline("-1 0, 1 0"));
    latest().is_sound(&profile(&composite("COMPOSITECURVE", &[("CONTINUOUS", &half), ("CONTINUOUS", &chord)])));
}

#[test]
fn a_centre_line_is_open_and_simple() {
    let thick = |curve: String| format!("[IFCCENTERLINEPROFILEDEF(.AREA.,$,{curve},0.001)]");
    latest().needs_clearance(&["IfcCenterLineProfileDef.IP1"], |gap| thick(with_gap(gap)));
    latest()
        .needs_clearance(&["IfcCenterLineProfileDef.IP2"], |gap| thick(polyline(&format!("0 0, 4 0, 4 2, 2 {gap}"))));
}

#[test]
fn the_boundaries_of_a_filled_area_are_apart() {
    let area = |holes: &[String]| format!("[IFCANNOTATIONFILLAREA({},({}))]", square(0.0, 0.0, 9.0), holes.join(","));
    latest().needs_clearance(&["IfcAnnotationFillArea.IP1"], |gap| {
        area(&[square(1.0, 1.0, 1.0), square(2.0 + gap, 1.0, 1.0)])
    });
    latest().needs_clearance(&["IfcAnnotationFillArea.IP2"], |gap| area(&[square(gap, 1.0, 1.0)]));
    latest().gives(&["IfcAnnotationFillArea.IP1"], &area(&[square(1.0, 1.0, 5.0), square(2.0, 2.0, 1.0)]));
    latest().gives(&["IfcAnnotationFillArea.IP2"], &area(&[square(-1.0, -1.0, 20.0)]));
}

#[test]
fn the_boundaries_of_a_plane_are_closed_flat_and_apart() {
    let plane = |outer: &str, holes: &str| format!("[IFCCURVEBOUNDEDPLANE([IFCPLANE(#907)],{outer},({holes}))]");
    let outer = square(0.0, 0.0, 9.0);
    for cases in versions() {
        cases.limits_miss(&["IfcCurveBoundedPlane.ClosedBoundaries"], |gap| plane(&with_gap(gap), ""));
        cases.limits_miss(&["IfcCurveBoundedPlane.ClosedBoundaries"], |gap| plane(&outer, &with_gap(gap)));
        cases.limits_miss(&["IfcCurveBoundedPlane.BoundariesOnPlane"], |height| {
            plane(&polyline(&format!("0 0 0, 1 0 0, 1 1 {height}, 0 0 0")), "")
        });
        cases.needs_clearance(&["IfcCurveBoundedPlane.SeparateBoundaries"], |gap| plane(&pinched(gap), ""));
        cases
            .needs_clearance(&["IfcCurveBoundedPlane.SeparateBoundaries"], |gap| plane(&outer, &square(1.0, gap, 1.0)));
        cases.gives(&["IfcCurveBoundedPlane.HolesInside"], &plane(&outer, &square(-3.0, 1.0, 1.0)));
    }
}

#[test]
fn the_boundaries_of_a_surface_are_closed_and_apart() {
    let bounded = |surface: &str, curves: &[String]| {
        let boundary = |(position, curve)| {
            let entity = if position == 0 { "OUTERBOUNDARYCURVE" } else { "BOUNDARYCURVE" };
            composite(entity, &[("DISCONTINUOUS", &format!("[IFCPCURVE({surface},{curve})]"))])
        };
        let all: Vec<_> = curves.iter().enumerate().map(boundary).collect();
        format!("[IFCCURVEBOUNDEDSURFACE({surface},({}),.F.)]", all.join(","))
    };
    let outer = square(0.0, 0.0, 6.0);
    latest().limits_miss(&["IfcCurveBoundedSurface.IP1"], |gap| bounded(CYLINDER, &[with_gap(gap)]));
    // The cylinder has two units of length for each of u.
    latest().needs_clearance(&["IfcCurveBoundedSurface.IP2"], |gap| {
        bounded(CYLINDER, &[outer.clone(), square(gap / 2.0, 1.0, 1.0)])
    });
    latest().needs_clearance(&["IfcCurveBoundedSurface.IP2"], |gap| bounded(PLANE, &[pinched(gap)]));
    latest().gives(&["IfcCurveBoundedSurface.IP3"], &bounded(PLANE, &[square(1.0, 1.0, 1.0), outer]));
    latest().is_sound(&bounded(CYLINDER, &[polyline(&format!("0 0, {TAU} 0")), polyline(&format!("{TAU} 1, 0 1"))]));
}

#[test]
fn a_half_space_has_a_fit_surface_and_boundary() {
    let clip = |surface: &str, boundary: &str| format!("[IFCPOLYGONALBOUNDEDHALFSPACE({surface},.T.,#905,{boundary})]");
    let patch = format!("[IFCRECTANGULARTRIMMEDSURFACE({PLANE},0.,0.,1.,1.,.T.,.T.)]");
    for cases in versions() {
        cases.is_sound(&format!("[IFCHALFSPACESOLID({PLANE},.T.)]"));
        cases.gives(&["IfcHalfSpaceSolid.IP2"], &format!("[IFCHALFSPACESOLID({patch},.T.)]"));
        cases.limits_miss(&["IfcPolygonalBoundedHalfSpace.IP1"], |gap| clip(PLANE, &with_gap(gap)));
        cases.needs_clearance(&["IfcPolygonalBoundedHalfSpace.SimpleBoundary"], |gap| clip(PLANE, &pinched(gap)));
        cases.needs_clearance(&["IfcPolygonalBoundedHalfSpace.IP4"], |tilt| {
            clip(&format!("[IFCPLANE([IFCAXIS2PLACEMENT3D(#901,<^0 1 {tilt}>,#902)])]"), &square(0.0, 0.0, 0.25))
        });
    }
    latest().gives(&["IfcPolygonalBoundedHalfSpace.IP3"], &clip(CYLINDER, &with_gap(0.0)));
    let closed_by_chord = |conic: &str| {
        composite("COMPOSITECURVE", &[("CONTINUOUS", &trimmed(conic, 0.0, PI)), ("CONTINUOUS", &polyline("-1 0, 1 0"))])
    };
    latest().is_sound(&clip(PLANE, &closed_by_chord(&circle(0.0, 0.0, 1.0))));
    latest().gives(&["IfcPolygonalBoundedHalfSpace.IP2"], &clip(PLANE, &closed_by_chord("[IFCELLIPSE(#906,1.,2.)]")));
}
