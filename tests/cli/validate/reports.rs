use serde_json::json;

use crate::support::{Folder, in_repository, run};

#[test]
fn text_is_as_the_golden_file() {
    let ran = Folder::new().run("validate bad.stp good.stp", 1);
    assert_eq!((ran.out.as_str(), ran.err.as_str()), (include_str!("report.txt"), ""));
}

#[test]
fn json_keeps_its_contract() {
    let folder = Folder::new();
    let report = folder.run("validate bad.stp good.stp --format json", 1).json();
    let good = json!({
        "path": "good.stp", "schema": "rings", "schema_file": folder.path("rings.exp"), "valid": true, "instances": 1,
        "rules_evaluated": 4, "rules_unknown": 1, "findings": [],
    });
    assert_eq!(report["files"][1], good);
    let findings = report["files"][0]["findings"].as_array().unwrap();
    let first = json!({
        "severity": "error", "kind": "where", "rule": "ring.hollow", "instance": 1, "entity": "ring",
        "attribute": null, "line": 8, "column": null, "message": "FALSE with inner = 2, outer = 1", "notes": [],
    });
    assert_eq!(findings[0], first);
    let last = findings.iter().filter(|it| it["instance"].as_u64() > Some(5));
    let expected = json!([[6, "cardinality", null], [7, "reference", null], [8, "type", null], [9, "syntax", null]]);
    assert_eq!(json!(Vec::from_iter(last.map(|it| json!([it["instance"], it["kind"], it["rule"]])))), expected);
}

#[test]
fn sarif_has_a_located_result_for_each_finding_and_their_rules() {
    let folder = Folder::new();
    folder.write("a#b.stp", folder.read("bad.stp"));
    let [sarif, json] =
        ["sarif", "json"].map(|format| folder.run(&format!("validate a#b.stp --format {format}"), 1).json());
    assert_eq!(sarif["version"], "2.1.0");
    let [results, rules] =
        [&sarif["runs"][0]["results"], &sarif["runs"][0]["tool"]["driver"]["rules"]].map(|it| it.as_array().unwrap());
    assert_eq!(results.len(), json["files"][0]["findings"].as_array().unwrap().len());
    assert!(results.iter().all(|result| rules.iter().any(|rule| rule["id"] == result["ruleId"])));
    let location = json!({"artifactLocation": {"uri": "a%23b.stp"}, "region": {"startLine": 8, "startColumn": 1}});
    assert_eq!(results[0]["locations"][0]["physicalLocation"], location);
    let failed = folder.run("validate missing.stp --format sarif", 2).json();
    assert_eq!(failed["runs"][0]["invocations"][0]["executionSuccessful"], false);
}

#[test]
#[ignore = "needs Python with sarif-pydantic"]
fn sarif_loads_in_an_independent_library() {
    let folder = Folder::new();
    folder.write("report.sarif", folder.run("validate bad.stp good.stp missing.stp --format sarif", 2).out);
    let mut python = std::process::Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    python.arg(in_repository("tests/cli/validate/load_sarif.py")).arg(folder.path("report.sarif"));
    let loaded = run(&mut python, 0).prints("error ring.hollow bad.stp 8\n").prints("error syntax missing.stp None\n");
    assert_eq!(loaded.out.lines().count(), 11);
}
