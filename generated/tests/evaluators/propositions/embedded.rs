//! The propositions of the entities that our own schema has.

use std::f64::consts::{PI, TAU};

use express_ifc::ifc_geometry;
use express_ifc::runtime::{AnyModel, Bindings, FindingKind};

use super::notation::*;
use super::{Cases, added, verdict};
use crate::support::{DEGREES, file};

fn ours() -> Cases {
    Cases(ifc_geometry::Schema::schema())
}

/// The x axis, with two units of length for each of its parameter.
const LINE: &str = "[IFCLINE(<0 0>,[IFCVECTOR(<^1 0>,2.)])]";

#[test]
fn a_trim_point_lies_on_the_basis() {
    let ellipse = "[IFCELLIPSE(#906,3.,1.)]";
    for basis in [LINE, &circle(0.0, -2.0, 2.0), &polyline("-1 -1, -1 0, 5 0")] {
        let end = if basis.contains("CIRCLE") { "2 -2" } else { "1 0" };
        ours().limits_miss(&["IfcTrimmedCurve.IP2"], |miss| {
            format!("[IFCTRIMMEDCURVE({basis},(<0 {miss}>),(<{end}>),.T.,.CARTESIAN.)]")
        });
    }
    // The normal of an ellipse does not run through its centre.
    let (x, y, across) = (3.0 * 0.8, 0.6, f64::hypot(0.8, 1.8));
    ours().limits_miss(&["IfcTrimmedCurve.IP2"], |miss| {
        let (x, y) = (x + miss * 0.8 / across, y + miss * 1.8 / across);
        format!("[IFCTRIMMEDCURVE({ellipse},(<{x} {y}>),(<0 1>),.T.,.CARTESIAN.)]")
    });
}

#[test]
fn a_finding_has_the_measure_and_a_description() {
    let found = ours().findings(&format!("#1=IFCTRIMMEDCURVE({LINE},(<0 0.004>),(<1 0>),.T.,.CARTESIAN.);"));
    let [finding] = &found[..] else { panic!("{found:?}") };
    assert_eq!((finding.kind, finding.instance), (FindingKind::Proposition, Some(1)));
    assert_eq!(finding.message, "the point is 0.004 from the curve, and the precision is 1e-5");
    assert_eq!(finding.description.as_deref(), Some("A point that trims a curve must lie on that curve."));
}

#[test]
fn a_trim_point_agrees_with_its_parameter() {
    for preference in ["CARTESIAN", "PARAMETER"] {
        ours().limits_miss(&["IfcTrimmedCurve.IP1"], |miss| {
            let x = 2.0 + miss;
            format!("[IFCTRIMMEDCURVE({LINE},(<0 0>),(IFCPARAMETERVALUE(1.),<{x} 0>),.T.,.{preference}.)]")
        });
    }
    let arc = format!(
        "#1=IFCTRIMMEDCURVE({},(<1 0>),(IFCPARAMETERVALUE(90.),<0 1>),.T.,.PARAMETER.);",
        circle(0.0, 0.0, 1.0)
    );
    ours().is_sound(&format!("{arc}{DEGREES}"));
    ours().gives(&["IfcTrimmedCurve.IP1"], &arc);
}

#[test]
fn trims_differ_and_follow_the_sense() {
    ours().needs_clearance(&["IfcTrimmedCurve.IP4"], |apart| trimmed(LINE, 1.0, 1.0 + apart / 2.0));
    ours().needs_clearance(&["IfcTrimmedCurve.IP4"], |apart| trimmed(&circle(0.0, 0.0, 4.0), 1.0, 1.0 + apart / 4.0));
    ours().gives(&["warning IfcTrimmedCurve.IP4"], &trimmed(&circle(0.0, 0.0, 4.0), 0.0, TAU));
    ours().gives(&["warning IfcTrimmedCurve.IP3"], &trimmed(LINE, 1.0, 0.0));
    ours().gives(&["warning IfcTrimmedCurve.IP3"], &trimmed(LINE, 0.0, 1.0).replace(".T.", ".F."));
    ours().is_sound(&trimmed(LINE, 1.0, 0.0).replace(".T.", ".F."));
    ours().is_sound(&trimmed(&circle(0.0, 0.0, 4.0), 5.0, 1.0));
    ours().is_sound(&trimmed(&circle(0.0, 0.0, 4.0), -1.0, 1.0));
}

#[test]
fn a_trim_is_in_range() {
    let basis = polyline("0 0, 1 0, 1 4");
    ours().limits_miss(&["IfcTrimmedCurve.IP5"], |miss| trimmed(&basis, 0.0, 2.0 + miss / 4.0));
    ours().limits_miss(&["IfcTrimmedCurve.IP5"], |miss| trimmed(&basis, -miss, 1.0));
}

#[test]
fn a_trimmed_surface_stays_within_its_basis() {
    let cut = |basis: &str, [u1, v1, u2, v2]: [f64; 4]| {
        format!("[IFCRECTANGULARTRIMMEDSURFACE({basis},~{u1},~{v1},~{u2},~{v2},.T.,.T.)]")
    };
    let patch = "[IFCBSPLINESURFACEWITHKNOTS(1,1,((<0 0 0>,<0 4 0>),(<2 0 0>,<2 4 0>)),.UNSPECIFIED.,.F.,.F.,.F.,\
        (2,2),(2,2),(0.,1.),(0.,1.),.UNSPECIFIED.)]";
    let rule = &["IfcRectangularTrimmedSurface.IP1"];
    ours().limits_miss(rule, |miss| cut(patch, [0.0, 0.0, 1.0 + miss / 2.0, 1.0]));
    ours().limits_miss(rule, |miss| cut(patch, [0.0, -miss / 4.0, 1.0, 1.0]));
    ours().limits_miss(rule, |miss| cut("[IFCSPHERICALSURFACE(#905,2.)]", [0.0, 0.0, 1.0, (PI + miss) / 2.0]));
    ours().limits_miss(rule, |miss| cut(&cut("[IFCPLANE(#905)]", [1.0, 1.0, 3.0, 3.0]), [0.0, 0.0, 2.0 + miss, 2.0]));
    ours().is_sound(&cut("[IFCCYLINDRICALSURFACE(#905,2.)]", [5.0, -9.0, 7.0, 9.0]));
}

#[test]
fn a_profile_is_closed_or_open_as_it_says() {
    let outline = |gap: f64| polyline(&format!("0 0, 1 0, 1 1, 0 1, 0 {gap}"));
    ours().limits_miss(&["IfcArbitraryClosedProfileDef.IP1"], |gap| profile(&outline(gap)));
    ours().limits_miss(&["IfcArbitraryClosedProfileDef.IP1"], |gap| {
        profile(&polyline(&format!("0 0, 1 0, 1 1, -1 1, -{gap} 0")))
    });
    ours().is_sound(&profile(&circle(1.0, 2.0, 3.0)));
    ours().needs_clearance(&["IfcArbitraryOpenProfileDef.IP1"], |gap| {
        format!("[IFCARBITRARYOPENPROFILEDEF(.CURVE.,$,{})]", outline(gap))
    });
}

#[test]
fn a_profile_does_not_cross_or_touch_itself() {
    let rule = &["IfcArbitraryClosedProfileDef.IP2"];
    ours().needs_clearance(rule, |waist| profile(&polyline(&format!("0 0, 4 0, 4 2, 2 {waist}, 0 2, 0 0"))));
    for crossed in [
        "0 0, 1 1, 1 0, 0 1, 0 0",
        "0 0, 2 0, 1 0, 1 1, 0 0",
        "0 0, 1 0, 0 0",
        "0 0, 1 0, 2 0, 0 0",
        "0 0, 1 1, 2 0, 2 2, 1 1, 0 2, 0 0",
        "0 0, 1 0, 0 1, 0 0, 1 0, 0 1, 0 0",
    ] {
        ours().gives(rule, &profile(&polyline(crossed)));
    }
    for simple in ["0 0, 1 0, 1 0, 2 0, 2 1, 0 0", "0 0, 100 0, 0 0.01, 0 0", "0 0, 1 0, 1 1e-6, 1 1, 0 0"] {
        ours().is_sound(&profile(&polyline(simple)));
    }
}

#[test]
fn a_large_profile_with_long_slanting_sides_is_searched_whole() {
    let star = |crossed: usize| {
        let corner = |position: usize| {
            let turn = (position % 2000 + if position == crossed { 3 } else { 0 }) as f64 * TAU / 2000.0;
            let radius = [1.0, 100.0][position % 2];
            format!("{} {}", radius * turn.cos(), radius * turn.sin())
        };
        profile(&polyline(&(0..=2000).map(corner).collect::<Vec<_>>().join(", ")))
    };
    ours().is_sound(&star(usize::MAX));
    ours().gives(&["IfcArbitraryClosedProfileDef.IP2"], &star(1235));
}

#[test]
fn what_cannot_be_evaluated_is_reported_unless_the_schema_explains_it() {
    ours().gives(&["unchecked IfcArbitraryClosedProfileDef.IP1"], &profile(&polyline("1 1, 1 1")));
    for explained in ["#2=IFCPOLYLINE((#911,#77));", "#2=IFCPOLYLINE($);", "#2=IFCCIRCLE(#906,-1.);", ""] {
        let text = file(&format!("#1=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#2);{explained}"));
        let model = AnyModel::from_reader(ours().0, text.as_bytes()).unwrap();
        assert_eq!((added(&model).iter().map(verdict).next(), model.validate().is_valid()), (None, false));
    }
}
