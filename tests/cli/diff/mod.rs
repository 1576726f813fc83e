mod attributes;
mod declarations;
mod only;
mod output;
mod published;
mod renames;

use serde_json::Value;

use crate::support::Folder;

fn words(value: &Value) -> Vec<&str> {
    value.as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect()
}

/// Such as `changed a.x type !part21 ?rust <b`: `!` breaks, `?` may break, `<` is inherited by.
fn brief(change: &Value) -> String {
    let text = |field: &str| change[field].as_str();
    let path = Vec::from_iter(text("declaration").into_iter().chain(text("name"))).join(".");
    let mut brief = Vec::from_iter([text("change"), Some(&path), text("aspect")].into_iter().flatten()).join(" ");
    for (field, mark) in [("breaks", '!'), ("may_break", '?'), ("inherited_by", '<')] {
        brief.extend(words(&change[field]).iter().map(|word| format!(" {mark}{word}")));
    }
    brief
}

/// The briefs of the changes from `old.exp` to `new.exp`.
#[track_caller]
fn briefs(folder: &Folder, options: &str) -> Vec<String> {
    let diff = folder.run(&format!("diff old.exp new.exp --format json {options}"), 0).json();
    diff["changes"].as_array().unwrap().iter().map(brief).collect()
}

/// Holds the changes that each replacement in `declarations` makes against their briefs.
#[track_caller]
fn assert_changes(declarations: &str, cases: &[(&str, &str, &[&str])]) {
    let folder = Folder::new();
    folder.write("old.exp", format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;"));
    for (from, to, expected) in cases {
        assert_eq!(briefs(folder.derive("new.exp", "old.exp", from, to), ""), *expected, "{from} -> {to}");
    }
}
