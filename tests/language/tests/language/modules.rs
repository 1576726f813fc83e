//! Several schemas, with AS, a cycle and implicit interfacing.

use express_language_tests::assembly::{self, Bolt, Helix, Joint, Millimetres, Model, Nut};

use crate::back_ends::{BackEnds, records};

#[test]
fn interfaced_declarations_have_their_new_names() {
    let mut model = Model::new();
    let thread = model.insert(Helix { diameter: Millimetres(8.0) }).unwrap();
    let male = model.insert(Bolt { thread }).unwrap();
    for bore in [8.125, 0.125] {
        let female = model.insert(Nut { bore: Millimetres(bore) }).unwrap();
        model.insert(Joint { male, female }).unwrap();
    }
    let written = records(&model);
    assert!(written.contains("#2=BOLT(#1);\n#3=NUT(8.125);"), "{written}");

    let models = BackEnds::of::<assembly::Schema>("schemas/assembly.exp").read(&written);
    assert_eq!(models.summary(), ["#5 where millimetres.above_play", "#6 where joint.matching"]);
    let values = ["slack", "is_bolt", "is_nut", "is_known_here"].map(|attribute| models.value(4, attribute));
    assert_eq!(values, ["0.25", "TRUE", "FALSE", "TRUE"]);
    let values = ["names", "is_misnamed", "is_named"].map(|attribute| models.value(4, attribute));
    assert_eq!(values, ["2", "FALSE", "TRUE"]);
}

#[test]
fn what_is_not_used_from_another_schema_cannot_stand_alone() {
    let records = "#1=HELIX(8.);#2=HELIX(8.);#3=BOLT(#1);#4=WASHER();#5=NUT(8.);";
    let models = BackEnds::of::<assembly::Schema>("schemas/assembly.exp").read(records);
    assert_eq!(models.summary(), ["#2 reference", "#4 reference"]);
}
