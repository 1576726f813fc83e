//! The examples that work with nothing downloaded.

use std::fs;

use express_ifc::geometry::DVec3;
use express_ifc::ifc_geometry::{Id, IfcToroidalSurface, Model};

use crate::{example, run};

const SURFACES: &str = include_str!("../../surfaces.ifc");

#[test]
fn repair_changes_one_radius_and_leaves_a_valid_model() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("repaired.ifc");
    let [out, _] = run(example("repair").arg(&path));
    assert!(out.contains("#20 IfcToroidalSurface.MajorLargerMinor") && out.ends_with("repaired #20\n"), "{out}");
    assert!(Model::open(&path).unwrap().validate().findings.is_empty());

    let mut expected = Model::from_reader(SURFACES.as_bytes()).unwrap();
    expected.set(Id::<IfcToroidalSurface>::new(20), IfcToroidalSurface::MINOR_RADIUS, 0.6).unwrap();
    let mut bytes = Vec::new();
    expected.write(&mut bytes).unwrap();
    assert_eq!(fs::read(path).unwrap(), bytes);
}

#[test]
fn sample_obj_writes_each_curve_and_surface() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("surfaces.obj");
    assert_eq!(run(example("sample_obj").arg(&path)), ["", ""]);

    let obj = fs::read_to_string(path).unwrap();
    let lines = |prefix| obj.lines().filter_map(move |line| line.strip_prefix(prefix));
    let numbers: Vec<_> = lines("o ").map(|name| name.split_once('_').unwrap().1).collect();
    assert_eq!(numbers, ["10", "20", "30", "40", "50", "70", "80", "90", "100"]);
    assert_eq!(["v ", "f ", "l "].map(|prefix| lines(prefix).count()), [6 * 33 * 33 + 3 * 33, 6 * 32 * 32, 3]);

    let coordinates: Vec<f64> = lines("v ").flat_map(|line| line.split(' ')).map(|it| it.parse().unwrap()).collect();
    for on_torus in coordinates.chunks(3).take(33 * 33).map(DVec3::from_slice) {
        assert!(((on_torus.truncate().length() - 2.2).hypot(on_torus.z - 0.8) - 0.8).abs() < 1e-12);
    }
}

#[test]
fn sample_obj_says_what_it_skips() {
    let folder = tempfile::tempdir().unwrap();
    let [input, output] = ["broken.ifc", "broken.obj"].map(|name| folder.path().join(name));
    fs::write(&input, SURFACES.replace("(#11,2.2,0.8);", "(#11,2.2,$); #13=IFCPLANE(#11);")).unwrap();
    let [_, errors] = run(example("sample_obj").arg(&output).arg(input));
    assert_eq!(
        errors,
        "skipped #10: #10=IfcToroidalSurface: MinorRadius is missing or not of its type\nskipped #13: it is endless\n"
    );
    assert!(fs::read_to_string(output).unwrap().starts_with("o IfcToroidalSurface_20\n"));
}
