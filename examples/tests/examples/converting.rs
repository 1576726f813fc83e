//! One program for every version.

use std::path::Path;

use express_ifc::runtime::Bindings;
use express_ifc::{OpenAsError, ifc4, ifc4x3_add2, open_as};

use crate::{example, python, real_models, run};

#[test]
#[ignore = "needs ../shared"]
fn walls_lists_the_walls_of_each_version() {
    for (model, walls) in [("duplex.ifc", 57), ("fzk-haus.ifc", 13), ("construction-scheduling-task.ifc", 4)] {
        let [out, _] = run(example("walls").arg(real_models().join(model)));
        assert_eq!(out.lines().filter(|line| line.starts_with('#')).count(), walls, "{model}");
    }
}

#[test]
fn a_file_of_no_enabled_version_is_refused() {
    let error = open_as::<ifc4::Schema>("surfaces.ifc").unwrap_err();
    assert!(matches!(error, OpenAsError::NotEnabled(_)) && error.to_string().contains("IFC4X3_ADD2"), "{error}");
}

fn contents(model: &Path, options: &[&str]) -> String {
    let [out, _] = run(python().arg("tests/examples/contents.py").arg(model).args(options));
    out
}

fn converted<B: Bindings>(model: &str, options: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    open_as::<B>(real_models().join(model)).unwrap().0.save(folder.path().join("a.ifc")).unwrap();
    contents(&folder.path().join("a.ifc"), options)
}

#[test]
#[ignore = "needs ../shared and Python"]
fn ifcopenshell_finds_the_same_products_before_and_after() {
    let duplex = contents(&real_models().join("duplex.ifc"), &["meshes"]);
    assert!(duplex.matches("mesh ").count() > 250 && duplex.contains("LoadBearing"));
    for after in [
        converted::<ifc4::Schema>("duplex.ifc", &["meshes"]),
        converted::<ifc4x3_add2::Schema>("duplex.ifc", &["meshes"]),
    ] {
        duplex.lines().zip(after.lines()).for_each(|(before, after)| assert_eq!(before, after));
        assert_eq!(duplex.len(), after.len());
    }
    for model in ["fzk-haus.ifc", "infra-bridge.ifc", "open-house.ifc", "rational-surfaces.ifc"] {
        assert!(contents(&real_models().join(model), &[]) == converted::<ifc4x3_add2::Schema>(model, &[]), "{model}");
    }
}
