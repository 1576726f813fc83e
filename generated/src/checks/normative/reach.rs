//! Finds the instances that nothing with a GlobalId uses, at any depth.

use express_runtime::{Batch, Instance};
use foldhash::{HashMap, HashSet};

use super::rules::{REACHED, finding};
use crate::read::node::Node;

/// The instances that belong to what they refer to, as a style belongs to its item. Each row has their entity, their
/// attribute, and the inverse attributes by which the owner can know them. An owner that has none does not use them.
const DEPENDANTS: &[(&str, &str, &[&str])] = &[
    ("IfcStyledItem", "Item", &["StyledByItem"]),
    ("IfcPresentationLayerAssignment", "AssignedItems", &["LayerAssignment", "LayerAssignments"]),
    ("IfcGeometricRepresentationSubContext", "ParentContext", &["HasSubContexts"]),
    ("IfcCoordinateOperation", "SourceCRS", &["HasCoordinateOperation"]),
    ("IfcWellKnownText", "CoordinateReferenceSystem", &["WellKnownText"]),
    ("IfcMaterialProperties", "Material", &["HasProperties"]),
    ("IfcProfileProperties", "ProfileDefinition", &["HasProperties"]),
    ("IfcMaterialDefinitionRepresentation", "RepresentedMaterial", &["HasRepresentation"]),
    ("IfcIndexedColourMap", "MappedTo", &["HasColours"]),
    ("IfcIndexedTextureMap", "MappedTo", &["HasTextures"]),
    ("IfcShapeAspect", "PartOfProductDefinitionShape", &["HasShapeAspects"]),
];

pub fn check(batch: &mut Batch<'_>) {
    let mut dependants = HashMap::<_, Vec<_>>::default();
    for &(entity, attribute, inverses) in DEPENDANTS {
        for dependant in batch.instances_of(entity) {
            let owners = Node(dependant).follow(attribute).into_iter().map(|owner| owner.0);
            for owner in owners.filter(|owner| owner.attributes().any(|name| inverses.contains(&name))) {
                dependants.entry(owner.own_number()).or_default().push(dependant);
            }
        }
    }
    let mut pending: Vec<Instance<'_>> = batch.instances_of("IfcRoot").collect();
    let mut reached: HashSet<_> = pending.iter().map(|root| root.own_number()).collect();
    while let Some(user) = pending.pop() {
        let used = user.referents().chain(dependants.remove(&user.own_number()).into_iter().flatten());
        pending.extend(used.filter(|it| reached.insert(it.own_number())));
    }
    // Nothing can refer to a relationship between resources, so only what it relates must be reached.
    let is_loose = |it: &Instance<'_>| !reached.contains(&it.own_number()) && !it.is_a("IfcResourceLevelRelationship");
    for instance in batch.instances().filter(is_loose) {
        batch.report(Some(instance), finding(REACHED, "no instance with a GlobalId leads to it".to_owned()));
    }
}
