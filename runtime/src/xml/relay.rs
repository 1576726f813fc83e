//! Scans on a second thread, which hands tags and texts in batches to the one that binds them.
//!
//! When the other thread falls behind, this one reads the long lists of numbers for it, and does not wait.

use std::io::Read;
use std::mem::replace;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::{panic, thread};

use super::numbers::{self, LONG_BYTES, NumberList};
use super::scanner::{self, Handler, Start, Stop};
use crate::part21::Position;

/// A batch is handed over once its text and its events take this much.
// Lower in unit tests, so that a small document has several.
const BATCH_BYTES: usize = if cfg!(test) { 1 << 8 } else { 1 << 17 };
/// How many may wait.
const BACKLOG: usize = 8;
/// With so many waiting, the other thread needs help.
const BEHIND: usize = 4;

/// Each has its part of its batch's text.
enum Event {
    Open { text: Range<usize>, name_len: usize, at: Position, lists: Box<[NumberList]> },
    Text { text: Range<usize>, at: Position },
    Close,
}

#[derive(Default)]
struct Batch {
    text: String,
    events: Vec<Event>,
}

impl Batch {
    fn keep(&mut self, text: &str) -> Range<usize> {
        self.text.push_str(text);
        self.text.len() - text.len()..self.text.len()
    }

    fn read_ahead(&mut self) {
        for event in &mut self.events {
            if let Event::Open { text, name_len, lists, .. } = event
                && text.len() >= LONG_BYTES
            {
                *lists = numbers::read_ahead(&self.text[text.start + *name_len..text.end]);
            }
        }
    }

    fn replay(&self, handler: &mut impl Handler) -> Result<(), Stop> {
        self.events.iter().try_for_each(|event| match *event {
            Event::Open { ref text, name_len, at, ref lists } => {
                handler.open(&Start { text: &self.text[text.clone()], name_len, at, lists })
            }
            Event::Text { ref text, at } => handler.text(&self.text[text.clone()], at),
            Event::Close => handler.close(),
        })
    }
}

struct Recorder<'a> {
    waiting: &'a AtomicUsize,
    batch: Batch,
    sender: SyncSender<Batch>,
}

impl Recorder<'_> {
    #[inline]
    fn record(&mut self, event: Event) -> Result<(), Stop> {
        self.batch.events.push(event);
        if self.batch.text.len() + size_of_val(&self.batch.events[..]) < BATCH_BYTES { Ok(()) } else { self.send() }
    }

    /// Fails only if the other side has stopped, and that knows why.
    fn send(&mut self) -> Result<(), Stop> {
        if self.waiting.fetch_add(1, Relaxed) >= BEHIND {
            self.batch.read_ahead();
        }
        let next =
            Batch { text: String::with_capacity(2 * BATCH_BYTES), events: Vec::with_capacity(self.batch.events.len()) };
        self.sender.send(replace(&mut self.batch, next)).or(Err(Stop::Enough))
    }
}

impl Handler for Recorder<'_> {
    fn open(&mut self, start: &Start<'_>) -> Result<(), Stop> {
        let text = self.batch.keep(start.text);
        self.record(Event::Open { text, name_len: start.name_len, at: start.at, lists: Box::default() })
    }

    fn text(&mut self, text: &str, at: Position) -> Result<(), Stop> {
        let text = self.batch.keep(text);
        self.record(Event::Text { text, at })
    }

    fn close(&mut self) -> Result<(), Stop> {
        self.record(Event::Close)
    }
}

/// As [`scanner::scan`], with the same outcome. `None` if no thread can be started, and nothing has been read.
pub(super) fn scan(reader: &mut (dyn Read + Send), handler: &mut impl Handler) -> Option<Result<(), Stop>> {
    let (sender, batches) = sync_channel(BACKLOG);
    let waiting = AtomicUsize::new(0);
    let record = || {
        let mut recorder = Recorder { batch: Batch::default(), sender, waiting: &waiting };
        let scanned = scanner::scan(reader, &mut recorder);
        recorder.send().and(scanned)
    };
    thread::scope(|scope| {
        let scanning = thread::Builder::new().spawn_scoped(scope, record).ok()?;
        let handled = batches.into_iter().try_for_each(|batch| {
            waiting.fetch_sub(1, Relaxed);
            batch.replay(handler)
        });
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
        fn open(&mut self, start: &Start<'_>) -> Result<(), Stop> {
            self.0.push(format!("{} of {} at {}:{}", start.name(), start.text, start.at.line(), start.at.column()));
            if start.name() == "stop" { Err(Stop::Enough) } else { Ok(()) }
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
