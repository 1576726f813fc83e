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
    /// Those that have. New ones would cost page faults.
    spares: Vec<Recording>,
}

impl Recorder {
    #[inline]
    fn send_if_full(&mut self) -> Result<(), Stop> {
        if self.recording.bytes() < RECORDING_BYTES { Ok(()) } else { self.send() }
    }

    /// Fails only if the other side has stopped, and that knows why.
    fn send(&mut self) -> Result<(), Stop> {
        while let Ok(handled) = self.handled.try_recv() {
            self.take_back(handled);
        }
        if self.waiting_bytes() >= BEHIND_BYTES {
            self.recording.read_ahead();
        }
        while self.waiting_bytes() >= BACKLOG_BYTES {
            self.take_back(self.handled.recv().or(Err(Stop::Enough))?);
        }
        let spare = self.spares.pop().unwrap_or_default();
        self.sent.push_back(self.recording.bytes());
        self.sender.send(replace(&mut self.recording, spare)).or(Err(Stop::Enough))
    }

    fn take_back(&mut self, mut handled: Recording) {
        self.sent.pop_front();
        handled.clear();
        // Only the latest may be as large as a whole mesh.
        self.spares.retain(|spare| spare.capacity() <= BACKLOG_BYTES);
        self.spares.push(handled);
    }

    /// The oldest is being handled.
    fn waiting_bytes(&self) -> usize {
        self.sent.iter().skip(1).sum()
    }
}

impl Handler for Recorder {
    fn open(&mut self, start: Start<'_>) -> Result<(), Stop> {
        // An empty recording takes it without a copy.
        if start.lifted.is_large() {
            self.send()?;
        }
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
        let mut recorder =
            Recorder { recording: Recording::default(), sender, handled, sent: VecDeque::new(), spares: Vec::new() };
        let scanned = scanner::scan(reader, &mut recorder);
        recorder.send().and(scanned)
    };
    thread::scope(|scope| {
        let scanning = thread::Builder::new().spawn_scoped(scope, record).ok()?;
        // Both ends are dropped before the join, so that the scan cannot wait for ever.
        let outcome = recordings.into_iter().try_for_each(move |mut recording: Recording| {
            recording.replay(handler)?;
            _ = give_back.send(recording);
            Ok(())
        });
        // The handler's fault is the earlier one in the document.
        Some(outcome.and(scanning.join().unwrap_or_else(|cause| panic::resume_unwind(cause))))
    })
}
