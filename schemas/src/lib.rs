//! The geometry schema of express-gen, and the lookup of schemas by name.
//!
//! ```
//! let lookup = express_schemas::Lookup::from_env(None);
//! assert!(lookup.places().flatten().any(|schema| schema.name == express_schemas::GEOMETRY_NAME));
//! ```
//!
//! Which name fits which schema is for the runtime to say, so that the header's check agrees.

mod lookup;
mod not_found;

pub use lookup::{Declared, Lookup, PATH_VARIABLE};
pub use not_found::NotFound;

/// The text of our own schema of curves and surfaces.
pub const GEOMETRY: &str = include_str!("../ifc_geometry.exp");

/// Our mapping from each version of IFC to the next, for converting models.
pub const MAPPING: &str = include_str!("../ifc.map");

/// The name that [`GEOMETRY`] declares.
pub const GEOMETRY_NAME: &str = "IFC_GEOMETRY";

/// The file name to show for [`GEOMETRY`].
pub const GEOMETRY_FILE: &str = "ifc_geometry.exp";
