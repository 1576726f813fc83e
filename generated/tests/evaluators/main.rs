//! The evaluators, through the bindings of our own schema and of the official ones.

mod bspline;
mod curves;
mod invalid;
#[cfg(all(feature = "ifc4", feature = "ifc4x3_add2"))]
mod official;
mod support;
mod surfaces;
mod units;
