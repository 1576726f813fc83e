//! The steps of a conversion between versions of IFC. They do what the mapping cannot say, because it needs a
//! condition, a computation or a new instance. `plan` lists them in their order.

mod costs;
mod curves;
mod drafts;
mod gaps;
mod header;
mod iso8601;
mod materials;
mod measures;
mod meshes;
mod objects;
mod placements;
mod plan;
mod properties;
mod relationships;
mod shapes;
mod times;
mod values;
mod work;

use express_runtime::convert::{Context, Mapping, Step};
use express_runtime::{AnyModel, Schema};

use work::Work;

/// Returns the mapping between the versions of IFC, for [`AnyModel::convert`]. It has the renames that a conversion
/// cannot infer from the schemas, and the steps that carry over whatever has changed its meaning or its form. Between
/// two STEP protocols, its steps correct the protocol that the file claims.
pub fn mapping() -> Mapping {
    // A test checks that this text parses.
    Mapping::parse(express_schemas::MAPPING).unwrap_or_default().with_step(Steps)
}

#[derive(Debug)]
struct Steps;

/// A version of IFC. A draft counts as the version that it is nearest to.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Version {
    Ifc2x3,
    Ifc4,
    Ifc4x3,
}

impl Version {
    fn of(schema: &Schema) -> Option<Self> {
        let marks = [("IfcBuiltElement", Self::Ifc4x3), ("IfcContext", Self::Ifc4), ("IfcProject", Self::Ifc2x3)];
        marks.into_iter().find(|(entity, _)| schema.has(entity) && schema.has("IfcRoot")).map(|(_, version)| version)
    }
}

fn versions(source: &AnyModel, context: &Context<'_>) -> Option<[Version; 2]> {
    Some([Version::of(source.schema())?, Version::of(context.target())?])
}

impl Step for Steps {
    fn prepare(&self, source: &AnyModel, context: &mut Context<'_>) -> Option<AnyModel> {
        let versions @ [from, to] = versions(source, context)?;
        // Most models on their way up need no preparing, and are spared the copy.
        if from < to && shapes::lost(source, context).is_empty() {
            return None;
        }
        let mut prepared = source.clone();
        Work::new(source, &mut prepared, context, versions).run(plan::BEFORE);
        Some(prepared)
    }

    fn finish(&self, source: &AnyModel, result: &mut AnyModel, context: &mut Context<'_>) {
        if let Some(versions) = versions(source, context) {
            Work::new(source, result, context, versions).run(plan::AFTER);
        }
        header::correct_claims(source, result, context);
    }
}
