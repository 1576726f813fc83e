//! The forms that values and records take in real files.

use super::*;
use crate::part21::Area;
use crate::store::{Kind, Parameter};

fn assert_string(source: &[u8], text: &str, warnings: usize) {
    let document = load([b"#1=A('", source, b"',7);"].concat());
    assert_eq!(values(&document.store)[0].1, format!("(String({text:?}),Integer(7))"));
    assert_eq!(document.problems.len(), warnings, "{text}: {:?}", document.problems);
    assert!(document.problems.iter().all(|problem| !problem.is_error));
}

#[test]
fn escapes_are_decoded() {
    for (source, text) in [
        (r"\X2\00E9\X0\", "é"),
        (r"\X\E9\X\0A", "é\n"),
        (r"\S\i", "é"),
        (r"\PE\\S\P\PA\\S\P", "аÐ"),
        (r"\PI\\S\P", "Ğ"),
        (r"\X4\0001F3E0\X0\", "🏠"),
        ("it''s", "it's"),
        (r"a\\b\\", r"a\b\"),
        (r"p\S\'q", "p§q"),
        (r"\X2\00E9\X0\\S\'", "é§"),
        (r"\\S\\", r"\S\"),
        ("/*", "/*"),
    ] {
        assert_string(source.as_bytes(), text, 0);
    }
}

#[test]
fn near_miss_escapes_give_the_evident_text_and_one_warning() {
    for (source, text) in [
        (r"\X2\00e9\X0\\X\e9", "éé"),
        (r"\X2\D83CDFE0\X0\", "🏠"),
        (r"\X2\D83C\X0\\X2\DFE0\X0\", "🏠"),
        (r"a\X2\\X0\b", "ab"),
        (r"\X2\00E9", "é"),
        (r"p\S\''q", "p§q"),
        (r"D:\jobs\a.ifc", r"D:\jobs\a.ifc"),
        (r"D:\X2\new\", r"D:\X2\new\"),
        (r"\X2\D83C\X0\", r"\X2\D83C\X0\"),
        ("a\x08b", "a\x08b"),
    ] {
        assert_string(source.as_bytes(), text, 1);
    }
}

#[test]
fn raw_bytes_are_utf8_or_else_windows_1252() {
    assert_string("Größe".as_bytes(), "Größe", 0);
    assert_string(b"\x80\xF6\x81\\X\\E9", "€ö\u{81}é", 1);
}

#[test]
fn line_breaks_in_a_string_are_dropped_before_decoding() {
    assert_string(b"a\r\nb\\X2\\00\nE9\\X\r0\\it'\n's\xC3\n\xA9", "abéit'sé", 0);
    assert_eq!(load("#1=A('a\nb\r\nc');\r#2=A();").store.line(1), Some(10));
}

#[test]
fn layout_and_letter_case_do_not_matter() {
    let clean = String::from_utf8(file("#1=A(.T.,B(1.),(#2));\n#2=A($,*);")).unwrap();
    let expected = load_file(&clean);
    let lower = clean.to_lowercase().replace("'s'", "'S'");
    for text in
        [clean.replace('\n', "\r\n"), clean.replace('\n', "\r"), clean.replace('(', "\t( "), clean.clone() + "\x1A\0\0"]
    {
        assert_same(&load_file(text), &expected);
    }
    assert_same(&after_warning(load_file(lower), "is read as upper case"), &expected);
}

#[test]
fn comments_are_ignored_anywhere() {
    let document = load("#1/* a=b; it's */=X/**/((1.,/*)*/0.))/*/;\n#2=Y();*/;");
    assert_eq!(data(&document), "#1=X((1.,0.));");
    assert_eq!(*document.problems, []);
}

#[test]
fn sloppy_reals_give_the_evident_value_and_an_error() {
    for (source, expected) in [("2E-3", 0.002), ("2.e-3", 0.002), (".5", 0.5), ("-.5", -0.5)] {
        let document = load(format!("#1=A({source});"));
        assert!(matches!(first_value(&document), Raw::Real(value) if value == expected));
        let problem = problem(&document);
        assert!(problem.is_error);
        assert_eq!((problem.instance, problem.parameter), (Some(0), Some(0)));
        assert_eq!((problem.line, problem.column), (7, Some(6)));
    }
}

#[test]
fn numbers_are_written_in_their_shortest_form() {
    let document = load("#1=A(+007,3.,-0.0,1.500E+02,0.00001,1.25E300,-9223372036854775808);");
    assert_eq!(data(&document), "#1=A(7,3.,-0.,150.,1.E-5,1.25E300,-9223372036854775808);");
    assert_eq!(*document.problems, []);
}

#[test]
fn a_malformed_value_is_one_error_and_keeps_its_place() {
    let huge = ["1.E999", "9223372036854775808", "#18446744073709551616"];
    let non_finite = ["1.#IND", "-1.#INF00", "nan.", "-nan(ind).", "nan(ind)", "inf"];
    for token in [["2e3x", ".A", "$$", "#", "\"4F\"", "TRUE"].as_slice(), &huge, &non_finite].concat() {
        let source = format!("#1=A($,(0.,{token}),'next');");
        let document = load(&source);
        assert_eq!(data(&document), source);
        assert_eq!(document.store.cells(0).len(), 3);
        let Problem { is_error, parameter, message, .. } = problem(&document);
        assert_eq!((*is_error, *parameter), (true, Some(1)));
        assert_eq!(message.contains("finite"), non_finite.contains(&token), "{message}");
        assert_eq!(message.contains("too large"), huge.contains(&token), "{message}");
    }
}

#[test]
fn binaries_are_checked_and_upper_cased() {
    let document = load("#1=A(\"1a\nF\",\"0\");");
    assert!(matches!(first_value(&document), Raw::Binary("1AF")));
    assert!(!problem(&document).is_error);
}

#[test]
fn ids_are_kept_apart() {
    let mut document = load(
        "#92147483647=A(#5,#4294967301,#18446744073709551000,#99999999999999999);\n\
         #5=A(#92147483647);\n#4294967301=A();\n#5=B();\n#99999999999999999=A();",
    );
    let expected = "(Reference(1),Reference(2),Dangling(18446744073709551000),Reference(4))";
    assert_eq!(values(&document.store)[0].1, expected);
    let duplicate = problem(&document);
    assert_eq!((duplicate.area, duplicate.instance, duplicate.line), (Area::Reference, Some(3), 10));
    assert_eq!(duplicate.message, "#5 is already defined on line 8");

    let store = &mut document.store;
    assert_eq!((store.index_of(5), store.index_of(6)), (Some(1), None));
    let new = store.push(store.kind(0), &[Parameter::Reference(1)]).unwrap();
    assert_eq!(store.id(new), 18446744073709551002);
}

#[test]
fn descending_and_sparse_ids_resolve() {
    let ids: Vec<u64> = (1..20_000).rev().map(|n| n * 7).collect();
    let records: String = ids.iter().map(|id| format!("#{id}=A(#{id});")).collect();
    let store = read(&file(records)[..], 2).unwrap().store;
    for (index, &id) in (0..).zip(&ids) {
        assert_eq!(store.index_of(id), Some(index));
        assert_eq!(store.cells(index)[0].reference(), Some(index));
    }
}

#[test]
fn complex_instances_are_sorted() {
    let document = load("#1=(A(1)C(3,1.#IND)B(2)!D());");
    assert_eq!(data(&document), "#1=(!D()A(1)B(2)C(3,1.#IND));");
    assert_eq!(problem(&document).parameter, Some(3));
    let store = &document.store;
    assert!(matches!(&store.kinds()[store.kind(0).index()], Kind::Complex(parts) if parts.len() == 4));
}

#[test]
fn references_in_a_typed_aggregate_are_resolved() {
    let document = load("#1=A(SET((#2,#3)));#2=B();#3=B();");
    assert_eq!(values(&document.store)[0].1, "(SET((Reference(1),Reference(2))))");
}

#[test]
fn sections_are_kept_and_a_signature_is_dropped() {
    let kept = "ANCHOR;\n<a>=#1; /* ENDSEC; */ <b>='ENDSEC;';\nENDSEC;\n\
        REFERENCE;\n#9=<other.stp#x>;\nENDSEC;\n\
        DATA('one',('S'));\n#1=A(#2);\nENDSEC;\nDATA('two',('S'));\n#2=A(#1);\nENDSEC;\nEND-ISO-10303-21;\n";
    let head = HEAD.strip_suffix("DATA;\n").unwrap();
    let mut document = load_file(format!("{head}{kept}SIGNATURE\nMII/+a==\nENDSEC;\n/*SIGNATURE;*/"));
    assert_eq!(*document.problems, []);
    assert!(written(&document).ends_with(kept.as_bytes()));
    let store = &mut document.store;
    assert_eq!(store.cells(0)[0].reference(), Some(1));
    let new = store.push(store.kind(0), &[]).unwrap();
    assert_eq!(store.id(new), 10);
}

#[test]
fn a_removed_instance_is_not_written() {
    let mut document = load("#1=A(#2);#2=B();#3=C(,);");
    document.store.remove(1);
    document.store.remove(2);
    assert_eq!(data(&document), "#1=A(#2);");
}
