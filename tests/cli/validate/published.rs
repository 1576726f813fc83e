//! Reports by the published schemas and their guides.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Folder, Ran, in_repository, python, run};

#[track_caller]
fn validate(folder: &Folder, arguments: &str, status: i32) -> Ran {
    let mut command = folder.command(&format!("validate {arguments}"));
    run(command.env("EXPRESS_SCHEMA_PATH", in_repository("../shared/schemas/ifc")), status)
}

fn model(schema: &str, records: &str) -> Folder {
    let folder = Folder::new();
    folder.derive("a.stp", "good.stp", "RINGS", schema).derive("a.stp", "a.stp", "#1=RING('a',1.,2.,$);", records);
    folder
}

fn findings(schema: &str, records: &str) -> Value {
    validate(&model(schema, records), "a.stp --format json", 1).json()["files"][0]["findings"].take()
}

const SLAB: &str = "#7=IFCSLAB('1000000000000000000007',$,'Roof',$,$,$,$,$,$);";

#[test]
#[ignore = "needs ../shared"]
fn a_quantity_leads_to_its_product() {
    let records = format!(
        "{SLAB}#8=IFCQUANTITYAREA('Net',$,$,-4.,$);#9=IFCELEMENTQUANTITY('1000000000000000000009',$,'Q',$,$,(#8));
        #10=IFCRELDEFINESBYPROPERTIES('100000000000000000000A',$,$,$,(#7),#9);"
    );
    let found = &findings("IFC4", &records)[0];
    let slab = json!({"instance": 7, "entity": "IfcSlab", "id": "1000000000000000000007", "name": "Roof", "others": 0});
    assert_eq!(json!([found["name"], found["element"]]), json!(["Net", slab]));
}

#[test]
#[ignore = "needs ../shared"]
fn a_rule_over_many_populations_names_its_culprit() {
    let schema = in_repository("../shared/schemas/step/ap242.exp");
    let folder = model("AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF", "#4=CURVE_STYLE_FONT_PATTERN(1.,2.);");
    let mut command =
        folder.command("validate a.stp --rule validate_dependently_instantiable_entity_data_types --schema");
    let ran = run(command.arg(schema), 1).prints("    a.stp:8: #4 curve_style_font_pattern\n");
    assert!(!ran.out.contains("= ()"), "{}", ran.out);
}

#[test]
#[ignore = "needs ../shared"]
fn explanations_show_the_types_and_values_that_decided() {
    let systems = "#1=IFCPROJECTEDCRS('X',$,$,$,$,$,$);#2=IFCPROJECTEDCRS('Y',$,$,$,$,$,$);";
    let records = format!("{systems}#3=IFCRIGIDOPERATION(#1,#2,IFCPLANEANGLEMEASURE(1.),IFCLENGTHMEASURE(1.),$);");
    let message = "FALSE with FirstCoordinate = 1 (IfcPlaneAngleMeasure), SecondCoordinate = 1 (IfcLengthMeasure)";
    assert_eq!(findings("IFC4X3_ADD2", &records)[0]["message"], message);

    let records = "#1=IFCDIMENSIONALEXPONENTS(2,0,0,0,0,0,0);#2=IFCCONTEXTDEPENDENTUNIT(#1,.LENGTHUNIT.,'Pace');
        #3=IFCPROPERTYSINGLEVALUE('Note',$,IFCTEXT($),$);";
    let ran = validate(&model("IFC4", records), "a.stp", 1);
    ran.prints("#1 IfcDimensionalExponents(2, 0, 0, 0, 0, 0, 0)").prints("write a bare $");
}

#[test]
#[ignore = "needs ../shared"]
fn the_defects_of_ifc_are_errors_that_can_be_waived_and_real_faults_are_not() {
    let transformer = "#1=IFCTRANSFORMER('2000000000000000000001',$,$,$,$,$,$,$,$);
        #2=IFCTRANSFORMERTYPE('2000000000000000000002',$,'Mains',$,$,$,$,$,$,.CURRENT.);
        #3=IFCRELDEFINESBYTYPE('2000000000000000000003',$,$,$,(#1),#2);";
    let clipping = "#1=IFCCARTESIANPOINT((0.,0.,1.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);#3=IFCCARTESIANPOINT((0.,0.,4.));
        #4=IFCPOLYLINE((#1,#3));#5=IFCSWEPTDISKSOLID(#4,2.,$,$,$);#6=IFCPLANE(#2);#7=IFCHALFSPACESOLID(#6,.F.);
        #8=IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,#5,#7);";
    for (schema, records, [right, wrong]) in [
        (
            "IFC4",
            transformer,
            [
                "IFCTRANSFORMERTYPE('2000000000000000000002',$,'Mains',$,$,$,$,$,$,.CURRENT.",
                "IFCLAMPTYPE('2000000000000000000002',$,'Mains',$,$,$,$,$,$,.LED.",
            ],
        ),
        ("IFC4", clipping, ["IFCSWEPTDISKSOLID(#4,2.,$,$,$)", "IFCSPHERE(#2,2.)"]),
        ("IFC2X3", "#1=IFCSIUNIT(*,.ELECTRICCAPACITANCEUNIT.,.MICRO.,.FARAD.);", ["FARAD", "HENRY"]),
    ] {
        let folder = model(schema, records);
        validate(&folder, "a.stp", 1).prints("note: a known defect of the schema: ").prints("1 error, 0 warnings");
        validate(&folder, "a.stp --allow known-defects", 0).prints("1 waived");
        let real = validate(folder.derive("a.stp", "a.stp", right, wrong), "a.stp --allow known-defects", 1);
        assert!(!real.prints("1 error, 0 warnings;").out.contains("known defect"));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_manuals_rule_finds_the_wall_without_a_fire_rating() {
    let manual = fs::read_to_string(in_repository("docs/gating.md")).unwrap();
    for (schema, kind) in [("IFC2X3", ""), ("IFC4", ",$"), ("IFC4X3_ADD2", ",$")] {
        let records = format!(
            "#1=IFCWALL('3000000000000000000001',$,'Rated',$,$,$,$,${kind});
            #2=IFCWALL('3000000000000000000002',$,'North',$,$,$,$,${kind});
            #3=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('F90'),$);
            #4=IFCPROPERTYSET('3000000000000000000004',$,'Pset_WallCommon',$,(#3));
            #5=IFCRELDEFINESBYPROPERTIES('3000000000000000000005',$,$,$,(#1),#4);
            #6=IFCWALL('3000000000000000000006',$,'Typed',$,$,$,$,${kind});
            #7=IFCWALLTYPE('3000000000000000000007',$,'Type',$,$,(#4),$,$,$,.STANDARD.);
            #8=IFCRELDEFINESBYTYPE('3000000000000000000008',$,$,$,(#6),#7);"
        );
        let folder = model(schema, &records);
        folder.write("own/fire.exp", manual.split_once("```express\n").unwrap().1.split_once("```").unwrap().0);
        let ran = validate(&folder, "a.stp --rules own/fire.exp --rule IfcWall --deny-lints --format json", 1);
        let report = ran.json();
        let found = report["files"][0]["findings"].as_array().unwrap().iter();
        let found = found.map(|it| json!([it["severity"], it["rule"], it["element"]["name"]]));
        let unclassified = ["Rated", "North"].map(|name| json!(["warning", "IfcWall.Classified", name]));
        let mut expected = if kind.is_empty() { Vec::new() } else { unclassified.to_vec() };
        expected.insert(expected.len() / 2, json!(["error", "IfcWall.Rated", "North"]));
        assert_eq!((Vec::from_iter(found), &*ran.err), (expected, ""), "{schema}");
    }
}

fn house() -> Folder {
    let folder = Folder::new();
    folder.write("house.ifc", fs::read(in_repository("../shared/models/real/fzk-haus.ifc")).unwrap());
    folder.write("old.json", validate(&folder, "house.ifc --format json", 1).out);
    folder
}

#[test]
#[ignore = "needs ../shared, and Python with IfcOpenShell"]
fn ifcopenshell_agrees_with_the_elements_of_a_house() {
    let folder = house();
    let files = ["house.ifc", "old.json"].map(|it| folder.path(it));
    assert_eq!(python("tests/cli/validate/elements_of.py", &files), ["157 compared"]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_renumbered_house_has_only_its_new_fault() {
    let folder = house();
    let text = folder.read("house.ifc");
    let renumber = |part: &str| {
        let (digits, rest) = part.split_at(part.bytes().take_while(u8::is_ascii_digit).count());
        format!("{}{rest}", digits.parse::<u64>().map(|id| (900_000 - id).to_string()).unwrap_or_default())
    };
    let text = text.split('#').map(renumber).collect::<Vec<_>>().join("#");
    let mut lines: Vec<_> = text.lines().collect();
    let [first, last] =
        [lines.iter().position(|it| it.starts_with('#')), lines.iter().rposition(|it| it.starts_with('#'))];
    lines[first.unwrap()..=last.unwrap()].reverse();
    let check = "new.ifc --baseline old.json";
    validate(folder.write("new.ifc", lines.join("\n")), check, 0).prints("0 errors, 0 warnings, 170 waived");

    let at = lines.iter().position(|line| line.contains("IFCQUANTITYLENGTH('Height',$,$,2.")).unwrap();
    let faulty = lines[at].replace("$,$,2.", "$,$,-2.");
    lines[at] = &faulty;
    let ran = validate(folder.write("new.ifc", lines.join("\n")), check, 1).prints("1 error, 0 warnings, 170 waived");
    assert_eq!(ran.prints(faulty.split('=').next().unwrap()).out.matches("error[").count(), 1);
}
