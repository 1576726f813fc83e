//! The name and the description of each rule that is written in Rust.

use express_runtime::{Finding, FindingKind, Severity};

pub use crate::checks::geometry::rules::Rule;
use crate::checks::geometry::rules::rules;

/// The rules that are left out, because they need the EPSG register of coordinate reference systems.
pub const NEED_REGISTER: [&str; 3] = ["GRF004", "GRF005", "GRF007"];

/// The industry practices among the rules below.
const PRACTICES: [&str; 4] = ["ALS016", "ALS017", "IFC106", "LIP002"];

rules! {
    PLAN_JOINS "ALS016.Position"
        "In plan, each segment of an alignment should end where the next one starts."
    PLAN_SMOOTH "ALS016.Direction"
        "In plan, each segment of an alignment should end in the direction in which the next one starts."
    GRADIENT_JOINS "ALS017.Position"
        "In profile, each segment of an alignment should end where the next one starts."
    GRADIENT_SMOOTH "ALS017.Gradient"
        "In profile, each segment of an alignment should end at the gradient at which the next one starts."
    ONE_PIECE "BRP002.OnePiece"
        "The faces of a connected face set must hang together in one piece."
    FACE_FLAT "BRP003.Flat"
        "A face that has no surface must be flat."
    EDGES_PAIRED "GEM001.Edges"
        "In a closed faceted shell or face set, each edge must be used once in each direction."
    POINTS_DIFFER "GEM111.Points"
        "No two points of a poly loop or a polyline may coincide, other than the ends of a closed polyline."
    CLOSED_BY_INSTANCE "GEM111.Closed"
        "A closed polyline must end with the very instance of a point that it begins with."
    NEIGHBOURS_DIFFER "GEM112.Points"
        "Neighbouring points of an indexed poly curve must not coincide."
    ARC_BENDS "GEM113.Arcs"
        "The three points of an arc in an indexed poly curve must not be in line."
    GROUPS_ACYCLIC "GRP001.Acyclic"
        "A group must not be a member of itself, either directly or through other groups."
    OFFICIAL_SCHEMA "IFC101.Schema"
        "The header must name exactly one of the schemas IFC2X3, IFC4 and IFC4X3_ADD2."
    REACHED "IFC106.Reached"
        "Each instance should be used, at some depth, by an instance that has a GlobalId."
    HAS_FALLBACK "LIP002.HasPosition"
        "A linear placement should also give a Cartesian position, for programs that cannot follow a curve."
    FALLBACK_AGREES "LIP002.Position"
        "The Cartesian position of a linear placement should be the place that its curve gives."
    SET_NAME "PSE001.Name"
        "A property set whose name begins with Pset_ must be one of the standard sets."
    SET_OWNER "PSE001.Owner"
        "A property set may be given only to the objects and types that its template is for."
    PROPERTY_NAME "PSE001.PropertyName"
        "A property set may hold only the properties that its template names."
    PROPERTY_KIND "PSE001.PropertyKind"
        "A property must be of the entity that its template says, such as a single or an enumerated value."
    PROPERTY_VALUE "PSE001.Value"
        "The value of a property must have the type that its template says, or be one that the template lists."
    QUANTITIES_NAME "QTY001.Name"
        "A quantity set whose name begins with Qto_ must be one of the standard sets."
    QUANTITIES_OWNER "QTY001.Owner"
        "A quantity set may be given only to the objects and types that its template is for."
    QUANTITY_NAME "QTY001.QuantityName"
        "A quantity set may hold only the quantities that its template names."
    QUANTITY_KIND "QTY001.QuantityKind"
        "A quantity must be of the entity that its template says, such as a length or an area."
    BOUNDARY_SIMPLE "SWE001.Simple"
        "No boundary of a profile may cross or touch itself."
}

/// The service's code of the rule with this name.
pub fn code(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

pub fn finding(rule: &Rule, message: String) -> Finding {
    let mut finding = Finding::proposition(rule.name, message);
    finding.description = Some(rule.description.to_owned());
    normative(finding)
}

/// Gives the finding of one of these rules its kind and its severity.
pub fn normative(mut finding: Finding) -> Finding {
    finding.kind = FindingKind::Normative;
    if finding.rule.as_deref().is_some_and(|rule| PRACTICES.contains(&code(rule))) {
        finding.severity = Severity::Warning;
    }
    finding
}
