use serde_json::json;

use crate::support::Folder;

#[test]
fn text_groups_the_changes_of_a_declaration() {
    let folder = Folder::new();
    let washer = "ENTITY washer SUBTYPE OF (ring); thickness : REAL; END_ENTITY; END_SCHEMA";
    folder.derive("old.exp", "rings.exp", "END_SCHEMA", washer).write("new.exp", folder.read("old.exp"));
    for (from, to) in
        [("OPTIONAL ", ""), ("< outer", "<= outer"), ("s : REAL", "s : span"), ("ENTITY chain", "ENTITY band")]
    {
        folder.derive("new.exp", "new.exp", from, to);
    }
    let expected = "\
+ entity band
- entity chain  [breaks Part 21, Rust]
~ entity ring
    ~ attribute note: optional true -> false (also in 1 subtype)  [breaks Part 21, Rust]
    ~ where hollow: definition  [may break Part 21]
        - hollow : inner < outer
        + hollow : inner <= outer
~ entity washer
    ~ attribute thickness: type REAL -> span  [breaks Rust]  [may break Part 21]
    inherits from ring the changes to note

rings -> rings: 5 changes; Part 21 files: 2 breaking, 2 maybe; Rust callers: 3 breaking, 0 maybe
";
    assert_eq!(folder.run("diff old.exp new.exp", 0).out, expected);
    assert_eq!(folder.run("diff old.exp old.exp", 0).out, "rings -> rings: no changes\n");
}

#[test]
fn json_keeps_its_contract() {
    let folder = Folder::new();
    folder.derive("new.exp", "rings.exp", "[2:?]", "[3:?]").derive("new.exp", "new.exp", "SCHEMA rings", "SCHEMA next");
    let change = json!({
        "change": "changed", "kind": "entity", "declaration": "chain", "part": "attribute", "name": "links",
        "aspect": "type", "old": "LIST [2:?] OF ring", "new": "LIST [3:?] OF ring",
        "breaks": ["part21"], "may_break": [], "inherited_by": [],
    });
    let expected = json!({"old": {"schema": "rings"}, "new": {"schema": "next"}, "changes": [change]});
    assert_eq!(folder.run("diff rings.exp new.exp --format json", 0).json(), expected);
}

#[test]
fn control_characters_in_a_schema_are_escaped() {
    let folder = Folder::new();
    folder.derive("new.exp", "rings.exp", "''", "'\u{1b}[2J\u{9b}\u{202e}'");
    for format in ["text", "json"] {
        folder.run(&format!("diff rings.exp new.exp --format {format}"), 0).prints("[2J").has_no_controls();
    }
}
