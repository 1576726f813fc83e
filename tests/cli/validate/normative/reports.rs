//! How the findings, and the rules that were not checked, appear in reports.

use express_ifc::checks::NormativeCheck;
use express_runtime::Check;
use serde_json::json;

use super::{broken, of_kind, official, reports, unchecked};
use crate::support::{Folder, part21, run};

#[test]
fn the_manual_lists_each_code() {
    let manual = include_str!("../../../../docs/normative.md");
    NormativeCheck::new().rules().iter().for_each(|rule| assert!(manual.contains(&rule[..6]), "{rule}"));
}

#[test]
fn every_format_names_the_rules_that_do_not_fit_the_schema() {
    let folder = Folder::new();
    folder.write("own.ifc", part21("IFC_GEOMETRY", "#1=IFCCARTESIANPOINT((0.,0.));"));
    assert!(folder.run("validate own.ifc --format json", 0).json()["files"][0].get("unchecked").is_none());
    let reason = "it is for IFC2X3, IFC4 and IFC4X3_ADD2, and the schema is IFC_GEOMETRY";
    for format in ["text", "html", "sarif"] {
        let ran = folder.run(&format!("validate own.ifc --check normative --format {format}"), 1);
        ran.prints("IFC101.Schema").prints(&format!("GEM001 was not checked: {reason}"));
    }
    let report = &reports(&mut folder.command("validate own.ifc --check normative"))[0];
    assert_eq!((broken(report), unchecked(report).len()), (vec!["IFC101.Schema"], 68));
    let report = &reports(&mut folder.command("validate own.ifc --check normative --instance 1 --rule GEM111"))[0];
    assert_eq!(report["unchecked"], json!([{"rule": "GEM111", "reason": reason, "instances": []}]));
}

#[test]
fn a_schema_that_only_has_an_official_name_gets_the_rules_in_rust() {
    let folder = Folder::new();
    folder.write("ifc4.exp", express_schemas::GEOMETRY.replace("IFC_GEOMETRY", "IFC4"));
    let records = "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCPOLYLINE((#1,#1));#3=IFCPOLYLINE((#1,$));#4=IFCPOLYLINE($);";
    folder.write("own.ifc", part21("IFC4", records));
    let ran = folder.run("validate own.ifc --check normative", 1).prints("it has the point #1 twice");
    let ran = ran.prints("note: SPS005 was not checked: the schema differs from the official one");
    ran.prints("note: GEM111 was not checked on #3 and 1 more: could not be evaluated: #3=IfcPolyline");
}

#[test]
#[ignore = "needs ../shared"]
fn findings_have_their_elements_and_can_be_chosen_and_waived() {
    let folder = Folder::new();
    let records = "#1=IFCWALL('0000000000000000000001',$,'North',$,$,$,$,$,$);
#2=IFCPROPERTYSINGLEVALUE('Colour',$,$,$);#3=IFCPROPERTYSET('0000000000000000000002',$,'PSET_Own',$,(#2));
#4=IFCRELDEFINESBYPROPERTIES('0000000000000000000003',$,$,$,(#1),#3);";
    folder.write("wall.ifc", part21("IFC4", records));
    run(&mut official(&folder, "validate wall.ifc"), 0);
    let line = |options: &str| official(&folder, &format!("validate wall.ifc --check normative {options}"));
    let report = &reports(&mut line(""))[0];
    assert_eq!(broken(report), ["SPS005.OnePlace", "SPS007.Element", "PSE002.Prefix", "PJS101.OneProject"]);
    assert_eq!(unchecked(report), ["GRF004", "GRF005", "GRF007", "PSE001", "QTY001"]);
    let it = of_kind(report, "normative").nth(2).unwrap();
    assert_eq!(json!([it["severity"], it["instance"], it["element"]["name"]]), json!(["warning", 3, "North"]));
    run(&mut line("--rule SPS005"), 1).prints("1 error, 0 warnings");
    run(&mut line("--instance 3"), 0).prints("0 errors, 1 warning");
    assert_eq!(run(&mut line("--allow SPS005,SPS007.Element"), 0).err, "");
    folder.write("old.json", run(&mut line("--strict --format json"), 1).out);
    folder.derive("wall.ifc", "wall.ifc", "Colour", "Shade");
    run(&mut line("--strict --baseline old.json"), 0);
}
