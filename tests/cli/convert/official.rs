//! What the command adds to a conversion of IFC or STEP: its steps, and the way in which it finds both schemas.

use crate::support::{Folder, Ran, in_repository, part21, run};

/// Converts a model with the schemas of one shared folder, and gives the result and the report.
#[track_caller]
fn convert(model: &str, schemas: &str, to: &str, status: i32) -> (String, Ran) {
    let folder = Folder::new();
    let mut command = folder.write("in.stp", model).command(&format!("convert in.stp -o out.stp --to {to}"));
    let ran = run(command.env("EXPRESS_SCHEMA_PATH", in_repository("../shared/schemas").join(schemas)), status);
    (folder.read("out.stp"), ran)
}

fn fault(name: &str) -> String {
    std::fs::read_to_string(in_repository("../shared/faults/convert").join(name)).unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn the_report_says_when_a_near_schema_stood_in() {
    let model = fault("from-ifc4x1.ifc").replace("IFC4X1", "IFC4_ADD1");
    let (result, ran) = convert(&model, "ifc", "IFC4X3_ADD2", 0);
    assert!(result.contains("#14=IFCSTYLEDITEM($,(#12),$);") && result.contains("'minutes of resistance'"), "{result}");
    ran.prints("irregular 1 FILE_SCHEMA: ").prints("IFC4_ADD1");
}

#[test]
#[ignore = "needs ../shared"]
fn the_records_of_an_extension_schema_are_kept() {
    let (result, ran) = convert(&fault("ap203-colours.stp"), "step", "AP214", 1);
    assert!(result.contains("('AUTOMOTIVE_DESIGN')") && result.contains("#4=COLOUR_RGB('',0.2,0.4,0.6);"), "{result}");
    ran.prints("11 instances read, 11 kept");
}

#[test]
#[ignore = "needs ../shared"]
fn a_step_file_stops_claiming_its_old_protocol() {
    let data = "#1=APPLICATION_CONTEXT('design');\
                #2=APPLICATION_PROTOCOL_DEFINITION('international standard','config_control_design',1994,#1);";
    let model = part21("CONFIG_CONTROL_DESIGN", data).replacen("('')", "('STEP AP203')", 1);
    let (result, ran) = convert(&model, "step", "AP242", 0);
    assert!(result.contains("'ap242_managed_model_based_3d_engineering',2014,#1);"), "{result}");
    assert!(!result.contains("AP203"), "{result}");
    ran.prints("rewritten 1 FILE_DESCRIPTION").prints("rewritten 1 application_protocol_definition");
}
