use express_model_tests::{checks, workshop};
use express_runtime::{Bindings, FindingKind, Severity};

use super::{FIRST_LINE, briefs, file, read, report};
use crate::support;

fn places(text: &str) -> Vec<(Severity, FindingKind, Option<u32>)> {
    report(text).findings.iter().map(|finding| (finding.severity, finding.kind, finding.line)).collect()
}

#[test]
fn the_header() {
    let good = file("");
    assert_eq!(places(&good), []);
    for (right, wrong, line) in [
        ("((''),'2;1')", "('','2;1')", 3),
        ("((''),'2;1')", "((''))", 3),
        ("NAME('',", "NAME(1,", 4),
        ("NAME('',", "NAME('','',", 4),
        ("(('CHECKS2_ADD1'))", "('CHECKS2_ADD1')", 5),
        ("(('CHECKS2_ADD1'))", "((''))", 5),
        ("FILE_SCHEMA(('CHECKS2_ADD1'));", "", 3),
    ] {
        assert_eq!(
            places(&good.replace(right, wrong)),
            [(Severity::Error, FindingKind::Header, Some(line))],
            "{wrong}"
        );
    }
}

#[test]
fn a_warning_about_the_header_does_not_excuse_a_missing_schema_name() {
    assert!(!report(&support::file("", "").replace("(''),('')", "(),('')")).is_valid());
}

#[test]
fn schema_names() {
    let places = |name| places(&support::file(name, ""));
    for same in ["Checks2_Add1", " CHECKS2_ADD1 { 1 2 3 }", "CHECKS2_ADD1. {1 0}", "CHECKS2_ADD1','"] {
        assert_eq!(places(same), [], "{same}");
    }
    for near in ["CHECKS2", "CHECKS2_FINAL", "checks2_add2_tc1", "CHECKS2RC1", "OTHER','CHECKS2_ADD1"] {
        assert_eq!(places(near), [(Severity::Warning, FindingKind::Header, Some(5))], "{near}");
    }
    for foreign in ["CHECKS", "CHECKS2X3", "CHECKS3_ADD1"] {
        assert_eq!(places(foreign), [(Severity::Error, FindingKind::Header, Some(5))], "{foreign}");
    }
    let near = report(&support::file("CHECKS2", ""));
    assert!(near.is_valid());
    assert_eq!(near.findings[0].message, "FILE_SCHEMA names 'CHECKS2', which was checked as checks2_add1");
}

#[test]
fn a_conformance_class_is_a_release_of_a_schema_without_a_number() {
    let is_valid = |name| read(workshop::Schema::schema(), &support::file(name, "")).validate().is_valid();
    assert!(is_valid("WORKSHOP_CC2 { 1 2 }"));
    assert!(!is_valid("WORKSHOP_TOOLS"));
}

#[test]
fn the_second_use_of_an_id_is_the_error() {
    let text = file("#1=SPAN(1.,2.); #1=WHOLE(1); #2=POINTER(#1);");
    assert_eq!(briefs(&report(&text)), ["reference #1"]);
    assert_eq!(report(&text).findings[0].line, Some(FIRST_LINE + 1));
}

#[test]
fn a_broken_record_has_a_line_and_a_column() {
    let finding = report(&file("#1=WHOLE(1); #101=SPAN(1,,2);")).findings.remove(0);
    assert_eq!((finding.instance, finding.line, finding.column), (Some(101), Some(FIRST_LINE + 1), Some(13)));
}

#[test]
fn a_truncated_file_is_never_valid() {
    let text = file("#1=SPAN(1.,2.); #2=NOTE('text'); #3=(BOAT()RENTED()VEHICLE('a'));");
    assert!(report(&text).is_valid());
    for end in 0..text.trim_end().len() {
        let model = checks::Model::from_reader(&text.as_bytes()[..end]);
        assert!(!model.is_ok_and(|model| model.validate().is_valid()), "{}", &text[..end]);
    }
}

#[test]
fn several_data_sections_are_one_model() {
    let text = file("#1=POINTER(#2); #3=ACCOUNT('a',$); ENDSEC; DATA; #2=SPAN(1.,2.); #4=ACCOUNT('a',$);");
    assert_eq!(briefs(&report(&text)), ["unique #4 account.by_id"]);
}
