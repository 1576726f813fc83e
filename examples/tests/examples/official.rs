//! What needs the official schemas. IfcOpenShell is run by the interpreter in `PYTHON`, or else `python3`.

use std::fs;

use express_ifc::runtime::{AnyModel, Bindings};
use express_ifc::{ifc2x3, ifc4, ifc4x3_add2};

use crate::{example, python, real_models, run};

#[test]
#[ignore = "needs ../shared"]
fn walls_lists_the_walls_of_a_house() {
    let [out, _] = run(example("walls").arg(real_models().join("fzk-haus.ifc")));
    assert_eq!(out.lines().filter(|line| line.starts_with('#')).count(), 13);
    let first = "#15042 \"Wand-Int-ERDG-4\"\n  \"Pset_WallCommon\"\n    \"ThermalTransmittance\" = 1.5\n";
    assert!(out.starts_with(first), "{out}");
}

#[test]
#[ignore = "needs ../shared and Python"]
fn build_model_saves_a_model_that_ifcopenshell_accepts() {
    use ifc4x3_add2::*;

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shapes.ifc");
    assert_eq!(run(example("build_model").arg(&path)), ["", ""]);

    let model = Model::open(&path).unwrap();
    assert!(model.validate().findings.is_empty());
    let geometry = Geometry::new(&model).unwrap();
    let reaches = model.all::<IfcSurface>().map(|it| geometry.surface(&it).unwrap().point(0.5, 0.0).unwrap().length());
    assert_eq!(
        reaches.map(|reach| format!("{reach:.9}")).collect::<Vec<_>>(),
        ["6.000000000", "6.000000000", "2.000000000"]
    );
    let arc = geometry.curve(&model.all::<IfcTrimmedCurve>().next().unwrap()).unwrap();
    assert_eq!(arc.domain().end(), 90_f64.to_radians());

    // Without `--rules`, which fails by itself on every rational surface.
    let validate = || {
        let mut command = python();
        command.args(["-m", "ifcopenshell.validate"]).arg(&path);
        command
    };
    run(&mut validate());
    fs::write(&path, fs::read_to_string(&path).unwrap().replace(".CYLINDRICAL_SURF.", "$")).unwrap();
    assert!(!validate().output().unwrap().status.success(), "IfcOpenShell would accept anything");
}

#[test]
#[ignore = "needs ../shared and Python"]
fn ifcopenshell_finds_the_same_values_in_what_we_write() {
    let folder = tempfile::tempdir().unwrap();
    let schemas = [ifc2x3::Schema::schema(), ifc4::Schema::schema(), ifc4x3_add2::Schema::schema()];
    let mut compare = python();
    compare.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/examples/same_values.py"));
    let mut expected = String::new();
    let paths = fs::read_dir(real_models()).unwrap().map(|entry| entry.unwrap().path());
    for original in paths.filter(|path| path.extension().is_some_and(|extension| extension == "ifc")) {
        let name = AnyModel::open(schemas[0], &original).unwrap().header().schemas.remove(0);
        let schema = schemas.into_iter().find(|schema| schema.name().eq_ignore_ascii_case(&name)).unwrap();
        let model = AnyModel::open(schema, &original).unwrap();
        let copy = folder.path().join(original.file_name().unwrap());
        model.save(&copy).unwrap();
        compare.arg(original).arg(copy);
        expected += &format!("{} instances are the same\n", model.instances().count());
    }
    assert!(!expected.is_empty());
    assert_eq!(run(&mut compare)[0].replace('\r', ""), expected);
}
