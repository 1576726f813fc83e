//! Steps, by which Rust code does what a mapping cannot say.

use std::fmt;
use std::panic::RefUnwindSafe;

use foldhash::{HashMap, HashSet};

use super::mapping::Rules;
use super::plan::{Fate, Planner};
use super::report::{ChangeKind, Log};
use crate::model::AnyModel;
use crate::schema::Schema;
use crate::view::{AnyId, Content, Instance};

/// Code that a conversion runs around its matching by name, for changes that need a condition, a computation or a new
/// instance. [`Mapping::with_step`](super::Mapping::with_step) adds one. An instance has the same number in the source
/// and in the result.
pub trait Step: fmt::Debug + Send + Sync + RefUnwindSafe {
    /// Runs before the matching. It can return an edited clone of `source`, which is then converted in its place.
    fn prepare(&self, source: &AnyModel, context: &mut Context<'_>) -> Option<AnyModel>;

    /// Runs after the matching, and edits its result. `source` is the model that was matched.
    fn finish(&self, source: &AnyModel, result: &mut AnyModel, context: &mut Context<'_>);
}

/// What a [`Step`] can ask of its conversion, and tell the report.
pub struct Context<'a> {
    target: &'static Schema,
    rules: &'a Rules<'a>,
    /// The changes that the matching has made.
    pub(super) matched: Log,
    noted: Log,
    /// The instances whose changes in the matching do not count, each with the attribute in upper case.
    withdrawn: HashSet<(u64, String)>,
    endings: HashMap<u64, (ChangeKind, String)>,
}

impl<'a> Context<'a> {
    pub(super) fn new(target: &'static Schema, rules: &'a Rules<'a>) -> Self {
        let (matched, noted, withdrawn, endings) = Default::default();
        Self { target, rules, matched, noted, withdrawn, endings }
    }

    /// The schema that the model is converted to.
    pub fn target(&self) -> &'static Schema {
        self.target
    }

    /// Whether the matching has a true counterpart for the entity of an instance of the source, and so neither drops it
    /// nor generalises it.
    pub fn carries(&self, instance: Instance<'_>) -> bool {
        let planner = Planner { source: instance.model().schema(), target: self.target, rules: self.rules };
        match instance.index().and_then(|index| instance.model().shape(index)).map(|shape| planner.fate(shape)) {
            Some(Fate::Kept(plan)) => !plan.is_generalised,
            Some(Fate::Absorbed(_)) => true,
            _ => false,
        }
    }

    /// The required attributes that the matching has left without a value, as `Entity.Attribute`, with their instances.
    pub fn gaps(&self) -> Vec<(AnyId, String)> {
        let gaps = self.matched.0.iter().filter(|((kind, ..), _)| *kind == ChangeKind::Unset);
        gaps.flat_map(|((_, subject, _), numbers)| numbers.iter().map(|&it| (AnyId(it), subject.clone()))).collect()
    }

    /// Reports a change to an instance, or else to the whole model. A kind that
    /// [ends an instance](ChangeKind::ends_instance) gives the reason for its absence, if the result lacks it.
    pub fn note(&mut self, kind: ChangeKind, subject: &str, message: &str, instance: Option<AnyId>) {
        match instance.filter(|_| kind.ends_instance()) {
            Some(AnyId(number)) => _ = self.endings.entry(number).or_insert((kind, message.to_owned())),
            None => self.noted.note(kind, subject.to_owned(), message.to_owned(), instance.map(|it| it.0)),
        }
    }

    /// Takes back the loss that the matching has reported for an attribute, since the step has carried its value over.
    /// An empty name stands for the instance's entity.
    pub fn withdraw(&mut self, instance: AnyId, attribute: &str) {
        self.withdrawn.insert((instance.0, attribute.to_ascii_uppercase()));
    }

    /// Joins the changes of the matching and of the steps, so that they tell how `original` became `result`.
    pub(super) fn into_log(mut self, original: &AnyModel, result: &AnyModel) -> Log {
        use ChangeKind::{Defaulted, Dropped, Generalised, Guessed, Rewritten, Unset, ValueDropped};
        let (before, after) = (original.store(), result.store());
        let added: HashSet<_> = (before.len()..after.len()).map(|index| after.own_id(index)).collect();
        let (mut log, mut ended) = (Log::default(), HashSet::default());
        let all = self.matched.0.into_iter().map(|it| (it, true)).chain(self.noted.0.into_iter().map(|it| (it, false)));
        for (((kind, subject, message), mut numbers), is_matched) in all {
            let attribute = subject.split_once('.').map_or("", |(_, name)| name).to_ascii_uppercase();
            let is_withdrawn = |number| is_matched && self.withdrawn.contains(&(number, attribute.clone()));
            let is_unset = |it: Instance<'_>| {
                it.attribute(&attribute).is_ok_and(|it| it.is_some_and(|it| it.content() == Content::Unset))
            };
            let is_general = numbers.is_empty();
            numbers.retain(|&number| match kind {
                _ if kind.ends_instance() => !added.contains(&number) && !self.endings.contains_key(&number),
                Unset => result.instance(number).is_some_and(is_unset),
                Generalised | ValueDropped | Defaulted | Guessed if is_withdrawn(number) => false,
                Generalised | ValueDropped | Defaulted | Rewritten => result.instance(number).is_some(),
                _ => true,
            });
            ended.extend(numbers.iter().copied().filter(|_| kind.ends_instance()));
            if is_general || !numbers.is_empty() {
                log.0.entry((kind, subject, message)).or_default().extend(numbers);
            }
        }
        for index in (0..before.len()).filter(|&index| original.is_readable(index) && after.is_removed(index)) {
            let (number, otherwise) = (before.own_id(index), || (Dropped, "it served only what was lost".to_owned()));
            if !ended.contains(&number) {
                let (kind, message) = self.endings.remove(&number).unwrap_or_else(otherwise);
                log.note(kind, original.entity_name(index), message, Some(number));
            }
        }
        log
    }
}

impl fmt::Debug for Context<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").field("target", &self.target).finish_non_exhaustive()
    }
}
