//! Copies chosen products into a model of their own.

use std::collections::BTreeMap;

use express_runtime::{AnyId, AnyModel, AnyValue, Content, Copier, EditError, Field, Instance};

use super::describers::describers;
use super::error::{ProductError, refusal};
use super::placements::{are_exclusive, chain, substitutes};
use super::relatives::{container, direct_container, features, parent, types, with_parts};
use super::remove::contain;
use crate::by_name::{all, field, get, id, instances, is_any, one};

const SUBCONTEXTS: &str = "IfcGeometricRepresentationSubContext.ParentContext";

/// Copies products into a new model, which has the header, the project and the units of `model`.
///
/// The products come with their parts and openings, with every [`parent`] and [`container`] above them, and with their
/// types, groups, materials, colours, layers and properties. No other product comes along. A relationship is copied if
/// both its sides are, and then lists only what was copied. The GlobalIds stay, but the instances get new numbers.
///
/// # Errors
///
/// If an instance is not a product of the model, if a record to copy is broken, or if a structural connection is
/// chosen without any of its members.
pub fn extract(model: &AnyModel, products: impl IntoIterator<Item: Into<AnyId>>) -> Result<AnyModel, ProductError> {
    let chosen = products.into_iter().map(|it| get(model, it.into())).collect::<Result<Vec<_>, _>>()?;
    if let Some(&other) = chosen.iter().find(|it| !it.is_a("IfcProduct")) {
        return Err(refusal(other, "is no product"));
    }
    let mut extraction = Extraction {
        objects: with_surroundings(model, chosen),
        copier: describers(model.schema()).fold(Copier::new().follow(SUBCONTEXTS), Copier::follow),
        target: AnyModel::new(model.schema()),
    };
    for &object in extraction.objects.values().filter(|it| it.is_a("IfcStructuralConnection")) {
        let mut relationships = instances(object, "ConnectsStructuralMembers").peekable();
        if relationships.peek().is_some() && !relationships.any(|it| extraction.keeps_both_sides(it)) {
            return Err(refusal(object, "cannot be valid without a member that it connects: choose one too"));
        }
    }
    extraction.target.set_header(model.header());
    extraction.copy_objects()?;
    extraction.copy_relationships()?;
    extraction.contain_fillings()?;
    Ok(extraction.target)
}

/// The objects that the new model needs, by their ids.
fn with_surroundings<'m>(model: &'m AnyModel, chosen: Vec<Instance<'m>>) -> BTreeMap<AnyId, Instance<'m>> {
    let (mut pending, mut objects) = (with_parts(chosen), BTreeMap::new());
    pending.extend(all(model, "IfcProject"));
    while let Some(object) = pending.pop() {
        if objects.insert(id(object), object).is_some() {
            continue;
        }
        // The wall that a door stands in is only its neighbour.
        let whole = parent(&object).filter(|it| !it.is_a("IfcOpeningElement"));
        let container = direct_container(object).or_else(|| container(&object).filter(|_| whole.is_none()));
        let groups = instances(object, "HasAssignments").filter_map(|it| one(it, "RelatingGroup"));
        let libraries = instances(object, "HasContext").filter_map(|it| one(it, "RelatingContext"));
        pending.extend(whole.into_iter().chain(container).chain(features(object)).chain(groups).chain(libraries));
        pending.extend(with_parts(types(object).filter(|&it| !objects.contains_key(&id(it)))));
        // An alignment means nothing without all its layouts and segments.
        pending.extend(with_parts(object.is_a("IfcAlignment").then_some(object)));
        pending.extend(object.referents().filter(|it| it.is_a("IfcObjectDefinition")));
    }
    objects
}

struct Extraction<'m> {
    objects: BTreeMap<AnyId, Instance<'m>>,
    copier: Copier,
    target: AnyModel,
}

impl<'m> Extraction<'m> {
    /// Returns the copy of an instance, and makes it first if there is none.
    fn copy(&mut self, original: Instance<'m>) -> Result<AnyId, EditError> {
        self.copier.copy(original, &mut self.target)
    }

    fn copy_objects(&mut self) -> Result<(), ProductError> {
        let objects: Vec<_> = self.objects.values().copied().collect();
        let Some(model) = objects.first().map(|it| it.model()) else { return Ok(()) };
        let depth = if are_exclusive(model.schema()) { 1 } else { usize::MAX };
        let placements = objects.iter().filter_map(|&it| one(it, "ObjectPlacement"));
        let placements = placements.flat_map(|it| chain(it).take(depth));
        let mut based = Vec::new();
        for substitute in substitutes(placements, |it| self.objects.contains_key(&id(it)))? {
            let axes = substitute.insert_axes(&mut self.target)?;
            let placement = self.target.insert_named("IfcLocalPlacement", [("RelativePlacement", axes.into())])?;
            self.copier.map(substitute.original, placement);
            based.extend(substitute.base.map(|base| (placement, base)));
        }
        for (placement, base) in based {
            let base = self.copy(get(model, base)?)?;
            self.target.set_named(placement, "PlacementRelTo", base)?;
        }
        Ok(objects.into_iter().try_for_each(|object| self.copy(object).map(drop))?)
    }

    fn copy_relationships(&mut self) -> Result<(), ProductError> {
        let users = self.objects.values().flat_map(|it| it.referrers()).filter(|it| it.is_a("IfcRelationship"));
        let relationships: BTreeMap<_, _> = users.map(|it| (id(it), it)).collect();
        let mut copies = BTreeMap::new();
        for (&number, &relationship) in &relationships {
            if self.keeps_both_sides(relationship) {
                let attributes = relationship.explicit_attributes().map(|name| {
                    Ok((name, field(relationship, name).map_or(Ok(AnyValue::UNSET), |value| self.trimmed(value))?))
                });
                let attributes = attributes.collect::<Result<Vec<_>, EditError>>()?;
                copies.insert(number, self.target.insert_named(&relationship.entity_name(), attributes)?);
            }
        }
        for (number, &copy) in &copies {
            for name in ["ParentBoundary", "CorrespondingBoundary"] {
                if let Some(&other) = one(relationships[number], name).and_then(|it| copies.get(&id(it))) {
                    self.target.set_named(copy, name, other)?;
                }
            }
        }
        Ok(())
    }

    /// Whether an instance is an object that is not copied, or a relationship, which would bring its own objects.
    fn is_left_out(&self, instance: Instance<'m>) -> bool {
        is_any(instance, &["IfcObjectDefinition", "IfcRelationship"]) && !self.objects.contains_key(&id(instance))
    }

    fn keeps_both_sides(&self, relationship: Instance<'m>) -> bool {
        let mut sides =
            relationship.explicit_attributes().filter(|it| it.starts_with("Rel") || it.ends_with("Elements"));
        sides.all(|side| {
            let referents: Vec<_> = instances(relationship, side).collect();
            referents.is_empty() || referents.into_iter().any(|it| !self.is_left_out(it))
        })
    }

    /// Translates a value for the new model, without the objects that are left out.
    fn trimmed(&mut self, value: Field<'m>) -> Result<AnyValue, EditError> {
        Ok(match value.content() {
            Content::Unset | Content::Invalid => AnyValue::UNSET,
            Content::Instance(instance) if self.is_left_out(instance) => AnyValue::UNSET,
            Content::Instance(instance) => self.copy(instance)?.into(),
            Content::List(members) => {
                let mut kept = Vec::from_iter(members);
                kept.retain(|it| it.content().as_instance().is_none_or(|it| !self.is_left_out(it)));
                let kept = kept.into_iter().map(|member| self.trimmed(member)).collect::<Result<Vec<_>, _>>()?;
                match value.type_name() {
                    Some(name) => AnyValue::typed(name, kept),
                    None => kept.into(),
                }
            }
            _ => value.into(),
        })
    }

    /// Gives a container to each door or window that had one only through its wall.
    fn contain_fillings(&mut self) -> Result<(), ProductError> {
        for object in Vec::from_iter(self.objects.values().copied()) {
            let is_loose = parent(&object).is_some_and(|it| self.is_left_out(it));
            if let Some(container) = container(&object).filter(|_| is_loose) {
                let (object, container) = (self.copy(object)?, self.copy(container)?);
                contain(&mut self.target, object, container)?;
            }
        }
        Ok(())
    }
}
