//! The edits once more, for five entities of `studio`, in the slowest and most evident way.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    pub entity: &'static str,
    pub name: String,
    pub link: Option<u64>,
    pub target: Option<u64>,
    pub members: Vec<u64>,
    /// Empty for `$`, as is the grid.
    pub extras: Vec<u64>,
    pub grid: Vec<Vec<u64>>,
}

impl Record {
    fn references(&self) -> Vec<u64> {
        [&self.link.into_iter().chain(self.target).collect(), &self.members, &self.extras, &self.grid.concat()]
            .map(Vec::as_slice)
            .concat()
    }

    fn renumber(&mut self, new: impl Fn(u64) -> u64) {
        let all = self.link.iter_mut().chain(&mut self.target).chain(&mut self.members).chain(&mut self.extras);
        all.chain(self.grid.iter_mut().flatten()).for_each(|number| *number = new(*number));
    }

    fn text(&self) -> String {
        let one = |number: Option<u64>| number.map_or("$".to_owned(), |number| format!("#{number}"));
        let list =
            |numbers: &Vec<u64>| format!("({})", numbers.iter().map(|&it| one(Some(it))).collect::<Vec<_>>().join(","));
        let own = match self.entity {
            "LEAF" => ",$".to_owned(),
            "EDGE" => format!(",{}", one(self.target)),
            "BUNDLE" => {
                let grid = format!("({})", self.grid.iter().map(list).collect::<Vec<_>>().join(","));
                format!(
                    ",{},{},{}",
                    list(&self.members),
                    list(&self.extras).replace("()", "$"),
                    grid.replace("()", "$")
                )
            }
            _ => String::new(),
        };
        format!("{}('{}',{}{own})", self.entity, self.name, one(self.link))
    }
}

#[derive(Clone, Default)]
pub struct PlainModel {
    pub records: BTreeMap<u64, Record>,
    pub highest: u64,
}

impl PlainModel {
    pub fn text(&self) -> String {
        self.records
            .iter()
            .map(|(number, record)| format!("#{number}={};", record.text()))
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub fn insert(&mut self, record: Record) -> u64 {
        self.highest += 1;
        self.records.insert(self.highest, record);
        self.highest
    }

    pub fn record(&mut self, number: u64) -> &mut Record {
        self.records.get_mut(&number).unwrap()
    }

    fn users(&self, number: u64) -> impl Iterator<Item = (u64, &Record)> {
        self.records
            .iter()
            .filter(move |(_, record)| record.references().contains(&number))
            .map(|(user, record)| (*user, record))
    }

    pub fn redirect(&mut self, from: u64, to: u64) -> Option<()> {
        let is_extra = self.users(from).any(|(user, record)| user != to && record.extras.contains(&from));
        (!is_extra || self.records[&to].entity == "LEAF").then_some(())?;
        for (_, record) in self.records.iter_mut().filter(|(number, _)| **number != to && from != to) {
            if record.members.contains(&to) {
                record.members.retain(|&member| member != from);
            }
            record.renumber(|number| if number == from { to } else { number });
        }
        Some(())
    }

    /// To an entity that needs no more values.
    pub fn change_entity(&mut self, number: u64, entity: &'static str) -> Option<()> {
        (entity == "LEAF" || self.users(number).all(|(_, record)| !record.extras.contains(&number))).then_some(())?;
        let old = self.record(number);
        *old = Record { entity, name: old.name.clone(), link: old.link, ..Record::default() };
        Some(())
    }

    pub fn purge(&mut self, number: u64) -> Vec<u64> {
        let mut gone = BTreeSet::from([number]);
        loop {
            let find = |goes: &dyn Fn(u64, &Record) -> bool| -> Vec<u64> {
                self.records
                    .iter()
                    .filter(|(number, record)| !gone.contains(number) && goes(**number, record))
                    .map(|(number, _)| *number)
                    .collect()
            };
            let staying = |number| self.users(number).filter(|(user, _)| !gone.contains(user));
            let mut more = find(&|number, record| {
                record.target.is_some_and(|target| gone.contains(&target))
                    || !record.members.is_empty() && record.members.iter().all(|member| gone.contains(member))
                    || self.users(number).any(|(user, _)| gone.contains(&user))
                        && staying(number).all(|(user, _)| user == number)
            });
            if more.is_empty() {
                more = find(&|number, record| {
                    record.entity == "HOLE"
                        && self.users(number).any(|(_, user)| user.target == Some(number))
                        && staying(number).all(|(user, record)| {
                            record.target != Some(number) && (user == number || record.link != Some(number))
                        })
                });
            }
            if more.is_empty() {
                break;
            }
            gone.extend(more);
        }
        self.records.retain(|number, _| !gone.contains(number));
        let trim = |list: &mut Vec<u64>, least| {
            let before = list.len();
            list.retain(|member| !gone.contains(member));
            list.truncate(if list.len() < before.min(least) { 0 } else { before });
        };
        for record in self.records.values_mut() {
            record.link = record.link.filter(|link| !gone.contains(link));
            trim(&mut record.members, 1);
            record.grid.iter_mut().chain([&mut record.extras]).for_each(|list| trim(list, 2));
            record.grid.retain(|row| !row.is_empty());
        }
        gone.into_iter().collect()
    }

    /// Copies `roots` of `source`, in which `shared` stands for itself, following `node.bundles` or nothing.
    pub fn copy(&mut self, source: &Self, roots: &[u64], shared: Option<u64>, follows: bool) {
        let (mut whole, mut all) = (BTreeSet::from_iter(roots.iter().copied()), BTreeSet::new());
        loop {
            let before = (whole.len(), all.len());
            all.extend(whole.iter().filter(|&&number| Some(number) != shared));
            for (&number, record) in source.records.iter().filter(|(number, _)| Some(**number) != shared) {
                if follows && record.members.iter().any(|member| all.contains(member)) {
                    all.insert(number);
                }
                if all.contains(&number) {
                    let members = if whole.contains(&number) { record.members.clone() } else { Vec::new() };
                    whole.extend(Record { members, ..record.clone() }.references());
                }
            }
            if before == (whole.len(), all.len()) {
                break;
            }
        }
        let new: BTreeMap<_, _> = all.iter().copied().zip(self.highest + 1..).collect();
        let copied =
            |record: &Record| all.iter().copied().filter(|number| record.members.contains(number)).collect::<Vec<_>>();
        for number in &all {
            let mut record = source.records[number].clone();
            if !whole.contains(number) {
                record.members = copied(&record);
            }
            record.renumber(|number| new.get(&number).copied().unwrap_or(number));
            self.insert(record);
        }
        if let Some(shared) = shared.filter(|_| follows) {
            self.record(shared).members.extend(copied(&source.records[&shared]).iter().map(|number| new[number]));
        }
    }
}
