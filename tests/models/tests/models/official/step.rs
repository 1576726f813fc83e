//! The outcomes that docs/step.md explains.

use super::{AP209, AP214, open, schema, shared, tally};
use crate::support::{briefs, file, read};

#[test]
#[ignore = "needs ../shared"]
fn the_small_files_get_the_traced_findings() {
    for (name, expected) in [
        (
            "ATS1-out.stp",
            "1 cardinality, 2 geometric_representation_item.wr1, 1 application_protocol_definition_required.wr1, \
             1 subtype_mandatory_shape_representation.wr1",
        ),
        (
            "io1-cm-214.stp",
            "9 annotation_occurrence.wr2, 6 draughting_annotation_occurrence.wr7, \
             3 draughting_annotation_occurrence.wr16, 3 draughting_pre_defined_text_font.wr1, \
             1 application_protocol_definition_required.wr1, 1 product_requires_id_owner.wr1, \
             1 subtype_mandatory_founded_item.wr1",
        ),
        (
            "sg1-c5-214.stp",
            "1 application_protocol_definition_required.wr1, 1 dependent_instantiable_measure_with_unit.wr1, \
             1 product_requires_id_owner.wr1, 1 subtype_mandatory_founded_item.wr1",
        ),
    ] {
        assert_eq!(tally(&open(&shared("models/step").join(name)).validate()), expected, "{name}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn injected_faults_are_found() {
    let text = std::fs::read_to_string(shared("models/step/sg1-c5-214.stp")).unwrap();
    let findings = |text: &str| briefs(&read(schema(AP214), text).validate());
    let known = findings(&text);
    for (sound, faulty, expected) in [
        ("#49,10.4991168976)", "#49,-1.)", "where #50 positive_length_measure.wr1"),
        ("'Vector Direction',(0.,0.,1.)", "'',(0.,0.,0.)", "where #39 direction.wr1"),
        ("SOLID_ANGLE_UNIT())", "SOLID_ANGLE_UNIT()TIME_UNIT())", "supertype #15"),
        ("(.MILLI.,.METRE.)", "(.MILLI.,.GRAM.)", "where #12 length_unit.wr1"),
        ("#33,#34,#35)", "#33,#34,#34)", "where #36 axis2_placement_3d.wr4"),
        ("(0.,0.,7.01564121246)", "(0.,0.)", "global compatible_dimension.wr1"),
        ("LENGTH_MEASURE(0.005)", "LENGTH_MEASURE(-0.005)", "where #16 uncertainty_measure_with_unit.wr1"),
        ("LENGTH_MEASURE(0.005),#12", "LENGTH_MEASURE(0.005),#13", "where #16 measure_with_unit.wr1"),
        ("('part',$,(#5))", "('other',$,(#5))", "global restrict_product_category_for_product.wr1"),
        ("ORIENTED_EDGE('',*,*,#53,.F.)", "ORIENTED_EDGE('',*,*,#53,.T.)", "path.wr1"),
    ] {
        assert!(text.contains(sound), "{sound}");
        let mut new = findings(&text.replacen(sound, faulty, 1));
        new.retain(|finding| !known.contains(finding));
        assert!(new.iter().any(|finding| finding.ends_with(expected)), "{faulty} gives {new:?}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn weights_are_checked_where_a_long_form_has_lost_a_repetition() {
    let curve =
        |number, weights| format!("#{number}=RATIONAL_B_SPLINE_CURVE('',1,(#1,#1),.UNSPECIFIED.,.F.,.F.,{weights});");
    let surface = |number, weights| {
        format!("#{number}=RATIONAL_B_SPLINE_SURFACE('',1,1,((#1,#1),(#1,#1)),.UNSPECIFIED.,.F.,.F.,.F.,{weights});")
    };
    let records = [
        "#1=CARTESIAN_POINT('',(0.,0.,0.));".to_owned(),
        curve(2, "(1.,1.)"),
        curve(3, "(-1.,1.)"),
        surface(4, "((1.,1.),(1.,1.))"),
        surface(5, "((1.,1.),(1.,-1.))"),
    ];
    for name in ["step/ap203", AP209, "step/ap238"] {
        let found = briefs(&read(schema(name), &file("", &records.concat())).validate());
        let found: Vec<_> = found.iter().map(|it| it.to_lowercase()).filter(|it| it.contains("rational")).collect();
        assert_eq!(found, ["where #3 rational_b_spline_curve.wr2", "where #5 rational_b_spline_surface.wr2"], "{name}");
    }
}
