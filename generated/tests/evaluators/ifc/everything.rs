//! Every curve, surface and product of other people's models and of the random populations.

use std::collections::BTreeSet;

use express_ifc::geometry::{Curve, DVec3, Error, ErrorKind, Surface};
use express_ifc::runtime::{AnyModel, Instance};
use express_ifc::{Geometry, GlobalId, length_unit, property_sets};

use super::{models, schemas};
use crate::support::{file, grid, within};

fn all<'m>(model: &'m AnyModel, entity: &str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    model.instances_of(entity).into_iter().flatten()
}

fn finite(vector: DVec3) {
    assert!(vector.is_finite());
}

/// The outcome of each question about it.
fn ask_curve(curve: &Curve) -> Vec<Result<(), Error>> {
    let parameters = (0..=8).map(|step| within(curve.domain(), f64::from(step) / 8.0));
    let mut outcomes: Vec<_> =
        parameters.flat_map(|t| [curve.point(t), curve.derivative(t)]).map(|it| it.map(finite)).collect();
    if curve.domain().is_bounded() {
        outcomes.push(curve.length().and_then(|length| {
            let points = curve.polyline(1e-4 * length.max(1e-9))?;
            let chords: f64 = points.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
            // An offset can double back on itself within the tolerance.
            assert!(length.is_finite() && chords >= 0.9 * length, "{chords} of {length}: {curve:?}");
            curve.point_at_distance(length / 3.0).map(finite)
        }));
    }
    outcomes
}

fn ask_surface(surface: &Surface) -> Vec<Result<(), Error>> {
    let ask = |[u, v]: [f64; 2]| {
        surface.normal(u, v).into_iter().for_each(finite);
        let derivatives = surface.derivatives(u, v).map(|both| both.into_iter().for_each(finite));
        assert!(!surface.contains(u, f64::NAN));
        surface.point(u, v).map(finite).and(derivatives)
    };
    grid(surface).into_iter().step_by(7).map(ask).collect()
}

/// How many things were evaluated, and the errors.
fn evaluate(model: &AnyModel, geometry: Geometry) -> (usize, Vec<Error>) {
    let curves = all(model, "IfcCurve").map(|it| geometry.curve(&it).map(|curve| ask_curve(&curve)));
    let surfaces = all(model, "IfcSurface").map(|it| geometry.surface(&it).map(|surface| ask_surface(&surface)));
    let points = all(model, "IfcPoint").map(|it| geometry.point(&it).map(finite).map(|()| vec![]));
    let products = all(model, "IfcProduct")
        .map(|it| geometry.placement(&it).inspect(|it| assert!(it.is_finite())).map(|_| vec![]));
    let outcomes: Vec<_> = curves
        .chain(surfaces)
        .chain(points)
        .chain(products)
        .map(|it| it?.into_iter().collect::<Result<(), _>>())
        .collect();
    (outcomes.iter().flatten().count(), outcomes.into_iter().filter_map(Result::err).collect())
}

#[test]
#[ignore = "needs ../shared"]
fn all_of_the_real_models_is_evaluated() {
    for (path, model) in models("real") {
        let (count, errors) = evaluate(&model, Geometry::new(&model).unwrap());
        assert!(count > 0 && errors.is_empty(), "{path:?}: {} such as {}", errors.len(), errors[0]);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn random_populations_give_errors_and_no_nan() {
    for (_, model) in models("random") {
        assert!(length_unit(&model).is_err() || length_unit(&model).unwrap().is_none_or(f64::is_normal));
        let (count, errors) =
            evaluate(&model, Geometry::new(&model).or_else(|_| Geometry::new(&super::model(""))).unwrap());
        assert!(
            count > 500 && errors.len() > 100 && errors.iter().all(|error| model.instance(error.instance()).is_some())
        );
        let sets = all(&model, "IfcObjectDefinition").flat_map(|object| property_sets(&object));
        assert!(sets.flat_map(|set| set.properties).map(|property| 1 + property.members().len()).sum::<usize>() > 10);
        assert!(GlobalId::index(&model).len() <= all(&model, "IfcRoot").count());
    }
}

/// A record with no values is unreadable if there is an evaluator for its entity.
#[test]
fn no_subtype_is_forgotten() {
    let mut unsupported = BTreeSet::new();
    for schema in schemas() {
        let records =
            (1000..).zip(schema.entity_names()).map(|(number, name)| format!("#{number}={}();", name.to_uppercase()));
        let model = AnyModel::from_reader(schema, file(&records.collect::<String>()).as_bytes()).unwrap();
        let findings = model.validate().findings;
        let is_abstract = |number| {
            findings.iter().any(|it| it.instance == Some(number) && it.message.to_lowercase().contains("abstract"))
        };
        let geometry = Geometry::new(&super::model("")).unwrap();
        let curves = all(&model, "IfcCurve").map(|it| (it, geometry.curve(&it).unwrap_err()));
        let outcomes: Vec<_> =
            curves.chain(all(&model, "IfcSurface").map(|it| (it, geometry.surface(&it).unwrap_err()))).collect();
        assert!(outcomes.len() > 20);
        let refused =
            outcomes.iter().filter(|(it, error)| error.kind() == ErrorKind::Unsupported && !is_abstract(it.number()));
        unsupported.extend(refused.map(|(instance, _)| instance.entity_name()));
    }
    assert!(unsupported.iter().all(|name| include_str!("../../../../docs/evaluators.md").contains(name)));
    assert_eq!(Vec::from_iter(unsupported), ["IfcBoundedSurface", "IfcSectionedSurface"]);
}
