//! Keeps what kind of thing each object is, where the target lacks its entity or its predefined type.

use std::collections::BTreeMap;

use express_runtime::convert::ChangeKind;
use express_runtime::{AnyId, Instance};

use super::Version;
use super::work::{Outcome, Work};
use crate::by_name::{clone_instance, field, has, id, instances, is_any, one, text, users};

/// The attributes that say what kind of thing an object is. Each version has at most one of them for an entity.
const KINDS: [&str; 7] = [
    "PredefinedType",
    "ShapeType",
    "BarRole",
    "InventoryType",
    "ProcedureType",
    "WorkControlType",
    "DistributionPointFunction",
];
/// The attributes that name the kind if it is USERDEFINED.
const OWN_NAMES: [&str; 4] = ["ObjectType", "ElementType", "ProcessType", "ResourceType"];
const OWN_NAMES_IN_IFC2X3: [&str; 3] = ["UserDefinedProcedureType", "UserDefinedControlType", "UserDefinedFunction"];

/// The items of IFC2X3 that have moved to another entity since, each with that entity and its item there.
const MOVED: [(&str, &str, &str, &str); 15] = [
    ("IfcElectricApplianceType", "COMPUTER", "IfcCommunicationsApplianceType", "COMPUTER"),
    ("IfcElectricApplianceType", "PRINTER", "IfcCommunicationsApplianceType", "PRINTER"),
    ("IfcElectricApplianceType", "SCANNER", "IfcCommunicationsApplianceType", "SCANNER"),
    ("IfcElectricApplianceType", "FACSIMILE", "IfcCommunicationsApplianceType", "FAX"),
    ("IfcElectricApplianceType", "TELEPHONE", "IfcAudioVisualApplianceType", "TELEPHONE"),
    ("IfcElectricApplianceType", "TV", "IfcAudioVisualApplianceType", "DISPLAY"),
    ("IfcWasteTerminalType", "GREASEINTERCEPTOR", "IfcInterceptorType", "GREASE"),
    ("IfcWasteTerminalType", "OILINTERCEPTOR", "IfcInterceptorType", "OIL"),
    ("IfcWasteTerminalType", "PETROLINTERCEPTOR", "IfcInterceptorType", "PETROL"),
    ("IfcElectricDistributionPoint", "ALARMPANEL", "IfcUnitaryControlElement", "ALARMPANEL"),
    ("IfcElectricDistributionPoint", "CONTROLPANEL", "IfcUnitaryControlElement", "CONTROLPANEL"),
    ("IfcElectricDistributionPoint", "INDICATORPANEL", "IfcUnitaryControlElement", "INDICATORPANEL"),
    ("IfcElectricDistributionPoint", "MIMICPANEL", "IfcUnitaryControlElement", "MIMICPANEL"),
    ("IfcElectricDistributionPoint", "GASDETECTORPANEL", "IfcUnitaryControlElement", "GASDETECTIONPANEL"),
    ("IfcStructuralLoadGroup", "LOAD_CASE", "IfcStructuralLoadCase", "LOAD_CASE"),
];

fn kind(object: Instance<'_>) -> Option<(&'static str, &str)> {
    KINDS.into_iter().find_map(|name| Some((name, text(object, name)?)))
}

fn attribute_among(object: Instance<'_>, names: &[&'static str]) -> Option<&'static str> {
    names.iter().copied().find(|name| field(object, name).is_some())
}

/// Writes the user's name for an object's kind, unless the object has one.
pub fn name_kind(work: &mut Work<'_, '_>, object: AnyId, name: &str) -> Outcome {
    let instance = work.get(object)?;
    let attribute = attribute_among(instance, &OWN_NAMES).filter(|name| !has(instance, name));
    attribute.map_or(Ok(()), |attribute| work.set(object, attribute, name))
}

pub fn keep_kind(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    pardon_unknowns(work, old)?;
    if super::drafts::sort_anew(work, old)? {
        return Ok(());
    }
    let (new, entity, old_kind) = (work.get(id(old))?, old.entity_name(), kind(old));
    let place = attribute_among(new, &KINDS);
    let moved = MOVED.into_iter().find_map(|(a, b, c, d)| {
        let (from, to) = match work.versions {
            [Version::Ifc2x3, Version::Ifc2x3] => return None,
            [Version::Ifc2x3, _] => ((a, b), (c, d)),
            [_, Version::Ifc2x3] => ((c, d), (a, b)),
            _ => return None,
        };
        (from == (&*entity, old_kind?.1)).then_some(to)
    });
    if let (Some((entity, item)), Some((attribute, _))) = (moved, old_kind) {
        work.recast(old, entity)?;
        work.set(old, attribute_among(work.get(id(old))?, &KINDS).unwrap_or(KINDS[0]), item)?;
        work.context.withdraw(id(old), "");
        return work.rewritten(old, attribute, &format!("the object is now an {entity} of the kind {item}"));
    }
    let is_generalised = new.entity_name() != entity && !work.context.carries(old);
    let is_unknown = place.is_some_and(|name| text(new, name).is_none_or(|it| it == "NOTDEFINED"));
    let own_name = OWN_NAMES_IN_IFC2X3.into_iter().find_map(|name| Some((name, text(old, name)?)));
    if let Some((attribute, name)) =
        own_name.filter(|&(attribute, _)| field(new, attribute).is_none() && !has(new, "ObjectType"))
    {
        name_kind(work, id(old), name)?;
        work.rewritten(old, attribute, "it is now the ObjectType")?;
    }
    if is_generalised && !entity.ends_with("Case") {
        // Without its entity, nothing else would tell what the object was. A name of the user's own gives way.
        if let Some(attribute) = attribute_among(work.get(id(old))?, &OWN_NAMES) {
            if text(old, attribute).is_some_and(|it| !it.is_empty()) && !is_stand_in(work.get(id(old))?) {
                return Ok(());
            } else if has(old, attribute) {
                work.note(ChangeKind::ValueDropped, old, attribute, "it now holds the name of the old entity");
            }
            work.set(old, attribute, entity)?;
        }
    } else if let (Some((attribute, item)), Some(place), true) = (old_kind, place, is_unknown && !is_generalised)
        && item != "NOTDEFINED"
        && work.set(old, place, "USERDEFINED").is_ok()
    {
        name_kind(work, id(old), item)?;
        work.context.withdraw(id(old), attribute);
        work.context.withdraw(id(old), place);
        work.note(ChangeKind::Generalised, old, attribute, &format!("the item {item} is gone, and is now USERDEFINED"));
    }
    Ok(())
}

/// IFC2X3 has no type for a stair, a footing and the like, so the kind that the type gave goes to its occurrences.
pub fn inherit_kind(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let ty = crate::type_of(&old).filter(|it| !work.target().has(&it.entity_name()));
    let item = ty.and_then(kind).filter(|_| kind(old).is_none_or(|(_, item)| item == "NOTDEFINED"));
    if let Some(((_, item), place)) = item.zip(attribute_among(work.get(id(old))?, &KINDS))
        && item != "NOTDEFINED"
        && work.set(old, place, item).is_ok()
    {
        work.rewritten(old, place, "it is now the kind that its type had")?;
    }
    Ok(())
}

/// Whether an object is of an entity that takes in those which the target lacks.
fn is_stand_in(object: Instance<'_>) -> bool {
    is_any(object, &["IfcBuildingElementProxy", "IfcSpatialStructureElement"])
}

/// It is no loss if NOTDEFINED has no place in the target.
pub fn pardon_unknowns(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let unknowns = old.explicit_attributes().filter(|name| text(old, name) == Some("NOTDEFINED"));
    unknowns.for_each(|name| work.context.withdraw(id(old), name));
    Ok(())
}

/// Supplies the names that the rules of the target demand: that of a USERDEFINED kind, and that of a proxy or a task.
pub fn supply_names(work: &mut Work<'_, '_>, object: AnyId) -> Outcome {
    let instance = work.get(object)?;
    let is_own_kind = kind(instance).is_some_and(|(_, item)| item == "USERDEFINED");
    let own_name = attribute_among(instance, &OWN_NAMES_IN_IFC2X3).or(attribute_among(instance, &OWN_NAMES));
    let needs_name = is_any(instance, &["IfcBuildingElementProxy", "IfcProcedure", "IfcTask"]);
    let wanted = own_name.filter(|_| is_own_kind).into_iter().chain(needs_name.then_some("Name"));
    let was_required = |name| {
        work.source.instance(object.0).is_some_and(|old| {
            name == "Name" && old.entity_name() == instance.entity_name() && old.is_a("IfcBuildingElementProxy")
        })
    };
    let missing: Vec<_> = wanted.filter(|name| !has(instance, name) && !was_required(*name)).collect();
    let of_type = crate::type_of(&instance).and_then(|it| text(it, "ElementType"));
    let name = text(instance, "ObjectType")
        .or(of_type)
        .or(text(instance, "Name"))
        .map_or(instance.entity_name(), str::to_owned);
    for attribute in missing {
        work.set(object, attribute, &*name)?;
        work.note(
            ChangeKind::Defaulted,
            object,
            attribute,
            "a rule requires it, and it is now the object's other name",
        );
    }
    Ok(())
}

/// Turns a product into a proxy that keeps the name of its entity.
pub fn make_proxy(work: &mut Work<'_, '_>, product: AnyId, reason: &str) -> Outcome {
    let name = work.source.instance(product.0).unwrap_or(work.get(product)?).entity_name();
    let instance = work.get(product)?;
    let activities = users(instance, "IfcRelConnectsStructuralActivity").filter(|_| !instance.is_a("IfcElement"));
    for link in Vec::from_iter(activities.chain(users(instance, "IfcRelConnectsPorts")).map(id)) {
        work.context.note(ChangeKind::Dropped, "", "one of the two that it connects is now a proxy", Some(link));
        work.model.remove(link)?;
    }
    work.recast(product, "IfcBuildingElementProxy")?;
    work.set(product, "ObjectType", name)?;
    work.context.withdraw(product, "");
    work.note(ChangeKind::Generalised, product, "", &format!("it is now IfcBuildingElementProxy, since {reason}"));
    Ok(())
}

/// In IFC2X3, a stair, a ramp or a roof has either parts or a shape of its own. A port belongs to an element, and a
/// load acts on something.
pub fn proxy_for_misfit(work: &mut Work<'_, '_>, product: AnyId) -> Outcome {
    let instance = work.get(product)?;
    let has_both = || has(instance, "Representation") && one(instance, "IsDecomposedBy").is_some();
    if is_any(instance, &["IfcStair", "IfcRamp", "IfcRoof"]) && has_both() {
        make_proxy(work, product, "it has both parts and a shape")
    } else if instance.is_a("IfcPort") && !has(instance, "ContainedIn") {
        make_proxy(work, product, "it belongs to no element")
    } else if instance.is_a("IfcStructuralActivity") && !has(instance, "AssignedToStructuralItem") {
        make_proxy(work, product, "it acts on nothing")
    } else {
        Ok(())
    }
}

/// Since IFC4, an element's type must be of the element's own kind. The type gets that entity, or else a copy does.
pub fn match_type(work: &mut Work<'_, '_>, relationship: AnyId) -> Outcome {
    let instance = work.get(relationship)?;
    let Some(ty) = one(instance, "RelatingType").filter(|_| work.versions[1] > Version::Ifc2x3) else { return Ok(()) };
    let is_changed =
        |it: Instance<'_>| work.source.instance(it.number()).is_none_or(|old| old.entity_name() != it.entity_name());
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for object in instances(instance, "RelatedObjects") {
        let wanted = object.entity_name().replace("StandardCase", "").replace("ElementedCase", "") + "Type";
        let is_bound =
            object.is_a("IfcProduct") && field(object, "PredefinedType").is_some() && work.target().has(&wanted);
        let is_new = work.versions[0] == Version::Ifc2x3 || is_changed(object) || is_changed(ty);
        groups.entry((is_bound && is_new && !ty.is_a(&wanted)).then_some(wanted)).or_default().push(id(object));
    }
    let (ty, old_entity, is_one) = (id(ty), ty.entity_name(), groups.len() == 1);
    for (entity, objects) in groups.into_iter().filter_map(|(entity, objects)| Some((entity?, objects))) {
        let own = if is_one { ty } else { split_type(work, relationship, ty, objects)? };
        let missing = work.model.change_entity_named(own, &entity)?.missing;
        missing.iter().try_for_each(|name| work.set(own, name, "NOTDEFINED"))?;
        name_kind(work, own, &old_entity)?;
        work.note(ChangeKind::Generalised, ty, "", &format!("its occurrences need an {entity}, and now have one"));
    }
    Ok(())
}

/// Gives some occurrences of a type a copy of it.
fn split_type(work: &mut Work<'_, '_>, relationship: AnyId, ty: AnyId, objects: Vec<AnyId>) -> Outcome<AnyId> {
    let (copy, own) = (clone_instance(work.model, ty)?, clone_instance(work.model, relationship)?);
    for association in Vec::from_iter(instances(work.get(ty)?, "HasAssociations").map(id)) {
        work.model.push_named(association, "RelatedObjects", copy)?;
    }
    work.set(own, "RelatingType", copy)?;
    work.set(own, "RelatedObjects", objects.clone())?;
    objects.into_iter().try_for_each(|object| work.leave(relationship, "RelatedObjects", object))?;
    Ok(copy)
}
