//! QUERY.

use std::cell::OnceCell;

use super::aggregate;
use crate::eval::state::scope::{reserve, spend, with_model};
use crate::eval::state::trace;
use crate::eval::values::collection::Collection;
use crate::eval::{Integer, Members, Operand, Repr, Truth, Value};
use crate::table::AggregateKind::Array;

type Condition<'a> = &'a mut dyn FnMut(Value) -> Truth;

impl Value {
    /// `QUERY(member <* self | condition)`. An ARRAY keeps its size, with `?` for what is left out.
    pub fn filter(&self, condition: Condition<'_>) -> Value {
        self.filter_by(|members| select(members, condition))
    }

    /// Runs a QUERY whose result `find` picks from the members.
    pub(in crate::eval) fn filter_by(&self, find: impl FnOnce(Members<'_>) -> Value) -> Value {
        with_model(|model| {
            let members = self.members(model)?;
            if !trace::is_on() {
                return Some(find(members));
            }
            let found = match trace::forced() {
                Some(trace::Forced::Nothing) if members.kind != Array => Repr::Empty(members.kind).into(),
                Some(forced) => select(members, &mut |_| (forced == trace::Forced::Everything).into()),
                None => trace::in_query(|| find(members)),
            };
            trace::query(self, &found);
            Some(found)
        })
        .unwrap_or_default()
    }

    /// `SIZEOF(QUERY(member <* self | condition))`, without building the result.
    pub fn count_where(&self, condition: Condition<'_>) -> Integer {
        with_model(|model| match self.members(model) {
            Some(members) if members.kind != Array && !trace::is_on() => {
                let mut count = 0;
                for position in (0..members.len()).take_while(|_| spend(1)) {
                    count += usize::from(holds(members.get(position), condition));
                }
                Integer::of_size(count)
            }
            _ => self.filter(condition).size(),
        })
    }
}

/// A value that a QUERY needs for each member, and that is the same for all.
pub struct Hoisted(OnceCell<Value>);

impl Hoisted {
    /// Makes `N` hoisted values that are yet to be evaluated.
    #[inline]
    pub fn many<const N: usize>() -> [Self; N] {
        [const { Self(OnceCell::new()) }; N]
    }

    /// Returns the hoisted value. Only the first call runs `value`.
    #[inline]
    pub fn get<T: Operand>(&self, value: impl FnOnce() -> T) -> T {
        T::of(self.0.get_or_init(|| value().into()))
    }
}

#[inline]
pub(in crate::eval) fn holds(member: Value, condition: Condition<'_>) -> bool {
    !member.is_unset() && condition(member).is_true()
}

fn select(members: Members<'_>, condition: Condition<'_>) -> Value {
    let visited = members.iter().take_while(|_| spend(1));
    if members.kind != Array {
        return aggregate::kept(members.kind, visited.filter(|member| holds(member.clone(), condition)).collect());
    }
    if !reserve(members.len()) {
        return Value::UNSET;
    }
    let values = visited.map(|member| if holds(member.clone(), condition) { member } else { Value::UNSET });
    let mut array = Collection::from_values(Array, values.collect());
    array.start = members.start;
    array.into()
}
