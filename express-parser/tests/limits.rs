//! Each limit holds just past its value and not before, on a small stack, and no input panics.

use express_parser::limits::*;
use express_parser::{Sources, parse, render, schema_names};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Parses, renders and drops on a 2 MB thread, and returns the diagnostics' codes.
fn codes(name: &'static str, bytes: impl Into<Vec<u8>>) -> Vec<&'static str> {
    let bytes = bytes.into();
    let work = move || {
        let mut sources = Sources::new();
        let parsed = parse(&mut sources, name, &bytes);
        let text = render(&sources, &parsed.diagnostics, false);
        assert!(!text.contains(|it: char| it.is_control() && it != '\n'), "{text:?}");
        assert!(text.lines().all(|line| line.len() < 2000));
        parsed.diagnostics.iter().map(|it| it.code).collect()
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

fn in_schema(body: &str) -> Vec<&'static str> {
    codes("a.exp", format!("SCHEMA s; {body} END_SCHEMA;"))
}

fn in_constant(value: &str) -> Vec<&'static str> {
    in_schema(&format!("CONSTANT c : t := {value}; END_CONSTANT;"))
}

const NESTINGS: &[[&str; 5]] = &[
    ["CONSTANT c : t := ", "(", "1", ")", "; END_CONSTANT;"],
    ["CONSTANT c : t := ", "f(", "1", ")", "; END_CONSTANT;"],
    ["CONSTANT c : t := ", "[", "1", "]", "; END_CONSTANT;"],
    ["CONSTANT c : t := ", "a[", "1", "]", "; END_CONSTANT;"],
    ["CONSTANT c : t := ", "{1 < 2 < ", "1", "}", "; END_CONSTANT;"],
    ["CONSTANT c : t := ", "QUERY(a <* b | ", "1", ")", "; END_CONSTANT;"],
    ["TYPE t = ", "LIST OF ", "REAL", "", "; END_TYPE;"],
    ["SUBTYPE_CONSTRAINT c FOR e; ", "ONEOF(", "a", ")", "; END_SUBTYPE_CONSTRAINT;"],
    ["PROCEDURE p; ", "IF a THEN ", "SKIP;", " END_IF;", " END_PROCEDURE;"],
    ["PROCEDURE p; ", "CASE a OF 1 : ", "SKIP;", " END_CASE;", " END_PROCEDURE;"],
    ["PROCEDURE p; ", "BEGIN ", "SKIP;", " END;", " END_PROCEDURE;"],
    ["PROCEDURE p; ", "PROCEDURE p; ", "SKIP;", " END_PROCEDURE;", " END_PROCEDURE;"],
];

#[test]
fn nesting() {
    for [before, open, core, close, after] in NESTINGS {
        let nested =
            |depth, core| in_schema(&format!("{before}{}{core}{}{after}", open.repeat(depth), close.repeat(depth)));
        // The declaration around them is the first level.
        assert_eq!(nested(MAX_NESTING - 1, *core), [""; 0], "{open}");
        assert_eq!(nested(MAX_NESTING + 1, core), ["nesting-too-deep"], "{open}");
        // This would never end if a failure made the grammar try each level twice.
        assert_eq!(nested(MAX_NESTING - 1, "= ="), ["unexpected-token"], "{open}");
    }
    assert_eq!(in_constant(&"(".repeat(100_000)), ["nesting-too-deep"]);
}

#[test]
fn expression_depth() {
    for (prefix, suffix) in [("", " + 1"), ("", ".b"), ("", "[1]"), ("NOT ", "")] {
        let chain = |length| in_constant(&format!("{}a{}", prefix.repeat(length), suffix.repeat(length)));
        assert_eq!(chain(MAX_EXPRESSION_DEPTH - 1), [""; 0]);
        assert_eq!(chain(MAX_EXPRESSION_DEPTH), ["expression-too-deep"]);
    }
    let half = " + 1".repeat(MAX_EXPRESSION_DEPTH / 2);
    assert_eq!(in_constant(&format!("f(1{half}){half}")), ["expression-too-deep"]);
}

#[test]
fn declaration_size() {
    assert_eq!(in_constant(&format!("1{}", "+1".repeat(1_000_000))), ["declaration-too-large"]);
    let enumeration = |items| in_schema(&format!("TYPE t = ENUMERATION OF (a{}); END_TYPE;", ",a".repeat(items)));
    assert_eq!(enumeration(MAX_DECLARATION_TOKENS / 2 - 10), [""; 0]);
    assert_eq!(enumeration(MAX_DECLARATION_TOKENS / 2), ["declaration-too-large"]);
}

#[test]
fn file_size() {
    assert_eq!(codes("a.exp", vec![b' '; MAX_FILE_SIZE + 1]), ["file-too-large"]);
    let count = MAX_FILE_TOKENS.isqrt();
    let shared = format!("a{} : t := [1{}]", ",a".repeat(count), ",1".repeat(count));
    assert_eq!(in_schema(&format!("PROCEDURE p; LOCAL {shared}; END_LOCAL; END_PROCEDURE;")), ["file-too-large"]);
}

#[test]
fn error_count() {
    let codes = in_schema(&"ENTITY e END_ENTITY;\n".repeat(10 * MAX_ERRORS));
    assert_eq!(codes[MAX_ERRORS - 1..], ["missing-semicolon", "too-many-errors"]);
}

#[test]
fn pages_full_of_beginnings_are_not_searched_over_and_over() {
    for line in ["(* a\n", "function f : t;\n", "entity a; (*\n"] {
        assert_eq!(codes("a.txt", line.repeat(5_000)), ["page-too-tangled"], "{line}");
    }
    for piece in ["<!-- ", "<script>", "<a b=\" ", "[a](", "**a ", "> ", "&", "type "] {
        assert_eq!(codes("a.txt", piece.repeat(30_000)), ["no-express"], "{piece}");
    }
}

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "", ";", "(", ")", "(*", "*)", "--", "'", "\"", "\u{2018}", "\u{A0}", "\u{1B}", "\u{9B}", "\0", "\t", "\n", "\r", "\u{4E2D}",
    "&lt;", "&#27;", "<b>", "<br>", "<pre>", "\n```\n", "\n> ", "\\_", "[a](b)", "**a**", ",", ":", "%", " SCHEMA ", " END_SCHEMA; ",
    " ENTITY ", " END_ENTITY ", " FUNCTION f ", " END_FUNCTION; ", " CONSTANT ", " END ", " USE FROM ", " SELF ",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(10303), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn mutated_schemas_and_pages_never_panic(
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![0..8_usize, 0..600_usize], prop::sample::select(FRAGMENTS)), 1..8),
        is_page in any::<bool>(),
        is_one_line in prop::bool::weighted(0.2),
    ) {
        let schema = include_str!("every_construct.exp");
let schema = if is_one_line { schema.lines().filter_map(|it| it.split("-- ").next()).collect() } else { schema.to_owned() };
        let mut bytes = format!("{}{schema}", if is_page { "Prose\n" } else { "" }).into_bytes();
        for (index, removed, fragment) in edits {
            let at = index.index(bytes.len() + 1);
            bytes.splice(at..(at + removed).min(bytes.len()), fragment.bytes());
        }
        prop_assert!(schema_names(&bytes).iter().all(|name| name.is_ascii()));
        let name = if is_page { "a.md" } else { "a.exp" };
prop_assert!(codes(name, bytes).len() <= MAX_ERRORS + 1);
    }
}
