//! Scans on a second thread, which hands recordings to the one that binds them.
//!
//! When that one falls behind, the scanning thread reads the long lists of numbers for it.

use std::collections::VecDeque;
use std::io::Read;
use std::mem::replace;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::{panic, thread};

use super::recording::Recording;
use super::scanner::{self, Handler, Start, Stop};
use super::source::BUFFER_BYTES;
use crate::part21::{Position, ReadError};

/// A recording is handed over once it takes this much.
// Lower in unit tests, so that a small document has several.
const RECORDING_BYTES: usize = if cfg!(test) { 1 << 8 } else { 1 << 17 };
/// With this much waiting for it, the other thread gets help.
const BEHIND_BYTES: usize = 4 * RECORDING_BYTES;
/// With this much, the scan waits. A count would not bound the memory, since one tag can be a whole mesh.
const BACKLOG_BYTES: usize = 12 * RECORDING_BYTES;

struct Recorder {
    recording: Recording,
    sender: Sender<Recording>,
    /// Each comes back once it is handled, to be used again.
    handled: Receiver<Recording>,
    /// The sizes of those that have not, the oldest first.
    sent: VecDeque<usize>,
}

impl Recorder {
    #[inline]
    fn send_if_full(&mut self) -> Result<(), Stop> {
        if self.recording.bytes() < RECORDING_BYTES { Ok(()) } else { self.send() }
    }

    /// Fails only if the other side has stopped, and that knows why.
    fn send(&mut self) -> Result<(), Stop> {
        let mut spare = Recording::default();
        for handled in self.handled.try_iter() {
            (spare, _) = (handled, self.sent.pop_front());
        }
        if self.waiting_bytes() >= BEHIND_BYTES {
            self.recording.read_ahead();
        }
        while self.waiting_bytes() >= BACKLOG_BYTES {
            (spare, _) = (self.handled.recv().or(Err(Stop::Enough))?, self.sent.pop_front());
        }
        spare.clear();
        self.sent.push_back(self.recording.bytes());
        self.sender.send(replace(&mut self.recording, spare)).or(Err(Stop::Enough))
    }

    /// The oldest is being handled.
    fn waiting_bytes(&self) -> usize {
        self.sent.iter().skip(1).sum()
    }
}

impl Handler for Recorder {
    fn open(&mut self, start: &Start<'_>) -> Result<(), Stop> {
        self.recording.open(start);
        self.send_if_full()
    }

    fn text(&mut self, text: &str, at: Position) -> Result<(), Stop> {
        self.recording.text(text, at);
        self.send_if_full()
    }

    fn close(&mut self) -> Result<(), Stop> {
        self.recording.close();
        self.send_if_full()
    }
}

/// As [`scanner::scan`], with the same outcome.
pub(super) fn scan(reader: &mut (dyn Read + Send), handler: &mut impl Handler) -> Result<(), Stop> {
    // No more than a scan reads at first, or a fault of the reader could hide an earlier one of the document.
    let (mut start, long) = (Vec::new(), RECORDING_BYTES.min(BUFFER_BYTES));
    let is_long = reader.take(long as u64).read_to_end(&mut start).map_err(ReadError::from)? == long;
    let mut whole = start.chain(reader);
    let relayed = is_long.then(|| scan_beside(&mut whole, handler)).flatten();
    relayed.unwrap_or_else(|| scanner::scan(&mut whole, handler))
}

/// `None` if no thread can be started, and nothing has been read.
fn scan_beside(reader: &mut (dyn Read + Send), handler: &mut impl Handler) -> Option<Result<(), Stop>> {
    let ((sender, recordings), (give_back, handled)) = (channel(), channel());
    let record = || {
        let mut recorder = Recorder { recording: Recording::default(), sender, handled, sent: VecDeque::new() };
        let scanned = scanner::scan(reader, &mut recorder);
        recorder.send().and(scanned)
    };
    thread::scope(|scope| {
        let scanning = thread::Builder::new().spawn_scoped(scope, record).ok()?;
        // Both ends are dropped before the join, so that the scan cannot wait for ever.
        let outcome = recordings.into_iter().try_for_each(move |recording: Recording| {
            recording.replay(handler)?;
            _ = give_back.send(recording);
            Ok(())
        });
        // The handler's fault is the earlier one in the document.
        Some(outcome.and(scanning.join().unwrap_or_else(|cause| panic::resume_unwind(cause))))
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
            assert_eq!(outcome(scan(&mut text.as_bytes(), &mut relayed)), first);
            assert!(alone.0.len() > 1000 && alone.0 == relayed.0);
        }
    }
}
