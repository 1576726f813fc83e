//! The normative rules on models from compiled bindings. The tests of the command hold the rules to their labels.

use express_ifc::checks::NormativeCheck;
use express_ifc::runtime::{FindingKind, Options};

use super::models;

#[test]
#[ignore = "needs ../shared"]
fn the_rules_run_on_the_bindings_of_each_version() {
    let options = Options::new().check(NormativeCheck::new());
    for code in ["ALB023", "GEM004", "IFC102", "PJS001", "SPS001"] {
        for (path, model) in models(&format!("normative/{code}")) {
            let report = model.validate_with(&options.clone().rule(code)).unwrap();
            let fails = report.findings.iter().any(|finding| finding.kind == FindingKind::Normative);
            let name = path.file_name().unwrap().to_str().unwrap();
            assert_eq!((fails, report.unchecked), (name.starts_with("fail-"), vec![]), "{name}");
        }
    }
}
