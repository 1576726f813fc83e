use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{AnyId, Attribute, Bindings, Content, Data, EditError, Entity, Field, Id, List, Reader, constructed};
use crate::eval::{self, EvalError, Repr, Value};
use crate::model::AnyModel;
use crate::schema::{Member, Shape, Source};
use crate::table::AttributeId;

/// An untyped view of an instance of any entity. Every generated view dereferences to this type.
///
/// The instance is either stored in a model, or constructed by the expression of a derived attribute.
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    model: &'m AnyModel,
    place: Place<'m>,
}

#[derive(Clone, Copy)]
enum Place<'m> {
    Stored(u32),
    Built(&'m Value),
}

impl<'m> Instance<'m> {
    pub(crate) fn stored(model: &'m AnyModel, index: u32) -> Self {
        Self { model, place: Place::Stored(index) }
    }

    pub(super) fn built(model: &'m AnyModel, value: &'m Value) -> Self {
        Self { model, place: Place::Built(value) }
    }

    /// Returns the model that the instance belongs to.
    pub fn model(self) -> &'m AnyModel {
        self.model
    }

    /// Whether the instance is stored in the model, rather than constructed by a derived attribute.
    pub fn is_stored(self) -> bool {
        self.index().is_some()
    }

    /// Returns the number of the instance: 12 for `#12`.
    ///
    /// A constructed instance has the number `u64::MAX`, and a broken file can give two instances the same number. So
    /// use [`View::stored_id`](crate::View::stored_id) to name an instance for an edit.
    pub fn number(self) -> u64 {
        self.index().map_or(u64::MAX, |index| self.model.store().id(index))
    }

    /// Returns an id whose number no other instance has, even where [`Self::number`] is not unique.
    #[doc(hidden)]
    pub fn own_id<T>(self) -> Id<T> {
        Id::new(self.own_number())
    }

    #[doc(hidden)]
    pub fn own_number(self) -> u64 {
        match self.place {
            Place::Stored(index) => self.model.store().own_id(index),
            Place::Built(Value { repr: Repr::Built(built), .. }) => constructed::number_of(built, self.model),
            Place::Built(_) => u64::MAX,
        }
    }

    /// Returns the line of the file on which the instance starts, if it was read from a file.
    pub fn line(self) -> Option<u32> {
        self.model.store().line(self.index()?)
    }

    /// Returns the name of the instance's entity. For a complex instance, it returns the names of the most specific
    /// entities, joined by `+`.
    pub fn entity_name(self) -> String {
        match self.place {
            Place::Stored(index) => self.model.entity_name(index),
            Place::Built(_) => self.shape().map(|shape| shape.name(self.model.schema())).unwrap_or_default(),
        }
    }

    /// Whether the instance is of the entity `T` or of a subtype.
    pub fn is<T: Entity>(self) -> bool {
        std::ptr::eq(self.model.schema(), T::Bindings::schema())
            && self.shape().is_some_and(|shape| shape.types.contains(T::TYPE_ID))
    }

    /// Whether the instance is of the entity with this name or of a subtype. The name can be in any letter case.
    pub fn is_a(self, entity: &str) -> bool {
        self.shape().zip(self.model.schema().find_entity(entity)).is_some_and(|(shape, id)| shape.types.contains(id))
    }

    /// Returns the view of the instance as a `T`, or `None` if it is not a `T`.
    pub fn downcast<T: Entity>(self) -> Option<T::View<'m>> {
        self.is::<T>().then(|| T::wrap(self))
    }

    /// Returns the instances that refer to this one, each once, in the order of the file.
    pub fn referrers(self) -> impl Iterator<Item = Instance<'m>> {
        let usages = self.index().map_or(&[][..], |index| self.model.all_usages(index));
        let mut users: Vec<_> = usages.iter().map(|usage| usage.user).collect();
        users.sort_unstable();
        users.dedup();
        users.into_iter().map(move |user| Self::stored(self.model, user))
    }

    /// Returns the instances that refer to this one in an explicit attribute, as USEDIN does in EXPRESS. Each is
    /// returned once, in the order of the file.
    ///
    /// The constant of an inherited attribute stands for the attribute of the supertype that declares it, so it gives
    /// all users of that supertype. Call `downcast` on them to keep those of one subtype. No instance is used in a
    /// derived or an inverse attribute.
    pub fn used_in<Owner: Entity, T>(
        self,
        attribute: Attribute<Owner, T>,
    ) -> impl Iterator<Item = Owner::View<'m>> + use<'m, Owner, T> {
        let schema = self.model.schema();
        let index = self.index().filter(|_| std::ptr::eq(schema, Owner::Bindings::schema()));
        let usages = index.map_or(&[][..], |index| self.model.users(index, Some(schema.number(attribute.id()))));
        usages.iter().map(move |usage| Owner::wrap(Self::stored(self.model, usage.user)))
    }

    /// Returns the instances that this one refers to in its explicit attributes, once for each reference.
    pub fn referents(self) -> impl Iterator<Item = Instance<'m>> {
        let (store, mut targets) = (self.model.store(), Vec::new());
        for &cell in self.index().map_or(&[][..], |index| store.cells(index)) {
            store.for_each_reference(cell, |target| targets.push(target));
        }
        targets.into_iter().filter(|&it| !store.is_removed(it)).map(move |it| Self::stored(self.model, it))
    }

    /// Returns the names of the instance's explicit attributes, for which a file holds values, in order.
    pub fn explicit_attributes(self) -> impl Iterator<Item = &'static str> + 'm {
        self.members().filter(|member| matches!(member.source, Source::Slot(_))).map(|member| member.name)
    }

    /// Returns the names of all the instance's attributes: explicit, derived and inverse.
    pub fn attributes(self) -> impl Iterator<Item = &'static str> + 'm {
        self.members().map(|member| member.name)
    }

    /// Reads an explicit, derived or inverse attribute by its name, in any letter case. Where two attributes have the
    /// same name, `Entity.Name` picks one. Returns `None` if the instance has no such attribute.
    ///
    /// # Errors
    ///
    /// If the attribute is derived and cannot be evaluated.
    pub fn attribute(self, name: &str) -> Result<Option<Field<'m>>, EvalError> {
        let member = self.shape().and_then(|shape| shape.member_qualified(self.model.schema(), name));
        member.map(|member| self.read(member)).transpose()
    }

    /// Reads an attribute as an untyped [`Field`], which distinguishes a missing value from one of the wrong type. An
    /// attribute that the instance does not have is read as unset.
    ///
    /// # Errors
    ///
    /// If the attribute is derived and cannot be evaluated.
    pub fn field<Owner: Entity, T>(self, attribute: Attribute<Owner, T>) -> Result<Field<'m>, EvalError> {
        if self.is::<Owner>() {
            self.field_by_id(attribute.id())
        } else {
            Ok(Field::untyped(self.model, Content::Unset))
        }
    }

    /// Reads an attribute as its accessor does, but returns an error instead of `None` if the evaluation fails.
    ///
    /// # Errors
    ///
    /// If the attribute is derived and cannot be evaluated.
    pub fn try_get<Owner: Entity, T: Data>(
        self,
        attribute: Attribute<Owner, T>,
    ) -> Result<Option<T::View<'m>>, EvalError> {
        self.field(attribute).map(T::view)
    }

    /// Returns `self`. Each view wraps the view of its first supertype and forwards `instance` to it, and that chain of
    /// calls ends here.
    #[doc(hidden)]
    #[inline]
    pub fn instance(self) -> Self {
        self
    }

    /// Reads an attribute. This is the body of a generated accessor.
    #[doc(hidden)]
    #[inline]
    pub fn view<Owner, T: Data>(self, attribute: Attribute<Owner, T>) -> Option<T::View<'m>> {
        T::view(self.field_by_id(attribute.id()).ok()?)
    }

    /// Reads a required aggregate, or returns an empty list if it cannot be read. This is the body of the generated
    /// accessor of such an attribute.
    #[doc(hidden)]
    #[inline]
    pub fn list<Owner, T: Data>(self, attribute: Attribute<Owner, Vec<T>>) -> List<'m, T> {
        self.view(attribute).unwrap_or(List::empty(self.model))
    }

    #[doc(hidden)]
    pub fn to_struct<T: Entity>(self) -> Result<T, EditError> {
        if !self.is::<T>() {
            return Err(EditError::NoSuchInstance(self.number()));
        }
        Reader::read(self)
    }

    pub(crate) fn index(self) -> Option<u32> {
        if let Place::Stored(index) = self.place { Some(index) } else { None }
    }

    pub(super) fn shape(self) -> Option<&'m Shape> {
        match self.place {
            Place::Stored(index) => self.model.shape(index),
            Place::Built(value) => value.shape(self.model),
        }
    }

    pub(super) fn members(self) -> impl Iterator<Item = &'m Member> {
        self.shape().into_iter().flat_map(|shape| &shape.members)
    }

    pub(super) fn value(self) -> Value {
        match self.place {
            Place::Stored(index) => Repr::Stored(index).into(),
            Place::Built(value) => value.clone(),
        }
    }

    /// Returns a key that tells the instances of one model apart. It is odd for a stored instance, and for a
    /// constructed instance it is the address, which is even.
    fn identity(self) -> usize {
        match self.place {
            Place::Stored(index) => 2 * index as usize + 1,
            Place::Built(Value { repr: Repr::Built(built), .. }) => Arc::as_ptr(built).addr(),
            Place::Built(_) => 0,
        }
    }

    pub(super) fn field_by_id(self, id: AttributeId) -> Result<Field<'m>, EvalError> {
        let member = self.shape().and_then(|shape| shape.member(self.model.schema(), id));
        member.map_or(Ok(Field::untyped(self.model, Content::Unset)), |member| self.read(member))
    }

    pub(super) fn read(self, member: &Member) -> Result<Field<'m>, EvalError> {
        let model = self.model;
        if let (&Source::Slot(position), Some(shape)) = (&member.source, self.shape()) {
            match self.place {
                Place::Built(Value { repr: Repr::Built(built), .. }) => {
                    return Ok(Field::borrowed(model, &built.values[position]));
                }
                Place::Stored(index) if !shape.slots[position].has_computed_start => {
                    let stored =
                        model.cell(index, position).map(|cell| Field::stored(model, cell, shape.slots[position].ty));
                    return Ok(stored.unwrap_or(Field::untyped(model, Content::Invalid)));
                }
                _ => {}
            }
        }
        let key = (self.identity(), model.schema().number(member.id));
        let kept = &eval::ViewCache::of(model).kept;
        if let Some((_, value)) = kept.get(&key) {
            return Ok(Field::borrowed(model, value));
        }
        let owner = self.value();
        let value = eval::evaluate_for_view(model, || owner.attribute(member.id))?;
        Ok(Field::unborrowed(model, &value)
            .unwrap_or_else(|| Field::borrowed(model, &kept.insert(key, Box::new((owner, value))).1)))
    }
}

/// Gives the id by which an edit can name the instance.
impl From<Instance<'_>> for AnyId {
    fn from(instance: Instance<'_>) -> Self {
        Self(instance.own_number())
    }
}

impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.model, other.model) && self.identity() == other.identity()
    }
}

impl Eq for Instance<'_> {}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
