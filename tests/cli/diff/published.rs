use std::fs;

use serde_json::Value;

use super::words;
use crate::support::{Folder, in_repository, run};

/// The rows such as `Usense | MODIFIED | Type changed from BOOLEAN to IfcBoolean. |` of a page.
fn change_table(page: &str) -> Vec<[String; 3]> {
    let text = fs::read_to_string(in_repository("../shared/spec-pages").join(page)).unwrap();
    let row = |line: &str| {
        let (attribute, rest) = line.split_once(" | MODIFIED | Type changed from ")?;
        let (old, new) = rest.split_once('.')?.0.split_once(" to ")?;
        Some([attribute, old, new].map(str::to_owned))
    };
    text.lines().filter_map(row).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn the_addendum_rows_of_the_specification_are_reproduced() {
    let folder = Folder::new();
    let mut command = folder.command("diff ifc-2013/IFC4.exp ifc/IFC4.exp --format json");
    let ran = run(command.current_dir(in_repository("../shared/schemas")), 0);
    assert_eq!(ran.err, "");
    let diff = ran.json();
    for (page, entity, rows) in [
        ("rectangular-trimmed-surface-ifc4.txt", "IfcRectangularTrimmedSurface", 2),
        ("rational-bspline-surface.txt", "IfcRationalBSplineSurfaceWithKnots", 8),
    ] {
        let concerns = |it: &&Value| it["declaration"] == entity || words(&it["inherited_by"]).contains(&entity);
        let changes: Vec<_> = diff["changes"].as_array().unwrap().iter().filter(concerns).collect();
        let table = change_table(page);
        assert_eq!(table.len(), rows);
        for [attribute, old, new] in table {
            let change = changes.iter().find(|it| it["name"] == attribute && it["aspect"] == "type").expect(&attribute);
            // The tables give the type of an aggregate's members.
            let innermost = ["old", "new"].map(|side| change[side].as_str().unwrap().rsplit(' ').next().unwrap());
            assert_eq!(innermost, [old, new]);
            assert_eq!((words(&change["breaks"]), words(&change["may_break"])), (vec!["rust"], vec![]));
        }
    }
}
