//! `--check geometry`, whose findings are treated like any others.

use serde_json::json;

use crate::support::{Folder, part21};

const OPEN: &str = "IfcArbitraryClosedProfileDef.IP1";

/// Profiles whose ends are 0.5 apart, and then a trim by a whole turn.
fn folder(profiles: usize) -> Folder {
    let mut data = "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCCARTESIANPOINT((1.,0.));#3=IFCCARTESIANPOINT((0.,0.5));
#4=IFCPOLYLINE((#1,#2,#3));#5=IFCAXIS2PLACEMENT2D(#1,$);#6=IFCCIRCLE(#5,1.);
#7=IFCTRIMMEDCURVE(#6,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(6.283185307)),.T.,.PARAMETER.);
#8=IFCARBITRARYOPENPROFILEDEF(.CURVE.,'gutter',#7);"
        .to_owned();
    for number in 10..10 + profiles {
        data += &format!("\n#{number}=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,'beam',#4);");
    }
    let folder = Folder::new();
    folder.write("open.ifc", part21("IFC_GEOMETRY", &data));
    folder
}

#[test]
fn geometry_is_checked_only_on_request_and_shown_in_every_format() {
    let folder = folder(1);
    folder.run("validate open.ifc", 0).prints("0 errors, 0 warnings");
    for format in ["text", "json", "html", "sarif"] {
        let ran = folder.run(&format!("validate open.ifc --check geometry --format {format}"), 1);
        let ran = ran.prints(OPEN).prints("The outer curve of a closed profile must end where it starts.");
        ran.prints("the ends of #4 are 0.5 apart, and the precision is 1e-5");
    }
    folder.run("validate open.ifc --check topology", 2).tells("geometry");
}

#[test]
fn a_finding_has_its_line_and_its_element() {
    let folder = folder(0);
    folder.write("my.guide", "element IfcProfileDef -> ProfileName ProfileName\n");
    let report = folder.run("validate open.ifc --check geometry --guide my.guide --format json", 1).json();
    let it = &report["files"][0]["findings"][0];
    let fields = json!([it["severity"], it["kind"], it["rule"], it["instance"], it["line"], it["element"]["name"]]);
    assert_eq!(fields, json!(["warning", "proposition", "IfcTrimmedCurve.IP4", 7, 10, "gutter"]));
}

#[test]
fn findings_can_be_chosen_and_waived() {
    let folder = folder(2);
    let run = |options: &str, status| folder.run(&format!("validate open.ifc --check geometry {options}"), status);
    run("", 1).prints("3 errors, 1 warning");
    run("--instance 11", 1).prints("1 error, 0 warnings");
    run(&format!("--rule {OPEN}"), 1).prints("2 errors, 0 warnings");
    run("--rule IfcTrimmedCurve", 0).prints("0 errors, 1 warning");
    run("--rule IfcTrimmedCurve --strict", 1);
    run(&format!("--allow {OPEN},IfcArbitraryOpenProfileDef.IP1"), 0);
    folder.write("old.json", run("--format json", 1).out);
    run("--baseline old.json", 0);
    folder.derive("open.ifc", "open.ifc", "#10=", "#9=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,'new',#4);#10=");
    run("--baseline old.json", 1).prints("1 error,");
    folder.run(&format!("validate open.ifc --rule {OPEN}"), 2);
}

#[test]
fn the_report_does_not_depend_on_threads() {
    let folder = folder(20_000);
    let [one, seven] =
        [1, 7].map(|it| folder.run(&format!("validate open.ifc --check geometry --all --threads {it}"), 1));
    assert!(one.prints("20001 errors").out == seven.out);
}

#[test]
fn a_model_that_is_not_ifc_is_not_passed() {
    let folder = Folder::new();
    folder.run("validate good.stp", 0);
    folder.run("validate good.stp --check geometry", 1).prints("the geometry was not checked: the schema");
}
