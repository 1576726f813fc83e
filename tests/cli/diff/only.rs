use super::briefs;
use crate::support::Folder;

/// Each `REAL` becomes `NUMBER`, and each `> 1` becomes `> 2`, so nearly every declaration has one change.
const HOUSE: &str = "SCHEMA house;
    CONSTANT least : REAL := 1.0; spare : REAL := 1.0; END_CONSTANT;
    TYPE size = REAL; END_TYPE;
    TYPE inner = SELECT (paint); END_TYPE;
    TYPE finish = SELECT (inner, size); END_TYPE;
    ENTITY part; mass : REAL; END_ENTITY;
    ENTITY wall SUBTYPE OF (part); skin : finish;
    INVERSE holes : SET OF hole FOR host; WHERE wr : big(mass); END_ENTITY;
    ENTITY thin_wall SUBTYPE OF (wall); gap : REAL; END_ENTITY;
    ENTITY hole; host : wall; depth : REAL; END_ENTITY;
    ENTITY paint; gloss : REAL; INVERSE tins : SET OF tin FOR content; END_ENTITY;
    ENTITY tin; content : paint; volume : REAL; END_ENTITY;
    ENTITY tile; END_ENTITY;
    ENTITY roof; pitch : REAL; END_ENTITY;
    FUNCTION big(x : NUMBER) : LOGICAL; RETURN (x / least > 1); END_FUNCTION;
    RULE parts FOR (part); WHERE wr : SIZEOF(part) > 1; END_RULE;
    RULE roofs FOR (roof); WHERE wr : SIZEOF(roof) > 1; END_RULE;
END_SCHEMA;";

fn house() -> Folder {
    let folder = Folder::new();
    let new = HOUSE.replace("REAL", "NUMBER").replace("> 1", "> 2").replace("SELECT (paint)", "SELECT (paint, tile)");
    folder.write("old.exp", HOUSE).write("new.exp", new.replace("ENTITY tile;", "ENTITY tile; edge : REAL;"));
    folder
}

#[test]
fn only_what_the_entities_need_in_either_version_is_listed() {
    let folder = house();
    let expected = [
        "changed hole.depth type",
        "changed paint.gloss type",
        "changed part.mass type <thin_wall <wall",
        "added tile.edge !part21 !rust",
        "added inner.tile !rust",
        "changed size type",
        "changed parts definition ?part21",
        "changed big definition ?part21",
        "changed least definition ?part21",
    ];
    assert_eq!(briefs(&folder, "--only WALL"), expected);
    folder.run("diff old.exp new.exp --only wall", 0).prints(": 9 changes; Part 21 files: 1 breaking, 3 maybe;");
}

#[test]
fn names_can_be_listed_and_repeated() {
    let folder = house();
    let expected = ["changed roof.pitch type", "added tile.edge !part21 !rust", "changed roofs definition ?part21"];
    assert_eq!(briefs(&folder, "--only roof,tile"), expected);
    assert_eq!(briefs(&folder, "--only Tile --only roof"), expected);
}

#[test]
fn a_name_can_be_that_of_either_version() {
    let folder = house();
    folder.derive("new.exp", "new.exp", "ENTITY tin;", "ENTITY can;").derive("new.exp", "new.exp", "OF tin", "OF can");
    let paint = "changed paint.gloss type";
    folder.write("house.map", "entity tin -> can");
    for name in ["tin", "can"] {
        let expected = ["changed can name !part21 !rust", "changed can.volume type", paint];
        assert_eq!(briefs(&folder, &format!("--mapping house.map --only {name}")), expected);
    }
    let tins = "changed paint.tins type !rust";
    assert_eq!(briefs(&folder, "--only tin"), [paint, tins, "removed tin !part21 !rust"]);
    assert_eq!(briefs(&folder, "--only can"), ["added can", paint, tins]);
}

#[test]
fn an_unknown_name_is_an_error() {
    let folder = house();
    for (names, message) in
        [("roof,wal", "\"wal\": did you mean `wall`?"), ("size", "\"size\": that is a TYPE"), ("roof,", "\"\"")]
    {
        let ran = folder.run(&format!("diff old.exp new.exp --only {names}"), 2);
        assert_eq!((&*ran.out, ran.err), ("", format!("error: neither schema has an entity {message}\n")));
    }
}
