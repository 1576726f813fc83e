//! The verdicts that others have published on CAD exports. docs/peers.md explains the differences.

use std::collections::BTreeSet;

use express_runtime::{AnyModel, FindingKind, Report};

use super::{schema, shared};
use crate::support::briefs;

/// SwiftSDAI finds these FALSE also where they hold.
const DISPUTED: [&str; 5] = [
    "annotation_occurrence.wr2",
    "annotation_placeholder_occurrence.wr1",
    "annotation_placeholder_occurrence.wr2",
    "geometrically_bounded_wireframe_shape_representation.wr3",
    "geometrically_bounded_wireframe_shape_representation.wr4",
];

fn report(edition: &'static str, model: &str) -> Report {
    AnyModel::open(schema(edition), shared("models/cad").join(model)).unwrap().validate()
}

#[test]
#[ignore = "needs ../shared"]
fn the_violations_are_those_that_swiftsdai_logged() {
    let table = std::fs::read_to_string(shared("models/cad/swiftsdai.tsv")).unwrap();
    let logged: BTreeSet<_> = table.lines().skip(1).map(str::to_owned).collect();

    let mut found = BTreeSet::new();
    for model in logged.iter().filter_map(|row| row.split('\t').next()).collect::<BTreeSet<_>>() {
        for finding in report("editions/ap242e4-patched", model).findings {
            assert_ne!(finding.kind, FindingKind::Evaluation, "{finding}");
            if let (FindingKind::Where | FindingKind::Global, Some(rule)) = (finding.kind, finding.rule) {
                found.insert(format!("{model}\t{}\t{}", finding.instance.unwrap_or(0), rule.to_lowercase()));
            }
        }
    }
    let is_disputed = |row: &&String| DISPUTED.iter().any(|rule| row.ends_with(&format!("\t{rule}")));
    let differing = found.difference(&logged).chain(logged.difference(&found).filter(|row| !is_disputed(row)));
    assert_eq!((differing.collect::<Vec<_>>(), found.len(), logged.len()), (vec![], 1402, 1844));
}

#[test]
#[ignore = "needs ../shared"]
fn the_faults_are_those_of_the_published_ap210_report() {
    let unused =
        [401, 553, 562, 563].map(|it| format!("inverse #{it} representation_context.representations_in_context"));
    let global =
        ["application_protocol_definition_required", "consistent_uncertainty"].map(|it| format!("global {it}.WR1"));
    assert_eq!(briefs(&report("editions/ap210e2", "package-ap210e2.stp")), [&unused[..], &global].concat());
}
