//! What has to wait until every instance is known.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::Binder;
use crate::part21::{Area, Cause, Document, Limit, Position, ReadError, XmlPlaces};
use crate::schema::{Schema, Source};
use crate::sort;
use crate::store::{Cell, Kind, Parameter, Raw, Store};
use crate::table::AttributeId;
use crate::text::Quoted;
use crate::xml::notes::Notes;

const TOO_LARGE: ReadError = ReadError::Limit { limit: Limit::ModelSize, line: None };

pub(super) enum Addition {
    /// The members of an attribute's second or later element.
    More { index: u32, position: usize, list: Cell },
    /// The members of an INVERSE attribute, each of which refers in `role` to the instance with `key`.
    Inverse { users: Cell, key: u64, role: AttributeId, at: Position },
}

impl Binder {
    pub fn finish(self, document: &mut Document, threads: usize) -> Result<(), ReadError> {
        let Self { schema, mut records, columns, ids, additions, mut notes, .. } = self;
        // In the heap, so that its references are resolved with all others.
        let hold = |addition: &Addition| match *addition {
            Addition::More { list: cell, .. } | Addition::Inverse { users: cell, .. } => cell,
        };
        let held = records.heap.list(&additions.iter().map(hold).collect::<Vec<_>>());
        let (mut store, duplicates) = Store::adopt(records, threads, |key| ids.number(key)).or(Err(TOO_LARGE))?;
        let owner = |key| store.index_of(ids.number(key));
        let owners: Vec<_> = additions
            .iter()
            .map(|it| if let Addition::Inverse { key, .. } = it { owner(*key) } else { None })
            .collect();
        let places = ids.into_places(columns);
        let mut changes =
            Changes { schema, store: &store, places: &places, notes: &mut notes, values: HashMap::default() };
        duplicates.into_iter().for_each(|(index, first)| changes.report_duplicate(index, first));
        let Raw::List(cells) = store.decode(held) else { return Err(TOO_LARGE) };
        for ((addition, &cell), owner) in additions.into_iter().zip(cells).zip(owners) {
            match addition {
                Addition::More { index, position, .. } => changes.extend(index, position, cell),
                Addition::Inverse { role, at, .. } => changes.invert(cell, owner, role, at),
            }
        }
        for ((index, position), (value, _)) in sort::entries(changes.values) {
            store.set(index, position, &value).or(Err(TOO_LARGE))?;
        }
        document.problems.extend(notes.into_problems());
        (document.store, document.xml) = (store, Some(Arc::new(places)));
        Ok(())
    }
}

struct Changes<'a> {
    schema: &'static Schema,
    store: &'a Store,
    places: &'a XmlPlaces,
    notes: &'a mut Notes,
    /// By instance and position: the new value, and the instances that it refers to.
    values: HashMap<(u32, usize), (Parameter, HashSet<u32>)>,
}

impl Changes<'_> {
    fn value(&mut self, index: u32, position: usize) -> &mut (Parameter, HashSet<u32>) {
        self.values.entry((index, position)).or_insert_with(|| {
            let (cell, mut targets) = (self.store.cells(index)[position], HashSet::default());
            self.store.for_each_reference(cell, |target| _ = targets.insert(target));
            (self.store.parameter(cell), targets)
        })
    }

    fn extend(&mut self, index: u32, position: usize, list: Cell) {
        let store = self.store;
        let (value, targets) = self.value(index, position);
        store.for_each_reference(list, |target| _ = targets.insert(target));
        match (value, store.parameter(list)) {
            (Parameter::List(members), Parameter::List(more)) => members.extend(more),
            (_, Parameter::Null) => {}
            _ => {
                self.locate(index);
                self.notes.error("an attribute has a second value, which was not read".to_owned());
            }
        }
    }

    fn invert(&mut self, users: Cell, owner: Option<u32>, role: AttributeId, at: Position) {
        (self.notes.instance, self.notes.at) = (owner, at);
        let name = self.schema.attribute_name(role);
        match (self.store.decode(users), owner) {
            (Raw::Null, _) => {}
            (Raw::List(users), _) => users.iter().for_each(|&user| self.invert(user, owner, role, at)),
            (Raw::Reference(user), Some(owner)) => {
                if let Err(reason) = self.refer(user, role, owner) {
                    self.notes.error(format!("#{} stands for {name} here, but {reason}", self.store.id(user)));
                }
            }
            (Raw::Dangling(number), _) => {
                let id = self.places.id(number).unwrap_or_default();
                let message = format!("the inverse of {name} refers to {}, which is not in the model", Quoted(&id));
                self.notes.error(message);
            }
            _ => self.notes.error(format!("the inverse of {name} joins no two instances, and was not read")),
        }
    }

    fn refer(&mut self, user: u32, role: AttributeId, owner: u32) -> Result<(), &'static str> {
        let (schema, store) = (self.schema, self.store);
        let Kind::Simple(name) = store.kinds()[store.kind(user).index()] else { return Ok(()) };
        let shape = schema.find_entity(store.symbol(name)).map(|id| schema.shape(id));
        let shape =
            shape.filter(|shape| shape.slots.len() == store.cells(user).len()).ok_or("its entity is unknown")?;
        let Some(&Source::Slot(position)) = shape.member(schema, role).map(|member| &member.source) else {
            return Err("it has no such attribute");
        };
        let (value, targets) = self.value(user, position);
        match (value, Parameter::Reference(owner), schema.aggregate(shape.slots[position].ty)) {
            _ if !targets.insert(owner) => {}
            (value @ Parameter::Null, reference, Some(_)) => *value = Parameter::List(vec![reference]),
            (value @ Parameter::Null, reference, None) => *value = reference,
            (Parameter::List(members), reference, _) => members.push(reference),
            _ => return Err("that has another value"),
        }
        Ok(())
    }

    fn locate(&mut self, index: u32) {
        let [lines, characters] = [self.store.line(index), self.places.column(index)].map(|it| it.unwrap_or(1) - 1);
        (self.notes.instance, self.notes.at) = (Some(index), Position { lines, characters });
    }

    fn report_duplicate(&mut self, index: u32, first: u32) {
        let (id, line) = (self.places.id(self.store.id(index)), self.store.line(first).unwrap_or(1));
        let message = format!("the id {} is already defined on line {line}", Quoted(&id.unwrap_or_default()));
        self.locate(index);
        self.notes.add(true, Area::Reference, Cause::DUPLICATE, message);
    }
}
