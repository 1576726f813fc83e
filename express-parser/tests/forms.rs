//! One schema in many encodings and kinds of markup: each must give what the clean file gives.

mod common;

use common::parse_clean;
use express_parser::ast::Declaration;
use express_parser::{Sources, parse};

const ENTITY: &str = "ENTITY big_ring;
  r : LIST [1:?] OF REAL; -- caf\u{E9}
WHERE
  wr1 : (r[1]<r[2]) AND (r[1] ** 2
> 0) AND ('it''s' <> SELF\\big_ring.r);
END_ENTITY;";

fn schema() -> String {
    format!("SCHEMA s;\n{ENTITY}\nEND_SCHEMA;\n")
}

/// The tree without its positions, and the clean text of its one declaration.
fn essence(name: &str, bytes: &[u8]) -> (String, String) {
    let (sources, parsed) = parse_clean(name, bytes);
    let all: Vec<&Declaration> =
        parsed.loose.iter().chain(parsed.schemas.iter().flat_map(|it| &it.declarations)).collect();
    let tree = format!("{all:#?}");
    let is_position = |line: &&str| ["start:", "end:"].iter().any(|it| line.trim().starts_with(it));
    (tree.lines().filter(|line| !is_position(line)).collect(), sources.clean_text(all[0].span()))
}

#[track_caller]
fn assert_same(name: &str, bytes: impl AsRef<[u8]>) {
    let (tree, text) = essence(name, bytes.as_ref());
    assert_eq!(text, ENTITY);
    assert_eq!(tree, essence("a.exp", schema().as_bytes()).0);
}

fn html_escaped(text: &str) -> String {
    text.replace('<', "&lt;").replace('>', "&gt;").replace('\'', "&#39;").replace("  ", "&nbsp;&nbsp;")
}

fn loose_names(name: &str, page: &str) -> Vec<String> {
    parse_clean(name, page).1.loose.iter().map(|it| it.name().name.clone()).collect()
}

#[test]
fn byte_order_mark() {
    assert_same("a.exp", format!("\u{FEFF}{}", schema()));
}

#[test]
fn utf16_with_and_without_a_mark() {
    for mark in ["", "\u{FEFF}"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_same("a.exp", format!("{mark}{}", schema()).encode_utf16().flat_map(order).collect::<Vec<_>>());
        }
    }
}

#[test]
fn latin1() {
    assert_same("a.exp", schema().chars().map(|it| it as u8).collect::<Vec<_>>());
}

#[test]
fn line_ends_and_a_final_ctrl_z() {
    assert_same("a.exp", schema().replace('\n', "\r\n") + "\u{1A}");
    assert_same("a.exp", schema().replace('\n', "\r"));
    assert_same("a.exp", schema() + "\u{1A}\r\n");
}

#[test]
fn text_copied_from_a_web_page() {
    assert_same("a.exp", schema().replace(' ', "\u{A0}").replace("ring", "ri\u{200B}ng"));
    assert_same("a.exp", schema().replace("('", "(\u{2018}").replace('\'', "\u{2019}"));
    assert_same("a.exp", html_escaped(&schema()));
    assert_same("a.exp", html_escaped(&schema()).replace(' ', "&nbsp;"));
}

#[test]
fn saved_text() {
    assert_same("a.txt", format!("Entity definition\nIt's a type (* of ring.\n{ENTITY}\nThat's all"));
    assert_same("a.txt", format!("EXPRESS Schema\n\n{}\nPowered by a wiki", schema()));
    assert_same("a.txt", format!("{}\nPowered by a wiki", schema()));
}

#[test]
fn markdown() {
    assert_same("a.md", format!("# Entity ring\n\n```express\n{ENTITY}\n```\n"));
    assert_same("a.md", format!("Quoted:\n> ~~~\n> {}\n> ~~~\n", ENTITY.replace('\n', "\n> ")));
    assert_same("a.md", format!("> > {}\n", ENTITY.replace('\n', "\n> > ")));
    let escaped: String =
        ENTITY.chars().flat_map(|it| "\\_[]*<>".contains(it).then_some('\\').into_iter().chain([it])).collect();
    assert_same("a.txt", format!("Text\n\n{escaped}"));
    assert_same("a.md", ENTITY.replace("WHERE", "**WHERE**").replace("REAL", "[REAL](real.md)"));
    assert_same(
        "a.md",
        format!("```\nSCHEMA s;\n```\nThe entity:\n```\n{ENTITY}\n```\nAnd last:\n```\nEND_SCHEMA;\n```"),
    );
}

#[test]
fn html() {
    let marked = html_escaped(ENTITY)
        .replace("big_ring", "<a href='x?a>b' class=n>big_<wbr>ring</a>")
        .replace("WHERE", "<B>WHERE</B>");
    let head =
        "<!DOCTYPE html><script>\nENTITY a; END_ENTITY;</script><style>p{}</style><!--\nENTITY b; END_ENTITY; -->";
    assert_same("a.html", format!("{head}<h2>Entity</h2><pre><code>{marked}</code></pre><p>Bye</p>"));
    assert_same("a.html", format!("<p>{}</p>", marked.replace('\n', "<br/>")));
    assert_same("a.html", format!("<p>{}</p>", marked.replace('\n', "<br>\n")));
    assert_same("a.html", format!("<div>{}</div>", marked.replace('\n', "</div><div>")));
    assert_same("a.html", format!("<pre>{ENTITY}</pre>"));
}

#[test]
fn prose_and_other_languages_are_not_declarations() {
    for prose in [
        "This entity wraps; that type holds. The rule applies for (most) cases.",
        "Entity inheritance\nType Description\nRule | Description\nENTITY DEFINITION\nNote: none",
        "A declaration starts with ENTITY and ends with END_ENTITY; so does this.",
        "`ENTITY name;` opens a declaration.",
        "The schema version; use from now on. Schema changes;",
        "type Point = { x: number };\nfunction norm(p: Point): number;",
        "entity counter is port (a : in bit); end entity;",
        "(*) a footnote\n---|---\n<!ENTITY nbsp \"x\">",
        "(* ENTITY old; END_ENTITY; *)",
        "Entity type",
        "ENTITY big_ring\nis the heading of this page",
    ] {
        assert_eq!(loose_names("a.txt", &format!("{prose}\n{ENTITY}\n{prose}")), ["big_ring"], "{prose}");
    }
}

#[test]
fn every_kind_of_declaration_is_found_in_any_case() {
    let page = "See: type t = real; end_type; and
        function f : t; function g : t; return (1); end_function; return (g); end_function;
        It's followed by
        constant c : t := 1; end_constant; procedure p; end_procedure;
        rule r for (e); where true; end_rule; subtype_constraint s for e; end_subtype_constraint;";
    assert_eq!(loose_names("a.txt", page), ["t", "f", "c", "p", "r", "s"]);
}

#[test]
fn a_declaration_cut_anywhere_after_its_head_is_an_error() {
    for end in ("ENTITY big_ring;".len()..ENTITY.len()).filter(|&end| ENTITY.is_char_boundary(end)) {
        for after in ["", "\n\nSome more words.\nTYPE u = REAL; END_TYPE;"] {
            let page = format!("TYPE t = REAL; END_TYPE;\nProse.\n{}{after}", &ENTITY[..end]);
            let parsed = parse(&mut Sources::new(), "a.txt", page.as_bytes());
            assert!(parsed.has_errors(), "{page}");
            assert_eq!(parsed.broken[0].name, "big_ring");
        }
    }
}

#[test]
fn an_apostrophe_in_prose_hides_no_declaration() {
    let page = "Entity ring's text\nTYPE t = STRING;\nWHERE SELF <> '.';\nEND_TYPE;";
    assert_eq!(loose_names("a.txt", page), ["t"]);
}

#[test]
fn a_listing_of_inherited_attributes_is_skipped_with_a_note() {
    for end in [";", ""] {
        let listing =
            format!("ENTITY big_ring{end}\nENTITY shape{end}\n  n : t;\nENTITY big_ring{end}\n  r : t;\nEND_ENTITY;");
        let page = format!("{ENTITY}\nInheritance graph\n{listing}");
        let parsed = parse(&mut Sources::new(), "a.txt", page.as_bytes());
        let codes: Vec<_> = parsed.diagnostics.iter().map(|it| it.code).collect();
        assert_eq!((parsed.loose.len(), codes), (1, vec!["inheritance-listing"]));
    }
}
