//! A list whose members are edited one at a time, each in constant time and keeping their order.

use std::sync::OnceLock;

use foldhash::HashMap;

use super::Cell;

/// A list of up to this many cells is searched cell by cell, without an index.
const FEW: usize = 32;

/// An editable list. A member that is taken out leaves a hole, and readers get a copy without the holes.
#[derive(Clone, Debug, Default)]
pub(super) struct LooseList {
    cells: Vec<Cell>,
    members: usize,
    /// How many members are not references.
    values: usize,
    /// The positions of the references to each instance. This index is built when a long list is first searched.
    positions: Option<Positions>,
    /// The copy without holes that readers get, and the number of its leading cells that have been taken out since.
    dense: OnceLock<(Vec<Cell>, usize)>,
    /// The positions of the holes, sorted. This index is built when a transaction first needs it.
    holes: OnceLock<Vec<u32>>,
}

/// Where a member stands in a list.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// How many members stand before it.
    pub(super) rank: usize,
    /// Its position among the cells. If its hole is still there, the member returns without moving the others.
    position: usize,
}

#[derive(Clone, Debug, Default)]
struct Positions {
    last: HashMap<u32, u32>,
    /// For an instance that occurs several times, this maps each of its positions to the one noted before it.
    earlier: HashMap<u32, u32>,
}

impl Positions {
    fn note(&mut self, target: u32, position: usize) {
        if let Some(earlier) = self.last.insert(target, position as u32) {
            self.earlier.insert(position as u32, earlier);
        }
    }

    fn take(&mut self, target: u32) -> Vec<usize> {
        let found = std::iter::successors(self.last.remove(&target), |position| self.earlier.remove(position));
        found.map(|position| position as usize).collect()
    }
}

impl LooseList {
    pub fn new(members: impl Iterator<Item = Cell>) -> Self {
        let mut list = Self::default();
        members.for_each(|cell| _ = list.push(cell));
        list
    }

    pub fn len(&self) -> usize {
        self.members
    }

    pub fn has_only_references(&self) -> bool {
        self.values == 0
    }

    pub fn iter(&self) -> impl Iterator<Item = Cell> {
        self.cells.iter().copied().filter(|cell| !cell.is_hole())
    }

    #[cold]
    pub fn read(&self) -> &[Cell] {
        let (cells, skipped) = self.dense.get_or_init(|| (self.iter().collect(), 0));
        &cells[*skipped..]
    }

    pub fn push(&mut self, cell: Cell) -> Place {
        match (cell.reference(), &mut self.positions) {
            (Some(target), Some(positions)) => positions.note(target, self.cells.len()),
            (Some(_), None) => {}
            (None, _) => self.values += 1,
        }
        self.cells.push(cell);
        self.members += 1;
        if let Some((cells, _)) = self.dense.get_mut() {
            cells.push(cell);
        }
        Place { rank: self.members - 1, position: self.cells.len() - 1 }
    }

    fn holes(&self) -> &[u32] {
        self.holes.get_or_init(|| (0..).zip(&self.cells).filter(|(_, it)| it.is_hole()).map(|(at, _)| at).collect())
    }

    fn place_of(&self, position: usize) -> Place {
        Place { rank: position - self.holes().partition_point(|&hole| (hole as usize) < position), position }
    }

    /// The position of the member with this rank, or the number of cells if the list is too short.
    fn position_of(&self, rank: usize) -> usize {
        let (holes, mut before) = (self.holes(), 0..self.holes().len());
        while !before.is_empty() {
            let middle = before.start.midpoint(before.end);
            before =
                if holes[middle] as usize - middle <= rank { middle + 1..before.end } else { before.start..middle };
        }
        self.cells.len().min(rank + before.start)
    }

    pub fn get(&self, place: Place) -> Option<Cell> {
        self.cells.get(self.position_of(place.rank)).copied()
    }

    pub fn insert(&mut self, place: Place, cell: Cell) -> Place {
        let is_hole = self.cells.get(place.position).is_some_and(|it| it.is_hole());
        let mut position = place.position;
        if !is_hole || self.place_of(position).rank != place.rank {
            position = self.position_of(place.rank);
            if position == self.cells.len() {
                return self.push(cell);
            }
            self.cells.insert(position, Cell::HOLE);
            self.positions = None;
            let later = self.holes.get_mut().into_iter().flatten().rev().take_while(|hole| **hole as usize > position);
            later.for_each(|hole| *hole += 1);
        }
        self.set_cell(position, cell);
        cell.reference().zip(self.positions.as_mut()).into_iter().for_each(|(to, it)| it.note(to, position));
        self.members += 1;
        self.values += usize::from(cell.reference().is_none());
        self.dense.take();
        Place { position, ..place }
    }

    pub fn take(&mut self, place: Place) -> Option<(Place, Cell)> {
        let (position, cell) = (self.position_of(place.rank), self.get(place)?);
        if let Some((target, positions)) = cell.reference().zip(self.positions.as_mut()) {
            positions.take(target).into_iter().filter(|&it| it != position).for_each(|it| positions.note(target, it));
        }
        self.set_cell(position, Cell::HOLE);
        self.members -= 1;
        self.values -= usize::from(cell.reference().is_none());
        self.dense.take();
        Some((Place { position, ..place }, cell))
    }

    /// Overwrites a cell, and keeps the index of holes up to date.
    fn set_cell(&mut self, position: usize, cell: Cell) {
        self.cells[position] = cell;
        let Some(holes) = self.holes.get_mut() else { return };
        match holes.binary_search(&(position as u32)) {
            Err(at) if cell.is_hole() => holes.insert(at, position as u32),
            Ok(at) if !cell.is_hole() => _ = holes.remove(at),
            _ => {}
        }
    }

    /// Redirects the members that refer to `from` to `to`, or takes them out if `to` is `None`. Returns how
    /// many there were, and lists them in order in `places`.
    pub fn replace(&mut self, from: u32, to: Option<u32>, places: Option<&mut Vec<Place>>) -> usize {
        let mut found = self.take_positions(from);
        if let Some(places) = places {
            found.sort_unstable();
            places.extend(found.iter().map(|&position| self.place_of(position)));
        }
        for &position in &found {
            self.set_cell(position, to.map_or(Cell::HOLE, Cell::reference_to));
            if let Some((to, positions)) = to.zip(self.positions.as_mut()) {
                positions.note(to, position);
            }
        }
        // Taking out the first or the last member keeps the readers' copy, so that a loop which reads the list
        // and removes that member does not copy the list each time.
        let is_it = |cell: Option<&Cell>| cell.is_some_and(|cell| cell.reference() == Some(from));
        match (found.len(), to, self.dense.get_mut()) {
            (0, ..) => {}
            (1, None, Some((cells, skipped))) if is_it(cells.get(*skipped)) => *skipped += 1,
            (1, None, Some((cells, _))) if is_it(cells.last()) => _ = cells.pop(),
            _ => _ = self.dense.take(),
        }
        if to.is_none() {
            self.members -= found.len();
        }
        if self.cells.len() > 4 * self.members {
            *self = Self::new(self.iter());
        }
        found.len()
    }

    fn take_positions(&mut self, target: u32) -> Vec<usize> {
        let references = self.cells.iter().enumerate().filter_map(|(at, cell)| Some((cell.reference()?, at)));
        if self.cells.len() <= FEW {
            return references.filter(|&(other, _)| other == target).map(|(_, at)| at).collect();
        }
        let index = || {
            let mut positions = Positions::default();
            positions.last.reserve(self.members);
            references.for_each(|(other, at)| positions.note(other, at));
            positions
        };
        self.positions.get_or_insert_with(index).take(target)
    }
}
