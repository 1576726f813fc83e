use std::fmt;
use std::io::Read;
use std::marker::PhantomData;
use std::ops::Deref;
use std::path::Path;

use super::AnyModel;
use crate::part21::{Header, ReadError};
use crate::view::{Bindings, Entity, Id, Instance};

/// A population of the schema that the bindings `B` were generated from.
///
/// It holds whatever a file says, right or wrong. Views read it without copying, structs build
/// and edit it, and [`AnyModel`], which it dereferences to, validates and writes it.
pub struct Model<B> {
    pub(crate) model: AnyModel,
    bindings: PhantomData<fn() -> B>,
}

impl<B: Bindings> Model<B> {
    pub(crate) fn wrap(model: AnyModel) -> Self {
        Self { model, bindings: PhantomData }
    }

    /// An empty model.
    pub fn new() -> Self {
        Self::wrap(AnyModel::new(B::schema()))
    }

    /// Reads a Part 21 file. Whatever breaks the schema or the standard is kept, and
    /// [`validate`](AnyModel::validate) reports it. [`open_strict`](Self::open_strict) refuses a file
    /// that is of another schema or broken.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is no Part 21 file, or passes a limit.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        AnyModel::open(B::schema(), path).map(Self::wrap)
    }

    /// As [`open`](Self::open), from any reader, such as a byte slice.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    pub fn from_reader(reader: impl Read + Send) -> Result<Self, ReadError> {
        AnyModel::from_reader(B::schema(), reader).map(Self::wrap)
    }

    /// Every instance of `T` or of a subtype, in the order of the file.
    pub fn all<T: Entity<Bindings = B>>(&self) -> impl Iterator<Item = T::View<'_>> {
        self.indices_of(T::TYPE_ID).map(|index| T::wrap(Instance::stored(self, index)))
    }

    /// The instance with this id, if the model has it and it is a `T`.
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
