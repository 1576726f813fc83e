//! Edits of single members of a list that is a parameter of a record.

use super::loose::Place;
use super::{Cell, Change, Full, Parameter, Raw, Store};

impl Store {
    /// The length of a list, or `None` for any other value.
    pub fn list_len(&self, cell: Cell) -> Option<usize> {
        match self.records.heap.as_loose(cell) {
            Some(list) => Some(list.len()),
            None => self.members(cell).map(<[Cell]>::len),
        }
    }

    /// Whether `cell` is a list of nothing but references.
    pub fn is_list_of_references(&self, cell: Cell) -> bool {
        match self.records.heap.as_loose(cell) {
            Some(list) => list.has_only_references(),
            None => self.members(cell).is_some_and(|members| members.iter().all(|cell| cell.reference().is_some())),
        }
    }

    /// The members of a list, or `None` for any other value.
    pub fn members(&self, cell: Cell) -> Option<&[Cell]> {
        if let Raw::List(members) = self.decode(cell) { Some(members) } else { None }
    }

    /// Adds a member at the end. Fails as [`Store::push`] does, and if the parameter is no list.
    pub fn push_member(&mut self, index: u32, position: usize, member: &Parameter) -> Result<(), Full> {
        let cell = self.encode_all(std::slice::from_ref(member), 1, 1)?[0];
        let at = self.place(index, position).ok_or(Full)?;
        let place = self.records.heap.put_member(at, None, cell).ok_or(Full)?;
        self.note(index, |_| Change::Take(position, place));
        Ok(())
    }

    pub(super) fn insert_member(
        &mut self,
        index: u32,
        position: usize,
        place: Place,
        member: &Parameter,
    ) -> Result<(), Full> {
        let cell = self.encode_all(std::slice::from_ref(member), 1, 1)?[0];
        let at = self.place(index, position).ok_or(Full)?;
        let place = self.records.heap.put_member(at, Some(place), cell).ok_or(Full)?;
        self.note(index, |_| Change::Take(position, place));
        Ok(())
    }

    pub(super) fn take_member(&mut self, index: u32, position: usize, place: Place) -> Result<(), Full> {
        let list = self.place(index, position).and_then(|at| self.records.heap.loosen(at));
        let (place, cell) = list.and_then(|list| list.take(place)).ok_or(Full)?;
        self.note(index, |store| Change::Insert(position, place, store.parameter(cell)));
        Ok(())
    }

    /// The instances that one member of the list at `position` of a record refers to, once for each reference.
    pub fn targets_of_member(&self, index: u32, position: usize, place: Place) -> Vec<u32> {
        let (list, mut targets) = (self.cells(index)[position], Vec::new());
        let member = match self.records.heap.as_loose(list) {
            Some(list) => list.get(place),
            None => self.members(list).and_then(|members| members.get(place.rank).copied()),
        };
        member.into_iter().for_each(|member| self.for_each_reference(member, |target| targets.push(target)));
        targets
    }

    /// In the list at `position` of a record, redirects the members that refer to `from` to `to`, or takes them
    /// out if `to` is `None`. Returns how many there were.
    pub fn replace_members(&mut self, index: u32, position: usize, from: u32, to: Option<u32>) -> usize {
        to.into_iter().for_each(|to| self.separate(to));
        let mut places = self.log.0.is_some().then(Vec::new);
        let list = self.place(index, position).and_then(|at| self.records.heap.loosen(at));
        let count = list.map_or(0, |list| list.replace(from, to, places.as_mut()));
        // The last member is logged first, so that each is put back after those that stood before it.
        for place in places.into_iter().flatten().rev() {
            self.note(index, |_| Change::Insert(position, place, Parameter::Reference(from)));
            to.into_iter().for_each(|_| self.note(index, |_| Change::Take(position, place)));
        }
        count
    }

    /// The offset of a parameter's cell in the heap.
    fn place(&self, index: u32, position: usize) -> Option<usize> {
        self.records.spans[index as usize].range().nth(position)
    }
}
