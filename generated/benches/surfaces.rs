//! Points a second on the rational B-spline surfaces of a model, whose path is the argument.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use express_ifc::ifc4::{Geometry, IfcRationalBSplineSurfaceWithKnots, Model};

/// The points of each surface are a grid with so many on a side.
const SIDE: u32 = 200;

fn main() -> Result<(), Box<dyn Error>> {
    let Some(path) = std::env::args().skip(1).find(|argument| !argument.starts_with("--")) else { return Ok(()) };
    let model = Model::open(path)?;
    let geometry = Geometry::new(&model)?;
    let surfaces = model
        .all::<IfcRationalBSplineSurfaceWithKnots>()
        .map(|it| geometry.surface(&it))
        .collect::<Result<Vec<_>, _>>()?;
    let start = Instant::now();
    for surface in &surfaces {
        let steps = |it: express_ifc::geometry::Domain| {
            (0..SIDE).map(move |at| it.start() + (it.end() - it.start()) * f64::from(at) / f64::from(SIDE - 1))
        };
        let [us, vs] = surface.domain().map(|domain| steps(domain).collect::<Vec<_>>());
        for &u in &us {
            vs.iter().try_for_each(|&v| surface.point(black_box(u), v).map(|point| _ = black_box(point)))?;
        }
    }
    let seconds = start.elapsed().as_secs_f64();
    println!("{:.0} points a second\nown time: {seconds}", surfaces.len() as f64 * f64::from(SIDE * SIDE) / seconds);
    Ok(())
}
