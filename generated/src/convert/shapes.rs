//! Removes the shapes that a version cannot hold, and keeps the styles and the labels of the others right.

use express_runtime::convert::{ChangeKind, Context};
use express_runtime::{AnyId, AnyModel, Instance, Options};
use foldhash::{HashMap, HashSet};

use super::Version;
use super::curves::is_bezier;
use super::work::{Outcome, Work};
use crate::by_name::{all, has, id, instances, is_any, members, one, real, text};

const GEOMETRY: [&str; 2] = ["IfcRepresentationItem", "IfcProfileDef"];

/// The geometry that the target has no entity for. Under a supertype it would silently be another shape.
pub fn lost<'m>(model: &'m AnyModel, context: &Context<'_>) -> Vec<Instance<'m>> {
    let (mut by_entity, has_knots) = (HashMap::default(), context.target().has("IfcBSplineCurveWithKnots"));
    let mut is_carried = |it: Instance<'m>| *by_entity.entry(it.entity_name()).or_insert_with(|| context.carries(it));
    let is_same_as_supertype = |it: Instance<'m>| {
        is_any(it, &["IfcStyledItem", "IfcMirroredProfileDef", "IfcAdvancedFace"])
            || it.is_a("IfcSweptDiskSolidPolygonal") && real(it, "FilletRadius").is_none_or(|radius| radius == 0.0)
            || has(it, "Flags") && members(it, "Flags").iter().all(|flag| flag.content().as_i64() >= Some(0))
    };
    let is_lost = |&it: &Instance<'m>| match is_carried(it) {
        true => !has_knots && it.is_a("IfcBSplineCurveWithKnots") && !is_bezier(it),
        false => !is_same_as_supertype(it),
    };
    GEOMETRY.into_iter().flat_map(|entity| all(model, entity)).filter(is_lost).collect()
}

/// Removes the lost geometry, and all geometry that is built on it, since a shape with a piece missing would be wrong.
pub fn remove_lost(work: &mut Work<'_, '_>) -> Outcome {
    let mut pending = lost(work.model, work.context);
    let (mut seen, roots) =
        (HashSet::from_iter(pending.iter().copied()), Vec::from_iter(pending.iter().copied().map(id)));
    let mut built_on = Vec::new();
    while let Some(piece) = pending.pop() {
        let wholes =
            piece.referrers().filter(|&it| is_any(it, &GEOMETRY) && !is_any(it, &["IfcGeometricSet", "IfcStyledItem"]));
        for whole in wholes.filter(|&it| seen.insert(it)) {
            pending.push(whole);
            built_on.push(id(whole));
        }
    }
    let owners = seen.iter().flat_map(|it| it.referrers()).filter(|it| it.is_a("IfcRepresentation"));
    let mut owners: Vec<_> = owners.map(id).collect();
    owners.sort_unstable();
    let reason = format!("{} cannot hold this shape", work.target().name());
    roots.into_iter().for_each(|it| work.lose(it, &reason));
    built_on.into_iter().for_each(|it| work.lose(it, "it is built on a shape that is lost"));
    owners.into_iter().for_each(|it| work.note(ChangeKind::ValueDropped, it, "Items", "one of its shapes is lost"));
    Ok(())
}

/// IFC2X3 has all the styles of an item in one assignment.
pub fn wrap_styles(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let given: Vec<_> = instances(old, "Styles").collect();
    if given.is_empty() || matches!(given[..], [only] if only.is_a("IfcPresentationStyleAssignment")) {
        return Ok(());
    }
    let styles = given.iter().flat_map(|&it| match it.is_a("IfcPresentationStyleAssignment") {
        true => instances(it, "Styles").collect(),
        false => vec![it],
    });
    let mut styles: Vec<_> = styles.map(id).collect();
    styles.sort_unstable();
    styles.dedup();
    let assignment = work.insert("IfcPresentationStyleAssignment", [("Styles", styles.into())])?;
    work.set(old, "Styles", [assignment])?;
    work.rewritten(old, "Styles", "they are now in one IfcPresentationStyleAssignment")
}

/// IFC2X3 has the vector between two lines of a hatching in an instance of its own.
pub fn wrap_hatch_distance(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    const NAME: &str = "StartOfNextHatchLine";
    let Some(vector) = one(old, NAME) else { return Ok(()) };
    let factor = work.insert("IfcOneDirectionRepeatFactor", [("RepeatFactor", id(vector).into())])?;
    work.set(old, NAME, factor)?;
    work.rewritten(old, NAME, "it is now in an IfcOneDirectionRepeatFactor")
}

/// In IFC2X3, only a rendering has a transparency.
pub fn keep_transparency(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let Some(transparency) = real(old, "Transparency").filter(|_| !has(old, "ReflectanceMethod")) else {
        return Ok(());
    };
    work.recast(old, "IfcSurfaceStyleRendering")?;
    work.set(old, "Transparency", transparency)?;
    work.set(old, "ReflectanceMethod", "NOTDEFINED")?;
    work.rewritten(old, "Transparency", "the shading is now an IfcSurfaceStyleRendering, which has one")
}

/// The types of representation, each with the items that it admits. The first that fits is the most telling.
const TYPES: [(&str, &[&str]); 11] = [
    ("MappedRepresentation", &["IfcMappedItem"]),
    ("Brep", &["IfcFacetedBrep", "IfcFacetedBrepWithVoids"]),
    ("SweptSolid", &["IfcExtrudedAreaSolid", "IfcRevolvedAreaSolid"]),
    ("AdvancedSweptSolid", &["IfcSurfaceCurveSweptAreaSolid", "IfcSweptDiskSolid"]),
    ("Clipping", &["IfcBooleanClippingResult"]),
    ("CSG", &["IfcBooleanResult"]),
    ("SolidModel", &["IfcSolidModel"]),
    ("SurfaceModel", &["IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel"]),
    ("GeometricCurveSet", &["IfcGeometricCurveSet", "IfcCurve", "IfcPoint"]),
    ("GeometricSet", &["IfcGeometricSet", "IfcCurve", "IfcPoint", "IfcSurface"]),
    ("Annotation2D", &["IfcGeometricCurveSet", "IfcCurve", "IfcPoint", "IfcAnnotationFillArea", "IfcTextLiteral"]),
];
const SURFACES_AND_BREPS: [&str; 3] = ["IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel", "IfcFacetedBrep"];
const NEW_IN_IFC4: [&str; 8] =
    ["Tessellation", "AdvancedBrep", "SurfaceOrSolidModel", "Point", "Curve", "Curve3D", "Surface3D", "Text"];

/// Gives each shape the RepresentationType that its items have in the target, and an identifier if it needs one.
pub fn correct_labels(work: &mut Work<'_, '_>) -> Outcome {
    let is_old = work.versions[1] == Version::Ifc2x3;
    let rule = if is_old { "IfcShapeRepresentation.WR24" } else { "IfcShapeRepresentation.CorrectItemsForType" };
    let report = work.model.validate_with(&Options::new().elements(false).rule(rule)).unwrap_or_default();
    let wrong: HashSet<_> =
        report.findings.iter().filter(|it| it.rule.is_some()).filter_map(|it| it.instance).collect();
    for shape in Vec::from_iter(all(work.model, "IfcShapeRepresentation").map(id)) {
        work.attempt(shape, |work| {
            let old = text(work.get(shape)?, "RepresentationType");
            if wrong.contains(&shape.0) || is_old && old.is_some_and(|old| NEW_IN_IFC4.contains(&old)) {
                retype(work, shape, is_old)?;
            }
            if work.versions[0] == Version::Ifc2x3 && !is_old { identify(work, shape) } else { Ok(()) }
        });
    }
    Ok(())
}

fn retype(work: &mut Work<'_, '_>, shape: AnyId, is_old: bool) -> Outcome {
    let items: Vec<_> = instances(work.get(shape)?, "Items").collect();
    let mixed = (if is_old { "SurfaceModel" } else { "SurfaceOrSolidModel" }, &SURFACES_AND_BREPS[..]);
    let fitting = TYPES.into_iter().chain([mixed]).find(|(_, entities)| items.iter().all(|&it| is_any(it, entities)));
    let Some((name, _)) = fitting else { return Ok(()) };
    work.set(shape, "RepresentationType", name)?;
    work.rewritten(shape, "RepresentationType", &format!("it is now {name}"))
}

fn identify(work: &mut Work<'_, '_>, shape: AnyId) -> Outcome {
    let instance = work.get(shape)?;
    if has(instance, "RepresentationIdentifier") {
        return Ok(());
    }
    let subcontext = one(instance, "ContextOfItems").filter(|&it| has(it, "ParentContext"));
    let name =
        subcontext.and_then(|it| text(it, "ContextIdentifier")).unwrap_or(match text(instance, "RepresentationType") {
            Some("BoundingBox") => "Box",
            Some("Curve2D" | "GeometricCurveSet" | "GeometricSet" | "Annotation2D") => "Annotation",
            _ => "Body",
        });
    let name = name.to_owned();
    work.set(shape, "RepresentationIdentifier", &*name)?;
    work.note(ChangeKind::Defaulted, shape, "RepresentationIdentifier", &format!("it is required, and is now {name}"));
    Ok(())
}
