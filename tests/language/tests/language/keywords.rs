//! The name that a value in a SELECT is written with.

use express_language_tests::keywords::{self, Dial, Leaf, LeafPair, Model, Span, Twig};
use express_runtime::Severity;

use crate::back_ends::{BackEnds, Models, records};

fn read(records: &str) -> Models {
    BackEnds::of::<keywords::Schema>("schemas/keywords.exp").read(records)
}

#[test]
fn a_redeclaration_does_not_change_the_encoding() {
    let twig = |content| read(&format!("#1=LEAF();#2=NODE();#3=TWIG({content});"));
    assert_eq!(twig("NODES((#1,#1))").findings(), []);
    assert_eq!(twig("NODES((#1,#2))").summary(), ["#3 type group_of.content"]);
    assert_eq!(twig("NODES((#1))").summary(), ["#3 cardinality group_of.content"]);
    for (content, severity) in [("LEAF_PAIR((#1,#1))", Severity::Warning), ("(#1,#1)", Severity::Error)] {
        assert_eq!(twig(content).findings().iter().map(|it| it.severity).collect::<Vec<_>>(), [severity], "{content}");
    }

    let mut model = Model::new();
    let leaf = model.insert(Leaf {}).unwrap();
    let id = model.insert(Twig { content: LeafPair(vec![leaf, leaf]) }).unwrap();
    assert_eq!(records(&model), "#1=LEAF();\n#2=TWIG(NODES((#1,#1)));");
    assert_eq!(model.get(id).unwrap().to_struct().unwrap().content, LeafPair(vec![leaf, leaf]));
}

#[test]
fn the_keyword_is_a_member_of_the_select_and_rules_see_the_evident_value() {
    for value in ["SIZE(SPAN(-1.))", "READING(SPAN(-1.))", "SHORT_SPAN(-1.)"] {
        let models = read(&format!("#1=METER({value});"));
        assert_eq!(models.summary(), ["#1 type meter.v", "#1 where meter.positive"], "{value}");
        assert!(models.findings()[0].message.ends_with("write SPAN(...)"), "{:?}", models.findings());
    }
}

#[test]
fn a_type_that_renames_a_select_is_written_and_read_either_way() {
    let mut model = Model::new();
    model.insert(Dial { v: Span(1.0).into() }).unwrap();
    assert_eq!(records(&model), "#1=DIAL(GAUGE(SPAN(1.)));");
    let models = read("#1=DIAL(GAUGE(SPAN(1.)));#2=DIAL(SPAN(1.));");
    assert_eq!(models.findings(), []);
    assert_eq!([models.value(1, "v"), models.value(2, "v")], ["1.0", "1.0"]);
}

#[test]
fn items_of_unrelated_enumerations_differ() {
    assert_eq!(read("#1=ENTRY(FRUIT(.LIME.));#2=ENTRY(SHADE(.LIME.));#3=ENTRY(SHADE(.ORANGE.));").findings(), []);
    assert_eq!(read("#1=ENTRY(SHADE(.LIME.));#2=ENTRY(SHADE(.LIME.));").summary(), ["#2 unique entry.once"]);
}
