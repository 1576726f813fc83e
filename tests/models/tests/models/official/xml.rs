//! Other people's ifcXML.

use std::path::Path;
use std::process::Command;

use express_runtime::{AnyModel, FindingKind, Severity};

use super::{IFC4, IFC4X3, models, open, schema, shared};
use crate::support::written;

/// Sorted, and so are the members of each list that holds only references: an inverse does not keep their order.
fn records(model: &AnyModel, keeps_order: bool) -> Vec<String> {
    let sorted = |part: &str| {
        let Some((list, rest)) = part.split_once(')').filter(|_| !keeps_order) else { return part.to_owned() };
        let mut members: Vec<_> = list.split(',').collect();
        if members.iter().all(|member| member.starts_with('#')) {
            members.sort_unstable();
        }
        format!("{}){rest}", members.join(","))
    };
    let text = written(model);
    let lines = text.lines().filter(|line| line.starts_with('#'));
    let mut lines: Vec<_> = lines.map(|line| line.split('(').map(sorted).collect::<Vec<_>>().join("(")).collect();
    lines.sort();
    lines
}

#[test]
#[ignore = "needs ../shared"]
fn every_sample_is_read_without_a_loss() {
    let summary = |path: &Path| {
        let model = open(path);
        let findings = model.validate().findings;
        let of_reading = findings.iter().filter(|it| matches!(it.kind, FindingKind::Syntax | FindingKind::Header));
        assert!(of_reading.clone().all(|finding| finding.severity == Severity::Warning), "{path:?}: {findings:?}");
        format!("{} {} {}", model.schema().name(), model.instances().count(), of_reading.count())
    };
    let all: Vec<_> = models("xml").iter().map(|path| summary(path)).collect();
    assert_eq!(
        all,
        ["IFC4 21 3", "IFC4 84 1", "IFC2X3 579 0", "IFC2X3 579 2", "IFC2X3 468 7", "IFC4 7 0", "IFC4 9 1", "IFC4 90 1"]
    );
}

#[test]
#[ignore = "needs ../shared"]
fn four_walls_have_the_values_of_their_twin() {
    let [xml, twin] =
        ["ifcxml", "ifc"].map(|end| records(&open(&shared(&format!("models/xml/four-walls.{end}"))), true));
    assert_eq!(xml.len(), 579);
    // The XML was written without the sign of a zero.
    xml.iter()
        .zip(&twin)
        .for_each(|(ours, theirs)| assert_eq!(*ours, theirs.replace("-0.,", "0.,").replace("-0.)", "0.)")));
}

#[test]
#[ignore = "needs ../shared and openbim-ifc"]
fn what_a_peer_writes_comes_back_equal() {
    let (folder, mut count) = (tempfile::tempdir().unwrap(), 0);
    let (source, xml) = (folder.path().join("a.ifc"), folder.path().join("a.ifcxml"));
    for path in ["real", "spec"].into_iter().flat_map(models) {
        let mut model = open(&path);
        if ![IFC4, IFC4X3].map(|name| schema(name).name()).contains(&model.schema().name()) {
            continue;
        }
        // The XSD has room for only one.
        let mut header = model.header();
        header.description.truncate(1);
        model.set_header(header);
        model.save(&source).unwrap();
        for layout in ["native", "xsd"] {
            let mut peer = Command::new(std::env::var_os("OPENBIM_IFC").unwrap_or("openbim-ifc".into()));
            // It refuses what the XSD cannot hold.
            if peer
                .args(["convert", "--force", "--layout", layout])
                .args([&source, &xml])
                .output()
                .unwrap()
                .status
                .success()
            {
                let read = open(&xml);
                let [ours, theirs] = [&read, &model].map(|model| records(model, layout == "native"));
                ours.iter().zip(&theirs).for_each(|(ours, theirs)| assert_eq!(ours, theirs, "{path:?}, {layout}"));
                assert_eq!((ours.len(), read.header().name), (theirs.len(), model.header().name));
                assert!(read.read_findings().iter().all(|finding| finding.severity == Severity::Warning));
                count += 1;
            }
        }
    }
    assert_eq!(count, 33);
}
