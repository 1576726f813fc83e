//! The files that the service's authors have labelled, and its checker's verdicts on real models.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use express_ifc::checks::NormativeCheck;
use express_runtime::Check;
use serde_json::Value;

use super::{VERSIONS, broken, cases, of_kind, official, reports, unchecked};
use crate::support::{Folder, in_repository, python, run};

const LEFT_OUT: [&str; 3] = ["GRF004", "GRF005", "GRF007"];

/// The reports on the files of a pattern, with IfcOpenShell's copy of buildingSMART's templates.
fn check(pattern: &str, options: &str) -> Vec<Value> {
    let templates = PathBuf::from(python("tests/cli/validate/normative/find_templates.py", &[]).concat());
    let mut command = official(&Folder::new(), &format!("validate {options}"));
    command.current_dir(in_repository("../shared/models")).arg(pattern);
    reports(command.arg("--templates").arg(templates.join("Pset_*.ifc")))
}

fn table(name: &str) -> Vec<Vec<String>> {
    let text = fs::read_to_string(in_repository("../shared/models/normative").join(name)).unwrap();
    text.lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

fn file_name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

#[test]
#[ignore = "needs ../shared and Python"]
fn each_labelled_file_gets_its_label_and_each_rule_can_fail() {
    let (all, rules) = (check("normative/*/*.ifc", "--check normative"), table("rules.tsv"));
    assert_eq!(all.len(), 484);
    let mut failed: BTreeSet<_> = cases::rules().chain(LEFT_OUT).collect();
    for report in &all {
        let path = Path::new(report["path"].as_str().unwrap());
        let code = file_name(path.parent().unwrap());
        let own: Vec<_> = broken(report).into_iter().filter(|rule| rule.starts_with(code)).collect();
        assert_eq!(unchecked(report).contains(&code), LEFT_OUT.contains(&code), "{}", path.display());
        let must_fail = file_name(path).starts_with("fail-") && !LEFT_OUT.contains(&code);
        assert_eq!(!own.is_empty(), must_fail, "{}: {own:?}", path.display());
        failed.extend(own);
        for finding in of_kind(report, "normative") {
            let row = rules.iter().find(|row| finding["rule"].as_str().unwrap().starts_with(&row[0])).unwrap();
            assert_eq!(finding["severity"] == "warning", row[1] == "industry-practice", "{finding}");
            assert!(finding["description"].as_str().is_some_and(|it| it.ends_with('.')), "{finding}");
        }
    }
    assert_eq!(Vec::from_iter(failed), NormativeCheck::new().rules());
}

/// docs/peers.md has the reason for each difference.
#[test]
#[ignore = "needs ../shared and Python"]
fn real_models_fail_the_same_rules_as_in_the_service() {
    let mut ours = BTreeSet::new();
    for report in check("real/*.ifc", "--check normative") {
        let name = file_name(Path::new(report["path"].as_str().unwrap()));
        ours.extend(broken(&report).into_iter().map(|rule| format!("{name} {}", &rule[..6])));
        assert!(unchecked(&report).iter().all(|rule| LEFT_OUT.contains(rule)), "{name}");
    }
    let failures = table("real.tsv").into_iter().filter(|row| row[2] == "false");
    let theirs: BTreeSet<_> = failures.map(|row| format!("{} {}", row[0], row[1])).collect();
    assert_eq!(Vec::from_iter(theirs.difference(&ours)), ["infra-bridge.ifc GRF005"]);
    assert_eq!(
        Vec::from_iter(ours.difference(&theirs)),
        ["construction-scheduling-task.ifc IFC102", "grid-placement.ifc IFC102", "rational-surfaces.ifc BRP002"]
    );
}

#[test]
#[ignore = "needs ../shared and Python"]
fn random_populations_give_the_same_report_on_any_number_of_threads() {
    let [one, five] = [1, 5].map(|it| check("random/*.ifc", &format!("--check normative --threads {it}")));
    assert!(one.len() == 3 && one == five);
    for report in &one {
        assert!(broken(report).len() > 1000 && of_kind(report, "evaluation").next().is_none());
        // Only the rules that measure shapes may give up on an instance.
        let measuring = ["BRP002", "BRP003", "GEM001", "GEM111", "GEM112", "GEM113", "LIP002", "SWE001"];
        assert!(unchecked(report).iter().all(|rule| measuring.contains(rule) || LEFT_OUT.contains(rule)));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_rules_are_project_rules_without_warnings_or_lints() {
    let (folder, mut declared) = (Folder::new(), String::new());
    for version in VERSIONS {
        let schema = in_repository(&format!("../shared/schemas/ifc/{version}.exp"));
        let mut command = folder.command("--deny-lints --only IfcWall -o bindings.rs --rules");
        let ran = run(command.arg(in_repository("schemas/normative/*.exp")).arg(&schema), 0);
        assert!(ran.err.split("\n\n").all(|it| !it.contains("normative") || it.starts_with("note")), "{}", ran.err);
        declared += &fs::read_to_string(schema).unwrap().to_ascii_uppercase().replace([';', '\r', '\n'], " ");
    }
    // The compiler does not check a name that is passed to a function.
    for (_, text) in express_schemas::NORMATIVE {
        for name in text.split("'IFC.").skip(1).filter_map(|rest| rest.split(['\'', '.']).next()) {
            assert!(["ENTITY", "TYPE"].iter().any(|it| declared.contains(&format!("{it} {name} "))), "{name}");
        }
    }
}
