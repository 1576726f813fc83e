//! Sets one property of one object, and leaves it as it is for the objects that have shared it.

use express_runtime::__private::any_model;
use express_runtime::{AnyId, AnyModel, AnyValue, Content, EditError, Editable, Instance, Transaction};

use super::error::{ProductError, refusal};
use crate::by_name::{clone_instance, content, get, id, insert_rooted, instances, leave, members, one, text, users};
use crate::properties::{OVERRIDES, own_sets, property, value_of_quantity};

/// The types for a value that comes without one. The first that fits is taken.
const PLAIN_TYPES: [&str; 5] = ["IfcLabel", "IfcBoolean", "IfcLogical", "IfcInteger", "IfcReal"];
const LONGEST_LABEL: usize = 255;

/// Sets the property `name` in the set `set` of an object or a type, and adds the property or the set if it is missing.
/// The returned [`Transaction`] lists the changes, and can be undone.
///
/// No other object changes. If the object shares the set or the property, it gets a copy of its own. If it inherits the
/// property from its type, it gets a set of its own that overrides the type's.
///
/// A plain value, such as `2.5` or `"EI 60"`, keeps the type and the unit that the property has. For a new property it
/// becomes an IfcLabel, IfcBoolean, IfcInteger or IfcReal. To choose the type, pass [`AnyValue::typed`].
///
/// # Errors
///
/// If the value does not fit the property's type or enumeration, or if the property has bounds, a table or members, or
/// is in a predefined set. A quantity can be changed, but not added.
pub fn set_property(
    model: &mut impl Editable,
    object: impl Into<AnyId>,
    set: &str,
    name: &str,
    value: impl Into<AnyValue>,
) -> Result<Transaction, ProductError> {
    let (object, value) = (object.into(), value.into());
    Ok(any_model(model).transaction(|model| write(model, object, set, name, value))?.1)
}

fn write(model: &mut AnyModel, object: AnyId, set: &str, name: &str, value: AnyValue) -> Result<(), ProductError> {
    let owner = get(model, object)?;
    if !owner.is_a("IfcObjectDefinition") {
        return Err(refusal(owner, "is no object or type, and so has no property sets"));
    }
    let old = property(&owner, set, name);
    let old_type = old.as_ref().and_then(|it| it.single()?.type_name());
    let is_quantity = old.as_ref().is_some_and(|it| it.instance.is_a("IfcPhysicalSimpleQuantity"));
    let (entity, list) = if is_quantity { QUANTITIES } else { PROPERTIES };
    let attribute = old.as_ref().map_or(Ok("NominalValue"), |it| value_attribute(it.instance))?;
    let old = old.map(|it| it.instance);

    let has_old = |holder, list| old.is_some_and(|old| instances(holder, list).any(|it| it == old));
    let overriding = instances(owner, "IsDefinedBy").find(|&it| it.is_a(OVERRIDES) && has_old(it, OVERRIDING));
    let namesakes: Vec<_> = own_sets(owner).filter(|&it| text(it, "Name") == Some(set)).collect();
    let own = namesakes.iter().find(|&&it| has_old(it, list)).or(namesakes.iter().find(|it| it.is_a(entity)));
    if let Some(&other) = namesakes.first().filter(|_| own.is_none()) {
        return Err(refusal(other, &format!("has the name {set:?}, and cannot take a new property")));
    }
    let (old, own) = (old.map(id), own.copied().map(id));
    let (holder, list) = match (overriding.map(id), own) {
        (Some(relationship), _) => (relationship, OVERRIDING),
        (None, Some(own)) => (unshared(model, object, own)?, list),
        (None, None) => {
            let new = insert_rooted(model, entity, object, [("Name", set.into()), (list, AnyValue::UNSET)])?;
            attach(model, object, new)?;
            (new, list)
        }
    };

    let is_exclusive = |old| get(model, old).is_ok_and(|it| holders(it).map(id).eq([holder]));
    let property = match old {
        Some(old) if is_exclusive(old) => old,
        Some(old) => clone_instance(model, old)?,
        None => model.insert_named("IfcPropertySingleValue", [("Name", name.into())])?,
    };
    model.push_named(holder, list, property)?;
    if let Some(old) = old.filter(|&old| old != property) {
        model.pull_named(holder, list, old)?;
    }
    store(model, property, attribute, value, old_type)
}

const PROPERTIES: (&str, &str) = ("IfcPropertySet", "HasProperties");
const QUANTITIES: (&str, &str) = ("IfcElementQuantity", "Quantities");
const OVERRIDING: &str = "OverridingProperties";

fn holders(property: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    property.referrers().filter(|it| !it.is_a("IfcResourceLevelRelationship"))
}

fn value_attribute(property: Instance<'_>) -> Result<&'static str, ProductError> {
    let kinds = [
        ("IfcPropertySingleValue", Some("NominalValue")),
        ("IfcPropertyEnumeratedValue", Some("EnumerationValues")),
        ("IfcPropertyListValue", Some("ListValues")),
        ("IfcPhysicalSimpleQuantity", value_of_quantity(property)),
    ];
    let attribute = kinds.into_iter().find_map(|(entity, attribute)| attribute.filter(|_| property.is_a(entity)));
    attribute.ok_or_else(|| refusal(property, "holds no single value: edit it with `set_named`"))
}

/// Writes the value with the type that it names, or else with the old type, or else with a plain one.
fn store(
    model: &mut AnyModel,
    property: AnyId,
    attribute: &str,
    value: AnyValue,
    old_type: Option<&str>,
) -> Result<(), ProductError> {
    let mut set = |value: AnyValue| match attribute.ends_with("Values") {
        true => model.set_named(property, attribute, [value]),
        false => model.set_named(property, attribute, value),
    };
    let types = if old_type.is_some() { old_type.as_slice() } else { &PLAIN_TYPES };
    let first = set(value.clone());
    types.iter().fold(first, |outcome, &ty| outcome.or_else(|_| set(AnyValue::typed(ty, value.clone()))))?;

    let written = get(model, property)?;
    let allowed = one(written, "EnumerationReference").map(|it| members(it, "EnumerationValues"));
    if allowed.is_some_and(|allowed| members(written, attribute).iter().any(|it| !allowed.contains(it))) {
        return Err(refusal(written, "has an enumeration that lacks this value"));
    }
    let long = content(written, attribute).as_str().filter(|text| text.chars().count() > LONGEST_LABEL);
    match long.map(|text| AnyValue::typed("IfcText", text)) {
        Some(text) => Ok(model.set_named(property, attribute, text)?),
        None => Ok(()),
    }
}

/// Returns a set that only `object` has: `set` itself, or else a copy that takes its place for this object.
pub fn unshared(model: &mut AnyModel, object: AnyId, set: AnyId) -> Result<AnyId, EditError> {
    let (owner, shared) = (get(model, object)?, get(model, set)?);
    let has_others = |user: Instance<'_>| match content(user, "RelatedObjects") {
        _ if user.is_a("IfcTypeObject") => user != owner,
        Content::List(all) if user.is_a("IfcRelDefinesByProperties") => {
            all.len() > 1 || all.iter().any(|it| it.content().as_instance() != Some(owner))
        }
        _ => false,
    };
    if !shared.referrers().any(has_others) {
        return Ok(set);
    }
    let templates: Vec<_> = users(shared, "IfcRelDefinesByTemplate").map(id).collect();
    let defined = |it| Vec::from_iter(instances(it, "RelatingPropertyDefinition").map(id));
    let relationships = instances(owner, "IsDefinedBy").filter(|it| !it.is_a(OVERRIDES));
    let relationships: Vec<_> =
        relationships.map(|it| (id(it), defined(it))).filter(|it| it.1.contains(&set)).collect();
    if owner.is_a("IfcTypeObject") {
        model.pull_named(object, "HasPropertySets", set)?;
    }
    for (relationship, sets) in relationships {
        leave(model, relationship, "RelatedObjects", object)?;
        sets.into_iter().filter(|&it| it != set).try_for_each(|other| attach(model, object, other))?;
    }
    let copy = clone_instance(model, set)?;
    templates.into_iter().try_for_each(|it| model.push_named(it, "RelatedPropertySets", copy).map(drop))?;
    attach(model, object, copy).map(|()| copy)
}

fn attach(model: &mut AnyModel, object: AnyId, set: AnyId) -> Result<(), EditError> {
    if get(model, object)?.is_a("IfcTypeObject") {
        return model.push_named(object, "HasPropertySets", set).map(drop);
    }
    let sides = [("RelatedObjects", [object].into()), ("RelatingPropertyDefinition", set.into())];
    insert_rooted(model, "IfcRelDefinesByProperties", object, sides).map(drop)
}
