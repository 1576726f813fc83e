//! Relates the objects in the way that the target's version wants.

use express_runtime::convert::ChangeKind;
use express_runtime::{AnyId, AnyValue, Instance};

use super::objects::make_proxy;
use super::work::{Outcome, Work};
use crate::by_name::{all, has, id, insert_rooted, instances, is_any, one, text, users, value};

/// Since IFC4, only a distribution element can have its ports by this relationship. Any element can nest them.
pub fn nest_port(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let sides = one(old, "RelatingPort").zip(one(old, "RelatedElement"));
    let Some((port, element)) = sides.filter(|_| work.get(id(old)).is_ok_and(|it| !has(it, "RelatedElement"))) else {
        return Ok(());
    };
    work.recast(old, "IfcRelNests")?;
    work.set(old, "RelatingObject", id(element))?;
    work.set(old, "RelatedObjects", [id(port)])?;
    work.rewritten(old, "RelatedElement", "the element now nests the port")
}

/// IFC2X3 nests only objects of one entity, always nests processes, and connects a port to its element.
pub fn nest_or_aggregate(work: &mut Work<'_, '_>, relationship: AnyId) -> Outcome {
    let instance = work.get(relationship)?;
    let Some(whole) = one(instance, "RelatingObject") else { return Ok(()) };
    let is_port = |it: &Instance<'_>| it.is_a("IfcPort") && whole.is_a("IfcElement");
    let (ports, parts): (Vec<_>, Vec<_>) = instances(instance, "RelatedObjects").partition(is_port);
    let is_even = parts.iter().all(|it| it.entity_name() == whole.entity_name());
    let entity = match (instance.is_a("IfcRelNests"), is_even) {
        (true, false) => Some("IfcRelAggregates"),
        (false, true) if whole.is_a("IfcProcess") => Some("IfcRelNests"),
        _ => None,
    };
    let loose_ports: Vec<_> = ports.iter().map(|&it| (id(it), !has(it, "ContainedIn"))).collect();
    let whole = id(whole);
    if let Some(entity) = entity {
        work.recast(relationship, entity)?;
        work.rewritten(relationship, "", &format!("it is now an {entity}"))?;
    }
    for (port, is_loose) in loose_ports {
        if is_loose {
            let sides = [("RelatingPort", port.into()), ("RelatedElement", whole.into())];
            insert_rooted(work.model, "IfcRelConnectsPortToElement", relationship, sides)?;
        }
        work.rewritten(port, "", "it is now connected to its element, in place of being nested")?;
        work.leave(relationship, "RelatedObjects", port)?;
    }
    Ok(())
}

/// In IFC2X3, an object is a part of one whole, a group has one relationship with its members, and a stair has one with
/// its parts.
pub fn one_of_each(work: &mut Work<'_, '_>, object: AnyId) -> Outcome {
    let instance = work.get(object)?;
    let [mut wholes, parts] = ["Decomposes", "IsDecomposedBy"].map(|name| Vec::from_iter(instances(instance, name)));
    let is_of_group = |&it: &Instance<'_>| one(it, "RelatingGroup") == Some(instance);
    let members: Vec<_> = users(instance, "IfcRelAssignsToGroup").filter(is_of_group).collect();
    wholes.sort_by_key(|it| it.is_a("IfcRelNests"));
    let has_one_list = is_any(instance, &["IfcStair", "IfcRamp", "IfcRoof"]);
    let is_empty_group = instance.is_a("IfcGroup") && members.is_empty();
    let [wholes, members, parts] = [wholes, members, parts].map(|all| Vec::from_iter(all.into_iter().map(id)));
    for other in wholes.into_iter().skip(1) {
        work.note(ChangeKind::ValueDropped, object, "", "it can be a part of only one whole");
        work.leave(other, "RelatedObjects", object)?;
    }
    if is_empty_group {
        work.lose(object, "IFC2X3 has no group without members");
    }
    join(work, &members)?;
    if has_one_list { join(work, &parts) } else { Ok(()) }
}

/// Moves the related objects of all the relationships into the first.
pub fn join(work: &mut Work<'_, '_>, relationships: &[AnyId]) -> Outcome {
    let Some((&first, others)) = relationships.split_first() else { return Ok(()) };
    for &other in others {
        for member in Vec::from_iter(instances(work.get(other)?, "RelatedObjects").map(id)) {
            work.model.push_named(first, "RelatedObjects", member)?;
        }
        work.context.note(ChangeKind::Merged, "", "its members are now in another relationship", Some(other));
        work.model.remove(other)?;
    }
    Ok(())
}

/// A zone or an external space that has become a space must be a part of the spatial structure.
pub fn find_parent(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let new = work.get(id(old))?;
    if old.is_a("IfcSpatialStructureElement") || !new.is_a("IfcSpatialStructureElement") {
        return Ok(());
    }
    let lists = new.referrers().filter(|&it| instances(it, "RelatedElements").any(|it| it == new));
    let lists: Vec<_> = lists.map(|it| (id(it), one(it, "RelatingStructure").map(id))).collect();
    let outermost =
        || ["IfcSite", "IfcBuilding", "IfcProject"].into_iter().find_map(|it| all(work.model, it).next().map(id));
    let parent = lists.iter().find_map(|it| it.1).or_else(outermost).filter(|_| one(new, "Decomposes").is_none());
    lists.into_iter().try_for_each(|(list, _)| work.leave(list, "RelatedElements", id(old)))?;
    if let Some(parent) = parent {
        insert_rooted(
            work.model,
            "IfcRelAggregates",
            id(old),
            [("RelatingObject", parent.into()), ("RelatedObjects", [id(old)].into())],
        )?;
        work.note(ChangeKind::Defaulted, old, "", "a space needs a parent, and it now has one");
    }
    Ok(())
}

/// In IFC2X3, an opening cannot form a virtual boundary.
pub fn open_boundary(work: &mut Work<'_, '_>, boundary: AnyId) -> Outcome {
    let (instance, name) = (work.get(boundary)?, "PhysicalOrVirtualBoundary");
    let is_opening = one(instance, "RelatedBuildingElement").is_some_and(|it| it.is_a("IfcOpeningElement"));
    if is_opening && text(instance, name) == Some("VIRTUAL") {
        work.set(boundary, name, "NOTDEFINED")?;
        work.note(ChangeKind::Generalised, boundary, name, "an opening cannot be VIRTUAL, so it is now NOTDEFINED");
    }
    Ok(())
}

/// Since IFC 4.3, a feature is in no container, and one on a surface adheres to its element.
pub fn belong_to_host(work: &mut Work<'_, '_>, feature: AnyId) -> Outcome {
    let instance = work.get(feature)?;
    if instance.is_a("IfcSurfaceFeature") && one(instance, "Decomposes").is_none() {
        return make_proxy(work, feature, "it adheres to no element");
    }
    let containments: Vec<_> = instances(instance, "ContainedInStructure").map(id).collect();
    let aggregation = one(instance, "Decomposes").filter(|_| instance.is_a("IfcSurfaceFeature"));
    if let Some((aggregation, host)) = aggregation.map(|it| (id(it), value(it, "RelatingObject"))) {
        let sides = [("RelatingElement", host), ("RelatedSurfaceFeatures", [feature].into())];
        insert_rooted(work.model, "IfcRelAdheresToElement", aggregation, sides)?;
        work.leave(aggregation, "RelatedObjects", feature)?;
        work.rewritten(feature, "", "it now adheres to its element")?;
    }
    for containment in containments {
        work.leave(containment, "RelatedElements", feature)?;
        work.rewritten(feature, "", "it is now contained only through its element")?;
    }
    Ok(())
}

/// In IFC2X3, a document or a library lists its references, and a classification reference names no parent reference.
pub fn turn_reference(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    for (name, list) in [("ReferencedDocument", "DocumentReferences"), ("ReferencedLibrary", "LibraryReference")] {
        if let Some(source) = one(old, name) {
            work.model.push_named(id(source), list, id(old))?;
            work.rewritten(old, name, "it now lists this reference")?;
        }
    }
    let parents = std::iter::successors(one(old, "ReferencedSource"), |&it| one(it, "ReferencedSource"));
    if let Some(system) = parents.take(64).skip(1).find(|it| it.is_a("IfcClassification")) {
        work.set(old, "ReferencedSource", id(system))?;
        work.context.withdraw(id(old), "ReferencedSource");
        work.note(
            ChangeKind::Generalised,
            old,
            "ReferencedSource",
            "it is now the classification, and no parent in it",
        );
    }
    Ok(())
}

/// In IFC2X3, an object can be associated with a classification only through a reference to it.
pub fn refer_to_classification(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let Some(system) = one(old, "RelatingClassification").filter(|it| it.is_a("IfcClassification")) else {
        return Ok(());
    };
    let attributes = [("Name", value(system, "Name")), ("ReferencedSource", AnyValue::from(id(system)))];
    let reference = work.insert("IfcClassificationReference", attributes)?;
    work.set(old, "RelatingClassification", reference)?;
    work.rewritten(old, "RelatingClassification", "it is now a reference to that classification")
}
