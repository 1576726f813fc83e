//! Neither lifting nor a second thread changes what a handler is given.

use std::io::{self, Read};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use quick_xml::events::Event;

use super::lifted::Lifted;
use super::relay;
use super::scanner::{self, Handler, Start, Stop};
use super::source::BUFFER_BYTES;
use crate::part21::{Limit, MAX_RECORD_BYTES, Position, ReadError};

/// Writes down what it is given, and stops at the tag `stop`.
#[derive(Default, PartialEq)]
struct Log {
    lines: Vec<String>,
    lists: usize,
}

fn placed(text: &str, at: Position) -> String {
    format!("{text} at {}:{}", at.line(), at.column())
}

impl Handler for Log {
    fn open(&mut self, start: Start<'_>) -> Result<(), Stop> {
        let (mut text, mut added) = (start.text.to_owned(), 0);
        for list in start.lifted.lists(start.lists.clone()) {
            text.insert_str(list.offset() + added, list.text());
            (added, self.lists) = (added + list.bytes().len(), self.lists + 1);
        }
        self.lines.push(placed(&format!("<{}|{}", start.name(), &text[start.name_len..]), start.at));
        if start.name() == "stop" { Err(Stop::Enough) } else { Ok(()) }
    }

    fn text(&mut self, text: &str, at: Position) -> Result<(), Stop> {
        self.lines.push(placed(&format!("text {text}"), at));
        Ok(())
    }

    fn close(&mut self) -> Result<(), Stop> {
        self.lines.push("close".to_owned());
        Ok(())
    }
}

/// How the scan ended, and what it found, which must be the same on one thread and on two.
fn scanned(text: &str) -> (String, Log) {
    let outcome = |outcome| match outcome {
        Ok(()) => "done".to_owned(),
        Err(Stop::Enough) => "enough".to_owned(),
        Err(Stop::Failed(error)) => error.to_string(),
    };
    let (mut alone, mut relayed) = (Log::default(), Log::default());
    let first = outcome(scanner::scan(&mut text.as_bytes(), &mut alone));
    assert_eq!(outcome(relay::scan(&mut text.as_bytes(), &mut relayed)), first);
    assert!(alone == relayed);
    (first, alone)
}

/// The start tags as quick-xml alone finds them, and whether it comes to the end.
fn plain_tags(text: &str) -> (Vec<String>, bool) {
    let (mut reader, mut tags) = (quick_xml::Reader::from_str(text), Vec::new());
    loop {
        let offset = reader.buffer_position() as usize;
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                let (name, attributes) = tag.split_at(tag.name().0.len());
                tags.push(placed(&format!("<{name}|{attributes}"), Position::of(&text.as_bytes()[..offset])));
            }
            end @ (Ok(Event::Eof) | Err(_)) => return (tags, end.is_ok()),
            Ok(_) => {}
        }
    }
}

#[test]
fn a_second_thread_changes_neither_the_events_nor_the_outcome() {
    let many = "<b é='ü'>x &amp; ß</b>\n<c/>".repeat(300);
    for (middle, expected) in [("", "done"), ("<stop/>", "enough"), ("<stop/></d>", "enough"), ("</d>", "301")] {
        let (outcome, log) = scanned(&format!("<a>{many}{middle}{many}</a>"));
        assert!(outcome.contains(expected), "{outcome}");
        assert!(log.lines.len() > 1000);
    }
}

#[test]
fn only_a_whole_value_is_lifted() {
    let long = "1.5 -2e-3 ".repeat(3 * BUFFER_BYTES / 10);
    for (content, expected) in [
        ("<b c='@' d='1' e=\"@\"/>", 2),
        ("<b c='@x/y'/>", 1),
        ("<b c='@\n@'/>", 0),
        ("<b c='@&amp;'/>", 0),
        ("<b c=\"d='@'\"/>", 0),
        ("<b c=''@/>", 0),
        ("<b>'@'</b><!--'@'--><![CDATA[<b c='@'/>]]>", 0),
    ] {
        let text = format!("<a>{}<z/></a>", content.replace('@', &long));
        let (outcome, mut log) = scanned(&text);
        log.lines.retain(|line| line.starts_with('<'));
        assert_eq!((&*outcome, log.lists), ("done", expected), "{content}");
        assert!(log.lines == plain_tags(&text).0, "{content}");
    }
    for length in [BUFFER_BYTES - 1, BUFFER_BYTES, 2 * BUFFER_BYTES, 2 * BUFFER_BYTES + 1] {
        let (outcome, _) = scanned(&format!("<a>\n <b c='{long}")[..length]);
        assert!(outcome.contains("line 2, column 2") && outcome.contains("not closed"), "{outcome}");
    }
    assert!(scanned(&format!("<a><b'{long}'/></a>")).0.contains("the name of a tag has a quote"));
}

#[test]
fn a_lifted_list_counts_towards_the_size_of_its_tag() {
    let mut endless = b"<a>\n<b c='".chain(io::repeat(b'1').take(2 * MAX_RECORD_BYTES as u64));
    let outcome = scanner::scan(&mut endless, &mut Log::default());
    assert!(matches!(outcome, Err(Stop::Failed(ReadError::Limit { limit: Limit::RecordSize, line: Some(2) }))));
}

#[test]
fn short_and_interrupted_reads_change_nothing() {
    struct Halting<'a>(&'a [u8], bool);
    impl Read for Halting<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.1 = !self.1;
            if self.1 { Err(io::ErrorKind::Interrupted.into()) } else { (&mut self.0).take(1000).read(buffer) }
        }
    }
    let (text, mut log) = (format!("<a><b c='{}'/>\n<d/></a>", "1 ".repeat(BUFFER_BYTES)), Log::default());
    assert!(scanner::scan(&mut Halting(text.as_bytes(), false), &mut log).is_ok());
    assert!(log.lists == 1 && log == scanned(&text).1);
}

#[test]
fn a_list_gives_the_same_cells_whether_or_not_it_was_read_ahead() {
    let cases = [("1 -0 2", Some(3)), ("1 2.5 3 4 ", Some(4)), ("1 2 x", None), ("1 1e999", None)];
    let mut lifted = Lifted::default();
    for (text, _) in cases {
        lifted.extend(text.as_bytes());
        lifted.end_list(0);
    }
    let read = |lifted: &Lifted, are_reals| {
        let mut cells = Vec::new();
        for (list, (_, count)) in lifted.lists(0..cases.len()).zip(cases) {
            let before = cells.len();
            assert_eq!(list.read(are_reals, &mut cells).map(|()| cells.len() - before), count);
        }
        assert_eq!(cells.len(), 7);
        format!("{cells:?}")
    };
    let before = [true, false].map(|are_reals| read(&lifted, are_reals));
    lifted.read_ahead();
    assert_eq!([true, false].map(|are_reals| read(&lifted, are_reals)), before);
    assert_ne!(before[0], before[1]);
}

fn element() -> impl Strategy<Value = String> {
    let value = "[1 .]{0,50}([/<>é\n\r'\"x][1 ]{0,12})?";
    let attribute = (prop_oneof![Just('"'), Just('\'')], value, " {0,12}");
    let attribute = attribute.prop_map(|(quote, value, blanks)| format!(" c={quote}{value}{quote}{blanks}"));
    (vec(attribute, 0..3), "(/>|/>|></b>|>'[1 ]{0,12}</b>|/><!--\"1{12}-->)(\r\n|\n  )?")
        .prop_map(|(attributes, end)| format!("<b {}{end}", attributes.concat()))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(1000) })]

    #[test]
    fn lifting_moves_no_tag_wherever_the_buffer_ends(elements in vec(element(), 1..6), room in 0..300_usize) {
        let text = format!("<a><!--{}-->{}</a>", "x".repeat(BUFFER_BYTES - 10 - room), elements.concat());
        let ((outcome, mut log), (tags, is_whole)) = (scanned(&text), plain_tags(&text));
        log.lines.retain(|line| line.starts_with('<'));
        if outcome.contains("the name of a tag has a quote") {
            let name = tags.get(log.lines.len()).and_then(|tag| tag.split('|').next());
            prop_assert!(name.is_some_and(|name| name.contains(['"', '\''])) && tags.starts_with(&log.lines));
        } else {
            prop_assert_eq!(log.lines, tags);
            prop_assert!(is_whole || outcome != "done");
        }
    }
}
