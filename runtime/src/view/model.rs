//! Access to the instances of a model: by name in an [`AnyModel`], or through generated bindings in a [`Model`].

use std::fmt;
use std::io::Read;
use std::marker::PhantomData;
use std::ops::Deref;
use std::path::Path;

use super::{Bindings, Entity, Id, Instance};
use crate::model::{AnyModel, OpenError, ReadOptions};
use crate::part21::{Header, ReadError};

impl AnyModel {
    /// Returns the instance with this number, such as 12 for `#12`.
    pub fn instance(&self, number: u64) -> Option<Instance<'_>> {
        self.store()
            .first_written_as(number)
            .filter(|&index| self.is_readable(index))
            .map(|index| Instance::stored(self, index))
    }

    /// Every instance in the order of the file, including those of unknown entities.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> {
        (0..self.store().len()).filter(|&index| self.is_readable(index)).map(|index| Instance::stored(self, index))
    }

    /// Returns every instance of the entity with this name, including instances of its subtypes. Returns `None` if the
    /// schema has no such entity.
    pub fn instances_of<'m>(&'m self, entity: &str) -> Option<impl Iterator<Item = Instance<'m>> + use<'m>> {
        Some(self.listed_or_scanned(self.schema().find_entity(entity)?).map(|index| Instance::stored(self, index)))
    }
}

/// A model with typed access: a population of the schema that the bindings `B` were generated from.
///
/// The model holds whatever a file says, whether it is valid or not. Views read it without copying, and structs build
/// and edit it. It dereferences to [`AnyModel`], which has the methods that validate and write it.
pub struct Model<B> {
    pub(crate) model: AnyModel,
    bindings: PhantomData<fn() -> B>,
}

impl<B: Bindings> Model<B> {
    pub(crate) fn wrap(model: AnyModel) -> Self {
        Self { model, bindings: PhantomData }
    }

    /// Creates an empty model.
    pub fn new() -> Self {
        Self::wrap(AnyModel::new(B::schema()))
    }

    /// Reads a model from a Part 21 file. Whatever breaks the schema or the standard is kept, and
    /// [`validate`](AnyModel::validate) reports it. To refuse a file that is broken or of another schema, use
    /// [`open_strict`](Self::open_strict).
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not a Part 21 file, or exceeds a limit.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        AnyModel::open(B::schema(), path).map(Self::wrap)
    }

    /// Reads a model in Part 21 from any reader, such as a byte slice. Like [`open`](Self::open), it keeps whatever
    /// breaks the schema or the standard.
    ///
    /// # Errors
    ///
    /// If the input cannot be read, is not a Part 21 file, or exceeds a limit.
    pub fn from_reader(reader: impl Read + Send) -> Result<Self, ReadError> {
        AnyModel::from_reader(B::schema(), reader).map(Self::wrap)
    }

    /// Reads a file, and fails unless the model has all that the file says. No rule is checked.
    ///
    /// # Errors
    ///
    /// If [`open`](Self::open) would fail, or if one of the model's [`read_findings`](AnyModel::read_findings)
    /// is an error, as for a file that is of another schema, is cut short or is broken.
    pub fn open_strict(path: impl AsRef<Path>) -> Result<Self, OpenError> {
        AnyModel::open_strict(B::schema(), path).map(Self::wrap)
    }

    /// Reads a model from any reader, and fails unless the model has all that the input says.
    ///
    /// # Errors
    ///
    /// In the same cases as [`open_strict`](Self::open_strict).
    pub fn from_reader_strict(reader: impl Read + Send) -> Result<Self, OpenError> {
        AnyModel::from_reader_strict(B::schema(), reader).map(Self::wrap)
    }

    /// Reads a file with options, such as its encoding.
    ///
    /// # Errors
    ///
    /// In the same cases as [`open`](Self::open), or as [`open_strict`](Self::open_strict) if the options are strict.
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, OpenError> {
        AnyModel::open_with(B::schema(), path, options).map(Self::wrap)
    }

    /// Reads a model from any reader with options, such as its encoding.
    ///
    /// # Errors
    ///
    /// In the same cases as [`open_with`](Self::open_with).
    pub fn from_reader_with(reader: impl Read + Send, options: &ReadOptions) -> Result<Self, OpenError> {
        AnyModel::from_reader_with(B::schema(), reader, options).map(Self::wrap)
    }

    /// Every instance of `T` or of a subtype, in the order of the file.
    pub fn all<T: Entity<Bindings = B>>(&self) -> impl Iterator<Item = T::View<'_>> {
        self.indices_of(T::TYPE_ID).map(|index| T::wrap(Instance::stored(self, index)))
    }

    /// Returns the view of the instance with this id, or `None` if the model lacks it or it is not a `T`.
    pub fn get<T: Entity<Bindings = B>>(&self, id: Id<T>) -> Option<T::View<'_>> {
        Some(T::wrap(Instance::stored(self, self.find(id.number(), Some(T::TYPE_ID)).ok()?)))
    }

    /// Replaces the header that the model is written with.
    pub fn set_header(&mut self, header: Header) {
        self.model.set_header(header);
    }
}

impl<B> Deref for Model<B> {
    type Target = AnyModel;

    fn deref(&self) -> &AnyModel {
        &self.model
    }
}

impl<B> From<Model<B>> for AnyModel {
    fn from(model: Model<B>) -> Self {
        model.model
    }
}

/// Gives a model the typed API of `B`. The error returns the model if it was not made with the schema of `B`.
impl<B: Bindings> TryFrom<AnyModel> for Model<B> {
    type Error = AnyModel;

    fn try_from(model: AnyModel) -> Result<Self, AnyModel> {
        if std::ptr::eq(model.schema(), B::schema()) { Ok(Self::wrap(model)) } else { Err(model) }
    }
}

impl<B: Bindings> Default for Model<B> {
    fn default() -> Self {
        Self::new()
    }
}

impl<B: Bindings> Clone for Model<B> {
    fn clone(&self) -> Self {
        Self::wrap(self.model.clone())
    }
}

impl<B> fmt::Debug for Model<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.model.fmt(f)
    }
}
