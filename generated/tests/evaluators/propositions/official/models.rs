//! Whole models: the precision of their contexts, other people's files, and the random populations.

use std::collections::BTreeMap;

use express_ifc::checks::GeometryCheck;
use express_ifc::runtime::{FindingKind, Options};

use super::super::notation::*;
use super::super::{added, verdict};
use super::versions;
use crate::ifc::models;

#[test]
fn the_tolerance_is_the_finest_precision_of_the_contexts_that_hold_an_item() {
    let context = |precision: &str| format!("[IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,{precision},#905,$)]");
    let [coarse, fine, silent] = ["0.01", "1.E-8", "$"].map(context);
    let within = format!("[IFCGEOMETRICREPRESENTATIONSUBCONTEXT($,'Model',*,*,*,*,{coarse},$,.MODEL_VIEW.,$)]");
    let shown = |context: &str, gap: f64| {
        let open = profile(&polyline(&format!("0 0, 1 0, 1 1, 0 1, 0 {gap}")));
        format!("[IFCSHAPEREPRESENTATION({context},$,$,([IFCEXTRUDEDAREASOLID({open},#905,#904,1.)]))]")
    };
    let rule = &["IfcArbitraryClosedProfileDef.IP1"];
    for cases in versions() {
        for (context, precision) in [(&coarse, 0.01), (&fine, 1e-8), (&silent, 1e-5), (&within, 0.01)] {
            cases.is_sound(&(shown(context, 0.9 * precision) + &coarse + &fine));
            cases.gives(rule, &(shown(context, 1.1 * precision) + &coarse + &fine));
        }
        cases.gives(rule, &(shown(&coarse, 1e-7) + &shown(&fine, 1e-7)));
    }
}

/// Open CASCADE measures the same distances in the rational surfaces. For each loop of the duplex, linear programming
/// finds no plane within the precision.
#[test]
#[ignore = "needs ../shared"]
fn real_models_have_only_the_faults_that_were_traced() {
    let mut counts = BTreeMap::new();
    for (path, model) in models("real") {
        for finding in added(&model) {
            *counts.entry(format!("{} {}", path.file_stem().unwrap().display(), verdict(&finding))).or_insert(0) += 1;
        }
    }
    let expected = [
        ("basin-advanced-brep warning IfcClosedShell.IP2", 1),
        ("cube-advanced-brep warning IfcClosedShell.IP2", 1),
        ("curve-parameters-in-degrees warning IfcTrimmedCurve.IP3", 1),
        ("curve-parameters-in-radians warning IfcTrimmedCurve.IP3", 1),
        ("duplex IfcPolyLoop.IP1", 211),
        ("linear-placement-of-signal warning IfcCompositeCurve.IP1", 1),
        ("rational-surfaces IfcArbitraryClosedProfileDef.IP1", 30),
        ("rational-surfaces IfcEdgeCurve.IP7", 3),
        ("rational-surfaces IfcFaceSurface.IP7", 42),
        ("rational-surfaces warning IfcClosedShell.IP2", 2),
        ("sectioned-solid-horizontal warning IfcCompositeCurve.IP1", 1),
    ];
    assert_eq!(counts, expected.map(|(name, count)| (name.to_owned(), count)).into());
}

#[test]
#[ignore = "needs ../shared"]
fn random_populations_give_the_same_report_on_any_number_of_threads() {
    for (path, model) in models("random") {
        let [one, five] =
            [1, 5].map(|it| model.validate_with(&Options::new().threads(it).check(GeometryCheck::new())).unwrap());
        assert!(one.findings.iter().any(|it| it.kind == FindingKind::Proposition), "{}", path.display());
        assert_eq!(one.findings, five.findings);
    }
}
