use express_runtime::{AnyModel, Content, FindingKind, Severity};

use super::{models, open, shared, tally};

#[test]
#[ignore = "needs ../shared"]
fn each_structure_file_gets_the_verdict_in_its_name() {
    for path in models("structure") {
        let mut findings = open(&path).validate().findings;
        findings.retain(|it| {
            it.severity == Severity::Error && ![FindingKind::Where, FindingKind::Global].contains(&it.kind)
        });
        let passes = path.file_name().unwrap().to_str().unwrap().starts_with("pass-");
        assert_eq!(findings.is_empty(), passes, "{}: {findings:?}", path.display());
    }
}

#[test]
#[ignore = "needs ../shared"]
fn odd_files_are_read_whole_and_get_their_findings() {
    let expected = [
        "BackSpaceInFileName.ifc, 35 instances: 1 IfcNamedUnit.WR1",
        "Badly formed Ifc file.ifc, 2 instances: 4 type, 1 IfcSpatialStructureElement.WR41",
        "DoubleBackSlashName.ifc, 54 instances: 2 inverse",
        "EmptyMultibyteString.ifc, 26 instances: 1 header, 1 syntax",
        "FixedReferenceSweptAreaSolid-1.ifc, 124 instances: 5 header, 9 type",
        "InvalidType.ifc, 70 instances: 1 syntax, 1 IfcNamedUnit.WR1, 2 inverse, 1 IfcSpatialStructureElement.WR41, \
         1 IfcWallStandardCase.WR1, 1 type, 1 cardinality",
        "Large_entity_label.ifc, 1 instances: ",
        "NewlinesInStrings.ifc, 43 instances: 3 IfcPositiveLengthMeasure.WR1, 3 inverse",
        "SmallModelIfc4.ifczip, 52 instances: ",
        "Wrongly1251Encoded.ifc, 32 instances: 1 header, 2 IfcAddress.WR1, 2 IfcPostalAddress.WR1, 1 IfcPerson.WR1, \
         1 IfcNamedUnit.WR1",
        "ifc2x3_final_wall.ifc, 131 instances: 1 header, 1 cardinality",
        "signed.ifc, 1 instances: ",
    ];
    let found = models("odd").into_iter().map(|path| {
        let report = open(&path).validate();
        format!("{}, {} instances: {}", path.file_name().unwrap().display(), report.instances, tally(&report))
    });
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
#[ignore = "needs ../shared"]
fn odd_strings_have_their_evident_text() {
    for (file, number, name) in [
        ("DoubleBackSlashName.ifc", 418, r"TextEndingInEscapedBackslash\"),
        ("EmptyMultibyteString.ifc", 70, "Test Test Test"),
        ("Large_entity_label.ifc", 92_147_483_647, "Autodesk Revit 2014 (ENU)"),
        ("NewlinesInStrings.ifc", 323_449, "L4x4x3/8B"),
    ] {
        let model = open(&shared("models/odd").join(file));
        let field = model.instance(number).unwrap().attribute("Name").unwrap().unwrap();
        assert_eq!(field.content(), Content::String(name));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn every_model_is_the_same_after_writing_and_reading() {
    let bytes = |model: &AnyModel| {
        let mut bytes = Vec::new();
        model.write(&mut bytes).unwrap();
        bytes
    };
    for path in ["odd", "random", "real", "rules", "spec", "step", "structure"].into_iter().flat_map(models) {
        let first = open(&path);
        let once = bytes(&first);
        let second = AnyModel::from_reader(first.schema(), &once[..]).unwrap();
        assert_eq!((first.header(), first.instances().count()), (second.header(), second.instances().count()));
        for (old, new) in first.instances().zip(second.instances()) {
            let [old, new] = [old, new].map(|instance| {
                let values: Vec<_> = instance.explicit_attributes().map(|name| instance.attribute(name)).collect();
                format!("{instance:?} {values:?}")
            });
            assert_eq!(old, new, "{}", path.display());
        }
        assert!(bytes(&second) == once, "{}", path.display());
    }
}
