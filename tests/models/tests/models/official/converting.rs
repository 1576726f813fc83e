//! From each version of IFC to the others, and between editions of STEP.

use express_runtime::convert::{ChangeKind, Conversion, Mapping};
use express_runtime::{AnyModel, Finding, FindingKind, Severity};

use super::{IFC2X3, IFC4, IFC4X3, models, open, schema, shared};
use crate::support::{read, written};

const VERSIONS: [&str; 3] = [IFC2X3, IFC4, IFC4X3];

fn mapping() -> Mapping {
    Mapping::parse(express_schemas::MAPPING).unwrap()
}

fn errors(model: &AnyModel) -> Vec<Finding> {
    model.validate().findings.into_iter().filter(|finding| finding.severity == Severity::Error).collect()
}

/// The result as a file gives it, whose instances are accounted for and whose references all lead somewhere.
fn convert(source: &AnyModel, to: &'static str) -> (AnyModel, Conversion) {
    let (result, report) = source.clone().convert(schema(to), &mapping()).unwrap();
    let result = read(schema(to), &written(&result));
    let ended = report.changes.iter().filter(|it| it.kind.ends_instance()).flat_map(|it| &it.instances);
    let kept: Vec<_> = result.instances().map(|it| it.number()).take(report.kept as usize).collect();
    let mut all: Vec<_> = kept.iter().chain(ended).copied().collect();
    let mut before: Vec<_> = source.instances().map(|it| it.number()).collect();
    assert!(before.iter().filter(|&&number| result.instance(number).is_some()).eq(&kept));
    all.sort_unstable();
    before.sort_unstable();
    assert!(all == before && report.read == all.len() as u64);
    assert_eq!(result.instances().count() as u64, report.kept + report.added);
    assert_eq!(result.read_findings(), []);
    (result, report)
}

#[test]
#[ignore = "needs ../shared"]
fn the_mapping_covers_all_that_each_version_drops() {
    for pair in VERSIONS.windows(2) {
        let (from, to) = (schema(pair[0]), schema(pair[1]));
        assert_eq!((mapping().omissions(from, to), mapping().mistakes(from, to)), (vec![], vec![]));
        assert!(Mapping::new().omissions(from, to).len() > 20);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn each_error_of_a_converted_model_is_old_or_named() {
    for path in models("real") {
        let source = open(&path);
        for to in VERSIONS.into_iter().skip_while(|&version| schema(version).name() != source.schema().name()).skip(1) {
            let ((result, report), before) = (convert(&source, to), errors(&source));
            let after = errors(&result);
            for error in &after {
                let subject = error.rule.as_ref().or(error.attribute.as_ref());
                let is_old = before
                    .iter()
                    .any(|it| (it.instance, &it.rule, it.kind) == (error.instance, &error.rule, error.kind));
                let mut gaps =
                    report.changes.iter().filter(|it| matches!(it.kind, ChangeKind::Unset | ChangeKind::Violation));
                let is_named = gaps.any(|it| {
                    Some(&it.subject) == subject && error.instance.is_none_or(|id| it.instances.contains(&id))
                });
                assert!(is_old || is_named, "{path:?} to {to}: {error}");
            }
            assert!(!path.ends_with("duplex.ifc") || after.len() == 56);
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn random_populations_convert_in_all_directions() {
    for source in models("random").iter().map(|path| open(path)) {
        for to in VERSIONS.into_iter().filter(|&to| schema(to).name() != source.schema().name()) {
            let (_, report) = convert(&source, to);
            assert!(report.kept > report.read / 2 && !report.is_complete());
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn dates_of_ifc2x3_become_strings() {
    let data = "#1=IFCCALENDARDATE(5,3,2011);#2=IFCCOORDINATEDUNIVERSALTIMEOFFSET(1,30,.BEHIND.);\
        #3=IFCLOCALTIME(9,5,7.5,#2,$);#4=IFCDATEANDTIME(#1,#3);#5=IFCAPPROVAL($,#4,$,$,$,'a','b');";
    let (result, report) = convert(&read(schema(IFC2X3), &crate::support::file("IFC2X3", data)), IFC4X3);
    assert!(
        written(&result).contains("#5=IFCAPPROVAL('b','a',$,'2011-03-05T09:05:07.5-01:30',"),
        "{}",
        written(&result)
    );
    assert!(report.is_complete());
}

#[test]
#[ignore = "needs ../shared"]
fn a_step_file_goes_to_another_edition_with_its_complex_instances() {
    let source = AnyModel::open(schema("step/ap242"), shared("models/cad/nist-ctc-04-ap242e1.stp")).unwrap();
    let (result, report) = convert(&source, "editions/ap242e3");
    // One record is of an entity that the first edition lacks.
    let complex = |model: &AnyModel| model.instances().filter(|it| it.entity_name().contains('+')).count();
    assert!(
        report.kept + 1 == report.read && complex(&source) > 10 && complex(&result) == complex(&source),
        "{report}"
    );
    assert!(!errors(&result).iter().any(|error| error.kind == FindingKind::Supertype));
}
