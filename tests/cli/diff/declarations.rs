use super::assert_changes;
use crate::support::Folder;

#[test]
fn entities_supertypes_and_constraints() {
    let declarations = "
        ENTITY top SUPERTYPE OF (ONEOF (a, b)); END_ENTITY;
        ENTITY a SUBTYPE OF (top); END_ENTITY;
        ENTITY b SUBTYPE OF (top); END_ENTITY;
        ENTITY leaf SUBTYPE OF (a); END_ENTITY;";
    assert_changes(
        declarations,
        &[
            ("ENTITY leaf", "ENTITY twig", &["removed leaf !part21 !rust", "added twig"]),
            ("END_SCHEMA", "ENTITY leaf_ref; END_ENTITY; END_SCHEMA", &["added leaf_ref ?rust"]),
            ("ENTITY a ", "ENTITY a ABSTRACT ", &["changed a abstract !part21"]),
            ("OF (a);", "OF (b);", &["removed leaf.a !rust ?part21", "added leaf.b ?part21"]),
            (
                "OF (a);",
                "OF (mid); END_ENTITY; ENTITY mid SUBTYPE OF (a);",
                &["removed leaf.a", "added leaf.mid ?part21", "added mid"],
            ),
            ("(a, b)", "(b, a)", &[]),
            ("ONEOF (a, b)", "a AND b", &["changed top.SUPERTYPE OF definition ?part21"]),
            (
                "b));",
                "b, c)); END_ENTITY; ENTITY c SUBTYPE OF (top);",
                &["added c", "changed top.SUPERTYPE OF definition"],
            ),
            (" SUPERTYPE OF (ONEOF (a, b))", "", &["removed top.SUPERTYPE OF"]),
        ],
    );
}

#[test]
fn types_items_and_members() {
    let declarations = "
        TYPE size = REAL; END_TYPE;
        TYPE side = ENUMERATION OF (left, right); END_TYPE;
        TYPE inner = SELECT (size, a); END_TYPE;
        TYPE outer = SELECT (inner, b); END_TYPE;
        ENTITY a; END_ENTITY;
        ENTITY b SUBTYPE OF (a); END_ENTITY;";
    assert_changes(
        declarations,
        &[
            ("= REAL", "= INTEGER", &["changed size type !part21 !rust"]),
            ("= REAL", "= NUMBER", &["changed size type"]),
            ("left, right", "left, right, both", &["added side.both !rust"]),
            ("left, right", "left", &["removed side.right !part21 !rust"]),
            ("left, right", "right, left", &["changed side order ?part21"]),
            ("(size, a)", "(a)", &["removed inner.size !part21 !rust"]),
            ("(inner, b)", "(inner)", &["removed outer.b !rust"]),
            ("(inner, b)", "(b, inner, side)", &["added outer.side !rust"]),
            ("(inner, b)", "(size, a, b)", &["removed outer.inner", "added outer.size", "added outer.a"]),
            ("TYPE side", "TYPE hand", &["added hand", "removed side !rust"]),
        ],
    );
}

const RULES: &str = "
    CONSTANT most : INTEGER := 9; END_CONSTANT;
    TYPE Tag = STRING; WHERE short : LENGTH(SELF) < most; END_TYPE;
    ENTITY BoxPart; n : INTEGER; t : Tag; UNIQUE key : n;
    WHERE
      isOdd : f(n) AND (t <> 'a -- (* b');
      'S.BOXPART' IN TYPEOF(SELF);
    END_ENTITY;
    FUNCTION f(n : INTEGER) : LOGICAL; RETURN (ODD(n)); END_FUNCTION;
    RULE few FOR (BoxPart); WHERE wr : SIZEOF(BoxPart) < 5; END_RULE;";

#[test]
fn rules_functions_and_constants() {
    assert_changes(
        RULES,
        &[
            (":= 9", ":= 8", &["changed most definition ?part21"]),
            ("< most", "<= most", &["changed Tag.short definition ?part21"]),
            ("short :", "brief :", &["changed Tag.brief name !rust"]),
            ("WHERE short : LENGTH(SELF) < most;", "", &["removed Tag.short !rust"]),
            ("< most;", "< most; full : SELF <> '';", &["added Tag.full ?part21"]),
            ("(* b'", "(* B'", &["changed BoxPart.isOdd definition ?part21"]),
            ("key : n", "key : n, t", &["changed BoxPart.key definition"]),
            ("key : n", "key : t", &["changed BoxPart.key definition !part21"]),
            ("key : n;", "key : n; other : t;", &["added BoxPart.other !part21"]),
            ("ODD(n)", "NOT ODD(n)", &["changed f definition ?part21"]),
            ("RULE few", "FUNCTION g : REAL; RETURN (1); END_FUNCTION; RULE few", &["added g"]),
            ("< 5", "< 4", &["changed few definition ?part21"]),
            ("RULE few", "RULE scarce", &["removed few !rust", "added scarce ?part21"]),
        ],
    );
}

#[test]
fn layout_remarks_case_and_schema_names_are_no_change() {
    assert_changes(
        RULES,
        &[
            ("RETURN (ODD(n));", "return(* a (* b *) *)(\r\n\todd( N ) -- it's\n);", &[]),
            ("'S.BOXPART'", "'s.' +\n 'BoxPart'", &[]),
            ("'S.BOXPART'", "'S_FINAL.BOXPART'", &[]),
            ("SCHEMA s", "SCHEMA other", &[]),
            ("TYPE Tag", "TYPE TAG", &[]),
            ("isOdd", "IsOdd", &[]),
            ("FUNCTION f(", "FUNCTION F(", &[]),
        ],
    );
}

#[test]
fn letter_case_counts_exactly_where_it_changes_a_rust_name() {
    assert_changes(RULES, &[("isOdd", "isodd", &["changed BoxPart.isodd name !rust"])]);
    let folder = Folder::new();
    let schema = |name| format!("SCHEMA s; ENTITY {name}; END_ENTITY; END_SCHEMA;");
    folder.write("old.exp", schema("SiUnit_2d")).run("old.exp", 0).prints("pub struct SiUnit2d ");
    for name in ["siUnit_2D", "SIUnit_2d", "SIUNIT_2D", "siunit_2d"] {
        let is_kept = folder.write("new.exp", schema(name)).run("new.exp", 0).out.contains("pub struct SiUnit2d ");
        folder.run("diff old.exp new.exp", 0).prints(if is_kept { "no changes" } else { "[breaks Rust]" });
    }
}
