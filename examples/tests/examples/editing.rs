//! Edits of IFC4 models through its bindings.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use express_ifc::ifc4::*;
use express_ifc::runtime::{Copier, Finding};

use crate::{example, python, real_models, run};

/// A line for each wall, as IfcOpenShell sees it.
fn walls(path: &Path) -> Vec<String> {
    let [out, _] = run(python().arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/examples/walls.py")).arg(path));
    out.lines().map(str::to_owned).collect()
}

fn house() -> Model {
    Model::open_strict(real_models().join("fzk-haus.ifc")).unwrap()
}

/// The findings of `model` that those of `sources` do not account for. Numbers change in a copy, so
/// a finding is known by its rule and its entity.
fn new_findings(model: &Model, sources: &[Finding]) -> Vec<String> {
    let key = |it: &Finding| (it.kind, it.rule.clone(), it.attribute.clone(), it.entity.clone());
    let mut known = BTreeMap::<_, usize>::new();
    sources.iter().for_each(|finding| *known.entry(key(finding)).or_default() += 1);
    let mut findings = model.validate().findings;
    findings.retain(|finding| known.get_mut(&key(finding)).filter(|left| **left > 0).map(|left| *left -= 1).is_none());
    findings.iter().map(|finding| finding.rule.clone().unwrap_or_else(|| finding.to_string())).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn purging_every_element_needs_no_hint_and_adds_no_finding() {
    let mut model = house();
    let known = model.validate().findings;
    let elements: Vec<_> = model.all::<IfcBuildingElement>().map(|element| element.id()).collect();
    for (position, id) in elements.into_iter().enumerate() {
        let preview = model.preview_purge(id).unwrap();
        assert_eq!(model.purge(id).unwrap(), preview);
        if position % 20 == 0 {
            assert_eq!(new_findings(&model, &known), [""; 0], "{id}");
        }
    }
    assert_eq!(new_findings(&model, &known), [""; 0]);
    assert_eq!((model.all::<IfcBuildingElement>().count(), model.all::<IfcBuildingStorey>().count()), (0, 2));
}

#[test]
#[ignore = "needs ../shared and Python"]
fn an_authored_wall_is_valid() {
    let folder = tempfile::tempdir().unwrap();
    let wall = folder.path().join("wall.ifc");
    assert_eq!(run(example("author_wall").arg(&wall)), ["", ""]);
    let authored = "('North wall', 2.5, [-2.5, -0.1, 0.0], [], [('Pset_WallCommon', [('IsExternal', True)])])";
    assert_eq!(walls(&wall), [authored]);
    run(python().args(["-m", "ifcopenshell.validate", "--rules"]).arg(&wall));
}

#[test]
#[ignore = "needs ../shared"]
fn a_series_of_walls_shares_its_materials() {
    let (house, mut target) = (house(), Model::new());
    let mut copier = Copier::new().follow(IfcObjectDefinition::HAS_ASSOCIATIONS);
    house.all::<IfcWall>().for_each(|wall| _ = copier.copy(wall, &mut target).unwrap());
    let names: Vec<_> = target.all::<IfcMaterial>().map(|material| material.name()).collect();
    assert_eq!((names.len(), names.iter().collect::<HashSet<_>>().len()), (1, 1));
    assert_eq!((target.all::<IfcProduct>().count(), target.all::<IfcOwnerHistory>().count()), (13, 1));
}

#[test]
#[ignore = "needs ../shared"]
fn every_unit_is_updated_through_its_supertype() {
    let mut model = house();
    let units: Vec<_> = model.all::<IfcNamedUnit>().map(|unit| unit.id()).collect();
    units.iter().for_each(|&id| model.update(id, |unit| unit.unit_type = IfcUnitEnum::Userdefined).unwrap());
    assert_eq!(model.all::<IfcNamedUnit>().filter(|it| it.unit_type() == Some(IfcUnitEnum::Userdefined)).count(), 18);
}

#[test]
#[ignore = "needs ../shared"]
fn a_file_of_another_version_is_refused() {
    let error = Model::open_strict(real_models().join("linear-placement-of-signal.ifc")).unwrap_err().to_string();
    assert!(
        error.contains("linear-placement-of-signal.ifc: line ") && error.contains("'IFC4X3_ADD2', and this is IFC4"),
        "{error}"
    );
}
