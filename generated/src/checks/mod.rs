//! Checks of what the IFC specification demands only in prose. Each runs beside the schema's rules, if you add it to
//! the options of a validation:
//!
//! ```
//! use express_ifc::checks::GeometryCheck;
//! use express_ifc::runtime::Options;
//!
//! let model = express_ifc::ifc_geometry::Model::new();
//! let report = model.validate_with(&Options::new().check(GeometryCheck::new()))?;
//! assert!(report.is_valid());
//! # Ok::<(), express_ifc::runtime::SelectionError>(())
//! ```

mod geometry;
#[cfg(feature = "normative")]
mod normative;

pub use geometry::GeometryCheck;
#[cfg(feature = "normative")]
pub use normative::{NormativeCheck, TemplatesError};
