//! The evaluators, through the bindings of our own schema and of the official ones.

mod bspline;
mod curves;
#[cfg(all(feature = "ifc2x3", feature = "ifc4", feature = "ifc4x3_add2"))]
mod ifc;
mod invalid;
mod measuring;
mod nearest;
#[cfg(all(feature = "ifc4", feature = "ifc4x3_add2"))]
mod official;
mod propositions;
mod support;
mod surfaces;
mod units;
