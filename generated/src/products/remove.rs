//! Removes products, types, materials and groups, and mends what they leave behind.

use express_runtime::__private::any_model;
use express_runtime::{AnyId, AnyModel, Editable, Guide, Instance, Purge, Transaction};
use foldhash::HashSet;

use super::describers::describers;
use super::error::{ProductError, refusal};
use super::placements::{Substitute, are_exclusive, substitutes};
use super::relatives::{ancestors, direct_container, is_spatial, with_parts};
use crate::by_name::{all, get, has, id, insert_rooted, instances, is_any, one, sweep, users};

const REMOVABLE: [&str; 8] = [
    "IfcProduct",
    "IfcTypeObject",
    "IfcGroup",
    "IfcMaterialDefinition",
    "IfcMaterial",
    "IfcMaterialLayer",
    "IfcMaterialLayerSet",
    "IfcMaterialList",
];

/// Removes products, types, materials or groups, together with what only they have used. The returned [`Transaction`]
/// lists the changes, and can be undone.
///
/// A product goes with its [`parts`](crate::parts) and its openings, and no other product goes: a door stays when its
/// wall is removed, and the contents of a space move to its storey. Types and groups stay when they lose their last
/// member. A relationship loses the removed object, and is removed if it then relates nothing.
///
/// # Errors
///
/// If an instance is not in the model or is of another kind, or if a product that would stay cannot be valid without
/// the removed ones, as a structural connection cannot without a member. Name that product too.
pub fn remove(
    model: &mut impl Editable,
    objects: impl IntoIterator<Item: Into<AnyId>>,
) -> Result<Transaction, ProductError> {
    let objects: Vec<_> = objects.into_iter().map(Into::into).collect();
    Ok(any_model(model).transaction(|model| Plan::new(model, &objects)?.carry_out(model))?.1)
}

struct Plan {
    doomed: Vec<AnyId>,
    substitutes: Vec<Substitute>,
    /// The products that lose their container, each with its new one.
    homeless: Vec<(AnyId, AnyId)>,
    /// The elements whose entity may promise parts or layers that they lose.
    special_cases: Vec<AnyId>,
}

impl Plan {
    fn new<'m>(model: &'m AnyModel, objects: &[AnyId]) -> Result<Self, ProductError> {
        let named = objects.iter().map(|&object| get(model, object)).collect::<Result<Vec<_>, _>>()?;
        if let Some(&other) = named.iter().find(|&&it| !is_any(it, &REMOVABLE)) {
            return Err(refusal(other, "is no product, type, material or group"));
        }
        let objects = with_parts(named);
        let gone: HashSet<_> = objects.iter().copied().collect();
        let stays = |it: Instance<'m>| !gone.contains(&it);

        let fillings = |it| instances(it, "HasFillings").flat_map(|it| one(it, "RelatedBuildingElement"));
        let contents = |it| instances(it, "ContainsElements").flat_map(|it| instances(it, "RelatedElements"));
        let is_loose = |&it: &Instance<'m>| direct_container(it).is_none() && !has_whole(it);
        let homeless = objects.iter().flat_map(|&it| contents(it).chain(fillings(it).filter(is_loose)));
        let with_home = |it| Some((id(it), id(ancestors(it).skip(1).find(|&it| is_spatial(it) && stays(it))?)));

        // IFC2X3 lets a space boundary lack its element, so a purge would leave a boundary of nothing.
        let boundaries = objects.iter().flat_map(|&it| instances(it, "ProvidesBoundaries"));
        let holders = objects.iter().flat_map(|&it| match it.is_a("IfcRoot") {
            true => Vec::from_iter(crate::parent(&it)),
            false => owners_of_material(it),
        });
        let placements = objects.iter().flat_map(|&it| placed_on(it));
        let placements = placements.filter(|&it| users(it, "IfcProduct").any(stays) || !has_products(it));
        Ok(Self {
            doomed: objects.iter().copied().chain(boundaries).map(id).collect(),
            substitutes: substitutes(placements, stays)?,
            homeless: homeless.filter(|&it| stays(it)).filter_map(with_home).collect(),
            special_cases: holders.filter(|&it| stays(it) && it.entity_name().ends_with("Case")).map(id).collect(),
        })
    }

    fn carry_out(self, model: &mut AnyModel) -> Result<(), ProductError> {
        let unused = self.substitutes.iter().map(|it| it.take_over(model)).collect::<Result<Vec<_>, _>>()?;
        sweep(model, unused.concat());
        for &(product, container) in &self.homeless {
            contain(model, product, container)?;
        }
        let purge = purge_of(model, &self.doomed);
        let named: HashSet<_> = self.doomed.iter().collect();
        for affected in model.preview_purge(purge.clone())?.removed.iter().filter(|it| !named.contains(&it.id)) {
            let other = get(model, affected.id)?;
            if other.is_a("IfcProduct") {
                return Err(refusal(other, "cannot stay without what is to be removed: remove it too"));
            }
        }
        _ = model.purge(purge)?;
        self.special_cases.into_iter().try_for_each(|element| generalise(model, element))
    }
}

/// The purge that removes these instances and their descriptions, and spares every object and context that it can.
pub fn purge_of(model: &AnyModel, instances: &[AnyId]) -> Purge {
    let guide = Guide::parse("keep IfcObjectDefinition IfcRepresentationContext").unwrap_or_default();
    describers(model.schema()).fold(Purge::new(instances.iter().copied()).guide(guide), Purge::follow)
}

fn has_whole(product: Instance<'_>) -> bool {
    one(product, "Decomposes").or(one(product, "Nests")).is_some()
}

fn has_products(placement: Instance<'_>) -> bool {
    users(placement, "IfcProduct").next().is_some()
}

/// The placements that may need a product in order to be valid or to stay where they are.
fn placed_on(product: Instance<'_>) -> Vec<Instance<'_>> {
    let model = product.model();
    if product.is_a("IfcGrid") {
        all(model, "IfcGridPlacement").collect()
    } else if product.is_a("IfcAlignment") {
        all(model, "IfcLinearPlacement").filter(|&it| !has(it, "PlacementRelTo")).collect()
    } else {
        let own = one(product, "ObjectPlacement").filter(|_| are_exclusive(model.schema()));
        own.into_iter().flat_map(|it| users(it, "IfcLocalPlacement")).collect()
    }
}

/// The objects that have a material, a layer or a set of them, through any number of layers, sets and usages.
fn owners_of_material(material: Instance<'_>) -> Vec<Instance<'_>> {
    let (mut level, mut owners) = (vec![material], Vec::new());
    for _ in 0..4 {
        level = level.into_iter().flat_map(Instance::referrers).collect();
        let associations = level.extract_if(.., |it| it.is_a("IfcRoot"));
        owners.extend(associations.flat_map(|it| instances(it, "RelatedObjects")));
    }
    owners
}

/// Lists a product among the contents of a spatial element.
pub(super) fn contain(model: &mut AnyModel, product: AnyId, container: AnyId) -> Result<(), ProductError> {
    match one(get(model, container)?, "ContainsElements").map(id) {
        Some(relationship) => _ = model.push_named(relationship, "RelatedElements", product)?,
        None => {
            let sides = [("RelatedElements", [product].into()), ("RelatingStructure", container.into())];
            insert_rooted(model, "IfcRelContainedInSpatialStructure", container, sides)?;
        }
    }
    Ok(())
}

/// Turns an IfcWallStandardCase or the like into a plain IfcWall, if it has lost what its entity demands.
fn generalise(model: &mut AnyModel, element: AnyId) -> Result<(), ProductError> {
    let instance = get(model, element)?;
    let (name, has_parts) = (instance.entity_name(), one(instance, "IsDecomposedBy").is_some());
    let has_usage = instances(instance, "HasAssociations").any(|it| has(it, "RelatingMaterial"));
    let standard = name.strip_suffix("StandardCase").filter(|_| !has_usage && !instance.is_a("IfcOpeningElement"));
    if let Some(plain) = standard.or(name.strip_suffix("ElementedCase").filter(|_| !has_parts)) {
        _ = model.change_entity_named(element, plain)?;
    }
    Ok(())
}
