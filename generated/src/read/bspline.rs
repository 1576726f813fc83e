use express_runtime::List;
use glam::DVec3;

use super::ifc::{IfcBSplineSurfaceWithKnotsRef, IfcRationalBSplineSurfaceWithKnots};
use super::{numbers, placement};
use crate::geometry::{BSpline, Blame, Error, Knots};

pub fn read(surface: IfcBSplineSurfaceWithKnotsRef<'_>) -> Result<BSpline, Error> {
    let points = control_points(surface)?;
    let weights: Vec<Vec<f64>> = match surface.downcast::<IfcRationalBSplineSurfaceWithKnots>() {
        Some(rational) => {
            let rows = rational.weights_data().views().and_then(|rows| rows.into_iter().map(numbers).collect());
            surface.required(rows, "WeightsData")?
        }
        None => points.iter().map(|row| vec![1.0; row.len()]).collect(),
    };
    let u = Knots::new(
        *surface.required(surface.u_degree(), "UDegree")?,
        &surface.required(numbers(surface.u_multiplicities()), "UMultiplicities")?,
        &surface.required(numbers(surface.u_knots()), "UKnots")?,
        points.len(),
    );
    let v = Knots::new(
        *surface.required(surface.v_degree(), "VDegree")?,
        &surface.required(numbers(surface.v_multiplicities()), "VMultiplicities")?,
        &surface.required(numbers(surface.v_knots()), "VKnots")?,
        points.first().map_or(0, Vec::len),
    );
    u.and_then(|u| BSpline::new([u, v?], &points, &weights)).map_err(|kind| surface.error(kind))
}

fn control_points(surface: IfcBSplineSurfaceWithKnotsRef<'_>) -> Result<Vec<Vec<DVec3>>, Error> {
    let rows = surface.control_points_list().views().filter(|rows| !rows.is_empty());
    let rows: Option<Vec<_>> = rows.and_then(|rows| rows.into_iter().map(List::views).collect());
    let rows = surface.required(rows, "ControlPointsList")?;
    rows.into_iter().map(|row| row.into_iter().map(placement::point).collect()).collect()
}
