//! Matches the representation contexts and the georeferencing of two projects.

use express_runtime::{AnyId, AnyModel, Content, EditError, Instance};
use glam::{DAffine3, DVec3};

use crate::Geometry;
use crate::by_name::{
    agree, are_twins, clone_instance, content, get, has, id, instances, one, real, sweep, users, value,
};
use crate::products::error::{ProductError, refusal};
use crate::read::frame::direction;
use crate::read::node::Node;
use crate::read::precision;

/// What becomes of the contexts of the second project.
#[derive(Default)]
pub struct Frames {
    /// Each instance of the second model that the first has too, with the first model's.
    pub same: Vec<(AnyId, AnyId)>,
    /// The contexts that the first project must gain.
    pub added: Vec<AnyId>,
    /// Whether just one of the models is georeferenced.
    pub is_half_referenced: bool,
}

fn contexts(project: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    instances(project, "RepresentationContexts")
}

fn operation(context: Instance<'_>) -> Option<Instance<'_>> {
    one(context, "HasCoordinateOperation")
}

pub fn matched(first: Instance<'_>, second: Instance<'_>, notes: &mut Vec<String>) -> Result<Frames, ProductError> {
    let georeferences = [first, second].map(|project| contexts(project).find_map(operation));
    match georeferences {
        [Some(ours), Some(theirs)] if !same_place(ours, theirs) => {
            return Err(refusal(theirs, &format!("of the second model puts it elsewhere on earth than {ours:?} does")));
        }
        [None, Some(_)] => notes.push("The project has taken the georeferencing of the second model.".to_owned()),
        _ => {}
    }
    if let Some((ours, theirs)) = contexts(first).next().zip(contexts(second).next()) {
        if !same_origin(ours, theirs) {
            return Err(refusal(
                theirs,
                &format!("of the second model has another origin or other axes than {ours:?}"),
            ));
        } else if north(ours).distance(north(theirs)) > 1e-6 {
            notes.push("The second model has another true north. The first one's stands for both.".to_owned());
        }
    }
    let is_half_referenced = georeferences[0].is_some() != georeferences[1].is_some();
    let mut frames = Frames { is_half_referenced, ..Frames::default() };
    for theirs in contexts(second) {
        // Shapes that are only as exact as their own precision would have gaps in a context with a finer one.
        let precision = |context: Instance<'_>| real(context, "Precision").unwrap_or(precision::DEFAULT);
        let is_alike = |&ours: &Instance<'_>| {
            agree(ours, theirs, &["ContextType", "CoordinateSpaceDimension"])
                && precision(theirs) <= 1.001 * precision(ours)
        };
        let Some(ours) = contexts(first).find(is_alike) else {
            frames.added.push(id(theirs));
            continue;
        };
        frames.same.push((id(theirs), id(ours)));
        frames.same.extend(operation(theirs).map(id).zip(operation(ours).map(id)));
        for theirs in users(theirs, "IfcGeometricRepresentationSubContext") {
            let names = ["ContextIdentifier", "ContextType", "TargetScale", "TargetView", "UserDefinedTargetView"];
            let twin = users(ours, "IfcGeometricRepresentationSubContext").find(|&ours| agree(ours, theirs, &names));
            frames.same.extend(twin.map(|ours| (id(theirs), id(ours))));
        }
    }
    Ok(frames)
}

/// Adds a copied context to a project, with the origin and the north of the project's first context.
pub fn adopt(model: &mut AnyModel, project: AnyId, context: AnyId) -> Result<(), EditError> {
    let main = contexts(get(model, project)?).next().map(id);
    model.push_named(project, "RepresentationContexts", context)?;
    let own = get(model, context)?;
    let Some(main) = main.filter(|_| has(own, "WorldCoordinateSystem")) else { return Ok(()) };
    let unused: Vec<_> = own.referents().map(id).collect();
    for name in ["WorldCoordinateSystem", "TrueNorth"] {
        model.set_named(context, name, value(get(model, main)?, name))?;
    }
    sweep(model, unused);
    Ok(())
}

/// Gives the georeferencing of one context of a project to those that have none.
pub fn spread_georeference(model: &mut AnyModel, project: AnyId) -> Result<(), EditError> {
    let project = get(model, project)?;
    let Some(original) = contexts(project).find_map(operation).map(id) else { return Ok(()) };
    for context in Vec::from_iter(contexts(project).filter(|&it| operation(it).is_none()).map(id)) {
        let copy = clone_instance(model, original)?;
        model.set_named(copy, "SourceCRS", context)?;
    }
    Ok(())
}

fn same_origin(ours: Instance<'_>, theirs: Instance<'_>) -> bool {
    let axes = |it: Instance<'_>| Geometry::new(it.model())?.frame(Node(it));
    let origin = |context| one(context, "WorldCoordinateSystem").map_or(Ok(DAffine3::IDENTITY), axes);
    matches!((origin(ours), origin(theirs)), (Ok(ours), Ok(theirs)) if ours.abs_diff_eq(theirs, 1e-9))
}

fn north(context: Instance<'_>) -> DVec3 {
    let direction = one(context, "TrueNorth").and_then(|it| direction(Node(it)).ok());
    direction.and_then(DVec3::try_normalize).unwrap_or(DVec3::Y)
}

fn same_place(ours: Instance<'_>, theirs: Instance<'_>) -> bool {
    let systems = one(ours, "TargetCRS").zip(one(theirs, "TargetCRS"));
    let is_same_unit = |(ours, theirs)| match (one(ours, "MapUnit"), one(theirs, "MapUnit")) {
        (Some(ours), Some(theirs)) => are_twins(ours, theirs),
        (ours, theirs) => ours.is_none() && theirs.is_none(),
    };
    let is_same = |name| match (content(ours, name), content(theirs, name)) {
        (Content::Unset, Content::Real(value)) | (Content::Real(value), Content::Unset) => {
            (value - if name == "XAxisOrdinate" { 0.0 } else { 1.0 }).abs() < 1e-12
        }
        _ => name.ends_with("CRS") || agree(ours, theirs, &[name]),
    };
    ours.entity_name() == theirs.entity_name()
        && systems.is_some_and(|it| agree(it.0, it.1, &["Name", "VerticalDatum"]) && is_same_unit(it))
        && ours.explicit_attributes().all(is_same)
}
