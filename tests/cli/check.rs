use crate::support::Folder;

#[test]
fn counts_what_a_schema_holds() {
    assert_eq!(Folder::new().run("check rings.exp", 0).out, "rings: 2 entities, 1 type, 0 functions, 3 WHERE rules\n");
}

#[test]
fn finds_interfaced_schemas_in_include_folders() {
    let folder = Folder::new();
    folder.write("top/top.exp", "SCHEMA top; USE FROM parts; END_SCHEMA;");
    folder.derive("modules/any.exp", "rings.exp", "SCHEMA rings", "SCHEMA parts");
    folder.run("check top/top.exp", 1).tells("parts");
    folder.run("check top/top.exp -I modules", 0).prints("top: 2 entities");
}

#[test]
fn whatever_reads_a_schema_takes_lenient_and_deny_warnings() {
    let folder = Folder::new();
    folder.derive("loose.exp", "rings.exp", "OF ring;", "OF ring; WHERE odd : nothing > 1;");
    for line in [
        "loose.exp",
        "check loose.exp",
        "validate good.stp --schema loose.exp",
        "diff rings.exp loose.exp",
        "graph loose.exp ring",
    ] {
        folder.run(line, 1).tells("error[undefined-name]");
        folder.run(&format!("{line} --lenient"), 0);
        folder.run(&format!("{line} --lenient --deny-warnings"), 1).tells("`--deny-warnings` makes");
    }
}

#[test]
fn only_a_schema_s_author_is_shown_its_warnings() {
    let folder = Folder::new();
    folder.derive("rings.exp", "rings.exp", "note <> ''", "NOT ('RINGS.RUNG' IN TYPEOF(SELF))");
    folder.run("check rings.exp", 0).tells("warning");
    for line in ["validate good.stp", "diff rings.exp rings.exp", "graph rings.exp ring"] {
        assert_eq!(folder.run(line, 0).err, "");
    }
}
