//! Finds the precision: the distance within which two points count as the same, in the model's length unit.

use express_runtime::{AnyModel, Content};

use super::Reader;
use super::node::{Node, list, node};
use super::owner::holders;
use crate::geometry::Error;

pub const CONTEXT: &str = "IfcGeometricRepresentationContext";
/// The precision that the schema gives a subcontext whose parent has none.
pub const DEFAULT: f64 = 1e-5;

/// Returns the precision that all curves share, or `None` if the contexts disagree and so it depends on the curve.
pub fn common(model: &AnyModel) -> Option<f64> {
    let all = all(model, CONTEXT).map(|context| Ok(given(context)?.unwrap_or(DEFAULT)));
    let all = all.collect::<Result<Vec<_>, Error>>().ok()?;
    all.windows(2).all(|pair| pair[0] == pair[1]).then(|| all.first().copied().unwrap_or(DEFAULT))
}

impl Reader {
    /// The precision of the representations that hold the curve, or else that of the model.
    pub(super) fn precision(&self, curve: Node<'_>) -> Result<f64, Error> {
        if let Some(common) = self.common_precision {
            return Ok(common);
        }
        let nearest = holders(curve).into_iter().find(|rank| !rank.is_empty()).unwrap_or_default();
        let own = nearest.into_iter().filter_map(|it| it.optional("ContextOfItems", node(CONTEXT)).transpose());
        match finest(own.collect::<Result<_, _>>()?)? {
            Some(own) => Ok(own),
            None => of_model(curve.0.model()),
        }
    }
}

/// Returns the precision of the model. The project's contexts take precedence over any others, and three-dimensional
/// contexts over those of a plan.
pub fn of_model(model: &AnyModel) -> Result<f64, Error> {
    let mut contexts = Vec::new();
    for project in all(model, "IfcProject") {
        let listed = project.optional("RepresentationContexts", list(node("IfcRepresentationContext")))?;
        contexts.extend(listed.into_iter().flatten().filter(|context| context.is(CONTEXT)));
    }
    if contexts.is_empty() {
        contexts.extend(all(model, CONTEXT));
    }
    let (of_space, others) = contexts.into_iter().partition(|it| it.real("CoordinateSpaceDimension") == Ok(3.0));
    Ok(match finest(of_space)? {
        Some(precision) => precision,
        None => finest(others)?.unwrap_or(DEFAULT),
    })
}

fn finest(contexts: Vec<Node<'_>>) -> Result<Option<f64>, Error> {
    let all = contexts.into_iter().map(given).collect::<Result<Vec<_>, _>>()?;
    Ok(all.into_iter().flatten().reduce(f64::min))
}

/// Returns the precision that a context states, or that its parent does.
pub fn given(context: Node<'_>) -> Result<Option<f64>, Error> {
    let context = context.optional("ParentContext", node(CONTEXT))?.unwrap_or(context);
    let precision = context.optional("Precision", Content::as_f64)?;
    context.ensure(precision.is_none_or(|it| it >= 0.0), "its precision is below zero")?;
    Ok(precision)
}

pub fn all<'m>(model: &'m AnyModel, entity: &str) -> impl Iterator<Item = Node<'m>> + use<'m> {
    model.instances_of(entity).into_iter().flatten().map(Node)
}
