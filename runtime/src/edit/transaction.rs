//! Transactions, which keep or roll back a group of edits as one, and can be undone and redone.

use std::collections::BTreeMap;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, OnceLock};

use super::Editable;
use crate::model::AnyModel;
use crate::part21::Margins;
use crate::store::{Change, Step};
use crate::view::{AnyId, EditError, Model};

/// A group of edits that [`AnyModel::transaction`] has made. Keep it for as long as you may want to
/// [undo](AnyModel::undo) them. Its lists of instances are in the order of the file.
#[derive(Clone)]
#[non_exhaustive]
pub struct Transaction {
    /// The instances that the transaction added and did not remove again.
    pub added: Vec<AnyId>,
    /// The instances that were there before and after the transaction, and whose records it wrote to.
    pub changed: Vec<AnyId>,
    /// The instances that were there before the transaction, and that it removed.
    pub removed: Vec<AnyId>,
    serial: u64,
    back: Arc<Way>,
    /// The way from the state before the transaction to the state after it, which the first undo finds.
    forth: Arc<OnceLock<Arc<Way>>>,
}

/// What leads a model from one revision to another.
struct Way {
    from: u64,
    to: u64,
    /// The steps, of which the last is taken first.
    steps: Vec<Step>,
    margins: Margins,
}

/// Where a transaction began.
struct Start {
    serial: u64,
    revision: u64,
    margins: Margins,
    /// The length that the log had, or `None` if this transaction is the outermost.
    logged: Option<usize>,
}

impl AnyModel {
    /// Makes the edits of a closure as one. If the closure returns an error or panics, all its edits are rolled back.
    /// Otherwise its result is returned with the [`Transaction`], which lists the changes and can be undone.
    ///
    /// The time and the memory depend on what the edits change, and not on the size of the model. Transactions can be
    /// nested. The numbers of instances that were rolled back are not used again. If the closure replaces the whole
    /// model with another, there is nothing to roll back or to undo.
    ///
    /// # Errors
    ///
    /// If the closure returns an error.
    pub fn transaction<T, E>(&mut self, edits: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<(T, Transaction), E> {
        run(self, edits)
    }

    /// Takes back a transaction, so that the model saves the same bytes as before it.
    ///
    /// # Errors
    ///
    /// [`EditError::OutOfOrder`] unless the model is as the transaction left it. Undo later transactions first.
    pub fn undo(&mut self, transaction: &Transaction) -> Result<(), EditError> {
        let forth = self.travel(transaction.serial, &transaction.back)?;
        transaction.forth.get_or_init(|| forth.into());
        Ok(())
    }

    /// Makes the edits of a transaction again, after [`undo`](Self::undo). The instances get the same numbers.
    ///
    /// # Errors
    ///
    /// [`EditError::OutOfOrder`] unless the model is as the undo left it.
    pub fn redo(&mut self, transaction: &Transaction) -> Result<(), EditError> {
        self.travel(transaction.serial, transaction.forth.get().ok_or(EditError::OutOfOrder)?).map(drop)
    }

    /// Goes a way, and returns the way back.
    fn travel(&mut self, serial: u64, way: &Arc<Way>) -> Result<Way, EditError> {
        if (self.serial, self.revision) != (serial, way.from) {
            return Err(EditError::OutOfOrder);
        }
        let (size, way) = (way.steps.iter().map(Step::size).sum(), Arc::clone(way));
        self.store().check_room_for(0, size)?;
        let start = self.begin();
        let outcome = self.recorded(size, move |model| model.take_steps(&way));
        let back = self.end(start).ok_or(EditError::OutOfOrder);
        outcome.and(back)
    }

    fn take_steps(&mut self, way: &Way) -> Result<(), EditError> {
        for step @ &Step { index, ref change } in way.steps.iter().rev() {
            let slot = |position| self.slot_at(index, position);
            match *change {
                // Only the one member is indexed anew, since the list can be long.
                Change::Insert(position, place, _) | Change::Take(position, place) => {
                    let role = slot(position).map(|slot| self.slots(index)[slot].number);
                    let is_added = matches!(change, Change::Insert(..));
                    let before = (!is_added).then(|| self.store().targets_of_member(index, position, place));
                    self.document.store.apply(step)?;
                    let targets = before.unwrap_or_else(|| self.store().targets_of_member(index, position, place));
                    for (target, role) in targets.into_iter().filter_map(|target| Some((target, role?))) {
                        let difference = if is_added { 1 } else { -1 };
                        self.recount_references(target, role, index, |count| count.saturating_add_signed(difference));
                    }
                }
                _ => {
                    let slot = if let Change::Value(position, _) = *change { slot(position) } else { None };
                    self.index_references(index, slot, false);
                    let applied = self.document.store.apply(step);
                    self.bind_new_names();
                    self.index_references(index, slot, true);
                    applied?;
                }
            }
        }
        self.document.set_margins(way.margins.clone());
        self.after_edit();
        self.revision = way.to;
        Ok(())
    }

    fn begin(&mut self) -> Start {
        let log = &mut self.document.store.log.0;
        let logged = log.as_ref().map(Vec::len);
        log.get_or_insert_default();
        Start { serial: self.serial, revision: self.revision, margins: self.document.margins(), logged }
    }

    /// Returns the way back to `start`, or `None` if this is another model than the one that began there.
    fn end(&mut self, start: Start) -> Option<Way> {
        let log = Some(&mut self.document.store.log.0).filter(|_| self.serial == start.serial)?;
        let steps = match start.logged {
            Some(logged) => log.as_ref()?.get(logged..)?.to_vec(),
            None => log.take()?,
        };
        Some(Way { from: self.revision, to: start.revision, steps, margins: start.margins })
    }
}

impl<B> Model<B> {
    /// See [`AnyModel::transaction`].
    pub fn transaction<T, E>(&mut self, edits: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<(T, Transaction), E> {
        run(self, edits)
    }
}

fn run<M: Editable, T, E>(model: &mut M, edits: impl FnOnce(&mut M) -> Result<T, E>) -> Result<(T, Transaction), E> {
    let start = model.target().0.begin();
    let (serial, margins) = (start.serial, start.margins.clone());
    // The model is rolled back before anyone can see it after a panic.
    let outcome = catch_unwind(AssertUnwindSafe(|| edits(model)));
    let model = model.target().0;
    // No model has the revision `u64::MAX`, so the transaction of a replaced model cannot be undone.
    let back = Arc::new(model.end(start).unwrap_or(Way { from: u64::MAX, to: 0, steps: Vec::new(), margins }));
    if !matches!(outcome, Ok(Ok(_))) {
        _ = model.travel(serial, &back);
    }
    let result = outcome.unwrap_or_else(|panic| resume_unwind(panic))?;
    Ok((result, Transaction::new(model, serial, back)))
}

impl Transaction {
    fn new(model: &AnyModel, serial: u64, back: Arc<Way>) -> Self {
        // The first step for a record tells whether the record was there before.
        let was_there = |step: &Step| (step.index, !step.removes());
        let mut touched = BTreeMap::new();
        back.steps.iter().map(was_there).for_each(|(index, was_there)| _ = touched.entry(index).or_insert(was_there));
        let store = model.store();
        let [added, changed, removed] = [(false, true), (true, true), (true, false)].map(|wanted| {
            let fitting =
                touched.iter().filter(|&(&index, &was_there)| (was_there, !store.is_removed(index)) == wanted);
            fitting.map(|(&index, _)| AnyId(store.own_id(index))).collect()
        });
        Self { added, changed, removed, serial, back, forth: Arc::default() }
    }
}

impl fmt::Debug for Transaction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lists = f.debug_struct("Transaction");
        lists.field("added", &self.added).field("changed", &self.changed).field("removed", &self.removed);
        lists.finish_non_exhaustive()
    }
}
