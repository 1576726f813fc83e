//! The informal propositions of curves, surfaces, profiles, topology and solids.

mod boundaries;
pub(super) mod checker;
mod contact;
mod extent;
pub(super) mod faces;
mod flux;
mod half_spaces;
pub(super) mod joints;
pub(super) mod mesh;
mod pairing;
mod profiles;
pub(super) mod rules;
mod shells;
mod surface_curves;
mod sweeps;
mod tolerance;
pub(super) mod track;
mod tree;
mod trims;
pub(super) mod words;

use express_runtime::{Batch, Check, Content, Finding, FindingKind, Instance};

use crate::Geometry;
use crate::geometry::Error;
use crate::read::node::Node;
use checker::Checker;
use rules::*;

pub(super) type Test = for<'m> fn(&mut Checker<'m>, Node<'m>) -> Result<(), Error>;

/// Each entity with its test, and the rule under which a shape that cannot be evaluated is reported.
const TESTS: &[(&str, Test, &Rule)] = &[
    ("IfcTrimmedCurve", trims::curve, TRIM_ON_BASIS),
    ("IfcRectangularTrimmedSurface", trims::surface, TRIMMED_SURFACE),
    ("IfcPointOnCurve", trims::point_on_curve, POINT_ON_CURVE),
    ("IfcPointOnSurface", trims::point_on_surface, POINT_ON_SURFACE),
    ("IfcCompositeCurve", joints::composite_curve, SEGMENTS_JOIN),
    ("IfcOffsetCurve2D", joints::offset_curve, OFFSET_2D_SMOOTH),
    ("IfcOffsetCurve3D", joints::offset_curve, OFFSET_REFERENCE),
    ("IfcSurfaceCurve", surface_curves::check, PCURVE_COINCIDES),
    ("IfcArbitraryClosedProfileDef", profiles::closed, PROFILE_CLOSED),
    ("IfcArbitraryOpenProfileDef", profiles::open, PROFILE_OPEN),
    ("IfcAnnotationFillArea", profiles::fill_area, FILL_OUTER_APART),
    ("IfcCurveBoundedPlane", boundaries::of_plane, PLANE_CLOSED),
    ("IfcCurveBoundedSurface", boundaries::of_surface, SURFACE_CLOSED),
    ("IfcHalfSpaceSolid", half_spaces::plain, HALF_SPACE_ENDLESS),
    ("IfcPolygonalBoundedHalfSpace", half_spaces::bounded, CLIP_CLOSED),
    ("IfcEdgeCurve", faces::edge, VERTEX_ON_EDGE),
    ("IfcFaceSurface", faces::face, EDGE_ON_FACE),
    ("IfcPolyLoop", faces::poly_loop, LOOP_FLAT),
    ("IfcClosedShell", shells::shell, SHELL_PAIRED),
    ("IfcManifoldSolidBrep", shells::solid, SOLID_OUTWARDS),
    ("IfcTriangulatedFaceSet", shells::face_set, TRIANGLES_CLOSED),
    ("IfcPolygonalFaceSet", shells::face_set, POLYGONS_CLOSED),
    ("IfcSurfaceCurveSweptAreaSolid", sweeps::on_surface, DIRECTRIX_ON_SURFACE),
    ("IfcFixedReferenceSweptAreaSolid", sweeps::with_fixed_reference, FIXED_REFERENCE),
    ("IfcSweptDiskSolid", sweeps::disk, DISK_FITS),
    ("IfcRevolvedAreaSolid", sweeps::revolved, AXIS_OUTSIDE),
];

/// Checks the informal propositions of IFC's geometry, as `express-gen validate --check geometry` does.
///
/// It reads attributes by name, so the model can be of any version of IFC and from any bindings. The tolerance is the
/// Precision of each item's context, or else 1e-5. The manual's page on propositions lists what is checked.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct GeometryCheck;

impl GeometryCheck {
    /// Makes the check, to be passed to [`Options::check`](express_runtime::Options::check).
    pub fn new() -> Self {
        Self
    }
}

impl Check for GeometryCheck {
    fn rules(&self) -> Vec<String> {
        ALL.iter().map(|rule| rule.name.to_owned()).collect()
    }

    fn check(&self, batch: &mut Batch<'_>) {
        let model = batch.model();
        let geometry = match Geometry::new(model) {
            _ if model.instances_of("IfcCartesianPoint").is_none() => {
                Err(format!("the schema {} is not a version of IFC", model.schema().name()))
            }
            geometry => geometry.map_err(|error| error.to_string()),
        };
        let mut checker = match geometry {
            Ok(geometry) => Checker::new(model, geometry),
            Err(reason) => {
                return batch.report(None, unchecked(None, format!("the geometry was not checked: {reason}")));
            }
        };
        for &(entity, test, rule) in TESTS {
            for instance in batch.instances_of(entity) {
                let (findings, failure) = checker.run(Node(instance), test);
                findings.into_iter().for_each(|finding| batch.report(Some(instance), finding));
                if let Some(error) = failure.filter(|error| !is_explained(batch, error)) {
                    batch.report(Some(instance), unchecked(Some(rule), format!("could not be evaluated: {error}")));
                }
            }
        }
    }
}

fn unchecked(rule: Option<&Rule>, message: String) -> Finding {
    let mut finding = Finding::proposition("", message);
    finding.kind = FindingKind::Evaluation;
    (finding.rule, finding.description) = rule.map(|it| (it.name.to_owned(), it.description.to_owned())).unzip();
    finding
}

/// Whether a finding of the schema is about the instance that the error blames, or about a record that it refers to.
fn is_explained(batch: &Batch<'_>, error: &Error) -> bool {
    fn is_invalid(content: Content<'_>) -> bool {
        match content {
            Content::List(members) => members.views().is_none_or(|all| all.iter().any(|it| is_invalid(it.content()))),
            _ => content == Content::Invalid,
        }
    }
    let has_invalid_value = |instance: Instance<'_>| {
        instance
            .explicit_attributes()
            .any(|name| matches!(instance.attribute(name), Ok(Some(it)) if is_invalid(it.content())))
    };
    batch.has_error(error.instance()) || batch.model().instance(error.instance()).is_some_and(has_invalid_value)
}
