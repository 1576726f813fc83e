//! Curves and surfaces, parameterised as in ISO 10303-42.
//!
//! You get them from a [`Geometry`](crate::Geometry), and they borrow nothing from the model. Lengths are in the
//! model's length unit, and angles in its plane angle unit. Coordinates are those of the representation that holds the
//! item, and a two-dimensional point has z = 0.

mod curve;
mod domain;
mod error;
mod knots;
mod nearest;
mod quadrature;
mod surface;
mod trim;

pub use curve::Curve;
pub use domain::Domain;
pub use error::{Error, ErrorKind};
pub use glam::{DAffine3, DVec3};
pub use nearest::Nearest;
pub use surface::Surface;

pub(crate) use curve::{
    Anchor, Cant, Chain, End, Gradient, Offset, Path, Piece, Span, Spiral, Spline, Station, Wave, crossing,
};
pub(crate) use domain::Parameter;
pub(crate) use error::Subject;
pub(crate) use knots::Knots;
pub(crate) use nearest::nearest_share;
pub(crate) use surface::{BSpline, Region, Shape, unit};
pub(crate) use trim::Trim;
