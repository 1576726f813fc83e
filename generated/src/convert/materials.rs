//! Keeps each object's materials.

use express_runtime::convert::ChangeKind;
use express_runtime::{AnyId, Instance};

use super::work::{Outcome, Work};
use crate::by_name::{id, instances, is_any, one, real, users};
use crate::products::materials_in;

/// IFC2X3 has no profiles or constituents, so an object gets only their materials.
pub fn flatten(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let kinds =
        ["IfcMaterial", "IfcMaterialList", "IfcMaterialLayer", "IfcMaterialLayerSet", "IfcMaterialLayerSetUsage"];
    let Some(definition) = one(old, "RelatingMaterial").filter(|&it| !is_any(it, &kinds)) else { return Ok(()) };
    let material = match Vec::from_iter(materials_in(vec![definition]).into_iter().map(id))[..] {
        [] => return Ok(()),
        [only] => only,
        ref several => work.insert("IfcMaterialList", [("Materials", several.to_vec().into())])?,
    };
    work.set(old, "RelatingMaterial", material)?;
    work.note(ChangeKind::Generalised, old, "RelatingMaterial", "it is now only the materials in it");
    Ok(())
}

pub fn drop_membrane(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    if real(old, "LayerThickness") == Some(0.0) {
        users(old, "IfcMaterialLayerSet").for_each(|set| {
            work.note(ChangeKind::ValueDropped, set, "MaterialLayers", "it loses a layer that has no thickness");
        });
        work.lose(id(old), "IFC2X3 has no layer without a thickness");
    }
    Ok(())
}

/// Since IFC4, only elements, their types and a few other objects can have a material.
pub fn only_on_elements(work: &mut Work<'_, '_>, association: AnyId) -> Outcome {
    let allowed = ["IfcElement", "IfcElementType", "IfcDoorStyle", "IfcWindowStyle", "IfcStructuralMember", "IfcPort"];
    let objects = instances(work.get(association)?, "RelatedObjects");
    for object in Vec::from_iter(objects.filter(|&it| !is_any(it, &allowed)).map(id)) {
        work.note(ChangeKind::ValueDropped, object, "", "it can have no material now");
        work.leave(association, "RelatedObjects", object)?;
    }
    Ok(())
}
