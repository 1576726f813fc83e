//! Solids that are swept or revolved.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::super::notation::*;
use super::{CYLINDER, PLANE, latest, square, versions};

const RECTANGLE: &str = "[IFCRECTANGLEPROFILEDEF(.AREA.,$,#906,2.,4.)]";

fn arc(radius: f64) -> String {
    trimmed(&format!("[IFCCIRCLE(#905,~{radius})]"), 0.0, FRAC_PI_2)
}

#[test]
fn a_directrix_lies_on_its_surface() {
    let swept = |directrix: &str, range: &str, surface: &str| {
        format!("[IFCSURFACECURVESWEPTAREASOLID({RECTANGLE},#905,{directrix},{range},{surface})]")
    };
    let rule = &["IfcSurfaceCurveSweptAreaSolid.IP2"];
    for cases in &versions()[..2] {
        cases.limits_miss(rule, |height| swept(&polyline(&format!("0 0 0, 1 0 {height}, 2 0 0")), "0.,2.", PLANE));
        cases.is_sound(&swept(&polyline("0 0 0, 1 0 0, 2 0 5"), "0.,1.", PLANE));
    }
    latest().limits_miss(rule, |miss| swept(&arc(2.0 + miss), "$,$", CYLINDER));
    latest().gives(rule, &swept(&polyline("2 0 0, 0 2 0"), "$,$", CYLINDER));
    latest().is_sound(&swept(&polyline("0 0 0, 3 0 0, 3 0 5"), "IFCLENGTHMEASURE(1.),IFCLENGTHMEASURE(2.5)", PLANE));
}

#[test]
fn a_fixed_reference_is_never_along_a_smooth_directrix() {
    let swept = |directrix: &str, reference: &str| {
        format!("[IFCFIXEDREFERENCESWEPTAREASOLID({RECTANGLE},#905,{directrix},$,$,<^{reference}>)]")
    };
    let along = &["IfcFixedReferenceSweptAreaSolid.IP2"];
    for cases in &versions()[1..] {
        cases.needs_clearance(along, |aside| swept(&polyline("0 0 0, 1 0 0"), &format!("1 0 {aside}")));
        cases.gives(along, &swept(&arc(5.0), "-1 3 0"));
        cases.is_sound(&swept(&arc(5.0), "1 3 0"));
        cases.limits_miss(&["IfcFixedReferenceSweptAreaSolid.IP3"], |aside| {
            swept(&polyline(&format!("-1 0 0, 0 0 0, 0.01 {aside} 0")), "0 0 1")
        });
    }
}

#[test]
fn a_disk_fits_its_directrix() {
    let disk = |directrix: &str, radius: f64| format!("[IFCSWEPTDISKSOLID({directrix},~{radius},$,$,$)]");
    let fits = &["IfcSweptDiskSolid.IP2"];
    latest().limits_miss(fits, |miss| disk(&arc(2.0), 2.0 + miss));
    // The tightest bend of this ellipse has the radius 1 / 2.
    latest().limits_miss(fits, |miss| disk(&trimmed("[IFCELLIPSE(#905,2.,1.)]", -0.7, 1.0), 0.5 + miss));
    latest().limits_miss(fits, |miss| disk(&polyline("0 0 0, 5 0 0, 5 2 0, 5 2 5"), 1.0 + miss / 2.0));
    versions()[0].gives(fits, &format!("[IFCSWEPTDISKSOLID({},3.,$,0.,1.)]", arc(2.0)));
    latest().needs_clearance(&["IfcSweptDiskSolid.IP3"], |gap| {
        disk(&polyline(&format!("0 0 0, 4 0 0, 4 2 0, 2 2 {gap}, 2 -2 {gap}")), 1e-6)
    });
    latest().is_sound(&disk(&polyline("0 0 0, 4 0 0, 4 4 0, 0 4 0, 0 0 0"), 0.1));
    latest().limits_miss(&["IfcSweptDiskSolidPolygonal.IP1"], |miss| {
        format!(
            "[IFCSWEPTDISKSOLIDPOLYGONAL({},0.1,$,$,$,~{})]",
            polyline("0 0 0, 5 0 0, 5 2 0, 5 2 5"),
            1.0 + miss / 2.0
        )
    });
}

#[test]
fn an_axis_does_not_cut_its_profile() {
    let revolved = |profile: &str, x: f64, angle: f64| {
        format!("[IFCREVOLVEDAREASOLID({profile},#905,[IFCAXIS1PLACEMENT(<{x} 0 0>,#903)],~{angle})]")
    };
    let turned = "[IFCRECTANGLEPROFILEDEF(.AREA.,$,[IFCAXIS2PLACEMENT2D(<-1 0>,<^0 1>)],2.,4.)]";
    let moved = "[IFCCARTESIANTRANSFORMATIONOPERATOR2D($,$,<-2 0>,3.)]";
    for cases in versions() {
        for profile in [
            RECTANGLE,
            turned,
            "[IFCCIRCLEPROFILEDEF(.AREA.,$,#906,1.)]",
            "[IFCELLIPSEPROFILEDEF(.AREA.,$,#906,1.,3.)]",
            &format!("[IFCDERIVEDPROFILEDEF(.AREA.,$,{RECTANGLE},{moved},$)]"),
            &profile(&square(0.0, 0.0, 1.0)),
            &profile(&circle(-1.0, 5.0, 2.0)),
        ] {
            cases.limits_miss(&["IfcRevolvedAreaSolid.IP2"], |depth| revolved(profile, 1.0 - depth, 1.0));
        }
        cases.is_sound(&revolved(RECTANGLE, -3.0, TAU));
        for angle in [0.0, -1.0, 6.3, 90.0] {
            cases.gives(&["IfcRevolvedAreaSolid.IP3"], &revolved(RECTANGLE, -3.0, angle));
        }
    }
}
