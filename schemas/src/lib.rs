//! The geometry schema of express-gen, and the lookup of schemas by name.
//!
//! ```
//! let lookup = express_schemas::Lookup::from_env(None);
//! assert!(lookup.places().flatten().any(|schema| schema.name == express_schemas::GEOMETRY_NAME));
//! ```
//!
//! This crate only lists the schemas. The runtime decides which name fits which schema, so that its check of a model's
//! header agrees with the lookup.

mod lookup;
mod not_found;
mod protocols;

pub use lookup::{Declared, Lookup, PATH_VARIABLE, docs_beside, from_caller_of_cargo};
pub use not_found::NotFound;
pub use protocols::{PROTOCOLS, Protocol, names_for};

/// The text of our own schema of curves and surfaces.
pub const GEOMETRY: &str = include_str!("../ifc_geometry.exp");

/// Our mapping between the versions of IFC, for converting models.
pub const MAPPING: &str = include_str!("../ifc.map");

macro_rules! normative {
    ($($name:literal),*) => { [$((concat!($name, ".exp"), include_str!(concat!("../normative/", $name, ".exp")))),*] };
}

/// The name and the text of each file of the normative rules of IFC. They are project rules, and are compiled together.
pub const NORMATIVE: [(&str, &str); 11] = normative!(
    "common",
    "project",
    "units",
    "georeferencing",
    "spatial",
    "elements",
    "properties",
    "shapes",
    "alignment_layouts",
    "alignment_curves",
    "deprecated"
);

/// The text of our own schema for reading property templates.
pub const TEMPLATES: &str = include_str!("../templates.exp");

/// The guides, which hold what reports need to know about IFC and about STEP. Each starts with a line `if ENTITY`, and
/// applies to the schemas that have that entity.
const GUIDES: [&str; 2] = [include_str!("../ifc.guide"), include_str!("../step.guide")];

/// The text of the guides that suit a schema with these entities, without their comments.
pub fn guide<'a>(entities: impl Iterator<Item = &'a str>) -> String {
    let entities: Vec<_> = entities.collect();
    let lines = |guide: &'static str| guide.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let guard = |guide| lines(guide).next()?.strip_prefix("if ");
    let suiting = GUIDES
        .into_iter()
        .filter(|guide| entities.iter().any(|it| guard(guide).is_some_and(|own| own.eq_ignore_ascii_case(it))));
    suiting.flat_map(lines).flat_map(|line| [line, "\n"]).collect()
}

/// The name that [`GEOMETRY`] declares.
pub const GEOMETRY_NAME: &str = "IFC_GEOMETRY";

/// The file name to show for [`GEOMETRY`].
pub const GEOMETRY_FILE: &str = "ifc_geometry.exp";
