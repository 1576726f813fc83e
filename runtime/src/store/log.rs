//! The log of a transaction, which holds for each change to the store the step that takes it back.

use super::heap::Span;
use super::loose::Place;
use super::{Full, KindId, Parameter, Store};

/// A change to the record at `index`.
#[derive(Clone, Debug)]
pub struct Step {
    pub index: u32,
    pub change: Change,
}

#[derive(Clone, Debug)]
pub enum Change {
    /// Gives the record this kind and these parameters.
    Record(KindId, Vec<Parameter>),
    /// Makes the record the broken one whose text is at this offset.
    Broken(u32),
    /// Sets the id that the record is written with.
    Id(u64),
    /// Sets the parameter at a position.
    Value(usize, Parameter),
    /// Puts a member into the list at a position.
    Insert(usize, Place, Parameter),
    /// Takes a member out of the list at a position.
    Take(usize, Place),
}

/// The steps that take back the changes since the outermost transaction began, or `None` outside transactions.
#[derive(Debug, Default)]
pub struct Log(pub Option<Vec<Step>>);

/// A copy of a store is in no transaction.
impl Clone for Log {
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl Step {
    pub fn removes(&self) -> bool {
        matches!(self.change, Change::Record(KindId::REMOVED, _))
    }

    /// Roughly how many values the step holds.
    pub fn size(&self) -> usize {
        match &self.change {
            Change::Record(_, parameters) => 1 + parameters.iter().map(Parameter::size).sum::<usize>(),
            Change::Value(_, parameter) | Change::Insert(.., parameter) => parameter.size(),
            Change::Broken(_) | Change::Id(_) | Change::Take(..) => 1,
        }
    }
}

impl Store {
    /// Logs how to take back a change that is about to be made. `back` runs only within a transaction.
    pub(super) fn note(&mut self, index: u32, back: impl FnOnce(&Self) -> Change) {
        if let Some(change) = self.log.0.is_some().then(|| back(self)) {
            self.log.0.get_or_insert_default().push(Step { index, change });
        }
    }

    pub(super) fn note_record(&mut self, index: u32) {
        self.note(index, |store| match store.kind(index) {
            KindId::BROKEN => Change::Broken(store.records.spans[index as usize].start),
            kind => Change::Record(kind, store.cells(index).iter().map(|&cell| store.parameter(cell)).collect()),
        });
    }

    /// Makes a change from the log. The store must be in the state for which the step was logged.
    pub fn apply(&mut self, &Step { index, ref change }: &Step) -> Result<(), Full> {
        match *change {
            Change::Record(kind, ref parameters) => self.rewrite(index, kind, parameters)?,
            Change::Broken(start) => {
                self.note_record(index);
                self.records.kinds[index as usize] = KindId::BROKEN;
                self.records.spans[index as usize] = Span { start, len: 0 };
            }
            Change::Id(id) => self.renumber(index, id),
            Change::Value(position, ref parameter) => self.set(index, position, parameter)?,
            Change::Insert(position, place, ref member) => self.insert_member(index, position, place, member)?,
            Change::Take(position, place) => self.take_member(index, position, place)?,
        }
        Ok(())
    }
}
