// Included in the module of each official schema from IFC4 on, beside its bindings.

mod read;

pub use read::Geometry;

/// The unit assignments of the model's projects, or `None` if it has no project.
fn project_units(model: &Model) -> Option<Result<Vec<IfcUnitAssignmentRef<'_>>, crate::geometry::Error>> {
    use crate::geometry::Blame;

    model.all::<IfcProject>().next()?;
    let units = model.all::<IfcProject>().map(|it| it.optional(it.units_in_context(), "UnitsInContext"));
    Some(units.filter_map(Result::transpose).collect())
}
