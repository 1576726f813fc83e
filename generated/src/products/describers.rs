//! The instances that only describe what they refer to, as a style describes a shape. They are copied with it, and are
//! no reason to keep it.

use express_runtime::Schema;

const DESCRIBERS: [&str; 15] = [
    "IfcStyledItem.Item",
    "IfcPresentationLayerAssignment.AssignedItems",
    "IfcIndexedColourMap.MappedTo",
    "IfcIndexedTextureMap.MappedTo",
    "IfcTextureMap.MappedTo",
    "IfcShapeAspect.PartOfProductDefinitionShape",
    "IfcMaterialDefinitionRepresentation.RepresentedMaterial",
    "IfcMaterialProperties.Material",
    "IfcMaterialClassificationRelationship.ClassifiedMaterial",
    "IfcProfileProperties.ProfileDefinition",
    "IfcExternalReferenceRelationship.RelatedResourceObjects",
    "IfcResourceApprovalRelationship.RelatedResourceObjects",
    "IfcResourceConstraintRelationship.RelatedResourceObjects",
    "IfcRelDefinesByTemplate.RelatedPropertySets",
    "IfcCoordinateOperation.SourceCRS",
];

/// The attributes of a schema by which an instance describes another.
pub fn describers(schema: &Schema) -> impl Iterator<Item = &'static str> {
    DESCRIBERS.into_iter().filter(|name| schema.has(name))
}
