//! Real models and random populations, each converted to both other versions.

use std::path::PathBuf;

use express_ifc::runtime::convert::ChangeKind;
use express_ifc::runtime::{AnyModel, Finding, Severity};

use super::{Converted, IFC2X3, IFC4, VERSIONS, convert};
use crate::{differences, shared};

fn models(folder: &str) -> impl Iterator<Item = (PathBuf, AnyModel)> {
    let entries = std::fs::read_dir(shared("models").join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = entries.filter(|path| path.extension().is_some_and(|it| it == "ifc")).collect();
    assert!(!paths.is_empty(), "{folder} has no models");
    paths.into_iter().map(|path| (path.clone(), express_interpreter::open(path).unwrap()))
}

fn in_other_versions(source: &AnyModel) -> impl Iterator<Item = Converted> {
    VERSIONS.into_iter().filter(|&to| to != source.schema().name()).map(|to| convert(source, to))
}

fn errors(model: &AnyModel) -> Vec<Finding> {
    model.validate().findings.into_iter().filter(|finding| finding.severity == Severity::Error).collect()
}

/// A valid source gives a valid result. Any other result has only errors that are old, or that the report names.
#[track_caller]
fn assert_no_silent_errors(before: &[Finding], Converted { model, report }: &Converted) {
    for error in errors(model) {
        let subject = error.rule.as_ref().or(error.attribute.as_ref());
        let is_old =
            before.iter().any(|it| (it.instance, &it.rule, it.kind) == (error.instance, &error.rule, error.kind));
        let mut gaps = report.changes.iter().filter(|it| matches!(it.kind, ChangeKind::Unset | ChangeKind::Violation));
        let is_named =
            gaps.any(|it| Some(&it.subject) == subject && error.instance.is_none_or(|id| it.instances.contains(&id)));
        assert!(!before.is_empty() && (is_old || is_named), "{error}\n{report}");
    }
}

#[test]
#[ignore = "needs ../shared and Python"]
fn real_models_stay_valid_and_ifcopenshell_finds_the_same_products() {
    let folder = tempfile::tempdir().unwrap();
    for (path, source) in models("real") {
        let (before, name) = (errors(&source), path.file_stem().unwrap().to_str().unwrap());
        let save = |converted: Converted| {
            assert_no_silent_errors(&before, &converted);
            let result = folder.path().join(converted.report.to).with_extension("ifc");
            converted.model.save(&result).unwrap();
            let is_lost = |message: &str| message.ends_with("cannot hold this shape");
            (result, converted.report.changes.iter().any(|it| is_lost(&it.message)))
        };
        let (results, lose_shapes): (Vec<_>, Vec<_>) = in_other_versions(&source).map(save).unzip();
        let lines = differences(&["--meshes"], &path, &results);
        // IfcOpenShell prints lines of its own while it meshes.
        let changed = lines.iter().filter(|line| line.contains(" is now "));
        let (lost, others): (Vec<_>, Vec<_>) =
            changed.partition(|line| line.starts_with("mesh of ") && line.ends_with(" is now None"));
        let expected = match name {
            "basin-advanced-brep" | "cube-advanced-brep" => 1,
            "linear-placement-of-signal" => 2 * 24,
            "sectioned-solid-horizontal" => 2 * 8,
            _ => 0,
        };
        assert!(others.is_empty() && lost.len() == expected, "{name}: {lines:#?}");
        assert!(lost.is_empty() || lose_shapes.contains(&true), "{name}");
        // Since IFC4, each virtual space boundary needs an element.
        let new = if name == "duplex" { 2 * 28 } else { 0 };
        assert!(lines.last().unwrap().ends_with(&format!(" kept, 0 missing, {new} new")), "{name}: {lines:?}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn random_populations_convert_in_all_directions() {
    let mut directions = std::collections::BTreeSet::new();
    for (_, source) in models("random") {
        for Converted { model, report } in in_other_versions(&source) {
            let mut products = source.instances().filter(|it| it.is_a("IfcProduct"));
            assert!(products.all(|it| model.instance(it.number()).is_some_and(|it| it.is_a("IfcProduct"))));
            assert!(report.kept > report.read / 3 && !report.is_complete());
            directions.insert((report.from, report.to));
        }
    }
    assert!(directions.len() == 6 && directions.contains(&(IFC4, IFC2X3)));
}
