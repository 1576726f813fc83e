//! Value comparison: `=`, `<>`, `<`, `<=`, `>`, `>=` and VALUE_IN.

use std::cmp::Ordering;
use std::ops::Bound::{self, Excluded, Included};
use std::sync::Arc;

use foldhash::HashMap;

use super::aggregate;
use super::identity::Tally;
use crate::eval::state::scope::{descend, spend, with_model, with_stack};
use crate::eval::state::trace;
use crate::eval::{FALSE, Integer, Members, Repr, TRUE, Tag, Truth, UNKNOWN, Value};
use crate::logical::Logical;
use crate::model::AnyModel;
use crate::schema::Base;
use crate::table::AggregateKind;

macro_rules! comparisons {
    ($($method:ident $symbol:literal $function:expr;)*) => {$(
        #[doc = concat!("`self ", $symbol, " other`.")]
        #[inline]
        pub fn $method(&self, other: impl Into<Value>) -> Truth {
            fn inner(left: &Value, right: Value) -> Truth {
                if left.is_instance() && trace::is_on() {
                    trace::compared([left, &right]);
                }
                with_model(|model| $function(model, left, &right))
            }
            match (&self.repr, other.into()) {
                (Repr::Integer(left), Value { repr: Repr::Integer(right), .. }) => Integer::from(*left).$method(right),
                (_, other) => inner(self, other),
            }
        }
    )*};
}

impl Value {
    comparisons! {
        equals "=" equal;
        differs "<>" |model, left, right| !equal(model, left, right);
        lt "<" |model, left, right| order(model, left, right).map(Ordering::is_lt).into();
        gt ">" |model, left, right| order(model, left, right).map(Ordering::is_gt).into();
        le "<=" at_most;
        ge ">=" |model, left, right| at_most(model, right, left);
    }

    /// `{low < self <= high}`.
    #[inline]
    pub fn within(&self, low: Bound<impl Into<Value>>, high: Bound<impl Into<Value>>) -> Truth {
        fn inner(item: &Value, low: Bound<Value>, high: Bound<Value>) -> Truth {
            let is_unset = |end: &Bound<Value>| matches!(end, Included(end) | Excluded(end) if end.is_unset());
            if item.is_unset() || is_unset(&low) || is_unset(&high) {
                return UNKNOWN;
            }
            let holds = |end, included: fn(&Value, Value) -> Truth, excluded: fn(&Value, Value) -> Truth| match end {
                Included(end) => included(item, end),
                Excluded(end) => excluded(item, end),
                Bound::Unbounded => TRUE,
            };
            holds(low, Value::ge, Value::gt).and(|| holds(high, Value::le, Value::lt))
        }
        inner(self, low.map(Into::into), high.map(Into::into))
    }

    /// `VALUE_IN(self, value)`.
    pub fn value_in(&self, value: impl Into<Value>) -> Truth {
        let value = value.into();
        with_model(|model| match self.members(model) {
            Some(members) if !value.is_unset() => value
                .look_up_equal_in(self, members)
                .unwrap_or_else(|| any(members, |member| equal(model, member, &value))),
            _ => UNKNOWN,
        })
    }
}

/// The OR of `test` over the members.
pub(crate) fn any(members: Members<'_>, mut test: impl FnMut(&Value) -> Truth) -> Truth {
    let mut result = FALSE;
    for member in members.iter() {
        result = result.or(|| test(&member));
        if result.is_true() || !spend(1) {
            break;
        }
    }
    result
}

fn at_most(model: &AnyModel, left: &Value, right: &Value) -> Truth {
    match left.members(model).zip(right.members(model)) {
        Some((left, right)) => aggregate::is_subset(left, right).into(),
        None => order(model, left, right).map(Ordering::is_le).into(),
    }
}

/// The order of two values. It is `None` if either is `?`, or if they have no order between them.
fn order(model: &AnyModel, left: &Value, right: &Value) -> Option<Ordering> {
    match (&left.repr, &right.repr) {
        (Repr::Integer(left), Repr::Integer(right)) => Some(left.cmp(right)),
        (Repr::Integer(_) | Repr::Real(_), _) => left.as_number()?.partial_cmp(&right.as_number()?),
        (Repr::Logical(left), Repr::Logical(right)) => Some(left.cmp(right)),
        (Repr::Item(_), Repr::Item(_)) if !are_related(model, left.tag, right.tag) => None,
        (Repr::Item(one), Repr::Item(other)) => [left.tag, right.tag].into_iter().find_map(|tag| {
            let Base::Enumeration { items, .. } = model.schema().defined(tag.get()?)?.base else { return None };
            let position = |name: &str| items.iter().position(|item| item.eq_ignore_ascii_case(name));
            Some(position(one)?.cmp(&position(other)?))
        }),
        _ if left.is_text() => Some(left.as_text(model)?.cmp(right.as_text(model)?)),
        _ => Some(left.as_binary(model)?.to_bits().cmp(&right.as_binary(model)?.to_bits())),
    }
}

/// Compares simple values, for which value equality and instance equality agree. Values of different kinds differ.
pub(crate) fn simple(model: &AnyModel, left: &Value, right: &Value) -> Truth {
    match (&left.repr, &right.repr) {
        (Repr::Unset, _) | (_, Repr::Unset) => UNKNOWN,
        (Repr::Item(one), Repr::Item(other)) => {
            (one.eq_ignore_ascii_case(other) && are_related(model, left.tag, right.tag)).into()
        }
        _ if left.is_text() => (left.as_text(model) == right.as_text(model)).into(),
        _ => (order(model, left, right) == Some(Ordering::Equal)).into(),
    }
}

/// Whether enumeration items of two types can be equal. An item without a type is compared by its name alone.
fn are_related(model: &AnyModel, left: Tag, right: Tag) -> bool {
    let family = |tag: Tag| match model.schema().defined(tag.get()?)?.base {
        Base::Enumeration { family, .. } => family,
        _ => None,
    };
    left == right || family(left).zip(family(right)).is_none_or(|(left, right)| left == right)
}

pub(crate) fn equal(model: &AnyModel, left: &Value, right: &Value) -> Truth {
    match left.is_instance() || left.is_aggregate() {
        true => trace::suspended(|| Deep { model, results: HashMap::default(), has_assumed: false }.equal(left, right)),
        false => simple(model, left, right),
    }
}

/// Compares aggregates member by member, in order unless one is a SET or a BAG.
pub(crate) fn aggregates(
    left: Members<'_>,
    right: Members<'_>,
    equal: &mut dyn FnMut(&Value, &Value) -> Truth,
) -> Truth {
    let are_arrays = left.kind == AggregateKind::Array && right.kind == AggregateKind::Array;
    if left.len() != right.len() || are_arrays && left.start != right.start || !spend(left.len()) {
        return FALSE;
    }
    with_stack(|| match left.kind.is_unordered() || right.kind.is_unordered() {
        true => unordered(left, right, equal),
        false => left.iter().zip(right.iter()).fold(TRUE, |all, (left, right)| all.and(|| equal(&left, &right))),
    })
}

fn unordered(left: Members<'_>, right: Members<'_>, equal: &mut dyn FnMut(&Value, &Value) -> Truth) -> Truth {
    // Most members find their partner by hash. Only the rest are compared in pairs.
    let mut tally = Tally::of(right);
    let mut is_free = vec![true; right.len()];
    let mut single = Vec::new();
    for member in left.iter() {
        match tally.take(&member) {
            Some(position) => is_free[position] = false,
            None => single.push(member),
        }
    }
    let mut free: Vec<_> = (0..right.len()).filter(|&at| is_free[at]).map(|at| right.get(at)).collect();
    single.into_iter().fold(TRUE, |all, member| {
        all.and(|| {
            let mut best = FALSE;
            let partner = free.iter().position(|other| {
                best = best.or(|| if spend(1) { equal(&member, other) } else { TRUE });
                best.is_true()
            });
            partner.map(|position| free.swap_remove(position));
            best
        })
    })
}

/// Deep equality, as ISO 10303-11 defines it for instances that can refer to each other.
struct Deep<'m> {
    model: &'m AnyModel,
    /// The result for each pair of stored instances so far, or `None` while the pair is being compared.
    results: HashMap<(u32, u32), Option<Logical>>,
    /// Whether a cycle has led back to a pair that was being compared, which was then assumed to be equal.
    has_assumed: bool,
}

impl Deep<'_> {
    fn equal(&mut self, left: &Value, right: &Value) -> Truth {
        let model = self.model;
        match (&left.repr, &right.repr) {
            (Repr::Built(one), Repr::Built(other)) if Arc::ptr_eq(one, other) => TRUE,
            (&Repr::Stored(one), &Repr::Stored(other)) => {
                if one == other {
                    TRUE
                } else {
                    self.stored((one, other), left, right).into()
                }
            }
            _ if left.is_instance() && right.is_instance() => self.instances(left, right),
            _ => match left.members(model).zip(right.members(model)) {
                Some((left, right)) => aggregates(left, right, &mut |left, right| self.equal(left, right)),
                None => simple(model, left, right),
            },
        }
    }

    fn stored(&mut self, pair: (u32, u32), left: &Value, right: &Value) -> Logical {
        if let Some(&known) = self.results.get(&pair) {
            self.has_assumed |= known.is_none();
            return known.unwrap_or(Logical::True);
        }
        self.results.insert(pair, None);
        let result = self.instances(left, right).logical();
        // A result that is better than this one may rest on the assumption that this pair is equal.
        if result != Logical::True && self.has_assumed && spend(self.results.len()) {
            self.results.retain(|_, known| known.is_none_or(|known| known <= result));
        }
        self.results.insert(pair, Some(result));
        result
    }

    fn instances(&mut self, left: &Value, right: &Value) -> Truth {
        let model = self.model;
        let Some((shape, other)) = left.shape(model).zip(right.shape(model)) else { return UNKNOWN };
        if shape.leaves != other.leaves {
            return FALSE;
        }
        descend(|| {
            shape
                .slots
                .iter()
                .filter(|slot| !slot.is_derived)
                .fold(TRUE, |all, slot| all.and(|| self.equal(&left.attribute(slot.id), &right.attribute(slot.id))))
        })
    }
}
