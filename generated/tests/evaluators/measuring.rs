//! Lengths, distances and polylines.

use std::f64::consts::{PI, TAU};

use express_ifc::geometry::ErrorKind::{Invalid, OutsideDomain, TooComplex, Unsupported};

use crate::support::*;

const CORNER: &str =
    "#1=IFCPOLYLINE((#901,#2,#3)); #2=IFCCARTESIANPOINT((3.,0.,0.)); #3=IFCCARTESIANPOINT((3.,4.,0.));";
const LINE: &str = "#1=IFCLINE(#901,#2); #2=IFCVECTOR(#903,2.);";

#[test]
fn lengths() {
    assert!((curve(CORNER).unwrap().length().unwrap() - 7.0).abs() < 1e-12);
    assert!((curve("#1=IFCCIRCLE(#907,2.);").unwrap().length().unwrap() - 2.0 * TAU).abs() < 1e-12);
    // 4a E(m), with m = 3/4.
    assert!((curve("#1=IFCELLIPSE(#907,2.,1.);").unwrap().length().unwrap() - 9.688_448_220_547_675).abs() < 1e-10);
    assert_eq!(fault(curve(LINE).unwrap().length()), (1, Unsupported));
}

#[test]
fn points_at_distances() {
    assert_near(curve(CORNER).unwrap().point_at_distance(5.0), [3.0, 2.0, 0.0]);
    assert_eq!(fault(curve(CORNER).unwrap().point_at_distance(7.1)), (1, OutsideDomain));
    assert_near(curve(LINE).unwrap().point_at_distance(-3.0), [0.0, -3.0, 0.0]);
    assert_near(curve("#1=IFCCIRCLE(#906,2.);").unwrap().point_at_distance(-5.0 * PI), [0.0, -2.0, 0.0]);
    let ellipse = curve("#1=IFCELLIPSE(#906,2.,1.);").unwrap();
    assert!((ellipse.parameter_at_distance(ellipse.length().unwrap() / 4.0).unwrap() - 90.0).abs() < 1e-8);
}

#[test]
fn a_polyline_keeps_the_corners_and_the_tolerance() {
    assert_eq!(
        curve(CORNER).unwrap().polyline(1e-9).unwrap(),
        [[0.0; 3], [3.0, 0.0, 0.0], [3.0, 4.0, 0.0]].map(Into::into)
    );
    let circle = curve("#1=IFCCIRCLE(#906,2.);").unwrap();
    for tolerance in [1.0, 1e-2, 1e-5] {
        let points = circle.polyline(tolerance).unwrap();
        let sag = points.windows(2).map(|ends| 2.0 - ends[0].midpoint(ends[1]).length()).fold(0.0, f64::max);
        assert!(
            tolerance / 10.0 < sag && sag <= tolerance && points[0].distance(points[points.len() - 1]) < 1e-12,
            "{sag}"
        );
    }
    assert_eq!(fault(circle.polyline(1e-14)), (1, TooComplex));
    assert_eq!(fault(circle.polyline(f64::NAN)), (1, Invalid("the tolerance is not above zero")));
}
