//! VALUE_UNIQUE, which compares only the members that could be equal.
//!
//! Two instances that differ in no attribute but have a `?` in one compare as UNKNOWN. So members are first sorted into
//! groups between which `=` is certainly FALSE. Once one pair is UNKNOWN, only a pair that is TRUE can still change the
//! result, and the hash of [`likeness`] finds those.

use foldhash::HashMap;

use super::likeness::likeness;
use super::soundness::can_skip;
use crate::eval::operators::compare::equal;
use crate::eval::state::scope::{is_tainted, probe, spend, with_model, with_stack};
use crate::eval::values::collection::SMALL;
use crate::eval::{FALSE, Members, Truth, UNKNOWN, Value, hash};
use crate::logical::Logical;
use crate::model::AnyModel;

/// How many references and nested aggregates are followed to tell members apart.
const DEPTH: u8 = 6;

/// A set of members that have to be compared with each other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Bucket {
    Simple(u64),
    /// All instances and aggregates.
    Composite,
    Group(usize),
    Alike(u64),
}

impl Value {
    /// `VALUE_UNIQUE(self)`.
    pub fn value_unique(&self) -> Truth {
        with_model(|model| {
            let Some(members) = self.members(model).filter(|members| spend(members.len())) else { return UNKNOWN };
            let (mut buckets, mut result) = (HashMap::<Bucket, Vec<Value>>::default(), Logical::True);
            let sorting = std::cell::LazyCell::new(|| Sorting::of(members));
            for (position, member) in members.iter().enumerate() {
                let own = match () {
                    () if member.is_unset() => {
                        result = Logical::Unknown;
                        continue;
                    }
                    () if member.is_instance() || member.is_aggregate() => Sorting::buckets(&sorting, position, result),
                    () => [Some(Bucket::Simple(hash(model, &member))), None, None],
                };
                for earlier in own[0].and_then(|bucket| buckets.get(&bucket)).into_iter().flatten() {
                    result = result & !equal(model, earlier, &member).logical();
                    if result == Logical::False || !spend(1) {
                        return FALSE;
                    }
                }
                own.into_iter().flatten().for_each(|bucket| buckets.entry(bucket).or_default().push(member.clone()));
            }
            result.into()
        })
    }
}

/// The group and the likeness of each member, where it has them.
struct Sorting {
    keys: Vec<[Option<Bucket>; 2]>,
    /// Whether the comparisons that are saved could read no ill-typed value.
    is_sound: bool,
}

impl Sorting {
    fn of(members: Members<'_>) -> Option<Self> {
        let mut splitter = Splitter { model: members.model, has_passed_over: false };
        let sort = || {
            let values: Vec<_> = members.iter().collect();
            let mut keys = vec![[None; 2]; values.len()];
            let known = (0..values.len()).filter(|&position| !values[position].is_unset());
            for (number, group) in splitter.split(&values, known.collect(), DEPTH).into_iter().enumerate() {
                for position in group {
                    let alike = likeness(members.model, &values[position]);
                    keys[position] = [Some(Bucket::Group(number)), alike.map(Bucket::Alike)];
                }
            }
            keys
        };
        let (keys, is_tainted) = (members.len() > SMALL).then(|| probe(sort))??;
        Some(Self { keys, is_sound: !is_tainted && (!splitter.has_passed_over || can_skip(members.model, None)) })
    }

    /// The buckets of an instance or an aggregate. The first is the one whose members it must be compared with.
    fn buckets(sorting: &Option<Self>, position: usize, result: Logical) -> [Option<Bucket>; 3] {
        let [group, alike] = sorting.as_ref().map_or([None; 2], |it| it.keys[position]);
        match sorting.as_ref().is_some_and(|it| it.is_sound || is_tainted()) {
            false => [Some(Bucket::Composite), group, alike],
            true if result == Logical::True => [group, alike, None],
            true => [alike, None, None],
        }
    }
}

struct Splitter<'m> {
    model: &'m AnyModel,
    /// Whether a comparison of two members could read a value that the splitting has not read.
    has_passed_over: bool,
}

impl Splitter<'_> {
    /// Splits the `chosen` positions of `values` so that `=` is FALSE between groups. Groups of one are left out.
    fn split(&mut self, values: &[Value], chosen: Vec<usize>, depth: u8) -> Vec<Vec<usize>> {
        let all = || chosen.iter().map(|&position| &values[position]);
        if depth == 0 || all().any(Value::is_unset) || !spend(chosen.len()) {
            self.has_passed_over |= all().any(|it| it.is_instance() || it.is_aggregate());
            return vec![chosen];
        }
        let mut by_outline = HashMap::<_, Vec<_>>::default();
        chosen
            .iter()
            .for_each(|&position| by_outline.entry(self.outline(&values[position])).or_default().push(position));
        let mut pending: Vec<_> = by_outline.into_values().filter(|it| it.len() > 1).map(|it| (it, 0)).collect();
        let mut groups = Vec::new();
        while let Some((group, at)) = pending.pop() {
            let first = values[group[0]].stored_index();
            let is_one = first.is_some() && group.iter().all(|&position| values[position].stored_index() == first);
            let parts: Option<Vec<_>> =
                group.iter().map(|&it| self.part(&values[it], at).filter(|_| !is_one)).collect();
            let Some(parts) = parts else {
                groups.push(group);
                continue;
            };
            let split = with_stack(|| self.split(&parts, (0..parts.len()).collect(), depth - 1));
            pending.extend(split.into_iter().map(|it| (it.into_iter().map(|index| group[index]).collect(), at + 1)));
        }
        groups
    }

    /// What `=` compares before it looks into a value: the entities of an instance, or the size of an aggregate.
    fn outline(&self, value: &Value) -> (u8, u64) {
        match (value.shape(self.model), value.members(self.model)) {
            (Some(shape), _) => (0, shape.leaves.iter().map(|id| u64::from(id.0)).sum()),
            (_, Some(members)) => (1, members.len() as u64),
            _ => (2, hash(self.model, value)),
        }
    }

    /// The attribute or the member that `=` compares in the turn `at`.
    fn part(&mut self, value: &Value, at: usize) -> Option<Value> {
        if let Some(shape) = value.shape(self.model) {
            return Some(value.attribute(shape.slots.iter().filter(|slot| !slot.is_derived).nth(at)?.id));
        }
        let members = value.members(self.model).filter(|members| at < members.len())?;
        self.has_passed_over |= members.kind.is_unordered() && members.len() > 1;
        (!members.kind.is_unordered() || members.len() == 1).then(|| members.get(at))
    }
}
