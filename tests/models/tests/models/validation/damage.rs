//! A fault of the file gives one finding, which names its cause.

use express_model_tests::checks;
use express_runtime::{FindingKind, Options, ReadOptions, Severity};

use super::{FIRST_LINE, file, only_finding, report, report_with};

#[track_caller]
fn assert_only(text: &str, severity: Severity, message: &str) {
    let finding = only_finding(text);
    assert!(finding.severity == severity && finding.message.contains(message), "{finding}");
}

#[test]
fn a_slip_of_the_hand_is_named_with_what_to_write() {
    for (record, message) in [
        ("#1=NOTE('the cook's hat');", "written twice, as `''`"),
        ("#1=SPAN(1.,\u{A0}2.);", "a no-break space: write an ordinary one"),
        ("#1=FLAGS(.FALSE.,.U.);", "write .F."),
        ("#1=FLAGS(.T.,.UNKNOWN.);", "write .U."),
        ("#1=SPAN($$);", "write a `,` between two values"),
    ] {
        assert_only(&file(record), Severity::Error, message);
    }
    assert_only(&file(r"#1=NOTE('\X2\D83C\X0\');"), Severity::Warning, "a lone surrogate");
    assert_only(&file("").replace("(('CHECKS2_ADD1'))", "('CHECKS2_ADD1')"), Severity::Error, "put brackets around");
}

#[test]
fn a_repeated_fault_is_one_finding_for_its_attribute() {
    let rows: Vec<_> = (0..500).map(|row| format!("({row},{row})")).collect();
    let message = "v[1][1] is a REAL: write 0. in place of 0 (the first of 1000 in this attribute)";
    assert_only(&file(&format!("#1=ROWS(({}));", rows.join(","))), Severity::Error, message);

    let words: Vec<_> = (0..300).map(|word| format!(r"'\X2\00e9\X0\{word}'")).collect();
    let finding = only_finding(&file(&format!("#1=WORDS(({}));", words.join(","))));
    assert!(finding.message.ends_with("(the first of 300 in this attribute)"), "{finding}");

    let two_causes = report(&file("#1=GRID(((1,2,'a','b')));")).findings;
    assert_eq!(two_causes.iter().filter(|it| it.message.ends_with("first of 2 in this attribute)")).count(), 2);
}

#[test]
fn a_lost_end_explains_what_it_leaves_dangling() {
    let whole = file("#1=POINTER(#7); #2=POINTER(#8); #3=KEY(); #4=RING(#3); #7=SPAN(1.,2.); #8=SPAN(1.,2.);");
    let truncated = only_finding(&whole[..whole.find("RING(").unwrap() + 5]);
    assert!(truncated.message.contains("truncated"), "{truncated}");
    assert!(truncated.remark.as_ref().is_some_and(|it| it.contains("2 dangling references")), "{truncated:?}");

    let commented = only_finding(&whole.replace("#4=", "/* from here on\n#4="));
    assert!(commented.message.contains("this comment is not closed"), "{commented}");
    assert_eq!((commented.line, commented.column), (Some(FIRST_LINE + 3), Some(1)));
}

#[test]
fn the_truncation_comes_before_the_faults_that_it_does_not_explain() {
    let whole = file("#1=SPAN(2.,1.); #2=SPAN(1.,2.);");
    let kinds: Vec<_> = report(&whole[..whole.find("2=").unwrap()]).findings.iter().map(|it| it.kind).collect();
    assert_eq!(kinds, [FindingKind::Syntax, FindingKind::Where]);
}

#[test]
fn what_stops_every_check_is_one_error() {
    let conflict = "<<<<<<< HEAD\n#1=WHOLE(1);\n=======\n#1=WHOLE(2);\n>>>>>>> topic\n";
    assert_only(&file("#9=WHOLE(9);").replace("#9", &format!("{conflict}#9")), Severity::Error, "git merge conflict");
    let at_start = checks::Model::from_reader(format!("<<<<<<< HEAD\n{}", file("")).as_bytes()).unwrap_err();
    assert!(at_start.to_string().contains("git merge conflict"), "{at_start}");
    assert_only(&file("#1=&SCOPE #2=SPAN(1.,2.); ENDSCOPE POINTER(#2);"), Severity::Error, "`&SCOPE`");
    assert_only(&file("#1=FRCTN(1.); #2=PNTR(#1); #3=VHCL('a');"), Severity::Error, "short entity names");
}

#[test]
fn what_other_tools_reject_is_one_warning_that_strict_counts() {
    let sound = file("#1=PAINTED(.RED.); #2=PAINTED(.GREEN.);");
    for (text, message) in [
        (format!("\u{FEFF}{sound}"), "byte-order mark"),
        (sound.replace("PAINTED", "Painted").replace("GREEN", "green"), "read as upper case"),
        (sound.replace("ENDSEC;\nDATA", "FILE_OWNER('x');\nENDSEC;\nDATA"), "FILE_OWNER is no header entity"),
        (sound.replace("NAME('',", &format!("NAME('{}',", "n".repeat(257))), "takes at most 256"),
        (sound.replace("NAME('','',", "NAME('','31/12/2025',"), "time_stamp is '31/12/2025'"),
        (sound.replace("'2;1'", "'9;9'"), "no level of Part 21"),
        (sound.replace("DATA;", "DATA('a',('CHECKS2_ADD1'));ENDSEC;DATA('a',('CHECKS2_ADD1'));"), "a second DATA"),
    ] {
        assert_only(&text, Severity::Warning, message);
        assert!(report(&text).is_valid() && !report_with(&text, &Options::new().strict(true)).is_valid(), "{message}");
    }
    assert!(report_with(&sound, &Options::new().strict(true)).is_valid());
}

#[test]
fn an_encoding_can_be_named() {
    let folder = tempfile::tempdir().unwrap();
    // In Shift JIS the second byte of the last character is a backslash.
    for (label, bytes, expected) in
        [("gbk", &b"\xC7\xBD\xC3\xC5\xB4\xB0"[..], "墙门窗"), ("Shift_JIS", b"\x95\xC7\x91\x8B\x95\x5C", "壁窓表")]
    {
        let text = file("#1=TEXTS('@','ab');");
        let (before, after) = text.split_once('@').unwrap();
        let path = folder.path().join(label);
        std::fs::write(&path, [before.as_bytes(), bytes, after.as_bytes()].concat()).unwrap();

        let named = checks::Model::open_with(&path, &ReadOptions::new().encoding(label).unwrap()).unwrap();
        assert_eq!(named.all::<checks::Texts>().next().unwrap().short(), Some(expected));
        assert_eq!(named.validate().findings, []);

        let guessed = checks::Model::open(&path).unwrap().validate();
        assert!(
            guessed.is_valid() && guessed.findings.iter().any(|it| it.message.contains("--encoding")),
            "{guessed:?}"
        );
    }
    assert!(ReadOptions::new().encoding("klingon").unwrap_err().to_string().contains("\"klingon\""));
}
