//! The examples on real buildings, held against our validator and against IfcOpenShell.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use express_interpreter::open_strict;

use super::broken_rules;
use crate::{differences, example, python, real_models, run};

/// A building of each version.
const BUILDINGS: [&str; 3] = ["duplex.ifc", "fzk-haus.ifc", "grid-placement.ifc"];

fn rules_of(path: &Path) -> BTreeMap<String, usize> {
    broken_rules(&open_strict(path).unwrap())
}

#[track_caller]
fn assert_no_new_rule_breaks(result: &Path, known: &BTreeMap<String, usize>) {
    let new: Vec<_> = rules_of(result).into_keys().filter(|rule| !known.contains_key(rule)).collect();
    assert_eq!(new, [""; 0], "{result:?}");
}

#[test]
#[ignore = "needs ../shared and Python"]
fn the_take_off_is_that_of_ifcopenshell() {
    for name in BUILDINGS {
        let [ours, _] = run(example("take_off").arg(real_models().join(name)));
        let [theirs, _] = run(python().arg("tests/examples/take_off.py").arg(real_models().join(name)));
        let [mut ours, mut theirs] = [&ours, &theirs].map(|text| Vec::from_iter(text.lines()));
        [&mut ours, &mut theirs].into_iter().for_each(|lines| lines.sort_unstable());
        assert!(ours.len() > 1);
        assert_eq!(ours, theirs, "{name}");
    }
}

#[test]
#[ignore = "needs ../shared and Python"]
fn the_storeys_together_have_every_product_as_it_was() {
    for (name, products) in BUILDINGS.into_iter().zip([295, 127, 39]) {
        let (folder, source) = (tempfile::tempdir().unwrap(), real_models().join(name));
        run(example("split_by_storey").arg(&source).arg(folder.path()));
        let files: Vec<PathBuf> = fs::read_dir(folder.path()).unwrap().map(|it| it.unwrap().path()).collect();
        let known = rules_of(&source);
        for file in &files {
            assert_no_new_rule_breaks(file, &known);
            assert!(open_strict(file).unwrap().instances_of("IfcBuildingStorey").unwrap().count() < 2);
        }
        assert_eq!(differences(&[], &source, &files), [format!("{products} kept, 0 missing, 0 new")]);
    }
}

#[test]
#[ignore = "needs ../shared and Python"]
fn a_wall_gets_a_property_and_another_goes_with_its_openings() {
    let (folder, source) = (tempfile::tempdir().unwrap(), real_models().join("duplex.ifc"));
    let [changed, rest] = ["changed.ifc", "rest.ifc"].map(|name| folder.path().join(name));
    let (kept, removed) = ("2O2Fr$t4X7Zf8NOew3FLOH", "#3797");
    run(example("set_property").arg(&source).args([kept, "Pset_WallCommon", "Reference", "007"]).arg(&changed));
    run(example("remove").arg(&changed).arg(removed).arg(&rest));
    assert_no_new_rule_breaks(&rest, &rules_of(&source));
    let [change, summary] = &differences(&[], &source, &[rest])[..] else { panic!() };
    assert!(change.starts_with(&format!("Pset_WallCommon.Reference of {kept}")) && change.ends_with(" is now 007"));
    assert_eq!(summary, "292 kept, 3 missing, 0 new");
}

#[test]
#[ignore = "needs ../shared and Python"]
fn millimetres_merged_into_metres_have_the_same_meshes() {
    let folder = tempfile::tempdir().unwrap();
    for (first, second, expected) in [
        ("beam-revolved-solid.ifc", "curve-parameters-in-degrees.ifc", "4 kept, 0 missing, 2 new"),
        ("cube-advanced-brep.ifc", "construction-scheduling-task.ifc", "8 kept, 0 missing, 2 new"),
        ("cube-advanced-brep.ifc", "grid-placement.ifc", "39 kept, 0 missing, 2 new"),
    ] {
        let ([first, second], both) = ([first, second].map(|it| real_models().join(it)), folder.path().join("a.ifc"));
        run(example("merge").args([&first, &second, &both]));
        assert_no_new_rule_breaks(&both, &rules_of(&first).into_iter().chain(rules_of(&second)).collect());
        assert_eq!(differences(&["--meshes"], &second, &[both]), [expected]);
    }
}
