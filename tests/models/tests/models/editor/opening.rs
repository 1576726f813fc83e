use std::io::{self, Read};

use express_model_tests::studio::*;
use express_runtime::{Header, ReadError};

use crate::support::file;

#[test]
fn a_strict_open_refuses_whatever_was_not_understood() {
    let whole = file("STUDIO", "#1=NODE('a',#2); #2=NODE('b',$);");
    let with = |data| file("STUDIO", data);
    for (text, expected) in [
        (file("WORKSHOP", "#1=SHELF();"), "line 5: FILE_SCHEMA names 'WORKSHOP', and this is studio (and 1 more)"),
        (whole[..whole.find("#2=").unwrap()].to_owned(), "line 9: the file is truncated"),
        (with("#1=A(); #2=B(); #3=A();"), "line 8: #1: studio has no entity A (2 records in all) (and 1 more)"),
        (with("#1=NODE('a');"), "line 8: #1: the record has 1 value, and node needs 2 (name, link)"),
        (with("#1=(LEAF()NODE('a',$));"), "line 8: #1: the part leaf has 0 values, and needs 1"),
        (with("#1=NODE('a',#0);"), "line 8: #1: it refers to #0, which is not in the model"),
        (with("#1=NODE('a',$); #1=NODE('b',$);"), "line 9: #1: #1 is already defined on line 8"),
    ] {
        let error = Model::from_reader_strict(text.as_bytes()).unwrap_err();
        assert!(error.to_string().starts_with(expected), "{error}");
        assert_eq!(error.findings(), Model::from_reader(text.as_bytes()).unwrap().read_findings());
    }
    assert_eq!(Model::from_reader_strict(whole.as_bytes()).unwrap().read_findings(), []);
}

#[test]
fn a_strict_open_leaves_rules_types_and_the_header_to_validation() {
    let text = file("STUDIO", "#1=BODY(1,$);").replace("FILE_NAME(''", "FILE_NAME($");
    let model = Model::from_reader_strict(text.as_bytes()).unwrap();
    assert_eq!((model.read_findings().len(), model.validate().findings.len()), (1, 3));
}

#[test]
fn an_error_names_the_path() {
    let (missing, foreign) = ("no/such\nfile.stp", "schemas/studio.exp");
    let messages = [
        Model::open_strict(missing).unwrap_err().to_string(),
        Header::open(missing).unwrap_err().to_string(),
        Model::open(missing).unwrap_err().to_string(),
        Model::new().save(missing).unwrap_err().to_string(),
    ];
    assert!(messages.iter().all(|message| message.starts_with("no/such\\nfile.stp: ")), "{messages:?}");
    // Windows would call the name with a line break invalid.
    assert!(matches!(Model::open("no/such.stp"), Err(ReadError::Io(error)) if error.kind() == io::ErrorKind::NotFound));
    let error = Model::open_strict(foreign).unwrap_err();
    assert_eq!(error.to_string(), "schemas/studio.exp: not a Part 21 (STEP) file: this is an EXPRESS schema");
    assert!(error.path() == Some(foreign.as_ref()) && matches!(error.read_error(), Some(ReadError::NotPart21 { .. })));
}

#[test]
fn the_header_is_read_without_the_rest() {
    let name = "ENDSEC; ".repeat(3000);
    let start = file("OTHER", &"#1=A();".repeat(2000)).replace("FILE_NAME(''", &format!("FILE_NAME('{name}'"));
    let mut input = start.as_bytes().chain(io::repeat(b';')).take(10_000_000);
    let header = Header::from_reader(&mut input).unwrap();
    assert_eq!((header.name, header.schemas), (name, vec!["OTHER".to_owned()]));
    assert!(input.limit() > 9_900_000);
}

#[test]
fn a_file_of_another_schema_opens_if_all_of_it_fits() {
    let folder = tempfile::tempdir().unwrap();
    let open = |data| {
        std::fs::write(folder.path().join("a.stp"), file("WORKSHOP", data)).unwrap();
        Model::open_fitting(folder.path().join("a.stp"))
    };
    assert_eq!(open("#1=BODY('a',$); #2=BUNDLE('b',$,(),$,$);").unwrap().instances().count(), 2);
    for (data, expected) in [
        ("#1=SHELF();", "studio has no entity SHELF"),
        ("#1=NODE('a',#2);", "refers to #2"),
        ("#1=NODE('a',$); #2=BUNDLE('b',$,(#1),(#1,#1),$);", "must be leaf"),
        ("#1=NODE('a';", "line 8"),
    ] {
        let error = open(data).unwrap_err().to_string();
        assert!(error.contains("a.stp: ") && error.contains(expected), "{error}");
    }
}
