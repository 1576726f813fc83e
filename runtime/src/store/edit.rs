//! Adding, changing and removing instances.
//!
//! An edit adds to the end of the heap and leaves the old value behind. The heap is rebuilt
//! whenever it has doubled, which bounds both the garbage and the amortised cost.

use std::collections::HashMap;
use std::ops::Range;

use super::heap::{Heap, Span};
use super::{Cell, Change, Full, Kind, KindId, MAX_NESTING, Parameter, Store};

/// Garbage below this many bytes is not worth a compaction.
const TOLERATED_GARBAGE: usize = 1 << 16;

impl Store {
    pub fn simple_kind(&mut self, name: &str) -> KindId {
        let name = self.records.names.intern(name);
        self.records.names.simple(name)
    }

    /// Interns the kind of a complex record. `parts` are sorted by name, each with its number of parameters.
    pub fn complex_kind(&mut self, parts: &[(&str, u32)]) -> KindId {
        let names = &mut self.records.names;
        let parts: Vec<_> = parts.iter().map(|&(name, count)| (names.intern(name), count)).collect();
        names.complex(&parts)
    }

    /// Adds an instance under an id above every id seen so far, and returns its index.
    ///
    /// Fails if a limit would be exceeded, or if a parameter refers to an index that the store does not have.
    pub fn push(&mut self, kind: KindId, parameters: &[Parameter]) -> Result<u32, Full> {
        let id = self.highest_id.checked_add(1).ok_or(Full)?;
        let index = self.len();
        self.check_room(index as usize + 1)?;
        let cells = self.encode_all(parameters, parameters.len(), 0)?;
        self.note(index, |_| Change::Record(KindId::REMOVED, Vec::new()));
        self.records.push(id, 0, kind, &cells);
        self.by_id.insert(id, index);
        self.highest_id = id;
        Ok(index)
    }

    /// Fails unless there is room for `ids` more instances, and for parameters of this total
    /// [size](Parameter::size). An edit of several records calls this first, so that it cannot fail halfway.
    pub fn check_room_for(&self, ids: usize, size: usize) -> Result<(), Full> {
        self.highest_id.checked_add(ids as u64).ok_or(Full)?;
        self.check_room((self.len() as usize).saturating_add(ids))?;
        let held = self.records.heap.cell_count().max(self.records.heap.extent().text);
        self.check_room(held.saturating_add(size))
    }

    /// Reserves and returns an id that no instance has or will get.
    pub fn unused_id(&mut self) -> Result<u64, Full> {
        self.highest_id = self.highest_id.checked_add(1).ok_or(Full)?;
        Ok(self.highest_id)
    }

    /// Gives a record another kind and other parameters. Fails as [`Store::push`] does.
    pub fn rewrite(&mut self, index: u32, kind: KindId, parameters: &[Parameter]) -> Result<(), Full> {
        let cells = self.encode_all(parameters, parameters.len(), 0)?;
        self.note_record(index);
        self.records.spans[index as usize] = self.records.heap.run(&cells);
        self.records.kinds[index as usize] = kind;
        Ok(())
    }

    /// Replaces one parameter, and pads a record that is too short with nulls.
    ///
    /// Fails as [`Store::push`] does, and for a broken or removed instance.
    pub fn set(&mut self, index: u32, position: usize, value: &Parameter) -> Result<(), Full> {
        if matches!(self.kind(index), KindId::BROKEN | KindId::REMOVED) {
            return Err(Full);
        }
        let is_short = position >= self.cells(index).len();
        let new_cells = if is_short { position.saturating_add(1) } else { 0 };
        let cell = self.encode_all(std::slice::from_ref(value), new_cells, 0)?[0];
        if is_short {
            self.note_record(index);
            let mut cells = self.cells(index).to_vec();
            cells.resize(new_cells, Cell::NULL);
            let span = self.records.heap.run(&cells);
            self.resize(index, span);
        } else if self.log.0.is_some() {
            let old = self.parameter(self.cells(index)[position]);
            if old != *value {
                self.note(index, |_| Change::Value(position, old));
            }
        }
        let start = self.records.spans[index as usize].start as usize;
        self.records.heap.cells[start + position] = cell;
        Ok(())
    }

    /// Drops the parameters after the first `count`.
    pub fn truncate(&mut self, index: u32, count: usize) {
        let span = self.records.spans[index as usize];
        if count < span.len as usize {
            self.note_record(index);
            self.resize(index, Span { len: count as u32, ..span });
        }
    }

    /// Removes an instance. References to it stay, and its id is not used again.
    pub fn remove(&mut self, index: u32) {
        self.note_record(index);
        self.records.kinds[index as usize] = KindId::REMOVED;
        self.records.spans[index as usize] = Span::default();
    }

    /// Gives these records kinds that no other record has, with the same names.
    pub fn set_apart(&mut self, indices: Range<u32>) {
        let mut kinds = HashMap::new();
        for index in indices {
            let kind = &mut self.records.kinds[index as usize];
            if !matches!(*kind, KindId::BROKEN | KindId::REMOVED) {
                *kind = *kinds.entry(*kind).or_insert_with(|| self.records.names.again(*kind));
            }
        }
    }

    /// Gives a record a span of another length. In a complex record, the last parts grow or shrink to match.
    fn resize(&mut self, index: u32, span: Span) {
        self.records.spans[index as usize] = span;
        if let Kind::Complex(parts) = &self.kinds()[self.kind(index).index()] {
            let mut parts = parts.clone();
            let mut left = span.len;
            for (_, count) in &mut parts {
                *count = left.min(*count);
                left -= *count;
            }
            if let Some((_, count)) = parts.last_mut() {
                *count += left;
            }
            self.records.kinds[index as usize] = self.records.names.complex(&parts);
        }
    }

    /// Encodes `parameters`, which are nested within `depth` lists, and checks that there is room for `spare`
    /// more cells. On failure, nothing is added to the heap.
    pub(super) fn encode_all(
        &mut self,
        parameters: &[Parameter],
        spare: usize,
        depth: usize,
    ) -> Result<Vec<Cell>, Full> {
        self.compact_if_due();
        let before = self.records.heap.extent();
        self.encode_members(parameters, depth)
            .and_then(|cells| {
                self.check_room(self.cell_count().saturating_add(spare))?;
                self.check_room(self.records.heap.extent().text)?;
                cells.iter().for_each(|&cell| self.separate_targets(cell));
                Ok(cells)
            })
            .inspect_err(|_| self.records.heap.rewind(before))
    }

    fn encode_members(&mut self, members: &[Parameter], depth: usize) -> Result<Vec<Cell>, Full> {
        members.iter().map(|member| self.encode(member, depth)).collect()
    }

    fn encode(&mut self, parameter: &Parameter, depth: usize) -> Result<Cell, Full> {
        let heap = &mut self.records.heap;
        Ok(match parameter {
            Parameter::Null => Cell::NULL,
            Parameter::Star => Cell::STAR,
            Parameter::Integer(value) => heap.integer(*value),
            Parameter::Real(bits) => {
                let value = f64::from_bits(*bits);
                Cell::real(value).unwrap_or_else(|| heap.malformed(&value.to_string()))
            }
            Parameter::Malformed(token) => heap.malformed(token),
            Parameter::Dangling(id) => {
                self.has_dangling = true;
                heap.unresolved(*id)
            }
            Parameter::String(text) => heap.string(text),
            Parameter::Binary(digits) => heap.binary(digits).unwrap_or_else(|| {
                // A malformed token is written back as it is, so it must hold nothing that could end the token.
                let inert = digits.replace(|c: char| !c.is_ascii_alphanumeric(), "?");
                heap.malformed(&format!("\"{inert}\""))
            }),
            Parameter::Item(name) => Cell::item(self.records.names.intern(name)),
            Parameter::Reference(index) if *index >= self.len() => return Err(Full),
            Parameter::Reference(index) => Cell::reference_to(*index),
            Parameter::List(_) | Parameter::Typed(..) if depth == MAX_NESTING => return Err(Full),
            Parameter::List(members) => {
                let members = self.encode_members(members, depth + 1)?;
                self.records.heap.list(&members)
            }
            Parameter::Typed(name, value) => {
                let name = self.records.names.intern(name);
                let value = self.encode(value, depth + 1)?;
                self.records.heap.typed(name, value)
            }
        })
    }

    fn compact_if_due(&mut self) {
        let records = &mut self.records;
        // A compaction also walks the removed records, so they count towards its cost.
        let allowance = 2 * self.compact_size + records.spans.len() + TOLERATED_GARBAGE;
        if records.heap.size() <= allowance {
            return;
        }
        let mut heap = Heap::default();
        for (span, _) in records.spans.iter_mut().zip(&records.kinds).filter(|(_, kind)| **kind != KindId::BROKEN) {
            *span = heap.copy_run(&records.heap, &records.heap.cells[span.range()]);
        }
        self.compact_size = heap.size();
        records.heap = heap;
    }
}
