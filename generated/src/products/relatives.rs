//! Finds the objects and the materials that an object is related to.

use express_runtime::Instance;
use foldhash::HashSet;

use crate::by_name::{instances, is_any};

/// An inverse attribute, and the attribute of its relationships that leads to the other side.
type Link = (&'static str, &'static str);

const TO_WHOLE: [Link; 6] = [
    ("Decomposes", "RelatingObject"),
    ("Nests", "RelatingObject"),
    ("VoidsElements", "RelatingBuildingElement"),
    ("ProjectsElements", "RelatingElement"),
    ("AdheresToElement", "RelatingElement"),
    ("ContainedIn", "RelatedElement"),
];
const TO_CONTAINER: [Link; 1] = [("ContainedInStructure", "RelatingStructure")];
const TO_FILLED: [Link; 1] = [("FillsVoids", "RelatingOpeningElement")];
const TO_PARTS: [Link; 3] =
    [("IsDecomposedBy", "RelatedObjects"), ("IsNestedBy", "RelatedObjects"), ("HasPorts", "RelatingPort")];
const TO_FEATURES: [Link; 3] = [
    ("HasOpenings", "RelatedOpeningElement"),
    ("HasProjections", "RelatedFeatureElement"),
    ("HasSurfaceFeatures", "RelatedSurfaceFeatures"),
];
const TO_TYPE: [Link; 2] = [("IsTypedBy", "RelatingType"), ("IsDefinedBy", "RelatingType")];
/// The attributes that lead from a usage, a set or a list of materials towards its materials.
const TO_MATERIALS: [&str; 8] = [
    "ForLayerSet",
    "ForProfileSet",
    "ForProfileEndSet",
    "MaterialLayers",
    "MaterialProfiles",
    "MaterialConstituents",
    "Materials",
    "Material",
];

fn related<'m>(object: Instance<'m>, links: &'static [Link]) -> impl Iterator<Item = Instance<'m>> {
    links.iter().flat_map(move |(inverse, other)| instances(object, inverse).flat_map(|it| instances(it, other)))
}

pub(super) fn is_spatial(object: Instance<'_>) -> bool {
    is_any(object, &["IfcSpatialElement", "IfcSpatialStructureElement"])
}

/// Returns the object one step up the tree of the project. That is the whole that the object is a part, a port or an
/// opening of. If there is none, it is the spatial element that contains the object, or else the opening that it fills.
pub fn parent<'m>(object: &Instance<'m>) -> Option<Instance<'m>> {
    [&TO_WHOLE[..], &TO_CONTAINER, &TO_FILLED].into_iter().find_map(|links| related(*object, links).next())
}

/// Returns the nearest spatial element, such as a space or a storey, that an object lies in. An object that no spatial
/// element contains lies where its [`parent`] does.
pub fn container<'m>(object: &Instance<'m>) -> Option<Instance<'m>> {
    ancestors(*object).skip(1).find(|&it| is_spatial(it))
}

/// Returns the storey that an object lies in, through any number of [containers](container). A storey gives itself.
pub fn storey<'m>(object: &Instance<'m>) -> Option<Instance<'m>> {
    ancestors(*object).find(|it| it.is_a("IfcBuildingStorey"))
}

/// The object, and then each container or parent above it. A cycle ends the walk.
pub(super) fn ancestors<'m>(object: Instance<'m>) -> impl Iterator<Item = Instance<'m>> {
    let mut seen = HashSet::default();
    let above = |&it: &Instance<'m>| direct_container(it).or_else(|| parent(&it));
    std::iter::successors(Some(object), above).take_while(move |&it| seen.insert(it))
}

/// Returns the direct parts of an object, including its ports. Its openings are no parts, and neither are the elements
/// that a spatial element contains.
pub fn parts<'m>(object: &Instance<'m>) -> Vec<Instance<'m>> {
    related(*object, &TO_PARTS).collect()
}

/// Returns the type of an object, such as the IfcWallType of a wall.
pub fn type_of<'m>(object: &Instance<'m>) -> Option<Instance<'m>> {
    types(*object).next()
}

/// All types of an object. Only a faulty model has several.
pub(crate) fn types(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    related(object, &TO_TYPE)
}

/// Returns each IfcMaterial of an object once, in the order of its layers, profiles or constituents. An object that has
/// no material of its own has those of its type.
pub fn materials<'m>(object: &Instance<'m>) -> Vec<Instance<'m>> {
    let associated = |it| Vec::from_iter(related(it, &[("HasAssociations", "RelatingMaterial")]));
    let mut found = associated(*object);
    if found.is_empty() {
        found = type_of(object).map(associated).unwrap_or_default();
    }
    materials_in(found)
}

/// Each IfcMaterial in these materials, layers, sets, lists or usages.
pub(crate) fn materials_in<'m>(mut found: Vec<Instance<'m>>) -> Vec<Instance<'m>> {
    // A usage has a set, which has layers, which have materials.
    for _ in 0..3 {
        let inner = |it: Instance<'m>| match it.is_a("IfcMaterial") {
            true => vec![it],
            false => TO_MATERIALS.iter().flat_map(|name| instances(it, name)).collect(),
        };
        found = found.into_iter().flat_map(inner).collect();
    }
    let mut seen = HashSet::default();
    found.retain(|&it| it.is_a("IfcMaterial") && seen.insert(it));
    found
}

pub(super) fn features(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    related(object, &TO_FEATURES)
}

/// The objects, with the products that are their parts and features, and the parts and features of those.
pub(super) fn with_parts<'m>(objects: impl IntoIterator<Item = Instance<'m>>) -> Vec<Instance<'m>> {
    let (mut pending, mut seen, mut found) = (Vec::from_iter(objects), HashSet::default(), Vec::new());
    while let Some(object) = pending.pop() {
        if seen.insert(object) {
            found.push(object);
            let owns_products = is_any(object, &["IfcProduct", "IfcTypeObject"]);
            pending.extend(
                parts(&object).into_iter().chain(features(object)).filter(|it| owns_products && it.is_a("IfcProduct")),
            );
        }
    }
    found
}

/// The spatial element that lists an object among its contents.
pub(super) fn direct_container(object: Instance<'_>) -> Option<Instance<'_>> {
    related(object, &TO_CONTAINER).next()
}
