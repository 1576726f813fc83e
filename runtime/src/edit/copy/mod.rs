//! Copying instances with all that they refer to, within a model or into another.

mod plan;
mod write;

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::Inverse;
use crate::model::AnyModel;
use crate::view::{AnyId, EditError, Handle, InstanceId, Model, View};
use plan::Plan;

/// Copies instances from one model into another, or within one model. The copies of one copier form a series.
///
/// An instance is copied with everything that it refers to. The copy has the same entity and a new number. Within a
/// series nothing is copied twice, so copies share what their originals share. To copy an instance a second time, start
/// another series. You can clone a copier before its first use to reuse its settings.
///
/// Values are copied unchanged. Where a value must be unique, give the copy a new one yourself.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Copier {
    followed: Vec<Inverse>,
    /// The pairs given to `map` since the last copy, keyed by the number in the source. They wait here because `map`
    /// does not have the models.
    mapped: HashMap<u64, (Handle, Handle)>,
    /// The serial numbers of the source and the target, which are known from the first copy on.
    models: Option<(u64, u64)>,
    /// The instance in the target that stands for each instance of the source, keyed by the index in the source.
    counterparts: HashMap<u32, Counterpart>,
    /// The numbers of each original and its copy.
    copies: Vec<(AnyId, AnyId)>,
    /// For each dangling id in the source, the unused id that replaces it in the target.
    dangling: HashMap<u64, u64>,
}

#[derive(Debug, Clone, Copy)]
struct Counterpart {
    index: u32,
    extent: Extent,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Extent {
    Whole,
    /// The copy of a user that was followed. Its aggregate in this role has only the members that led to the user.
    Partial(u16),
    /// An instance that the target already had, and that `map` has put in the place of a copy.
    Mapped,
}

/// A model that can be edited, such as the target of a [`Copier`]: a [`Model`] or an [`AnyModel`].
pub trait Editable {
    #[doc(hidden)]
    fn target(&mut self) -> Target<'_>;
}

/// Mutable access to the model of an [`Editable`]. No other crate can name this type or reach the model in it.
pub struct Target<'m>(pub(super) &'m mut AnyModel);

/// Gives access to the edits by name of any model. The caller must not put a model of another schema in its place.
pub fn any_model(model: &mut impl Editable) -> &mut AnyModel {
    model.target().0
}

impl Editable for AnyModel {
    fn target(&mut self) -> Target<'_> {
        Target(self)
    }
}

impl<B> Editable for Model<B> {
    fn target(&mut self) -> Target<'_> {
        Target(&mut self.model)
    }
}

impl Copier {
    /// Creates a copier that follows no inverse and maps no instance.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the copier also copy the instances that refer to each copied instance through `users`. If such a user
    /// lists the instance in an aggregate, its copy lists only the members that the series copies anyway.
    pub fn follow(mut self, users: impl Into<Inverse>) -> Self {
        self.followed.push(users.into());
        self
    }

    /// Makes the instance `existing` in the target stand for `original`, which is then not copied.
    ///
    /// If `original` is a user that is [followed](Self::follow), `existing` gains the copies as members. Both ids are
    /// checked by the next copy. You can map any number of instances, and a second call for the same `original`
    /// replaces the first.
    pub fn map(&mut self, original: impl InstanceId, existing: impl InstanceId) -> &mut Self {
        self.mapped.insert(original.handle().number, (original.handle(), existing.handle()));
        self
    }

    /// Copies an instance into another model, and returns the id of the copy.
    ///
    /// # Errors
    ///
    /// If the models have different schemas or are not those of the series, if an instance is not in its model, if an
    /// attribute does not admit the instance that its value was mapped to, or if a record to copy is broken.
    pub fn copy<'m, V: View<'m>>(&mut self, original: V, target: &mut impl Editable) -> Result<V::Id, EditError> {
        let original = original.instance();
        let index = original.index().ok_or_else(|| EditError::NoSuchInstance(original.own_number()))?;
        self.copy_one(Some(original.model()), index, target.target().0).map(V::Id::like)
    }

    /// Copies an instance within its model, and returns the id of the copy. To have the copy share an instance with the
    /// original, [map](Self::map) that instance to itself.
    ///
    /// # Errors
    ///
    /// In the same cases as [`copy`](Self::copy).
    pub fn duplicate<I: InstanceId>(&mut self, original: I, model: &mut impl Editable) -> Result<I::Like, EditError> {
        let Target(model) = model.target();
        self.copy_one(None, model.locate(original.handle())?, model).map(I::like)
    }

    /// Copies every instance of `source` into `target`, in order.
    ///
    /// # Errors
    ///
    /// In the same cases as [`copy`](Self::copy), or if the file of `source` was truncated, since the target could then
    /// pass for valid although a part of the source is lost. [`copy`](Self::copy) can still rescue single instances
    /// from such a file.
    pub fn merge(&mut self, source: &AnyModel, target: &mut impl Editable) -> Result<(), EditError> {
        if source.is_partial {
            return Err(EditError::Truncated);
        }
        let all: Vec<_> = (0..source.store().len()).filter(|&index| !source.store().is_removed(index)).collect();
        self.run(Some(source), &all, target.target().0)
    }

    /// Returns the ids of each original and its copy, in the order in which the series made the copies.
    pub fn copies(&self) -> &[(AnyId, AnyId)] {
        &self.copies
    }

    fn copy_one(&mut self, source: Option<&AnyModel>, index: u32, target: &mut AnyModel) -> Result<u64, EditError> {
        self.run(source, &[index], target)?;
        Ok(target.store().own_id(self.counterparts[&index].index))
    }

    /// Copies `roots` and all that they take along. If `source` is `None`, the copy is made within `target`.
    fn run(&mut self, source: Option<&AnyModel>, roots: &[u32], target: &mut AnyModel) -> Result<(), EditError> {
        let from = source.unwrap_or(target);
        let models = (from.serial, target.serial);
        if !std::ptr::eq(from.schema(), target.schema()) || self.models.is_some_and(|known| known != models) {
            return Err(EditError::WrongModel);
        }
        let locate = |(_, &(original, existing))| Ok((from.locate(original)?, target.locate(existing)?));
        let pairs: Result<Vec<_>, EditError> = BTreeMap::from_iter(&self.mapped).into_iter().map(locate).collect();
        for (original, index) in pairs? {
            self.counterparts.insert(original, Counterpart { index, extent: Extent::Mapped });
        }
        self.mapped.clear();
        self.models = Some(models);
        let plan = Plan::new(self, from, target, roots)?;
        self.write(&plan, source, target)
    }

    /// Returns the counterpart of `original`, unless it has none or the counterpart has been removed from the target.
    fn counterpart(&self, original: u32, target: &AnyModel) -> Option<Counterpart> {
        self.counterparts.get(&original).copied().filter(|it| !target.store().is_removed(it.index))
    }
}
