//! The binder's last step, which does the work that has to wait until every instance is known.

use std::sync::Arc;

use super::Binder;
use super::changes::Changes;
use crate::part21::{Document, Limit, Position, ReadError};
use crate::store::{Cell, Raw, Store};
use crate::table::AttributeId;

const TOO_LARGE: ReadError = ReadError::Limit { limit: Limit::ModelSize, line: None };

pub(super) enum Addition {
    /// The members of an attribute's second or later element.
    More { index: u32, position: usize, list: Cell },
    /// The members of an INVERSE attribute, each of which refers in `role` to the instance with `key`.
    Inverse { users: Cell, key: u64, role: AttributeId, at: Position },
    /// A reference that stands among the instances, outside any attribute, with the message to give if it dangles.
    Link { reference: Cell, complaint: String, at: Position },
}

impl Binder {
    pub fn finish(self, document: &mut Document, threads: usize) -> Result<(), ReadError> {
        let Self { schema, mut records, columns, ids, additions, mut notes, .. } = self;
        // The cell of each addition is put into the heap, so that its references are resolved with all others.
        let hold = |addition: &Addition| match *addition {
            Addition::More { list: cell, .. }
            | Addition::Inverse { users: cell, .. }
            | Addition::Link { reference: cell, .. } => cell,
        };
        let held = records.heap.list(&additions.iter().map(hold).collect::<Vec<_>>());
        let (mut store, duplicates) = Store::adopt(records, threads, |key| ids.number(key)).or(Err(TOO_LARGE))?;
        let owner = |key| store.index_of(ids.number(key));
        let owners: Vec<_> = additions
            .iter()
            .map(|it| if let Addition::Inverse { key, .. } = it { owner(*key) } else { None })
            .collect();
        let places = ids.into_places(columns);
        let mut changes = Changes::new(schema, &store, &places, &mut notes);
        duplicates.into_iter().for_each(|(index, first)| changes.report_duplicate(index, first));
        let Raw::List(cells) = store.decode(held) else { return Err(TOO_LARGE) };
        for ((addition, &cell), owner) in additions.into_iter().zip(cells).zip(owners) {
            match addition {
                Addition::More { index, position, .. } => changes.extend(index, position, cell),
                Addition::Inverse { role, at, .. } => changes.invert(cell, owner, role, at),
                Addition::Link { complaint, at, .. } => changes.check_link(cell, complaint, at),
            }
        }
        for (index, position, value) in changes.into_values() {
            store.set(index, position, &value).or(Err(TOO_LARGE))?;
        }
        document.problems_mut().extend(notes.into_problems());
        (document.store, document.xml) = (store, Some(Arc::new(places)));
        Ok(())
    }
}
