//! The geometry schema of express-gen, and the lookup of schemas by name.
//!
//! ```
//! let found = express_schemas::Lookup::from_env(None).find("ifc_geometry")?;
//! assert_eq!(found.name, express_schemas::GEOMETRY_NAME);
//! # Ok::<(), express_schemas::NotFound>(())
//! ```

mod lookup;
mod name;
mod not_found;

pub use lookup::{Found, Lookup, PATH_VARIABLE};
pub use name::{Likeness, likeness};
pub use not_found::NotFound;

/// The text of our own schema of curves and surfaces.
pub const GEOMETRY: &str = include_str!("../ifc_geometry.exp");

/// The name that [`GEOMETRY`] declares.
pub const GEOMETRY_NAME: &str = "IFC_GEOMETRY";

/// The file name to show for [`GEOMETRY`].
pub const GEOMETRY_FILE: &str = "ifc_geometry.exp";
