//! Keeps each product where it stands.

use express_runtime::convert::ChangeKind;
use express_runtime::{AnyId, Instance};

use super::work::{Outcome, Work};
use crate::by_name::{all, clone_instance, field, id, instances, one, users};
use crate::products::placements::{Substitute, grids, substitutes};

/// Turns a placement along a curve into a local one, if the two versions do not say it in the same way.
pub fn fix_in_place(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let is_modern = old.model().schema().has("IfcAxis2PlacementLinear");
    if is_modern && work.target().has("IfcAxis2PlacementLinear") {
        return Ok(());
    }
    let base = one(old, "PlacementRelTo").filter(|it| it.is_a("IfcObjectPlacement"));
    match (Substitute::new(&work.geometry()?, old, base), one(old, "CartesianPosition")) {
        (Ok(substitute), _) => _ = substitute.take_over(work.model)?,
        (Err(_), Some(position)) => {
            work.recast(old, "IfcLocalPlacement")?;
            work.set(old, "RelativePlacement", id(position))?;
        }
        (Err(error), None) => return Err(error.into()),
    }
    note_local(work, old, old.referents().map(id).filter(|&it| Some(it) != base.map(id)));
    Ok(())
}

/// Reports that a placement has become a local one, and releases the instances that it was made of.
fn note_local(work: &mut Work<'_, '_>, old: Instance<'_>, parts: impl IntoIterator<Item = AnyId>) {
    work.release(parts, "it is now part of a local placement");
    work.note(ChangeKind::Generalised, old, "", "it is now an IfcLocalPlacement at the same point");
}

fn placement_of_grid(on_grid: Instance<'_>) -> Option<Instance<'_>> {
    one(grids(on_grid).next()?, "ObjectPlacement")
}

/// In IFC2X3, only a second intersection can turn a placement on a grid, so a direction needs a local placement.
pub fn leave_grid(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    if one(old, "PlacementRefDirection").is_some_and(|it| it.is_a("IfcDirection")) {
        let used = Substitute::new(&work.geometry()?, old, placement_of_grid(old))?.take_over(work.model)?;
        note_local(work, old, used);
    }
    Ok(())
}

/// Since IFC 4.3 a grid placement names the placement of its grid, which before went without saying.
pub fn name_grid(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let Some(base) = placement_of_grid(old) else { return Ok(()) };
    match (field(old, "PlacementRelTo").is_some(), work.target().has("IfcGridPlacement.PlacementRelTo")) {
        (false, true) => {
            work.set(old, "PlacementRelTo", id(base))?;
            work.rewritten(old, "PlacementRelTo", "it now names the placement of the grid")
        }
        (true, false) if one(old, "PlacementRelTo") == Some(base) => {
            work.rewritten(old, "PlacementRelTo", "the grid's own placement stands for it")
        }
        _ => Ok(()),
    }
}

/// In IFC2X3, no two products can have the same placement or the same shape.
pub fn own_placement_and_shape(work: &mut Work<'_, '_>, product: AnyId) -> Outcome {
    for (name, inverse) in [("ObjectPlacement", "PlacesObject"), ("Representation", "ShapeOfProduct")] {
        let owner = work.get(product)?;
        let Some(shared) = one(owner, name).filter(|&it| one(it, inverse).is_some_and(|it| it != owner)) else {
            continue;
        };
        let (representations, shared) = (Vec::from_iter(instances(shared, "Representations").map(id)), id(shared));
        let copy = clone_instance(work.model, shared)?;
        let mut copies = Vec::new();
        for representation in representations {
            let layers: Vec<_> = instances(work.get(representation)?, "LayerAssignments").map(id).collect();
            let copy = clone_instance(work.model, representation)?;
            layers.into_iter().try_for_each(|it| work.model.push_named(it, "AssignedItems", copy).map(drop))?;
            copies.push(copy);
        }
        if !copies.is_empty() {
            work.set(copy, "Representations", copies)?;
        }
        work.set(product, name, copy)?;
        work.rewritten(product, name, "it was shared, and is now a copy")?;
    }
    Ok(())
}

/// In IFC2X3, each placement must place a product. One that only stood between two others is multiplied out.
pub fn only_for_products(work: &mut Work<'_, '_>) -> Outcome {
    let is_used = |&it: &Instance<'_>| users(it, "IfcProduct").next().is_some();
    let (used, unused): (Vec<_>, Vec<_>) = all(work.model, "IfcObjectPlacement").partition(is_used);
    let (substitutes, unused) = (substitutes(used, |_| true)?, Vec::from_iter(unused.into_iter().map(id)));
    for substitute in substitutes {
        let used = substitute.take_over(work.model)?;
        work.release(used, MULTIPLIED);
        work.rewritten(substitute.original, "PlacementRelTo", "it skips the placements that place no product")?;
    }
    work.release(unused, MULTIPLIED);
    Ok(())
}

const MULTIPLIED: &str = "it placed no product, and is now part of any placement that rested on it";
