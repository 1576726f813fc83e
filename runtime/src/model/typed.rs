use std::fmt;
use std::io::Read;
use std::marker::PhantomData;
use std::ops::Deref;
use std::path::Path;

use super::{AnyModel, Complex, EditError, Writer};
use crate::eval::Value;
use crate::part21::{Header, ReadError};
use crate::table::AttributeId;
use crate::view::{Attribute, Bindings, Data, Entity, Id, Instance, Is};

/// A population of the schema that the bindings `B` were generated from.
///
/// It holds whatever a file says, right or wrong. Views read it without copying, structs build
/// and edit it, and [`AnyModel`], which it dereferences to, validates and writes it.
pub struct Model<B> {
    model: AnyModel,
    bindings: PhantomData<fn() -> B>,
}

impl<B: Bindings> Model<B> {
    fn wrap(model: AnyModel) -> Self {
        Self { model, bindings: PhantomData }
    }

    /// An empty model.
    pub fn new() -> Self {
        Self::wrap(AnyModel::new(B::schema()))
    }

    /// Reads a Part 21 file. Whatever breaks the schema or the standard is kept, and
    /// [`validate`](AnyModel::validate) reports it.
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
        Some(T::wrap(Instance::stored(self, self.index(id).ok()?)))
    }

    fn index<T: Entity<Bindings = B>>(&self, id: Id<T>) -> Result<u32, EditError> {
        self.find(id.number(), Some(T::TYPE_ID))
    }

    /// Adds an instance, with a number above all that the model has had.
    ///
    /// # Errors
    ///
    /// If `T` is abstract, an id in it is not in the model, or a real in it is not finite.
    pub fn insert<T: Entity<Bindings = B>>(&mut self, entity: T) -> Result<Id<T>, EditError> {
        let fields = self.fields(&entity)?;
        self.model.add(&[T::TYPE_ID], &fields).map(Id::new)
    }

    /// Adds an instance of several entities at once.
    ///
    /// # Errors
    ///
    /// As [`insert`](Self::insert), or if the schema forbids the combination or the parts disagree.
    pub fn insert_complex<T: Entity<Bindings = B>>(&mut self, complex: Complex<T>) -> Result<Id<T>, EditError> {
        let fields = complex.parts.iter().map(|part| part(self)).collect::<Result<Vec<_>, _>>()?;
        self.model.add(&complex.entities, &fields.concat()).map(Id::new)
    }

    /// Reads an instance into its struct, lets `change` change it, and stores what has changed.
    /// `T` can be a supertype: the other attributes stay as they are.
    ///
    /// # Errors
    ///
    /// As [`insert`](Self::insert), or if `change` changes what the instance derives, or if the
    /// instance is not in the model or does not fit the struct. [`set`](Self::set) and
    /// [`replace`](Self::replace) can repair such an instance.
    pub fn update<T: Entity<Bindings = B>>(&mut self, id: Id<T>, change: impl FnOnce(&mut T)) -> Result<(), EditError> {
        let index = self.index(id)?;
        let mut entity = Instance::stored(self, index).to_struct::<T>()?;
        let old = self.fields(&entity)?;
        change(&mut entity);
        let new = self.fields(&entity)?;
        self.keeps_derived(index, &old, &new)?;
        let (before, mut after) = (self.parameters(index, &old)?, self.parameters(index, &new)?);
        after.retain(|parameter| !before.contains(parameter));
        self.model.overwrite(index, &after)
    }

    /// Overwrites all the attributes of `T` in an instance, which keeps its id and its entity.
    /// Those that the instance derives stay derived.
    ///
    /// # Errors
    ///
    /// As [`insert`](Self::insert), or if the instance is not in the model.
    pub fn replace<T: Entity<Bindings = B>>(&mut self, id: Id<T>, entity: T) -> Result<(), EditError> {
        let index = self.index(id)?;
        let parameters = self.parameters(index, &self.fields(&entity)?)?;
        self.model.overwrite(index, &parameters)?;
        self.model.tidy(index)
    }

    /// Overwrites one attribute, whatever state the others are in.
    ///
    /// # Errors
    ///
    /// As [`replace`](Self::replace), or if the attribute is not explicit in this instance.
    pub fn set<T, Owner, V>(
        &mut self,
        id: Id<T>,
        attribute: Attribute<Owner, V>,
        value: impl Into<V>,
    ) -> Result<(), EditError>
    where
        T: Entity<Bindings = B> + Is<Owner>,
        V: Data,
    {
        let value = Writer::run(self, |writer| value.into().write(writer))?;
        self.put(self.index(id)?, attribute.id(), value)
    }

    /// Leaves one attribute without a value.
    ///
    /// # Errors
    ///
    /// If the instance is not in the model, or the attribute is not explicit in it.
    pub fn unset<T, Owner, V>(&mut self, id: Id<T>, attribute: Attribute<Owner, V>) -> Result<(), EditError>
    where
        T: Entity<Bindings = B> + Is<Owner>,
    {
        self.put(self.index(id)?, attribute.id(), Value::UNSET)
    }

    fn put(&mut self, index: u32, attribute: AttributeId, value: Value) -> Result<(), EditError> {
        self.slot(index, attribute)?;
        let parameters = self.parameters(index, &vec![(attribute, value)])?;
        self.model.overwrite(index, &parameters)
    }

    /// Removes an instance, given by its [`Id`] or its number.
    ///
    /// # Errors
    ///
    /// [`EditError::StillUsed`] lists the instances that refer to it, if any do.
    pub fn remove(&mut self, id: impl Into<u64>) -> Result<(), EditError> {
        self.model.delete(id.into())
    }

    /// Replaces the header that the model is written with.
    pub fn set_header(&mut self, header: Header) {
        self.model.document.set_header(header);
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
