//! The model, which joins a store of instances to a schema.

mod broken;
mod findings;
mod kinds;
mod open;
mod open_error;
mod options;
mod origin;
mod population;
mod save;
mod usages;
mod users;

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use foldhash::{HashMap, HashSet};

pub use open_error::OpenError;
pub use options::{ReadOptions, UnknownEncoding};

pub(crate) use kinds::{KindInfo, Meaning};
pub(crate) use open::{read_document, with_file};
#[cfg(feature = "convert")]
pub(crate) use save::with_path;
pub(crate) use users::{NO_ROLE, Usage};

use crate::attachment::Attachment;
use crate::part21::{Document, Header};
use crate::schema::{Schema, Shape};
use crate::store::{Cell, Kind, Store, Symbol};
use crate::table::{Type, TypeId};
use usages::Usages;

/// A model of any schema, whose attributes are read and edited by name.
///
/// [`Model`](crate::Model) adds the typed API of one schema, and dereferences to `AnyModel`.
pub struct AnyModel {
    schema: &'static Schema,
    /// A number that distinguishes this model from every other model of the process.
    pub(crate) serial: u64,
    pub(crate) document: Document,
    /// Whether the end of the model's file is missing.
    pub(crate) is_partial: bool,
    /// What each kind of record means in the schema, indexed by kind.
    kinds: Vec<KindInfo>,
    /// How many of `kinds` are complex.
    complex_kinds: usize,
    /// What each name means in the schema, indexed by symbol.
    meanings: Vec<Meaning>,
    /// The shapes of complex instances, keyed by their entities in the order in which they were given.
    combinations: RwLock<HashMap<Vec<TypeId>, Arc<Shape>>>,
    /// The reverse index of the attributes that an INVERSE names: for each instance, the instances that use it.
    inverse_users: OnceLock<Usages>,
    /// The reverse index of all attributes, which few schemas need.
    all_users: OnceLock<Usages>,
    /// The instances in whose values the reader has found problems. Only an edit of these can resolve a problem.
    pub(crate) faulty: HashSet<u32>,
    /// A number for the present state of the model. Each edit gives a new one, and an undo returns to an earlier one.
    pub(crate) revision: u64,
    /// How many edits there have been, which is the highest revision so far.
    edits: u64,
    pub(crate) derived: DerivedValues,
}

/// The data that has been worked out since the last edit, and that the next edit discards.
#[derive(Default)]
pub(crate) struct DerivedValues {
    pub of_views: Attachment,
    /// The journal of edits. An edit that records itself in it puts it back afterwards; any other edit discards it.
    pub journal: Attachment,
    by_kind: OnceLock<population::ByKind>,
}

impl AnyModel {
    /// Makes an empty model of a schema.
    pub fn new(schema: &'static Schema) -> Self {
        Self::from_document(schema, Document::new(&schema.name().to_ascii_uppercase()))
    }

    pub(crate) fn from_document(schema: &'static Schema, document: Document) -> Self {
        static NEXT_SERIAL: AtomicU64 = AtomicU64::new(0);
        let mut model = Self {
            schema,
            serial: NEXT_SERIAL.fetch_add(1, Ordering::Relaxed),
            faulty: document.problems.iter().filter_map(|it| it.parameter.and(it.instance)).collect(),
            document,
            is_partial: false,
            kinds: Vec::new(),
            complex_kinds: 0,
            meanings: Vec::new(),
            combinations: RwLock::default(),
            inverse_users: OnceLock::new(),
            all_users: OnceLock::new(),
            revision: 0,
            edits: 0,
            derived: DerivedValues::default(),
        };
        model.bind_new_names();
        model.set_foreign_sections_apart();
        model.is_partial = model.has_lost_end();
        model
    }

    /// The schema that the model is read with.
    #[inline]
    pub fn schema(&self) -> &'static Schema {
        self.schema
    }

    /// The header of the file.
    pub fn header(&self) -> Header {
        self.document.header()
    }

    /// Replaces the header that the model is written with.
    pub fn set_header(&mut self, header: Header) {
        self.document.set_header(header);
        self.after_edit();
    }

    #[inline]
    pub(crate) fn store(&self) -> &Store {
        &self.document.store
    }

    #[inline]
    pub(crate) fn kind(&self, index: u32) -> &KindInfo {
        &self.kinds[self.store().kind(index).index()]
    }

    pub(crate) fn record_kind(&self, index: u32) -> &Kind {
        &self.store().kinds()[self.store().kind(index).index()]
    }

    pub(crate) fn is_readable(&self, index: u32) -> bool {
        matches!(self.record_kind(index), Kind::Simple(_) | Kind::Complex(_))
    }

    #[inline]
    pub(crate) fn meaning(&self, symbol: Symbol) -> Meaning {
        self.meanings[symbol.index()]
    }

    /// The shape of an instance, or `None` unless the schema knows the instance's entities.
    #[inline]
    pub(crate) fn shape(&self, index: u32) -> Option<&Shape> {
        self.kind(index).shape.as_deref()
    }

    /// The shape that all records of a kind have. `kind` is a [`KindId::index`](crate::store::KindId::index).
    pub(crate) fn shape_of_kind(&self, kind: usize) -> Option<&Shape> {
        self.kinds[kind].shape.as_deref()
    }

    /// Whether an instance is of the entity `ty`, or is admitted by the SELECT `ty`.
    #[inline(always)]
    pub(crate) fn is(&self, index: u32, ty: TypeId) -> bool {
        self.kind(index).types.contains(ty)
    }

    /// The cell of one of the slots of an instance, if the record has it.
    #[inline(always)]
    pub(crate) fn cell(&self, index: u32, slot: usize) -> Option<Cell> {
        self.store().cells(index).get(self.kind(index).position(slot)?).copied()
    }

    /// Whether the schema knows the instance's entities, and its record has exactly one value for each attribute.
    #[inline]
    pub(crate) fn has_all_values(&self, index: u32) -> bool {
        let kind = self.kind(index);
        kind.shape
            .as_ref()
            .is_some_and(|shape| kind.is_complex() || shape.slots.len() == self.store().cells(index).len())
    }

    /// The underlying type of the defined type that `symbol` names, unless that is an enumeration or a SELECT.
    pub(crate) fn type_named(&self, symbol: Symbol) -> Option<&'static Type> {
        self.schema.defined(self.meaning(symbol).ty?)?.base.as_type()
    }

    /// The defined type that `symbol` names, if a value of that type has an evident meaning in `select`: either
    /// the SELECT admits the type, or some entity redeclares an attribute of the SELECT as that type.
    pub(crate) fn select_member(&self, symbol: Symbol, select: TypeId) -> Option<TypeId> {
        let id = self.meaning(symbol).ty?;
        (self.schema.defined(id)?.types.contains(select) || self.schema.narrows(select, id)).then_some(id)
    }

    pub(crate) fn indices_of(&self, entity: TypeId) -> impl Iterator<Item = u32> + use<'_> {
        let admits = |kind: &KindInfo| kind.types.contains(entity);
        let wanted: Vec<bool> = self.kinds.iter().map(admits).collect();
        let end = if wanted.contains(&true) { self.store().len() } else { 0 };
        (0..end).filter(move |&index| wanted[self.store().kind(index).index()])
    }

    /// The name of an instance's entity as the schema spells it, or as the file does if the schema lacks it.
    pub(crate) fn entity_name(&self, index: u32) -> String {
        let store = self.store();
        match (self.shape(index), self.record_kind(index)) {
            (Some(shape), _) => shape.name(self.schema),
            (_, Kind::Simple(name)) => store.symbol(*name).to_owned(),
            (_, Kind::Complex(parts)) => {
                parts.iter().map(|(name, _)| store.symbol(*name)).collect::<Vec<_>>().join("+")
            }
            (_, Kind::Broken | Kind::Removed) => String::new(),
        }
    }

    /// The shape of an instance of all of `entities`.
    pub(crate) fn combined_shape(&self, entities: &[TypeId]) -> Arc<Shape> {
        if let [entity] = entities {
            return self.schema.shape(*entity).clone();
        }
        let known = self.combinations.read().unwrap_or_else(PoisonError::into_inner).get(entities).cloned();
        known.unwrap_or_else(|| {
            let mut sorted = entities.to_vec();
            sorted.sort_unstable();
            let shape = Arc::new(Shape::of(self.schema, &sorted));
            let mut combinations = self.combinations.write().unwrap_or_else(PoisonError::into_inner);
            if combinations.len() < crate::limits::MAX_COMBINATIONS {
                combinations.insert(entities.to_vec(), shape.clone());
            }
            shape
        })
    }

    /// Brings the model up to date after a change to the store.
    pub(crate) fn after_edit(&mut self) {
        self.bind_new_names();
        self.derived = DerivedValues::default();
        self.edits += 1;
        self.revision = self.edits;
    }
}

impl Clone for AnyModel {
    fn clone(&self) -> Self {
        Self::from_document(self.schema, self.document.clone())
    }
}

impl fmt::Debug for AnyModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut model = f.debug_struct("Model");
        let instances = (0..self.store().len()).filter(|&index| self.is_readable(index)).count();
        model.field("schema", &self.schema.name()).field("instances", &instances).finish()
    }
}
