//! Where templates come from, and what a project's own demand.

use std::fs;

use super::{broken, check_all, reports, unchecked};
use crate::support::{Folder, in_repository, part21};

/// A template of the set `name` for walls, with a length and an enumerated property.
fn templates(name: &str, kind: &str, owners: &str) -> String {
    let records = format!(
        "#1=IFCSIMPLEPROPERTYTEMPLATE('a',$,'Gap',$,.P_SINGLEVALUE.,'IfcLengthMeasure',$,$,$,$,$,$);
#2=IFCPROPERTYENUMERATION('Coats',(IFCLABEL('WET'),IFCLABEL('DRY')),$);
#3=IFCSIMPLEPROPERTYTEMPLATE('b',$,'Coat',$,.P_ENUMERATEDVALUE.,'IfcLabel',$,#2,$,$,$,$);
#4=IFCPROPERTYSETTEMPLATE('c',$,'{name}',$,.{kind}.,'{owners}',(#1,#3));#5=IFCPROJECT('d',$,$,$,$,$,$,$,$);"
    );
    part21("IFC4", &records)
}

const WALL: &str = "#1=IFCWALL($,$,$,$,$,$,$,$,.SHEAR.);#2=IFCPROPERTYSINGLEVALUE('Gap',$,IFCLENGTHMEASURE(1.),$);
#3=IFCPROPERTYENUMERATEDVALUE('Coat',$,(IFCLABEL('DRY')),$);#4=IFCPROPERTYSET($,$,'Acme',$,(#2,#3));
#5=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1),#4);";

#[test]
#[ignore = "needs ../shared"]
fn a_project_can_have_templates_of_its_own() {
    let folder = Folder::new();
    folder.write("acme.ifc", templates("Acme", "PSET_TYPEDRIVENOVERRIDE", "IfcSlab, IfcWall/SHEAR"));
    let as_type = ["IFCWALL($,$,$,$,$,$,$,$,", "IFCWALLTYPE($,$,$,$,$,(#4),$,$,$,"];
    let cases: [(&[&str], [&str; 2]); 10] = [
        (&[], ["Acme", "Acme"]),
        (&[], ["Acme", "Pset_Unknown"]),
        (&[], as_type),
        (&[], ["IFCLENGTHMEASURE(1.)", "$"]),
        (&["PSE001.Owner"], ["IFCWALL", "IFCBEAM"]),
        (&["PSE001.Owner"], ["SHEAR", "PARAPET"]),
        (&["PSE001.PropertyName"], ["Gap", "gap"]),
        (&["PSE001.PropertyKind"], ["SINGLEVALUE('Gap'", "SINGLEVALUE('Coat'"]),
        (&["PSE001.Value"], ["LENGTH", "AREA"]),
        (&["PSE001.Value"], ["DRY", "dry"]),
    ];
    let models = cases.iter().map(|(_, [from, to])| ("IFC4", WALL.replace(from, to)));
    let all = check_all(&folder, "--check normative --rule PSE001 --templates acme.ifc", models);
    for ((expected, change), report) in cases.iter().zip(&all) {
        assert_eq!((&broken(report)[..], unchecked(report)), (*expected, vec!["PSE001"]), "{change:?}");
    }
    for (kind, expected) in [
        ("PSET_OCCURRENCEDRIVEN", [0, 1, 1]),
        ("PSET_TYPEDRIVENONLY", [1, 0, 1]),
        ("PSET_PERFORMANCEDRIVEN", [0, 0, 0]),
    ] {
        folder.write("acme.ifc", templates("Acme", kind, "IfcWall"));
        let models =
            [WALL.to_owned(), WALL.replace(as_type[0], as_type[1]), WALL.replace("WALL", "PERFORMANCEHISTORY")]
                .map(|it| ("IFC4", it));
        let all = check_all(&folder, "--check normative --rule PSE001 --templates acme.ifc", models.into_iter());
        assert_eq!([0, 1, 2].map(|it| broken(&all[it]).len()), expected, "{kind}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn standard_templates_are_found_beside_the_schemas_by_their_version() {
    let folder = Folder::new();
    let schema = fs::read(in_repository("../shared/schemas/ifc/IFC4.exp")).unwrap();
    folder.write("IFC4.exp", &schema).write("other/IFC4.exp", &schema);
    folder.write("wall.ifc", part21("IFC4", &WALL.replace("Acme", "Pset_Acme")));
    let outcome = |options: &str| {
        let line = format!("validate wall.ifc --check normative --rule PSE001 {options}");
        let report = &reports(&mut folder.command(&line))[0];
        [broken(report), unchecked(report)].concat().join(" ")
    };
    let standard = |name| templates(name, "PSET_OCCURRENCEDRIVEN", "IfcWall");
    folder.write("Pset_IFC4X3.ifc", standard("Pset_WallCommon"));
    assert_eq!([outcome(""), outcome("--templates Pset_IFC4X3.ifc")], ["PSE001"; 2]);
    folder.write("Pset_IFC4_ADD2.ifc", standard("Pset_WallCommon")).write("other/Pset_IFC4.ifc", standard("Pset_Acme"));
    assert_eq!(outcome(""), "PSE001.Name");
    // This file has the wall's set, and lacks the standard ones.
    assert_eq!([outcome("--schema other/IFC4.exp"), outcome("--templates other/Pset_IFC4.ifc")], ["PSE001"; 2]);
    folder.write("Pset_IFC4_Own.ifc", standard("Pset_Own"));
    assert_eq!([outcome(""), outcome("--templates Pset_IFC4_Own.ifc")], ["PSE001.Name"; 2]);
    folder.write("Pset_IFC4_ADD2.ifc", "ISO-10303-21;");
    folder.run("validate wall.ifc --check normative", 1).prints("PSE001 was not checked: cannot use the templates in");
}

#[test]
fn a_file_of_templates_that_cannot_be_used_is_an_error() {
    let folder = Folder::new();
    let whole = templates("Acme", "PSET_OCCURRENCEDRIVEN", "IfcWall");
    folder.write("whole.ifc", &whole).write("none.ifc", part21("IFC4", ""));
    folder.write("cut.ifc", &whole[..whole.find("#5").unwrap()]).derive("lost.ifc", "whole.ifc", "(#1,#3)", "(#1,#9)");
    folder.derive("odd.ifc", "whole.ifc", "#3=", "\u{1b}[2J\u{202E}#3=");
    for (file, reason) in [
        ("missing.ifc", "cannot use the templates in \"missing.ifc\""),
        ("none.ifc", "it has no IfcPropertySetTemplate"),
        ("cut.ifc", "line 11"),
        ("lost.ifc", "line 11"),
        ("odd.ifc", "line 10"),
    ] {
        let ran = folder.run(&format!("validate good.stp --check normative --templates {file}"), 2);
        ran.tells(reason).has_no_controls();
    }
    folder.run("validate good.stp --templates whole.ifc", 2).tells("no effect without --check normative");
}
