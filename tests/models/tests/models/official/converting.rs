//! Our mapping's lines, and a conversion between editions of STEP. The tests of `examples/` convert IFC.

use express_runtime::convert::Mapping;
use express_runtime::{AnyModel, FindingKind};

use super::{IFC2X3, IFC4, IFC4X3, schema, shared};
use crate::support::{read, written};

fn mapping() -> Mapping {
    Mapping::parse(express_schemas::MAPPING).unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn the_mapping_covers_all_that_each_version_drops() {
    for pair in [IFC2X3, IFC4, IFC4X3].windows(2) {
        let (from, to) = (schema(pair[0]), schema(pair[1]));
        assert_eq!((mapping().omissions(from, to), mapping().mistakes(from, to)), (vec![], vec![]));
        assert!(Mapping::new().omissions(from, to).len() > 20);
        assert_eq!(mapping().mistakes(to, from), []);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn a_step_file_goes_to_another_edition_with_its_complex_instances() {
    let source = AnyModel::open(schema("step/ap242"), shared("models/cad/nist-ctc-04-ap242e1.stp")).unwrap();
    let (result, report) = source.clone().convert(schema("editions/ap242e3"), &mapping()).unwrap();
    let result = read(result.schema(), &written(&result));
    assert_eq!(result.read_findings(), []);
    // One record is of an entity that the first edition lacks.
    let complex = |model: &AnyModel| model.instances().filter(|it| it.entity_name().contains('+')).count();
    assert!(
        report.kept + 1 == report.read && complex(&source) > 10 && complex(&result) == complex(&source),
        "{report}"
    );
    assert!(!result.validate().findings.iter().any(|error| error.kind == FindingKind::Supertype));
}
