//! A journal of edits, from which a [`Removal`](super::Removal) can rebuild the model as it was before its purge.
//!
//! A copy of the model for each purge would make a loop of purges quadratic. So the first purge makes one copy, and
//! later edits are recorded, to be replayed on that copy.

use std::mem::take;
use std::sync::{Arc, Mutex};

use crate::model::AnyModel;
use crate::parallel::lock;

type Step = Arc<dyn Fn(&mut AnyModel) + Send + Sync>;

struct Journal {
    start: AnyModel,
    steps: Mutex<Steps>,
}

#[derive(Default)]
struct Steps {
    all: Vec<Step>,
    /// Roughly how many values the steps hold.
    size: usize,
}

// Programs can rely on a `Removal` being unwind safe, and nothing edits the model that a journal starts from.
impl std::panic::RefUnwindSafe for Journal {}

/// A state that a model has been in.
pub(super) struct Moment {
    journal: Arc<Journal>,
    steps: usize,
}

impl Moment {
    pub fn of(model: &AnyModel) -> Self {
        let new = || Arc::new(Journal { start: model.clone(), steps: Mutex::default() });
        let journal = Arc::clone(model.derived.journal.get_or_init(new));
        let steps = lock(&journal.steps).all.len();
        Self { journal, steps }
    }

    /// Rebuilds the model as it was at this moment.
    pub fn model(&self) -> AnyModel {
        let (mut model, steps) = (self.journal.start.clone(), lock(&self.journal.steps).all[..self.steps].to_vec());
        steps.iter().for_each(|step| step(&mut model));
        model
    }

    /// Whether both moments are known to belong to the same model, with no edit between them.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.journal, &other.journal) && self.steps == other.steps
    }
}

impl AnyModel {
    /// Makes a change that holds about `size` values, and records it if the model has a journal.
    ///
    /// A change that bypasses this method ends the journal. That is always safe, since the next purge starts another.
    pub(super) fn recorded<T>(&mut self, size: usize, step: impl Fn(&mut Self) -> T + Send + Sync + 'static) -> T {
        // The journal is taken out of the model, so that the smaller changes within this step are not recorded too.
        let attachment = take(&mut self.derived.journal);
        let result = step(self);
        let Some(journal) = attachment.get::<Arc<Journal>>() else { return result };
        let (store, mut steps) = (journal.start.store(), lock(&journal.steps));
        steps.size += size + 1;
        // A journal that outgrows its copy of the model costs more than a new copy.
        if steps.size <= store.cell_count() + store.len() as usize {
            steps.all.push(Arc::new(move |model| _ = step(model)));
            drop(steps);
            self.derived.journal = attachment;
        }
        result
    }
}
