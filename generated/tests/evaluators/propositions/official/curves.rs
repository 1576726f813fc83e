//! Points by their parameters, composite curves, offset curves and surface curves.

use std::f64::consts::{FRAC_PI_2, PI};

use super::super::notation::*;
use super::{CYLINDER, PLANE, composite, latest, versions};

fn joined(transition: &str, one: &str, other: &str) -> String {
    composite("COMPOSITECURVE", &[(transition, one), ("DISCONTINUOUS", other)])
}

#[test]
fn a_point_has_parameters_that_its_basis_has() {
    for cases in versions() {
        let curve = polyline("0 0, 2 0");
        cases.limits_miss(&["IfcPointOnCurve.IP1"], |miss| format!("[IFCPOINTONCURVE({curve},~{})]", 1.0 + miss / 2.0));
        let surface = format!("[IFCRECTANGULARTRIMMEDSURFACE({PLANE},0.,0.,1.,1.,.T.,.T.)]");
        cases.limits_miss(&["IfcPointOnSurface.IP1"], |miss| format!("[IFCPOINTONSURFACE({surface},0.5,~-{miss})]"));
    }
}

#[test]
fn segments_meet() {
    let (rule, first) = (&["IfcCompositeCurve.IP1"], polyline("0 0, 1 0"));
    for cases in versions() {
        cases.limits_miss(rule, |gap| joined("CONTINUOUS", &first, &polyline(&format!("1 {gap}, 2 2"))));
        cases.limits_miss(rule, |gap| {
            let back = polyline(&format!("1 0, 1 1, 0 {gap}"));
            composite("COMPOSITECURVE", &[("CONTINUOUS", &first), ("CONTINUOUS", &back)])
        });
    }
    let backwards = joined("CONTINUOUS", &first, &polyline("2 2, 1 0"));
    latest().gives(rule, &backwards);
    latest().is_sound(&backwards.replace(".DISCONTINUOUS.,.T.", ".DISCONTINUOUS.,.F."));
}

#[test]
fn segments_are_as_smooth_as_they_say() {
    let (rule, line) = (&["IfcCompositeCurve.IP1"], polyline("-1 0, 0 0"));
    latest().limits_miss(rule, |aside| joined("CONTSAMEGRADIENT", &line, &polyline(&format!("0 0, 0.01 {aside}"))));
    let arc = |from, to| trimmed(&circle(0.0, 2.0, 2.0), from, to);
    latest().is_sound(&joined("CONTSAMEGRADIENT", &line, &arc(-FRAC_PI_2, 0.0)));
    latest().is_sound(&joined("CONTSAMEGRADIENTSAMECURVATURE", &arc(0.0, 1.0), &arc(1.0, PI)));
    let jump = joined("CONTSAMEGRADIENTSAMECURVATURE", &line, &arc(-FRAC_PI_2, 0.0));
    latest().gives(&["warning IfcCompositeCurve.IP1"], &jump);
}

#[test]
fn placed_segments_meet() {
    let segment = |transition: &str, at: f64| {
        let (place, line) = (format!("[IFCAXIS2PLACEMENT2D(<{at} 0>,$)]"), "[IFCLINE(#911,[IFCVECTOR(<^1 0>,1.)])]");
        format!("[IFCCURVESEGMENT(.{transition}.,{place},IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(5.),{line})]")
    };
    latest().limits_miss(&["IfcCompositeCurve.IP1"], |gap| {
        format!(
            "[IFCCOMPOSITECURVE(({},{}),.F.)]",
            segment("CONTSAMEGRADIENT", 0.0),
            segment("DISCONTINUOUS", 5.0 + gap)
        )
    });
}

#[test]
fn an_offset_has_a_smooth_basis_that_never_runs_along_the_reference() {
    let in_space = |basis: &str, reference: &str| format!("[IFCOFFSETCURVE3D({basis},0.01,.F.,<^{reference}>)]");
    for cases in versions() {
        cases.limits_miss(&["IfcOffsetCurve2D.SmoothBasis"], |aside| {
            format!("[IFCOFFSETCURVE2D({},0.01,.F.)]", polyline(&format!("-1 0, 0 0, 0.01 {aside}")))
        });
        cases.limits_miss(&["IfcOffsetCurve3D.SmoothBasis"], |aside| {
            in_space(&polyline(&format!("-1 0 0, 0 0 0, 0.01 {aside} 0")), "0 0 1")
        });
        cases.needs_clearance(&["IfcOffsetCurve3D.IP1"], |aside| {
            in_space(&polyline("0 0 0, 1 0 0"), &format!("-1 {aside} 0"))
        });
    }
    latest().is_sound(&in_space("[IFCCIRCLE(#905,1.)]", "1 2 1"));
    latest().gives(&["IfcOffsetCurve3D.IP1"], &in_space("[IFCCIRCLE(#905,1.)]", "1 2 0"));
}

#[test]
fn a_surface_curve_and_its_p_curve_are_one_line_with_one_sense() {
    let both = |curve: &str, surface: &str, in_parameters: &str| {
        format!("[IFCSURFACECURVE({curve},([IFCPCURVE({surface},{})]),.CURVE3D.)]", polyline(in_parameters))
    };
    let (rule, arc) = (&["IfcSurfaceCurve.IP1"], trimmed("[IFCCIRCLE(#905,2.)]", 0.0, 2.0));
    latest().limits_miss(rule, |miss| both(&arc, CYLINDER, &format!("0 0, 0.7 {miss}, 2 0")));
    latest().limits_miss(rule, |miss| both(&polyline(&format!("0 0 0, {} 0 0", 1.0 + miss)), PLANE, "0 0, 1 0"));
    latest().gives(&["IfcSurfaceCurve.IP2"], &both(&arc, CYLINDER, "2 0, 0 0"));
    latest().is_sound(&both("[IFCLINE(#901,[IFCVECTOR(#902,1.)])]", PLANE, "5 0, 7 0"));
}
