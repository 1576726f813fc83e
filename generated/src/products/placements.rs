//! Keeps products where they stand when the product or the grid that they are placed on goes away.

use express_runtime::{AnyId, AnyModel, AnyValue, EditError, Instance, Schema};
use foldhash::HashSet;
use glam::{DAffine3, DVec3};

use crate::Geometry;
use crate::by_name::{get, id, instances, one, users};
use crate::geometry::Error;

/// A local placement that can stand for another placement.
pub struct Substitute {
    pub original: AnyId,
    /// The placement that the substitute is relative to.
    pub base: Option<AnyId>,
    matrix: DAffine3,
}

impl Substitute {
    pub fn new(geometry: &Geometry, original: Instance<'_>, base: Option<Instance<'_>>) -> Result<Self, Error> {
        let origin = base.map_or(Ok(DAffine3::IDENTITY), |base| geometry.placement(&base))?;
        let matrix = origin.inverse() * geometry.placement(&original)?;
        Ok(Self { original: id(original), base: base.map(id), matrix })
    }

    /// Adds the IfcAxis2Placement3D of the substitute to a model.
    pub fn insert_axes(&self, model: &mut AnyModel) -> Result<AnyId, EditError> {
        insert_axes(model, self.matrix)
    }

    /// Turns the original into the substitute. Returns what the original has used, which may now be unused.
    pub fn take_over(&self, model: &mut AnyModel) -> Result<Vec<AnyId>, EditError> {
        let used = get(model, self.original)?.referents().map(id).collect();
        let axes = self.insert_axes(model)?;
        _ = model.change_entity_named(self.original, "IfcLocalPlacement")?;
        model.set_named(self.original, "PlacementRelTo", self.base)?;
        model.set_named(self.original, "RelativePlacement", axes).map(|()| used)
    }
}

pub fn insert_axes(model: &mut AnyModel, matrix: DAffine3) -> Result<AnyId, EditError> {
    // Adding zero turns -0 into 0.
    let mut triple = |entity, name, it: DVec3| model.insert_named(entity, [(name, (it + 0.0).to_array().into())]);
    let attributes: [(_, AnyValue); 3] = [
        ("Location", triple("IfcCartesianPoint", "Coordinates", matrix.translation)?.into()),
        ("Axis", triple("IfcDirection", "DirectionRatios", matrix.matrix3.z_axis)?.into()),
        ("RefDirection", triple("IfcDirection", "DirectionRatios", matrix.matrix3.x_axis)?.into()),
    ];
    model.insert_named("IfcAxis2Placement3D", attributes)
}

/// Whether each placement must place exactly one product, as it must in IFC2X3.
pub fn are_exclusive(schema: &Schema) -> bool {
    !schema.has("IfcContext")
}

/// The placement, and then each that it is relative to. A cycle ends the walk.
pub fn chain(placement: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let mut seen = HashSet::default();
    std::iter::successors(Some(placement), |&it| one(it, "PlacementRelTo")).take_while(move |&it| seen.insert(it))
}

pub fn grids(placement: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let axes = instances(placement, "PlacementLocation").flat_map(|it| instances(it, "IntersectingAxes"));
    axes.flat_map(|axis| users(axis, "IfcGrid"))
}

/// Finds substitutes for those `placements` that could not stay as they are in a model that has only the products for
/// which `stays` is true.
pub fn substitutes<'m>(
    placements: impl IntoIterator<Item = Instance<'m>>,
    stays: impl Fn(Instance<'m>) -> bool,
) -> Result<Vec<Substitute>, Error> {
    let (mut found, mut geometry, mut seen) = (Vec::new(), None, HashSet::default());
    let is_used = |&it: &Instance<'m>| users(it, "IfcProduct").any(&stays);
    for placement in placements.into_iter().filter(|&it| seen.insert(it)) {
        let (model, base) = (placement.model(), one(placement, "PlacementRelTo"));
        // A linear placement without a base is relative to whichever product owns its curve.
        let is_lost = grids(placement).any(|grid| !stays(grid))
            || placement.is_a("IfcLinearPlacement") && base.is_none()
            || are_exclusive(model.schema()) && base.is_some_and(|base| !is_used(&base));
        if is_lost {
            let geometry = match &geometry {
                Some(geometry) => geometry,
                None => geometry.insert(Geometry::new(model)?),
            };
            found.push(Substitute::new(geometry, placement, chain(placement).skip(1).find(is_used))?);
        }
    }
    Ok(found)
}
