//! Rules that a project adds to a schema, their lints, and their coverage.

use serde_json::{Value, json};

use crate::support::{Folder, part21};

const OLD: &str = "SCHEMA shop1; ENTITY part; name : OPTIONAL STRING; END_ENTITY;
    ENTITY bolt SUBTYPE OF (part); WHERE wr1 : name <> ?; END_ENTITY; END_SCHEMA;";
const NEW: &str = "SCHEMA shop2; ENTITY part; name : OPTIONAL STRING; mass : OPTIONAL REAL; END_ENTITY;
    ENTITY bolt SUBTYPE OF (part); END_ENTITY; ENTITY nut; size : REAL; END_ENTITY; END_SCHEMA;";
const RULES: &str = "SCHEMA project;
ENTITY part;
UNIQUE
  -- @warning
  distinct : name;
WHERE
  -- A part has a name.
  named : EXISTS(name) OR ('PROJECT.BOLT' IN TYPEOF(SELF));
  -- A part is light.
  -- @warning
  -- @not-in SHOP1
  light : is_light(SELF);
END_ENTITY;

-- A nut is small.
-- @not-in shop0, shop1
ENTITY nut; WHERE size < 10.0; END_ENTITY;

(* @not-in shop1 *)
FUNCTION is_light(it : part) : LOGICAL; RETURN (it.mass < 5.0); END_FUNCTION;

-- @warning
RULE few FOR (part); WHERE parts : SIZEOF(part) < 3; END_RULE;
END_SCHEMA;";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("shop1.exp", OLD).write("shop2.exp", NEW).write("project.txt", RULES);
    folder.write("old.stp", part21("SHOP1", "#1=PART($);#2=BOLT($);"));
    folder.write("new.stp", part21("SHOP2", "#1=PART('a',9.);#2=BOLT('a',$);#3=BOLT('b',1.);"));
    folder
}

fn findings(report: &Value) -> Vec<Value> {
    let all = report["files"].as_array().unwrap().iter().flat_map(|file| file["findings"].as_array().unwrap());
    all.map(|it| json!([it["severity"], it["rule"], it["instance"], it["description"]])).collect()
}

#[test]
fn one_file_adds_rules_and_warnings_to_the_entities_of_two_versions() {
    let folder = folder();
    let ran = folder.run("validate old.stp new.stp --rules project.txt --deny-warnings --deny-lints --format json", 1);
    let expected = [
        json!(["error", "part.named", 1, "A part has a name."]),
        json!(["warning", "part.light", 1, "A part is light."]),
        json!(["warning", "part.distinct", 2, null]),
        json!(["warning", "few.parts", null, null]),
    ];
    assert_eq!((findings(&ran.json()), &*ran.err), (expected.to_vec(), ""));
    folder.run("validate new.stp --rules project.txt", 0).prints("0 errors, 3 warnings");
    folder.run("validate new.stp --rules project.txt --strict", 1);
    folder.write("nut.stp", part21("SHOP2", "#1=NUT(12.);"));
    folder.run("validate nut.stp --rules project.txt", 1).prints("nut.WR1: 1 finding\n  A nut is small.");
    folder.run("check shop1.exp --rules project.txt", 0).tells("note[left-out]");
    folder.run("shop2.exp --rules project.txt", 0).prints("with_warnings(").prints("pub fn named(");
}

#[test]
fn loose_declarations_take_directives_too() {
    let folder = folder();
    let loose = RULES.replace("SCHEMA project;", "").replace("END_SCHEMA;", "").replace("PROJECT.", "SHOP2.");
    folder.write("loose.exp", loose).run("validate new.stp --rules loose.exp", 0).prints("0 errors, 3 warnings");
    folder.run("validate old.stp --rules loose.exp", 1).prints("A part has a name.").prints("1 error");
}

#[test]
fn a_name_that_the_schema_lacks_is_an_error_unless_the_file_excuses_it() {
    let folder = folder();
    for (from, to, model, error) in [
        ("ENTITY nut", "ENTITY nutt", "new", "did you mean `nut`?"),
        ("it.mass", "it.masss", "new", "did you mean `mass`?"),
        ("shop0, shop1", "shop0, shopp1", "old", "put `-- @not-in shop1` above this"),
        ("named :", "distinct :", "old", "`distinct` is declared twice"),
        ("ENTITY nut;", "ENTITY nut; pitch : REAL;", "new", "error[not-a-rule]"),
    ] {
        folder.derive("wrong.txt", "project.txt", from, to);
        folder.run(&format!("validate {model}.stp --rules wrong.txt"), 2).tells(error);
    }
}

#[test]
fn a_directive_above_a_schema_applies_to_all_its_rules() {
    let folder = folder();
    let rules =
        "-- @warning\n-- @not-in shop1\nSCHEMA a; ENTITY part; WHERE light : mass < 5.0; END_ENTITY; END_SCHEMA;
SCHEMA a; ENTITY bolt; WHERE banned : FALSE; END_ENTITY; END_SCHEMA;";
    folder.write("two.txt", rules);
    let ran = folder.run("validate old.stp new.stp --rules two.txt --deny-lints --format json", 1);
    let banned = |number| json!(["error", "bolt.banned", number, null]);
    assert_eq!(findings(&ran.json()), [banned(2), json!(["warning", "part.light", 1, null]), banned(2), banned(3)]);
}

#[test]
fn a_rule_of_an_imported_entity_sees_the_functions_of_its_file() {
    let folder = folder();
    folder.write("top.exp", "SCHEMA top; USE FROM shop2 (part, bolt, nut); END_SCHEMA;");
    folder.derive("top.stp", "new.stp", "SHOP2", "TOP");
    folder.run("validate top.stp --rules project.txt", 0).prints("part.light");
}

#[test]
fn lints_are_shown_to_whoever_can_mend_them() {
    let folder = folder();
    folder.write("odd.txt", "ENTITY part; WHERE odd : name = name; END_ENTITY;");
    folder.run("check shop1.exp --deny-warnings", 0).tells("warning[compared-with-unset]");
    for line in ["shop1.exp", "validate old.stp --schema shop1.exp", "graph shop1.exp part"] {
        assert_eq!(folder.run(line, 0).err, "");
        folder.run(&format!("{line} --deny-lints"), 1).tells("error[compared-with-unset]");
        let ran =
            folder.run(&format!("{line} --rules odd.txt --deny-warnings"), 0).tells("warning[compared-with-itself]");
        assert!(!ran.err.contains("compared-with-unset"));
        folder.run(&format!("{line} --rules odd.txt --deny-lints"), 1).tells("error[compared-with-itself]");
    }
    folder.run("check shop1.exp --rules project.txt --deny-lints", 0).tells("warning[compared-with-unset]");
}

#[test]
fn coverage_counts_each_verdict_and_points_out_what_was_never_decided() {
    let folder = folder();
    folder.write("more.txt", "ENTITY bolt; WHERE halved : 1.0 / (mass - 1.0) > 0.0; END_ENTITY;");
    let line = "validate new.stp --rules project.txt --rules more.txt";
    assert_eq!(folder.run(&format!("{line} --format json"), 1).json()["files"][0].get("coverage"), None);
    let expected = json!([
        {"rule": "bolt.halved", "true": 0, "false": 0, "unknown": 1, "failed": 1},
        {"rule": "few.parts", "true": 0, "false": 1, "unknown": 0},
        {"rule": "part.light", "true": 1, "false": 1, "unknown": 1},
        {"rule": "part.named", "true": 3, "false": 0, "unknown": 0},
    ]);
    let run = |format| folder.run(&format!("{line} --coverage --format {format}"), 1);
    assert_eq!(run("json").json()["files"][0]["coverage"], expected);
    assert_eq!(run("sarif").json()["runs"][0]["invocations"][0]["properties"]["files"][0]["coverage"], expected);
    run("text").prints(
        "0         0         1  bolt.halved, never decided, not evaluated 1 time\ncoverage: 4 rules ran, 1 never",
    );
    run("html").prints("<td>1</td><td>1</td><td>1</td><td>part.light</td>");
}

#[test]
fn a_build_script_fails_on_a_lint_only_if_it_denies_lints() {
    let folder = folder();
    folder.write("odd.txt", "ENTITY part; WHERE odd : name = name; END_ENTITY;");
    let config = express_codegen::Config::new().schema(folder.path("shop2.exp")).rules(folder.path("odd.txt"));
    assert!(config.clone().deny_warnings(true).generate().is_ok());
    assert!(config.deny_lints(true).generate().is_err_and(|error| error.to_string().contains("name = name")));
}
