//! Scans on a second thread, which hands tags and texts in batches to the one that binds them.

use std::io::Read;
use std::mem::take;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::{panic, thread};

use quick_xml::events::BytesStart;

use super::scanner::{self, Handler, Stop};
use crate::part21::Position;

/// A batch is handed over once its text and its events take this much.
// Lower in unit tests, so that a small document has several.
const BATCH_BYTES: usize = if cfg!(test) { 1 << 8 } else { 1 << 17 };
/// How many may wait.
const BACKLOG: usize = 4;

/// Each has the next `len` bytes of its batch's text.
enum Event {
    Open { len: usize, name_len: usize, at: Position },
    Text { len: usize, at: Position },
    Close,
}

#[derive(Default)]
struct Batch {
    text: String,
    events: Vec<Event>,
}

impl Batch {
    fn replay(&self, handler: &mut impl Handler) -> Result<(), Stop> {
        let mut start = 0;
        let mut next = |len| {
            start += len;
            &self.text[start - len..start]
        };
        self.events.iter().try_for_each(|event| match *event {
            Event::Open { len, name_len, at } => handler.open(&BytesStart::from_content(next(len), name_len), at),
            Event::Text { len, at } => handler.text(next(len), at),
            Event::Close => handler.close(),
        })
    }
}

struct Recorder {
    batch: Batch,
    sender: SyncSender<Batch>,
}

impl Recorder {
    #[inline]
    fn record(&mut self, event: Event, text: &str) -> Result<(), Stop> {
        self.batch.text.push_str(text);
        self.batch.events.push(event);
        if self.batch.text.len() + size_of_val(&self.batch.events[..]) < BATCH_BYTES { Ok(()) } else { self.send() }
    }

    /// Fails only if the other side has stopped, and that knows why.
    fn send(&mut self) -> Result<(), Stop> {
        self.sender.send(take(&mut self.batch)).or(Err(Stop::Enough))
    }
}

impl Handler for Recorder {
    fn open(&mut self, start: &BytesStart<'_>, at: Position) -> Result<(), Stop> {
        self.record(Event::Open { len: start.len(), name_len: start.name().0.len(), at }, start)
    }

    fn text(&mut self, text: &str, at: Position) -> Result<(), Stop> {
        self.record(Event::Text { len: text.len(), at }, text)
    }

    fn close(&mut self) -> Result<(), Stop> {
        self.record(Event::Close, "")
    }
}

/// As [`scanner::scan`], with the same outcome. `None` if no thread can be started, and nothing has been read.
pub(super) fn scan(reader: &mut (dyn Read + Send), handler: &mut impl Handler) -> Option<Result<(), Stop>> {
    let (sender, batches) = sync_channel(BACKLOG);
    let record = || {
        let mut recorder = Recorder { batch: Batch::default(), sender };
        let scanned = scanner::scan(reader, &mut recorder);
        recorder.send().and(scanned)
    };
    thread::scope(|scope| {
        let scanning = thread::Builder::new().spawn_scoped(scope, record).ok()?;
        let handled = batches.into_iter().try_for_each(|batch| batch.replay(handler));
        // The handler's fault is the earlier one in the document.
        Some(handled.and(scanning.join().unwrap_or_else(|cause| panic::resume_unwind(cause))))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Writes down what it is given, and stops at the tag `stop`.
    struct Log(Vec<String>);

    impl Handler for Log {
        fn open(&mut self, start: &BytesStart<'_>, at: Position) -> Result<(), Stop> {
            self.0.push(format!("{} of {} at {}:{}", start.name().0, &**start, at.line(), at.column()));
            if start.name().0 == "stop" { Err(Stop::Enough) } else { Ok(()) }
        }

        fn text(&mut self, text: &str, at: Position) -> Result<(), Stop> {
            self.0.push(format!("{text} at {}:{}", at.line(), at.column()));
            Ok(())
        }

        fn close(&mut self) -> Result<(), Stop> {
            self.0.push("close".to_owned());
            Ok(())
        }
    }

    #[test]
    fn a_second_thread_changes_neither_the_events_nor_the_outcome() {
        let many = "<b é='ü'>x &amp; ß</b>\n<c/>".repeat(300);
        let outcome = |outcome| match outcome {
            Ok(()) => "done".to_owned(),
            Err(Stop::Enough) => "enough".to_owned(),
            Err(Stop::Failed(error)) => error.to_string(),
        };
        for (middle, expected) in [("", "done"), ("<stop/>", "enough"), ("<stop/></d>", "enough"), ("</d>", "301")] {
            let (text, mut alone, mut relayed) = (format!("<a>{many}{middle}{many}</a>"), Log(vec![]), Log(vec![]));
            let first = outcome(scanner::scan(&mut text.as_bytes(), &mut alone));
            assert!(first.contains(expected), "{first}");
            assert_eq!(outcome(scan(&mut text.as_bytes(), &mut relayed).unwrap()), first);
            assert!(alone.0.len() > 1000 && alone.0 == relayed.0);
        }
    }
}
