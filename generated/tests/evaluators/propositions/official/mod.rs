//! The propositions of what only the official schemas have.

mod boundaries;
mod curves;
mod models;
mod sweeps;
mod topology;

use express_ifc::runtime::Bindings;
use express_ifc::{ifc2x3, ifc4, ifc4x3_add2};

use super::Cases;
use super::notation::polyline;

fn versions() -> [Cases; 3] {
    [ifc2x3::Schema::schema(), ifc4::Schema::schema(), ifc4x3_add2::Schema::schema()].map(Cases)
}

fn latest() -> Cases {
    versions()[2]
}

/// A composite curve or one of its subtypes, from the transition and the parent curve of each segment.
fn composite(entity: &str, segments: &[(&str, &str)]) -> String {
    let segment =
        |(transition, parent): &(&str, &str)| format!("[IFCCOMPOSITECURVESEGMENT(.{transition}.,.T.,{parent})]");
    format!("[IFC{entity}(({}),.F.)]", segments.iter().map(segment).collect::<Vec<_>>().join(","))
}

/// A closed polyline around a square, from its lower left corner.
fn square(x: f64, y: f64, size: f64) -> String {
    let (right, top) = (x + size, y + size);
    polyline(&format!("{x} {y}, {right} {y}, {right} {top}, {x} {top}, {x} {y}"))
}

const PLANE: &str = "[IFCPLANE(#905)]";
const CYLINDER: &str = "[IFCCYLINDRICALSURFACE(#905,2.)]";
