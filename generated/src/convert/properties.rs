//! Keeps each object's properties and quantities.

use express_runtime::convert::ChangeKind;
use express_runtime::{AnyId, Instance};
use foldhash::HashMap;

use super::relationships::join;
use super::work::{Outcome, Work};
use crate::by_name::{are_twins, clone_instance, field, has, id, instances, one, real, text, users, value};
use crate::products::unshared;
use crate::properties::own_sets;

/// In IFC2X3, a relationship gives its objects just one set.
pub fn one_set_each(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let is_list = field(old, "RelatingPropertyDefinition").is_some_and(|it| it.type_name().is_some());
    for (position, set) in instances(old, "RelatingPropertyDefinition").enumerate().filter(|_| is_list) {
        let relationship = if position == 0 { id(old) } else { clone_instance(work.model, id(old))? };
        work.set(relationship, "RelatingPropertyDefinition", id(set))?;
        work.rewritten(old, "RelatingPropertyDefinition", "each set now has a relationship of its own")?;
    }
    Ok(())
}

/// In IFC2X3, a set is in at most one relationship and one type.
pub fn one_owner(work: &mut Work<'_, '_>, set: AnyId) -> Outcome {
    let [relationships, types] = ["PropertyDefinitionOf", "DefinesType"]
        .map(|name| work.get(set).map(|it| Vec::from_iter(instances(it, name).map(id))));
    join(work, &relationships?)?;
    for owner in types?.into_iter().skip(1) {
        let copy = clone_instance(work.model, set)?;
        work.model.push_named(owner, "HasPropertySets", copy)?;
        work.model.pull_named(owner, "HasPropertySets", set)?;
        work.rewritten(owner, "HasPropertySets", "a set that it shared with another type is now a copy")?;
    }
    Ok(())
}

/// Since IFC4, an object's property sets have different names. Those of one name are joined, unless they disagree.
pub fn unique_names(work: &mut Work<'_, '_>, object: AnyId) -> Outcome {
    let (mut firsts, mut repeats) = (HashMap::default(), Vec::new());
    for set in own_sets(work.get(object)?).filter(|it| it.is_a("IfcPropertySet")) {
        let first = *firsts.entry(text(set, "Name")).or_insert(set);
        repeats.extend(text(set, "Name").filter(|_| first != set).map(|name| (name.to_owned(), id(set))));
    }
    for (number, (name, repeat)) in (2..).zip(repeats) {
        let is_first =
            |&it: &Instance<'_>| it.is_a("IfcPropertySet") && text(it, "Name") == Some(&name) && id(it) != repeat;
        let Some(first) = own_sets(work.get(object)?).find(is_first) else { continue };
        let known: HashMap<_, _> = instances(first, "HasProperties").map(|it| (text(it, "Name"), it)).collect();
        let others: Vec<_> = instances(work.get(repeat)?, "HasProperties").collect();
        let agree = others.iter().all(|&it| known.get(&text(it, "Name")).is_none_or(|&known| are_twins(known, it)));
        let new: Vec<_> = others.into_iter().filter(|&it| !known.contains_key(&text(it, "Name"))).map(id).collect();
        let first = id(first);
        if agree {
            let first = if new.is_empty() { first } else { unshared(work.model, object, first)? };
            new.into_iter().try_for_each(|it| work.model.push_named(first, "HasProperties", it).map(drop))?;
            detach(work, object, repeat)?;
            work.rewritten(object, "", "two of its property sets had the same name, and are now one")?;
        } else {
            let own = unshared(work.model, object, repeat)?;
            work.set(own, "Name", format!("{name} ({number})"))?;
            work.note(
                ChangeKind::Guessed,
                object,
                "",
                "two of its property sets had the same name, and one is now numbered",
            );
        }
    }
    Ok(())
}

/// Since IFC4, the quantities of one set have different names.
pub fn number_quantities(work: &mut Work<'_, '_>, set: Instance<'_>) -> Outcome {
    let mut counts = HashMap::default();
    for (quantity, name) in instances(set, "Quantities").filter_map(|it| Some((id(it), text(it, "Name")?))) {
        let count = *counts.entry(name).and_modify(|it| *it += 1).or_insert(1);
        if count > 1 {
            work.set(quantity, "Name", format!("{name} ({count})"))?;
            work.note(ChangeKind::Guessed, quantity, "Name", "another quantity of its set had it, so it is numbered");
        }
    }
    Ok(())
}

/// Since IFC4, an object that overrides some properties of a shared set has a set of its own.
pub fn apply_overrides(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let Some(set) = one(old, "RelatingPropertyDefinition").filter(|it| it.is_a("IfcPropertySet")) else {
        return Ok(());
    };
    let overriding: Vec<_> = instances(old, "OverridingProperties").collect();
    let is_kept = |&it: &Instance<'_>| overriding.iter().all(|&other| text(other, "Name") != text(it, "Name"));
    let kept = instances(set, "HasProperties").filter(is_kept);
    let own = clone_instance(work.model, id(set))?;
    work.set(own, "HasProperties", Vec::from_iter(kept.chain(overriding.iter().copied()).map(id)))?;
    work.set(old, "RelatingPropertyDefinition", own)?;
    // The object may also have had the shared set by a plain relationship.
    let plain = users(set, "IfcRelDefinesByProperties").filter(|&it| !has(it, "OverridingProperties"));
    for (relationship, object) in plain.flat_map(|it| instances(it, "RelatedObjects").map(move |object| (it, object))) {
        if one(old, "RelatedObjects") == Some(object) {
            work.leave(id(relationship), "RelatedObjects", id(object))?;
        }
    }
    work.context.withdraw(id(old), "");
    work.rewritten(old, "OverridingProperties", "they are now in a set of the object's own")
}

fn detach(work: &mut Work<'_, '_>, object: AnyId, set: AnyId) -> Outcome {
    work.release([set], "it is now part of another set of the same name");
    if work.get(object)?.is_a("IfcTypeObject") {
        return Ok(work.model.pull_named(object, "HasPropertySets", set).map(drop)?);
    }
    let relationships: Vec<_> = users(work.get(set)?, "IfcRelDefinesByProperties").map(id).collect();
    relationships.into_iter().try_for_each(|it| work.leave(it, "RelatedObjects", object))
}

/// Since IFC 4.3, a count is whole.
pub fn fractional_count(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let count = real(old, "CountValue").filter(|it| it.fract() != 0.0 && work.target().has("IfcQuantityNumber"));
    let Some(count) = count else { return Ok(()) };
    work.recast(old, "IfcQuantityNumber")?;
    work.set(old, "NumberValue", count)?;
    work.rewritten(old, "CountValue", "it is not whole, so the quantity is now an IfcQuantityNumber")
}

/// In IFC2X3, a bounded value has no set point, and needs a bound.
pub fn set_point_alone(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let new = work.get(id(old))?;
    if has(new, "UpperBoundValue") || has(new, "LowerBoundValue") {
        return Ok(());
    }
    work.recast(old, "IfcPropertySingleValue")?;
    work.note(ChangeKind::Generalised, old, "", "it has no bounds, and is now an IfcPropertySingleValue");
    // If IFC2X3 lacks the type of the set point, the loss that the matching has reported stands.
    if work.set(old, "NominalValue", value(old, "SetPointValue")).is_ok() {
        work.context.withdraw(id(old), "SetPointValue");
    }
    Ok(())
}
