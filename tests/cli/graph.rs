use crate::support::Folder;

const KEYWORDS: &str = "SCHEMA s;
TYPE style = STRING(8); END_TYPE;
ENTITY graph ABSTRACT SUPERTYPE; label : OPTIONAL style; END_ENTITY;
ENTITY node SUBTYPE OF (graph); direction : LIST [1:?] OF edge; DERIVE note : edge := direction[1]; END_ENTITY;
ENTITY class SUBTYPE OF (node); END_ENTITY;
ENTITY subgraph SUBTYPE OF (graph); END_ENTITY;
ENTITY edge; END_ENTITY;
END_SCHEMA;";

#[test]
fn mermaid_has_names_only_as_text() {
    let expected = r#"classDiagram
  class n0["node"] {
    direction : LIST [1:?] OF edge
    note : DERIVE edge
  }
  class n1["class"]
  class n2["graph"] {
    <<abstract>>
    label : OPTIONAL style
  }
  class n3["style"] {
    <<type>>
    STRING#40;8#41;
  }
  class n4["edge"]
  n0 <|-- n1
  n2 <|-- n0
  n2 --> n3 : label
  n0 --> n4 : direction
  n0 ..> n4 : note
  style n0 fill:#fff2cc,color:#000,stroke-width:2px
"#;
    assert_eq!(Folder::new().write("s.exp", KEYWORDS).run("graph s.exp NODE", 0).out, expected);
}

#[test]
fn dot_has_names_only_in_quotes() {
    let ran = Folder::new().write("s.exp", KEYWORDS).run("graph s.exp node --format dot", 0);
    ran.prints("digraph \"node\" {\n")
        .prints(r#"n2 [label="{«abstract»\ngraph|label : OPTIONAL style\l}"];"#)
        .prints("n2 -> n0 [dir=back, arrowtail=empty")
        .prints("n0 -> n4 [label=\"direction\"");
}

#[test]
fn a_large_family_is_cut_between_generations() {
    let leaves: String = (0..50).map(|n| format!("ENTITY leaf{n} SUBTYPE OF (branch); END_ENTITY;")).collect();
    let schema =
        format!("SCHEMA s; ENTITY root; END_ENTITY; ENTITY branch SUBTYPE OF (root); END_ENTITY; {leaves} END_SCHEMA;");
    let folder = Folder::new();
    assert!(
        !folder.write("s.exp", schema).run("graph s.exp root", 0).prints("50 subtypes not drawn").out.contains("leaf")
    );
    assert_eq!(folder.run("graph s.exp branch", 0).out.matches("leaf").count(), 50);
}

#[test]
fn an_unknown_entity_gets_a_suggestion() {
    let folder = Folder::new();
    assert_eq!(folder.run("graph rings.exp chian", 1).tells("did you mean `chain`?").out, "");
    folder.run("graph rings.exp span", 1).tells("that is a TYPE");
    assert!(!folder.run("graph rings.exp \u{1b}[2Jxyz", 1).has_no_controls().err.contains("did you mean"));
}
