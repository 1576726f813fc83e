//! Files with broken syntax.

use super::*;
use crate::store::Kind;

#[test]
fn a_broken_record_is_located_kept_and_referable() {
    let source = "#1=B('é',#101); #101=A(1.e0,,#500);\n#2=B();";
    let mut document = load(source);
    let problem = problem(&document);
    assert_eq!((problem.line, problem.column), (7, Some(29)));
    assert_eq!((problem.instance, problem.parameter), (Some(1), None));
    assert_eq!(problem.message, "expected a value, found `,`");
    assert!(data(&document).ends_with("\n#101=A(1.e0,,#500);\n#2=B();"));

    let store = &mut document.store;
    assert_eq!(store.kinds()[store.kind(1).index()], Kind::Broken);
    assert_eq!(store.cells(0)[1].reference(), Some(1));
    let new = store.push(store.kind(0), &[]).unwrap();
    assert_eq!(store.id(new), 501);
}

#[test]
fn one_fault_costs_one_record() {
    for (broken, kept) in [
        ("#1=A('it's');", "#1=A('it's'); ';"),
        ("#1=A('open);", "#1=A('open); ';"),
        ("#1=A(1,", "#1=A(1,;"),
        ("#1=A((1);", "#1=A((1);"),
        ("#1=A(1));", "#1=A(1));"),
        ("#1=", "#1=;"),
        ("#1=();", "#1=();"),
        ("#1=A(T(1,2));", "#1=A(T(1,2));"),
        ("#1=A(,';'/*;*/);", "#1=A(,';'/*;*/);"),
        ("#1=A(1)", "#1=A(1);"),
        ("A(1);", "A(1);"),
        ("stray words", "stray words;"),
        (";", ";"),
    ] {
        for rest in ["\n#2=B('x');\n#3=B('y');", ""] {
            let document = load(format!("{broken}{rest}"));
            assert_eq!(data(&document), format!("{kept}{rest}"));
            assert_eq!((problem(&document).line, problem(&document).is_error), (7, true));
            assert_eq!(document.store.index_of(0), None);
        }
    }
}

#[test]
fn a_string_may_hold_what_looks_like_records() {
    let document = load("#1=A('x;\n#2=B(1);\nENDSEC;');");
    assert!(matches!(first_value(&document), Raw::String("x;#2=B(1);ENDSEC;")));
    assert_eq!(*document.problems, []);
}

#[test]
fn a_file_cut_anywhere_has_an_error() {
    let whole = file("#1=A('a;b',/* c */(1.5,#1));");
    for length in "ISO-10303-21".len()..whole.trim_ascii_end().len() {
        let document = load_file(&whole[..length]);
        assert!(document.problems.iter().any(|problem| problem.is_error), "{length}");
    }
    assert!(problem(&load_file(format!("{HEAD}#1=A('a"))).message.contains("truncated"));
    assert!(problem(&load_file(format!("{HEAD}#1=A();"))).message.contains("truncated"));
}

#[test]
fn a_missing_keyword_is_one_error_and_loses_no_record() {
    let whole = String::from_utf8(file("#1=A();")).unwrap();
    for (from, to) in [
        ("HEADER;", ""),
        ("HEADER;", "HEADER"),
        ("DATA;", ""),
        ("DATA;", "DATA('a',,);"),
        (";ENDSEC;", ";"),
        ("\nENDSEC;", ""),
        ("\nENDSEC;", "ENDSEC;ENDSEC;"),
        ("END-ISO-10303-21;", "END-ISO-10303-21;more"),
    ] {
        let document = load_file(whole.replace(from, to));
        assert!(problem(&document).is_error);
        assert_eq!(written(&document), written(&load_file(&whole)));
    }
}

#[test]
fn messages_hold_no_control_characters() {
    assert_eq!(problem(&load("#1=A(\x1B[0m);")).message, r"expected a value, found `\x1B`");
}
