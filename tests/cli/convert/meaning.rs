//! Changes that a matching by name could make in silence, and mappings that serve backwards.

use crate::support::{Folder, Ran, part21};

/// Converts from the schema `a` to the schema `b`, or back, and gives the records and the report.
#[track_caller]
fn convert([a, b]: [&str; 2], mapping: &str, from: &str, data: &str, status: i32) -> (String, Ran) {
    let (folder, to) = (Folder::new(), if from == "a" { "b" } else { "a" });
    folder.write("a.exp", format!("SCHEMA a; {a} END_SCHEMA;")).write("b.exp", format!("SCHEMA b; {b} END_SCHEMA;"));
    folder.write("ab.map", mapping).write("in.stp", part21(from, data));
    let ran =
        folder.run(&format!("convert in.stp -o out.stp --schema {from}.exp --to {to}.exp --mapping ab.map"), status);
    (folder.read("out.stp").lines().filter(|line| line.starts_with('#')).collect(), ran)
}

#[test]
fn a_value_that_a_template_leaves_out_is_reported() {
    let schemas = [
        "ENTITY day; y : INTEGER; m, d : OPTIONAL INTEGER; END_ENTITY; ENTITY job; due : day; END_ENTITY;",
        "TYPE date = STRING; END_TYPE; ENTITY job; due : date; END_ENTITY;",
    ];
    let mapping = r#"text day -> date "{y:4}[-{m:2}-{d:2}]""#;
    let (records, ran) = convert(schemas, mapping, "a", "#1=DAY(2026,7,$);#2=JOB(#1);", 1);
    assert_eq!(records, "#2=JOB('2026');");
    ran.prints("value-dropped 1 job.due: it has no room for day.m (#2)");
    assert_eq!(convert(schemas, mapping, "a", "#1=DAY(2026,$,$);#2=JOB(#1);", 0).0, records);
}

#[test]
fn a_new_culprit_of_a_rule_that_was_broken_is_named() {
    let schema = |limit: u32| {
        format!(
            "ENTITY job; mass : REAL; END_ENTITY;
             RULE light FOR (job); WHERE wr1 : SIZEOF(QUERY(j <* job | j.mass > {limit})) = 0; END_RULE;"
        )
    };
    let schemas = [&*schema(100), &*schema(10)];
    convert(schemas, "", "a", "#2=JOB(500.);#3=JOB(50.);", 1)
        .1
        .prints("violation 1 light.wr1: breaks this rule of b (#3)");
    convert(schemas, "", "a", "#2=JOB(500.);#3=JOB(5.);", 0);
}

#[test]
fn a_value_that_changes_its_defined_type_is_reported_unless_a_line_says_so() {
    let types = "TYPE distance = REAL; END_TYPE; TYPE parameter = REAL; END_TYPE;";
    let a = format!("{types} TYPE place = SELECT (distance, parameter); END_TYPE; ENTITY cut; at : place; END_ENTITY;");
    let b = format!("{types} ENTITY cut; at : parameter; END_ENTITY;");
    let (records, ran) = convert([&a, &b], "", "a", "#1=CUT(DISTANCE(2.));#2=CUT(PARAMETER(3.));", 1);
    assert_eq!(records, "#1=CUT(2.);#2=CUT(3.);");
    ran.prints("guessed 1 cut.at: ").prints("(#1)");
    convert([&a, &b], "type distance -> parameter", "a", "#1=CUT(DISTANCE(2.));", 0);
}

#[test]
fn exact_renames_serve_backwards_and_loose_ones_do_not() {
    let schemas = [
        "TYPE grade = ENUMERATION OF (fiar, poor); END_TYPE;
         ENTITY client; phone : STRING; state : OPTIONAL grade; END_ENTITY;",
        "TYPE grade = ENUMERATION OF (fair, bad); END_TYPE;
         ENTITY customer; state : OPTIONAL grade; telephone : STRING; END_ENTITY;",
    ];
    let mapping = "from a to b\nentity client -> customer\nattribute client.phone -> telephone\n\
                   item grade.fiar -> fair\nitem grade.poor ~> bad";
    assert_eq!(convert(schemas, mapping, "b", "#1=CUSTOMER(.FAIR.,'1');", 0).0, "#1=CLIENT('1',.FIAR.);");
    assert_eq!(convert(schemas, mapping, "b", "#1=CUSTOMER(.BAD.,'1');", 1).0, "#1=CLIENT('1',$);");
}
