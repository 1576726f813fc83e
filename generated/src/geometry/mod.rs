//! Curves and surfaces, parameterised as in ISO 10303-42.
//!
//! They come from the `Geometry` of a schema's module, and borrow nothing from the model. Lengths are
//! in the model's length unit and angles in its plane angle unit. Coordinates are those of the
//! representation that holds the item, and a point of the plane has z = 0.

mod bspline;
mod curve;
mod domain;
mod error;
mod jet;
mod knots;
mod shape;
mod surface;
mod trim;

pub use curve::Curve;
pub use domain::Domain;
pub use error::{Error, ErrorKind};
pub use glam::DVec3;
pub use surface::Surface;

pub(crate) use bspline::BSpline;
pub(crate) use curve::{End, Path};
pub(crate) use error::{Blame, Subject};
pub(crate) use jet::unit;
pub(crate) use knots::Knots;
pub(crate) use shape::Shape;
pub(crate) use trim::Trim;
