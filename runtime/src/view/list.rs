use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use super::{Content, Data, Field, Instance};
use crate::eval::{Collection, Members, Sequence, Value};
use crate::model::AnyModel;
use crate::table::AggregateKind;

/// The view of an ARRAY, LIST, SET or BAG of `T` in a model. It returns its members as views too.
pub struct List<'m, T> {
    members: Members<'m>,
    member: PhantomData<fn() -> T>,
}

impl<'m, T> List<'m, T> {
    pub(super) fn new(members: Members<'m>) -> Self {
        Self { members, member: PhantomData }
    }

    pub(super) fn empty(model: &'m AnyModel) -> Self {
        Self::new(Members { model, kind: AggregateKind::List, start: 1, sequence: Sequence::Values(&[]) })
    }

    pub(super) fn cast<U>(self) -> List<'m, U> {
        List::new(self.members)
    }

    /// Returns the number of members, including any that are not of the member type.
    pub fn len(self) -> usize {
        self.members.len()
    }

    /// Whether there is no member.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The EXPRESS index of the first member: an ARRAY's lower bound, and otherwise 1.
    pub fn first_index(self) -> i64 {
        self.members.start
    }

    pub(super) fn model(self) -> &'m AnyModel {
        self.members.model
    }

    pub(super) fn value(self) -> Value {
        let mut collection = Collection::from_values(self.members.kind, self.members.iter().collect());
        collection.start = self.members.start;
        collection.into()
    }

    /// Whether every instance in the aggregate is stored in the model, rather than constructed.
    pub(super) fn is_stored(self) -> bool {
        !matches!(self.members.sequence, Sequence::Values(_)) || (0..self.len()).all(|at| self.field(at).is_stored())
    }

    fn field(self, position: usize) -> Field<'m> {
        let model = self.members.model;
        match self.members.sequence {
            Sequence::Cells(cells, ty) => Field::stored(model, cells[position], ty.element),
            Sequence::Values(values) => Field::borrowed(model, &values[position]),
            Sequence::Users(users) => {
                Field::untyped(model, Content::Instance(Instance::stored(model, users[position].user)))
            }
        }
    }
}

impl<'m, T: Data> List<'m, T> {
    /// Returns the member at a position counted from 0, or `None` if there is none or it is not of the member type.
    pub fn get(self, position: usize) -> Option<T::View<'m>> {
        T::view((position < self.len()).then(|| self.field(position))?)
    }

    /// Returns the member at an EXPRESS index, which counts from [`first_index`](Self::first_index). Like
    /// [`get`](Self::get), it returns `None` if there is no such member or it is not of the member type.
    pub fn at(self, index: i64) -> Option<T::View<'m>> {
        self.get(self.members.position(index)?)
    }

    /// Iterates over the members in order, and skips any that are not of the member type. To hear of those, call
    /// [`views`](Self::views), or open the model with [`open_fitting`](crate::Model::open_fitting).
    pub fn iter(self) -> Iter<'m, T> {
        Iter { list: self, positions: 0..self.len() }
    }

    /// Returns the views of all the members, or `None` if any member is not of the member type.
    pub fn views(self) -> Option<Vec<T::View<'m>>> {
        (0..self.len()).map(|position| self.get(position)).collect()
    }

    /// Copies the members into owned values, as a struct holds them. Returns `None` if any member is not of the member
    /// type, or is an instance that is not in the model.
    pub fn to_vec(self) -> Option<Vec<T>> {
        self.is_stored().then(|| self.read())?
    }

    pub(super) fn read(self) -> Option<Vec<T>> {
        (0..self.len()).map(|position| T::read(self.field(position))).collect()
    }
}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

impl<T> PartialEq for List<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && (0..self.len()).all(|position| self.field(position) == other.field(position))
    }
}

impl<T> fmt::Debug for List<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for position in 0..self.len() {
            match self.field(position).content() {
                Content::Logical(value) => list.entry(&value),
                Content::Integer(value) => list.entry(&value),
                Content::Real(value) => list.entry(&value),
                Content::String(value) => list.entry(&value),
                Content::Instance(value) => list.entry(&value),
                Content::List(value) => list.entry(&value),
                other => list.entry(&other),
            };
        }
        list.finish()
    }
}

impl<'m, T: Data> IntoIterator for List<'m, T> {
    type Item = T::View<'m>;
    type IntoIter = Iter<'m, T>;

    fn into_iter(self) -> Iter<'m, T> {
        self.iter()
    }
}

/// The iterator of a [`List`].
pub struct Iter<'m, T> {
    list: List<'m, T>,
    positions: Range<usize>,
}

impl<'m, T: Data> Iterator for Iter<'m, T> {
    type Item = T::View<'m>;

    fn next(&mut self) -> Option<Self::Item> {
        self.positions.find_map(|position| self.list.get(position))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.positions.len()))
    }
}

impl<T: Data> DoubleEndedIterator for Iter<'_, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.positions.by_ref().rev().find_map(|position| self.list.get(position))
    }
}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self { list: self.list, positions: self.positions.clone() }
    }
}

impl<T> fmt::Debug for Iter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").field("list", &self.list).field("positions", &self.positions).finish()
    }
}
