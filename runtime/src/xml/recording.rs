//! A stretch of tags and texts, kept to be handled on another thread.

use std::ops::Range;

use super::lifted::Lifted;
use super::scanner::{Handler, Start, Stop};
use crate::part21::Position;

/// Each has its part of the recording's text.
enum Event {
    Open { text: Range<usize>, name_len: usize, at: Position, lists: Range<usize> },
    Text { text: Range<usize>, at: Position },
    Close,
}

#[derive(Default)]
pub(super) struct Recording {
    text: String,
    events: Vec<Event>,
    lifted: Lifted,
}

impl Recording {
    pub fn open(&mut self, start: Start<'_>) {
        let (text, first) = (self.keep(start.text), self.lifted.len());
        self.lifted.append(start.lifted);
        self.events.push(Event::Open { text, name_len: start.name_len, at: start.at, lists: first..self.lifted.len() });
    }

    pub fn text(&mut self, text: &str, at: Position) {
        let text = self.keep(text);
        self.events.push(Event::Text { text, at });
    }

    pub fn close(&mut self) {
        self.events.push(Event::Close);
    }

    fn keep(&mut self, text: &str) -> Range<usize> {
        self.text.push_str(text);
        self.text.len() - text.len()..self.text.len()
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.events[..]) + self.lifted.size()
    }

    /// How much of the document it has room for.
    pub fn capacity(&self) -> usize {
        self.text.capacity() + self.lifted.capacity()
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.events.clear();
        self.lifted.clear();
    }

    /// Saves the handler some work, and changes nothing of what it makes.
    pub fn read_ahead(&mut self) {
        self.lifted.read_ahead();
    }

    pub fn replay(&mut self, handler: &mut impl Handler) -> Result<(), Stop> {
        self.events.iter().try_for_each(|event| match *event {
            Event::Open { ref text, name_len, at, ref lists } => {
                let (text, lists) = (&self.text[text.clone()], lists.clone());
                handler.open(Start { text, name_len, at, lists, lifted: &mut self.lifted })
            }
            Event::Text { ref text, at } => handler.text(&self.text[text.clone()], at),
            Event::Close => handler.close(),
        })
    }
}
