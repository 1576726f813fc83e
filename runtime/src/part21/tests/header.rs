use super::*;
use crate::part21::Area;

fn with_header(from: &str, to: &str) -> Document {
    load_file(format!("{}#1=A();{TAIL}", HEAD.replacen(from, to, 1)))
}

#[test]
fn a_new_document_is_valid() {
    let document = load_file(written(&Document::new("IFC4")));
    assert_eq!(*document.problems, []);
    assert_eq!(document.header().schemas, ["IFC4"]);
    assert_eq!(document.header().implementation_level, "2;1");
    assert_eq!(document.schema_line(), Some(5));
}

#[test]
fn each_fault_is_one_error_and_is_written_back() {
    for (from, to, message) in [
        ("'2;1'", "'2;1',''", "FILE_DESCRIPTION has 3 parameters instead of 2"),
        ("NAME('',", "NAME($,", "FILE_NAME.name must be a string"),
        ("NAME('',", "NAME(nan,", "`nan` is not a finite"),
        ("NAME('',", "NAME(,", "expected a value"),
        ("'',(''),", "'',(4,5),", "FILE_NAME.author must be a list"),
        ("(('S'))", "('S')", "FILE_SCHEMA.schema_identifiers must be a list"),
        ("(('S'))", "(())", "FILE_SCHEMA.schema_identifiers must be a list"),
        ("FILE_SCHEMA", "!OTHER", "the header has no FILE_SCHEMA"),
        ("FILE_SCHEMA", "!OTHER();\nFILE_SCHEMA", "FILE_SCHEMA is out of place"),
        ("FILE_SCHEMA", "FILE_SCHEMA(('T'));\nFILE_SCHEMA", "the header has a second"),
    ] {
        let document = with_header(from, to);
        let problem = problem(&document);
        assert!(problem.message.starts_with(message), "{problem:?}");
        assert_eq!((problem.is_error, problem.area, problem.instance), (true, Area::Header, None));
        assert!(String::from_utf8(written(&document)).unwrap().contains(to));
    }
}

#[test]
fn an_empty_list_of_authors_is_a_warning() {
    assert!(!problem(&with_header("'',(''),", "'',(),")).is_error);
}

#[test]
fn set_header_repairs_and_keeps_other_records() {
    let mut document = with_header("(('S'));", "('S');SECTION_LANGUAGE($,'de');");
    let mut header = document.header();
    assert_eq!(header.schemas, ["S"]);
    header.name = "it's".to_owned();
    header.author = vec!["Zoë".to_owned(), "B".to_owned()];
    document.set_header(header.clone());
    assert_eq!(*document.problems, []);

    let text = String::from_utf8(written(&document)).unwrap();
    assert!(text.contains("FILE_SCHEMA(('S'));\nSECTION_LANGUAGE($,'de');\nENDSEC;"));
    let again = load_file(text);
    assert_eq!((again.header(), again.problems), (header, vec![].into()));
}
