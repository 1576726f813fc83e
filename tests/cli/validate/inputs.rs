use std::fs::File;
use std::io::Write;

use serde_json::json;

use crate::support::{Folder, in_repository, run};

#[test]
fn the_schema_is_found_by_the_name_inside_its_file() {
    let folder = Folder::new();
    folder
        .derive("other/any.exp", "rings.exp", "SCHEMA rings", "SCHEMA Hoops")
        .derive("a.stp", "good.stp", "RINGS", "HOOPS");
    run(folder.command("validate a.stp").env("EXPRESS_SCHEMA_PATH", folder.path("other")), 0).prints("valid Hoops");
}

#[test]
fn a_missing_schema_says_what_to_download_and_where_to_put_it() {
    let folder = Folder::new();
    let ran = folder.derive("a.ifc", "good.stp", "RINGS", "IFC2X3").run("validate a.ifc", 2);
    ran.tells("download https://standards.buildingsmart.org/").tells("IFC2X3_TC1.exp").tells("EXPRESS_SCHEMA_PATH");
}

#[test]
fn a_near_version_is_used_with_a_warning_that_names_both() {
    let folder = Folder::new();
    folder
        .derive("ifc.exp", "rings.exp", "SCHEMA rings", "SCHEMA IFC4X3_ADD2")
        .derive("a.ifc", "good.stp", "RINGS", "IFC4X3");
    folder.run("validate a.ifc", 0).prints("warning[header]").prints("'IFC4X3', which was checked as IFC4X3_ADD2");
}

#[test]
fn the_schema_option_takes_what_generation_takes() {
    let folder = Folder::new();
    folder
        .derive("strict.exp", "rings.exp", "> 0.0", "> 1.0")
        .run("validate good.stp --schema strict.exp", 1)
        .prints("span.positive");
    folder.derive("washer.stp", "good.stp", "RING('a',1.,2.,$", "WASHER('a',1.,2.,$,1.");
    folder.run("validate washer.stp --schema page.md --base rings.exp", 1).prints("error[evaluation] washer.thin");
}

#[test]
fn models_of_several_schemas_share_a_call_and_none_stops_the_others() {
    let folder = Folder::new();
    folder.write("empty.ifc", "").derive("foreign.stp", "good.stp", "RINGS", "OTHER");
    let mut command = folder.command("validate --format json missing.stp empty.ifc foreign.stp good.stp");
    let report = run(command.arg(in_repository("examples/surfaces.ifc")), 2).json();
    let verdicts = report["files"].as_array().unwrap().iter().map(|file| json!([file["schema"], file["valid"]]));
    let expected = json!([[null, false], [null, false], [null, false], ["rings", true], ["IFC_GEOMETRY", false]]);
    assert_eq!(json!(Vec::from_iter(verdicts)), expected);
    folder.run("validate missing.stp good.stp", 2).tells("error: missing.stp: ").prints("good.stp: valid");
    folder.run("validate empty.ifc good.stp", 1).tells("empty").prints("good.stp: valid");
}

#[test]
fn standard_input_and_archives_read_as_files_do() {
    let folder = Folder::new();
    let mut archive = zip::ZipWriter::new(File::create(folder.path("bad.ifczip")).unwrap());
    archive.start_file("bad.ifc", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(folder.read("bad.stp").as_bytes()).unwrap();
    archive.finish().unwrap();
    let plain = folder.run("validate bad.stp", 1).out;
    assert_eq!(folder.run("validate bad.ifczip", 1).out, plain.replace("bad.stp", "bad.ifczip"));
    for name in ["bad.stp", "bad.ifczip"] {
        let piped = run(folder.command("validate -").stdin(File::open(folder.path(name)).unwrap()), 1);
        assert_eq!(piped.out, plain.replace("bad.stp", "-"));
    }
}

#[test]
fn xml_is_told_by_its_content_and_converts_to_part_21() {
    let folder = Folder::new();
    let xml = "<uos xmlns='urn:example:rings'>\n <Ring id='r' Name='a' Inner='3' Outer='2'/></uos>";
    let mut archive = zip::ZipWriter::new(File::create(folder.path("a.zip")).unwrap());
    for (name, text) in [("notes.txt", ""), ("a.ifcXML", xml)] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap();
    let finding = ":2:2: #1 ring (XML id 'r'): FALSE with inner = 3, outer = 2";
    folder.write("a.stp", xml).run("validate a.stp", 1).prints(finding);
    run(folder.command("validate -").stdin(File::open(folder.path("a.zip")).unwrap()), 1).prints(finding);
    folder.run("convert a.zip -o b.stp", 0);
    assert!(folder.read("b.stp").contains("(('RINGS'));\nENDSEC;\nDATA;\n#1=RING('a',3.,2.,$);"));

    folder.derive("lossy.xml", "a.stp", "Name=", "Colour='red' Name=").run("convert lossy.xml -o b.stp", 1);
    folder.derive("other.xml", "a.stp", "rings", "hoops").run("convert other.xml -o c.stp", 2).tells("HOOPS");
    let report = folder.derive("a.stp", "a.stp", "/>", ">").run("validate a.stp --format json", 1).json();
    assert_eq!(report["files"][0]["findings"][0]["column"], 44);
}
