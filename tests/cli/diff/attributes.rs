use super::assert_changes;

#[test]
fn a_new_type_breaks_files_only_if_it_refuses_an_old_value() {
    let declarations = "
        TYPE plain = REAL; END_TYPE;
        TYPE positive = REAL; WHERE wr : SELF > 0; END_TYPE;
        TYPE either = SELECT (sub, plain); END_TYPE;
        TYPE nest = LIST OF nest; END_TYPE;
        TYPE tree = LIST OF tree; END_TYPE;
        ENTITY top; END_ENTITY;
        ENTITY sub SUBTYPE OF (top); END_ENTITY;
        ENTITY e; r : REAL; b : BOOLEAN; t : STRING(8); l : LIST [1:3] OF top; s : sub; n : nest; END_ENTITY;";
    assert_changes(
        declarations,
        &[
            ("r : REAL", "r : plain", &["changed e.r type !rust"]),
            ("r : REAL", "r : positive", &["changed e.r type !rust ?part21"]),
            ("r : REAL", "r : either", &["changed e.r type !part21 !rust"]),
            ("r : REAL", "r : NUMBER", &["changed e.r type"]),
            ("r : REAL", "r : INTEGER", &["changed e.r type !part21 !rust"]),
            ("BOOLEAN", "LOGICAL", &["changed e.b type !rust"]),
            ("STRING(8)", "STRING", &["changed e.t type"]),
            ("STRING(8)", "STRING(8) FIXED", &["changed e.t type !part21"]),
            ("LIST [1:3]", "BAG [0:?]", &["changed e.l type"]),
            ("LIST [1:3]", "LIST [2:3]", &["changed e.l type !part21"]),
            ("LIST [1:3]", "SET [1:3]", &["changed e.l type !part21"]),
            ("OF top;", "OF sub;", &["changed e.l type !part21 !rust"]),
            ("s : sub", "s : top", &["changed e.s type !rust"]),
            ("s : sub", "s : either", &["changed e.s type !rust"]),
            ("n : nest", "n : tree", &["changed e.n type !rust"]),
        ],
    );
}

const FAMILY: &str = "
    ENTITY a ABSTRACT SUPERTYPE; id : STRING; END_ENTITY;
    ENTITY b SUBTYPE OF (a); x : REAL; y : REAL; z : OPTIONAL REAL; DERIVE twice : REAL := 2 * x; END_ENTITY;
    ENTITY c SUBTYPE OF (b); (* c *) END_ENTITY;
    ENTITY user; used : c; END_ENTITY;";

#[test]
fn a_change_is_listed_once_with_the_subtypes_that_inherit_it() {
    assert_changes(
        FAMILY,
        &[
            ("id : STRING", "id : INTEGER", &["changed a.id type !part21 !rust <b <c"]),
            ("id : STRING", "id : OPTIONAL STRING", &["changed a.id optional !rust <b <c"]),
            ("OPTIONAL REAL", "REAL", &["changed b.z optional !part21 !rust <c"]),
            ("z : OPTIONAL REAL;", "", &["removed b.z !part21 !rust <c"]),
            ("2 * x", "3 * x", &["changed b.twice definition ?part21 <c"]),
        ],
    );
}

#[test]
fn positions_follow_supertypes_and_order() {
    let shifted: &[_] = &[
        "added a.tag !part21 !rust <b <c",
        "changed b.x position !part21 <c",
        "changed b.y position !part21 <c",
        "changed b.z position !part21 <c",
    ];
    let swapped: &[_] = &["changed b.y position !part21 !rust <c", "changed b.x position !part21 !rust <c"];
    let moved: &[_] = &["added a.x !rust", "changed b.x declared_by !rust ?part21 <c"];
    assert_changes(
        FAMILY,
        &[
            ("id : STRING;", "id : STRING; tag : STRING;", shifted),
            ("x : REAL; y : REAL", "y : REAL; x : REAL", swapped),
            (
                "END_ENTITY;\n    ENTITY b SUBTYPE OF (a); x : REAL;",
                "x : REAL; END_ENTITY; ENTITY b SUBTYPE OF (a);",
                moved,
            ),
            ("y : REAL", "height : REAL", &["changed b.height name !rust <c"]),
        ],
    );
}

#[test]
fn derived_and_inverse_attributes_and_redeclarations() {
    assert_changes(
        FAMILY,
        &[
            ("(* c *)", "DERIVE half : REAL := x / 2;", &["added c.half"]),
            ("(* c *)", "DERIVE SELF\\b.y : REAL := x;", &["changed c.y kind !part21 !rust"]),
            ("(* c *)", "SELF\\b.z : REAL;", &["changed c.z optional !part21 !rust"]),
            ("(* c *)", "INVERSE users : SET OF user FOR used;", &["added c.users"]),
            ("(* c *)", "INVERSE users : SET [0:1] OF user FOR used;", &["added c.users !part21"]),
            (
                "(* c *)",
                "INVERSE tags : SET [0:1] OF tag FOR on; END_ENTITY; ENTITY tag; on : c;",
                &["added c.tags", "added tag"],
            ),
            ("DERIVE twice : REAL := 2 * x;", "", &["removed b.twice !rust <c"]),
        ],
    );
}

#[test]
fn a_computed_bound_is_compared_by_its_text() {
    let cases: &[(_, _, &[_])] =
        &[("[1:n]", "[1:n + 1]", &["changed e.l definition ?part21"]), ("[1:n]", "[1 : N]", &[])];
    assert_changes("ENTITY e; n : INTEGER; l : LIST [1:n] OF REAL; END_ENTITY;", cases);
}
