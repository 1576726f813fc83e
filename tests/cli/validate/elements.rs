//! Names, elements, culprits and known defects, by a user's guide.

use serde_json::{Value, json};

use crate::support::Folder;

fn columns(folder: &Folder, options: &str, fields: &[&str]) -> Value {
    let report = folder.run(&format!("validate chains.stp --format json {options}"), 1).json();
    let findings = report["files"][0]["findings"].as_array().unwrap();
    findings.iter().map(|it| Value::from_iter(fields.iter().map(|&field| it[field].clone()))).collect()
}

#[test]
fn a_finding_names_one_element_and_counts_the_others() {
    let anchor = |others| json!({"instance": 5, "entity": "chain", "id": "A", "name": "Anchor", "others": others});
    let folder = Folder::new();
    let expected = json!([["shared", anchor(1)], ["lid", anchor(0)], ["loose", null], [null, null]]);
    assert_eq!(columns(&folder, "--guide chains.guide", &["name", "element"]), expected);
    assert_eq!(columns(&folder, "--guide chains.guide --no-elements", &["element"]), json!(vec![[(); 1]; 4]));
    let text = "#1 ring 'shared': FALSE with inner = 2, outer = 1\n    in #5 chain 'Anchor' (id 'A') and 1 other\n";
    folder.run("validate chains.stp --guide chains.guide", 1).prints(text);
}

#[test]
fn a_global_rule_is_one_finding_with_its_culprits() {
    let folder = Folder::new();
    let expected = json!([[1, []], [2, []], [3, []], [null, [4]]]);
    assert_eq!(columns(&folder, "", &["instance", "culprits"]), expected);
    folder.run("validate chains.stp --guide chains.guide", 1).prints("    chains.stp:11: #4 chain, id 'B'\n");
}

#[test]
fn a_known_defect_is_told_from_a_real_violation_of_the_rule() {
    let expected = json!([[null], ["A disc is meant to have no hole."], [null], [null]]);
    assert_eq!(columns(&Folder::new(), "--guide chains.guide", &["known_defect"]), expected);
}

#[test]
fn a_bad_guide_is_refused_with_its_line() {
    let folder = Folder::new();
    folder.write("a.guide", "name name\nelement chain").run("validate chains.stp --guide a.guide", 2).tells("line 2: ");
    folder.write("b.guide", "\nvia chain -> link");
    folder.run("validate chains.stp --guide b.guide", 2).tells("line 2: chains has no attribute chain.link");
}

#[test]
fn the_guides_of_published_schemas_have_the_format() {
    for entity in ["IFCROOT", "product_definition_formation"] {
        let guide = express_schemas::guide([entity].into_iter());
        assert!(guide.contains("\nelement ") && express_runtime::Guide::parse(&guide).is_ok(), "{entity}");
    }
    assert_eq!(express_schemas::guide(["ring"].into_iter()), "");
}

#[test]
fn a_projects_rules_add_to_the_schema() {
    let folder = Folder::new();
    let rules = "FUNCTION is_wide(r : ring) : LOGICAL; RETURN (r.outer > 5); END_FUNCTION;
        RULE wide FOR (ring); WHERE all_are : SIZEOF(QUERY(r <* ring | NOT is_wide(r))) = 0; END_RULE;";
    folder.write("own/a.exp", rules).write("own/b.exp", "ENTITY hoop; END_ENTITY;");
    folder.run("validate good.stp --rules own/a.exp", 1).prints("wide.all_are").prints("good.stp:8: #1 ring\n");
    folder.run("validate good.stp --rules own/a.exp --allow wide", 0).prints("1 waived");
    folder.run("validate good.stp --rules own/b.exp", 2).tells("[not-a-rule]");
    folder.run("validate good.stp --rules own/a.exp --rules own/a.exp", 2).tells("[duplicate]");
    folder.run("rings.exp --rules own/a.exp", 0).prints("pub fn wide(model: &Model)");
}
