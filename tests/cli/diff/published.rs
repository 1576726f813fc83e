use std::fs;

use serde_json::Value;

use super::{brief, words};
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

#[test]
#[ignore = "needs ../shared"]
fn our_mapping_and_only_apply_from_ifc4_to_ifc4x3() {
    let briefs = |options: &str| -> Vec<_> {
        let folder = Folder::new();
        let mut command = folder.command(&format!("diff IFC4.exp IFC4X3_ADD2.exp --format json {options}"));
        let diff = run(command.current_dir(in_repository("../shared/schemas/ifc")), 0).json();
        diff["changes"].as_array().unwrap().iter().map(brief).collect()
    };
    let (all, some) = (briefs(""), briefs("--only IfcWall,ifcpropertyset"));
    assert_eq!((all.len(), some.len()), (660, 84));
    assert!(some.iter().all(|brief| all.contains(brief)));
    for (start, expected) in [
        ("changed IfcBuiltElement name !rust ?part21", [true, true]),
        ("changed IfcProperty.Specification name !rust", [true, true]),
        ("added IfcWallTypeEnum.WAVEWALL !rust", [true, true]),
        ("changed IfcBuiltElementType name !rust ?part21", [true, false]),
        ("removed IfcDoorStyle !part21 !rust", [true, false]),
        ("removed IfcBuildingElement ", [false, false]),
        ("added IfcWall.IfcBuiltElement", [false, false]),
    ] {
        assert_eq!([&all, &some].map(|list| list.iter().any(|brief| brief.starts_with(start))), expected, "{start}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn a_rename_also_shows_on_the_way_back() {
    let folder = Folder::new();
    let mut command = folder.command("diff IFC4X3_ADD2.exp IFC4.exp --format json --only IfcWall");
    let diff = run(command.current_dir(in_repository("../shared/schemas/ifc")), 0).json();
    let briefs: Vec<_> = diff["changes"].as_array().unwrap().iter().map(brief).collect();
    assert!(briefs.iter().any(|brief| brief.starts_with("changed IfcBuildingElement name ")), "{briefs:#?}");
}
