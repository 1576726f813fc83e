use std::fmt;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;
use crate::store::Parameter;

const MODEL: &str = "#1=A('a;\n#2=b',(1.5,-2.E-3,#3),.T.,$,*);\n/* ; #9=X(); it's */\n\
    #2 = B(T('it''s \\S\\' \\X2\\00E9\\X0\\'),\"0F\",((#1),()));\r\n#3=(C(1)A(#2,''));\n\
    ENDSEC;\nDATA('d',('S'));\n#4=A(1,,2);#5=A(-nan(ind).,#77);\n#5=B(',');";

const FRAGMENTS: &[&[u8]] = &[
    b"'",
    b"''",
    b";",
    b";\n#1=",
    b"\n#8=A(",
    b"\n",
    b"\r",
    b"(",
    b")",
    b");",
    b",",
    b"/*",
    b"*/",
    b"\\",
    b"\\S\\",
    b"\\X2\\",
    b"\\X0\\",
    b"#",
    b"=",
    b".",
    b"\"",
    b" ",
    b"1",
    b"E",
    b"nan",
    b"\xC3\xA9",
    b"\xFF",
    b"\0",
    b"\nENDSEC;",
    b"ENDSEC",
    b"DATA",
    b"HEADER;",
    b"ENDSEC;ANCHOR;",
    b"\nFILE_NAME",
    b"END-ISO-10303-21;",
    b"SIGNATURE",
];

/// Bytes that a failing test shows as text.
struct Text(Vec<u8>);

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "b\"{}\"", self.0.escape_ascii())
    }
}

/// The model with some stretches replaced by fragments of syntax, and perhaps cut short.
fn mutated() -> impl Strategy<Value = Text> {
    let edit = (any::<Index>(), 0..4_usize, select(FRAGMENTS));
    let cut = prop::option::weighted(0.1, any::<Index>());
    (prop::collection::vec(edit, 0..12), cut).prop_map(|(edits, cut)| {
        let mut bytes = file(MODEL);
        for (at, length, fragment) in edits {
            let start = at.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), fragment.iter().copied());
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        Text(bytes)
    })
}

fn written_and_read(value: Parameter) -> Document {
    let mut document = Document::new("S");
    let kind = document.store.simple_kind("A");
    document.store.push(kind, &[value]).unwrap();
    let bytes = written(&document);
    assert!(bytes.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\n')));
    let again = read(&bytes[..], 1).unwrap();
    assert_eq!(*again.problems, []);
    again
}

proptest! {
    #![proptest_config(crate::seeded(256))]

    #[test]
    fn strings_round_trip(text in r"(?s)(.|['\\\nSX02])*") {
        let document = written_and_read(Parameter::String(text.clone()));
        prop_assert!(matches!(first_value(&document), Raw::String(read) if read == text));
    }

    #[test]
    fn reals_round_trip(value in prop_oneof![any::<f64>(), -1e6..1e6]) {
        let document = written_and_read(Parameter::real(value));
        prop_assert!(matches!(first_value(&document), Raw::Real(read) if read.to_bits() == value.to_bits()));
    }

    #[test]
    fn reals_are_rounded_correctly(text in prop_oneof![
        r"-?[0-9]{1,11}\.[0-9]{0,12}(E[-+]?[0-3]?[0-9])?",
        r"-?[0-9]{1,3}\.[0-9]{14,16}(E-1?[0-9])?",
        r"-?[0-9]\.[0-9]{0,19}E[-+]?[0-9]{1,2}",
        r"0\.0{1,9}[0-9]{15,21}",
        r"4503599627370[0-9]{3}\.(5|499|501)",
    ]) {
        let document = read(&file(format!("#1=A({text});"))[..], 1).unwrap();
        let expected = text.parse::<f64>().unwrap().to_bits();
        prop_assert!(matches!(first_value(&document), Raw::Real(read) if read.to_bits() == expected));
    }

    #[test]
    fn mutated_models_round_trip(Text(bytes) in mutated()) {
        if let Ok(document) = read(&bytes[..], 1) {
            prop_assert!(document.problems.is_sorted_by_key(|problem| problem.line));
            assert_round_trip(&document);
        }
    }

    #[test]
    fn blocks_and_threads_do_not_matter(Text(bytes) in mutated(), threads in 1..5_usize, block in 1..200_usize) {
        match (read_in_blocks(&bytes, 1, 1 << 16), read_in_blocks(&bytes, threads, block)) {
            (Ok(whole), Ok(cut)) => assert_same(&whole, &cut),
            (whole, cut) => prop_assert_eq!(format!("{:?}", whole.err()), format!("{:?}", cut.err())),
        }
    }
}
