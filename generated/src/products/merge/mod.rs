//! Merges a second model into the project of a first.

mod frames;
mod names;
mod parameters;
mod rescale;

use express_runtime::__private::any_model;
use express_runtime::{AnyId, AnyModel, Copier, Editable, Instance};

use super::error::{ProductError, refusal};
use crate::by_name::{all, get, id, one, sweep};
use crate::read::measures::CURRENCY;
use crate::{GlobalId, Units};

/// What [`merge`] had to change or to leave out, besides converting measures.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "a merge can change GlobalIds, which only its result tells"]
pub struct Merger {
    /// The GlobalIds that both models had.
    pub clashes: Vec<Clash>,
    /// A sentence on each other change, such as a name that had to be made unique.
    pub notes: Vec<String>,
}

/// A GlobalId that both models of a [`merge`] had. The instance from the first model keeps it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clash {
    /// The GlobalId.
    pub old: String,
    /// The GlobalId that the instance from the second model has now.
    pub new: GlobalId,
    /// That instance, in the merged model.
    pub instance: AnyId,
}

/// Adds all of `second` to the project of `first`, and converts its measures to the units of `first`.
///
/// The models' sites, buildings and storeys stay apart, even where
/// they have the same GlobalId: the second one then gets a new GlobalId, which the [`Merger`] reports.
///
/// # Errors
///
/// If the models have different schemas, if either has not exactly one project, if their world coordinate systems or
/// their georeferencing differ, or if a value of `second` cannot be converted, as a cost in another currency cannot.
pub fn merge(first: &mut impl Editable, second: &AnyModel) -> Result<Merger, ProductError> {
    let first = any_model(first);
    let refuse = |reason| Err(ProductError::Refused { instance: None, reason });
    if !std::ptr::eq(first.schema(), second.schema()) {
        let [one, other] = [&*first, second].map(|model| model.schema().name());
        let advice = if one == other { "open both with the same one" } else { "convert one of them first" };
        return refuse(format!("the models have different schemas, {one} and {other}: {advice}"));
    }
    let projects = [&*first, second].map(|model| Vec::from_iter(all(model, "IfcProject").map(id)));
    let [&[project], &[other]] = projects.each_ref().map(Vec::as_slice) else {
        let [one, other] = projects.map(|all| all.len());
        return refuse(format!("each model must have one project, and they have {one} and {other}"));
    };
    let units = [Units::of(first)?, Units::of(second)?];
    let second = rescale::in_units_of(first, second, &units)?;
    let currency = units[1].assigned(CURRENCY).filter(|_| units[0].assigned(CURRENCY).is_none()).map(|it| it.0);
    Ok(first.transaction(|first| join(first, &second, [project, other], currency))?.0)
}

fn join(
    first: &mut AnyModel,
    second: &AnyModel,
    [project, other]: [AnyId; 2],
    currency: Option<AnyId>,
) -> Result<Merger, ProductError> {
    let mut notes = Vec::new();
    let frames = frames::matched(get(first, project)?, get(second, other)?, &mut notes)?;
    let same = [vec![(other, project)], frames.same, names::twins(first, second)].concat();
    let (mut copier, taken) = (Copier::new(), names::Taken::of(first));
    same.iter().for_each(|&(theirs, ours)| _ = copier.map(theirs, ours));
    copier.merge(second, first)?;

    for context in frames.added {
        let copy = copier.copy(get(second, context)?, first)?;
        frames::adopt(first, project, copy)?;
    }
    if frames.is_half_referenced {
        frames::spread_georeference(first, project)?;
    }
    if let Some((currency, units)) = currency.zip(one(get(first, project)?, "UnitsInContext").map(id)) {
        let copy = copier.copy(get(second, currency)?, first)?;
        first.push_named(units, "Units", copy)?;
    }
    // What only the replaced instances have used, such as the second model's units, is of no use now.
    let replaced = same.iter().map(|&(theirs, _)| get(second, theirs)).collect::<Result<Vec<_>, _>>()?;
    let copies: foldhash::HashMap<_, _> = copier.copies().iter().copied().collect();
    let left = replaced.into_iter().flat_map(Instance::referents).filter(|it| !it.is_a("IfcRepresentationContext"));
    sweep(first, left.filter_map(|it| copies.get(&id(it)).copied()));

    let clashes = taken.settle(first, copier.copies().iter().map(|&(_, copy)| copy), &mut notes)?;
    Ok(Merger { clashes, notes })
}

fn unconvertible(instance: Instance<'_>, reason: &str) -> ProductError {
    refusal(instance, &format!("of the second model cannot be put in the units of the first: {reason}"))
}
