//! A QUERY that runs many times over one aggregate, and whose condition demands that a key of the member matches a
//! value from outside. It evaluates the condition only for the members that have such a key.

use std::marker::PhantomData;
use std::sync::Arc;

use super::index::{Index, LARGE};
use super::likeness::{holds_instances, likeness};
use super::soundness::can_skip;
use crate::eval::operators::aggregate;
use crate::eval::operators::query::holds;
use crate::eval::state::scope::{is_tainted, probe, spend, with_model};
use crate::eval::state::trace;
use crate::eval::{Aggregate, Members, Operand, Truth, Value, hash};
use crate::model::AnyModel;
use crate::table::AttributeId;

/// A QUERY whose members are yet to be narrowed down. Each method that names a test of the condition takes a number
/// that no other test has, the side of the test that does not depend on the member, and the side that does.
pub struct Join<'a, T>(Narrowed<'a>, PhantomData<T>);

struct Narrowed<'a> {
    source: Value,
    /// The attributes that the other tests of the condition read, or `None` if that could be any.
    reads: Option<&'a [AttributeId]>,
    /// For each test, its index and the hashes that a matching member can have. It is `None` once a test lacks them.
    tests: Option<Vec<(Arc<Index>, Vec<u64>)>>,
}

/// How one side of a test is hashed.
#[derive(Clone, Copy)]
struct Side {
    by_value: bool,
    /// Whether the side is an aggregate, any member of which can match.
    is_aggregate: bool,
}

impl<T: Operand> Aggregate<T> {
    /// Starts a QUERY over this aggregate. `reads` lists what its condition reads outside the tests that follow.
    pub fn join<'a>(&self, reads: Option<&'a [AttributeId]>) -> Join<'a, T> {
        Join(Narrowed { source: Value::clone(self), reads, tests: Some(Vec::new()) }, PhantomData)
    }
}

macro_rules! tests {
    ($($method:ident $text:literal $by_value:literal $of_wanted:literal $of_key:literal;)*) => {$(
        #[doc = concat!("Notes that the condition demands `", $text, "`.")]
        #[must_use]
        pub fn $method<W: Into<Value>, K: Into<Value>>(
            mut self,
            site: u32,
            mut wanted: impl FnMut() -> W,
            mut key: impl FnMut(T) -> K,
        ) -> Self {
            let sides = [$of_wanted, $of_key].map(|is_aggregate| Side { by_value: $by_value, is_aggregate });
            self.0.narrow(site, sides, &mut || wanted().into(), &mut |member| key(T::narrow(member)).into());
            self
        }
    )*};
}

impl<T: Operand> Join<'_, T> {
    tests! {
        where_equal "wanted = key" true false false;
        where_same "wanted :=: key" false false false;
        where_in_key "wanted IN key" false false true;
        where_value_in_key "VALUE_IN(key, wanted)" true false true;
        where_key_in "key IN wanted" false true false;
    }

    /// `QUERY(member <* source | condition)`.
    pub fn query(self, condition: impl FnMut(T) -> Truth) -> Aggregate<T> {
        self.first(usize::MAX, condition)
    }

    /// Does what [`query`](Self::query) does, but may stop once it has found `enough` members.
    pub fn first(self, enough: usize, mut condition: impl FnMut(T) -> Truth) -> Aggregate<T> {
        Aggregate::of(self.0.run(enough, &mut |member| condition(T::narrow(member))))
    }
}

impl Side {
    fn hashes(self, model: &AnyModel, value: &Value, add: &mut dyn FnMut(u64)) {
        let one =
            |it: Value| if self.by_value { likeness(model, &it) } else { (!it.is_unset()).then(|| hash(model, &it)) };
        match value.members(model) {
            _ if !self.is_aggregate => one(value.clone()).into_iter().for_each(add),
            Some(members) if spend(members.len()) => members.iter().filter_map(one).for_each(add),
            _ => {}
        }
    }
}

impl Narrowed<'_> {
    fn narrow(
        &mut self,
        site: u32,
        sides: [Side; 2],
        wanted: &mut dyn FnMut() -> Value,
        key: &mut dyn FnMut(Value) -> Value,
    ) {
        let test = with_model(|model| {
            let mut keys = |member: Value, add: &mut dyn FnMut(u64)| sides[1].hashes(model, &key(member), add);
            // Even a few members are worth an index if their keys are aggregates, which can be of any size.
            let members =
                self.source.members(model).filter(|it| it.len() > LARGE || sides[1].is_aggregate && it.len() > 1)?;
            let index = Index::of(site, &self.source, members, &mut keys)?;
            let mut hashes = Vec::new();
            let probed = probe(|| {
                let wanted = wanted();
                sides[0].hashes(model, &wanted, &mut |hash| hashes.push(hash));
                sides[0].by_value && holds_instances(model, &wanted)
            });
            let Some((is_deep, is_irregular)) = probed else {
                Index::give_up(site, &self.source);
                return None;
            };
            self.reads = self.reads.filter(|_| !is_deep);
            (!is_irregular || is_tainted()).then_some((index, hashes))
        });
        match (test, &mut self.tests) {
            (Some(test), Some(tests)) => tests.push(test),
            _ => self.tests = None,
        }
    }

    fn run(self, enough: usize, condition: &mut dyn FnMut(Value) -> Truth) -> Value {
        let Some(tests) = self.tests.filter(|_| with_model(|model| can_skip(model, self.reads))) else {
            return self.source.filter(condition);
        };
        let size =
            |(index, hashes): &&(Arc<Index>, Vec<u64>)| hashes.iter().map(|&it| index.find(it).len()).sum::<usize>();
        let Some((index, hashes)) = tests.iter().min_by_key(size) else { return self.source.filter(condition) };
        // A violation's culprits come from what the rule's own QUERYs find, so those must find everything.
        let enough = if trace::notes_results() { usize::MAX } else { enough };
        self.source.filter_by(|members| {
            let mut matches = |&position: &u32| spend(1) && holds(members.get(position as usize), condition);
            // The members with an ill-typed key are tried only to taint the rule as the whole search would.
            let irregular = tests.iter().flat_map(|(index, _)| &index.irregular);
            irregular.take_while(|_| !is_tainted()).for_each(|position| _ = matches(position));
            let found = match hashes[..] {
                [hash] => index.find(hash).filter(matches).take(enough).collect(),
                _ => {
                    let mut all: Vec<_> = hashes.iter().flat_map(|&hash| index.find(hash)).collect();
                    all.sort_unstable();
                    all.dedup();
                    all.into_iter().filter(matches).take(enough).collect()
                }
            };
            picked(members, found)
        })
    }
}

fn picked(members: Members<'_>, positions: Vec<u32>) -> Value {
    aggregate::kept(members.kind, positions.into_iter().map(|position| members.get(position as usize)).collect())
}
