use super::briefs;
use crate::support::Folder;

/// The entity `client` is named in every place where a schema can name an entity.
const SHOP: &str = "SCHEMA shop;
    TYPE payer = SELECT (client, firm); END_TYPE;
    TYPE queue = LIST OF client; END_TYPE;
    ENTITY party SUPERTYPE OF (ONEOF (client, firm)); END_ENTITY;
    ENTITY firm SUBTYPE OF (party); INVERSE staff : SET OF client FOR employer; END_ENTITY;
    ENTITY client SUBTYPE OF (party); employer : firm; phone : STRING; age : INTEGER; END_ENTITY;
    ENTITY regular SUBTYPE OF (client); END_ENTITY;
    ENTITY sale; buyers : LIST [1:?] OF client; paid_by : payer;
    WHERE
        private : 'SHOP.CLIENT' IN TYPEOF(paid_by);
        employs : SIZEOF(USEDIN(paid_by, 'SHOP.CLIENT.EMPLOYER')) >= 0;
    END_ENTITY;
    RULE few FOR (client); WHERE wr : SIZEOF(client) < 9; END_RULE;
END_SCHEMA;";

fn shop(old: &str, mapping: &str) -> Folder {
    let folder = Folder::new();
    let new = old.replace("client", "patron").replace("CLIENT", "PATRON");
    folder.write("old.exp", old).write("new.exp", new).write("shop.map", mapping);
    folder
}

const RENAME: &str = "entity client -> patron\n";

#[test]
fn a_renamed_entity_is_one_change() {
    let folder = shop(SHOP, RENAME);
    let expected = "\
~ entity patron
    ~ name client -> patron  [breaks Part 21, Rust]

shop -> shop: 1 change; Part 21 files: 1 breaking, 0 maybe; Rust callers: 1 breaking, 0 maybe
";
    assert_eq!(folder.run("diff old.exp new.exp --mapping shop.map", 0).out, expected);
    assert_eq!(briefs(&folder, "")[0], "removed client !part21 !rust");
}

#[test]
fn the_marks_of_a_renaming_depend_on_who_sees_the_name() {
    let folder = shop(&SHOP.replace("ENTITY client", "ENTITY client ABSTRACT SUPERTYPE"), RENAME);
    assert_eq!(briefs(&folder, "--mapping shop.map"), ["changed patron name !rust ?part21"]);
    folder.write("old.exp", "SCHEMA s; ENTITY big_box; END_ENTITY; END_SCHEMA;");
    folder.derive("new.exp", "old.exp", "big_box", "BigBox").write("box.map", "entity big_box -> BigBox");
    assert_eq!(briefs(&folder, "--mapping box.map"), ["changed BigBox name !part21"]);
}

#[test]
fn a_change_beside_a_renaming_shows_the_text_of_each_version() {
    let folder = shop(SHOP, RENAME);
    folder.derive("new.exp", "new.exp", "[1:?]", "[2:?]").derive("new.exp", "new.exp", "age : INTEGER", "age : REAL");
    folder
        .run("diff old.exp new.exp --mapping shop.map", 0)
        .prints("~ attribute buyers: type LIST [1:?] OF client -> LIST [2:?] OF patron  [breaks Part 21]\n")
        .prints("~ attribute age: type INTEGER -> REAL (also in 1 subtype)")
        .prints(": 3 changes;");
}

#[test]
fn an_entity_that_is_merged_or_only_approximated_stays_removed() {
    let folder = Folder::new();
    folder.write("old.exp", "SCHEMA s; ENTITY b; END_ENTITY; ENTITY a; END_ENTITY; ENTITY k; END_ENTITY; END_SCHEMA;");
    folder.write("new.exp", "SCHEMA s; ENTITY n; END_ENTITY; ENTITY k; END_ENTITY; END_SCHEMA;");
    let unpaired = ["removed a !part21 !rust", "removed b !part21 !rust", "added n"];
    for mapping in ["entity a -> k", "entity k -> n", "entity a ~> n", "entity a -> none"] {
        assert_eq!(briefs(folder.write("s.map", mapping), "--mapping s.map"), unpaired, "{mapping}");
    }
    folder.write("s.map", "entity b a -> n").run("diff old.exp new.exp --mapping s.map", 0).prints("name a -> n");
    assert_eq!(briefs(&folder, "--mapping s.map"), ["removed b !part21 !rust", "changed n name !part21 !rust"]);
}

#[test]
fn a_mapped_attribute_is_renamed_wherever_it_moves() {
    let folder = shop(SHOP, RENAME);
    folder.derive("new.exp", "new.exp", "phone : STRING;", "fax : STRING; mobile : STRING;");
    folder.write("phone.map", "attribute client.phone -> MOBILE");
    let expected = [
        "changed patron name !part21 !rust",
        "changed patron.age position !part21 <regular",
        "changed patron.mobile name !rust <regular",
        "changed patron.mobile position !part21 <regular",
        "added patron.fax !part21 !rust <regular",
    ];
    assert_eq!(briefs(&folder, "--mapping shop.map --mapping phone.map"), expected);
    assert_eq!(briefs(&folder, "--mapping *.map"), expected);
}

#[test]
fn a_mistake_in_a_mapping_is_an_error() {
    let folder = shop(SHOP, "# A slip.\nentity client -> patrn");
    let ran = folder.run("diff old.exp new.exp --mapping shop.map", 2);
    assert_eq!((&*ran.out, &*ran.err), ("", "error: \"shop.map\": line 2: shop has no entity patrn\n"));
    folder.write("shop.map", "entity client").run("diff old.exp new.exp --mapping shop.map", 2).tells("line 1: ");
    folder.run("diff old.exp new.exp --mapping missing.map", 2).tells("missing.map");
    folder.write("shop.map", "from a to b\nentity x -> y");
    folder.run("diff old.exp new.exp --mapping shop.map", 0).tells("has no line for the way from shop to shop");
}
