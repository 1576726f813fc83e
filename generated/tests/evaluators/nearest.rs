//! The nearest point of a curve or a surface, held against a dense search.

use express_ifc::geometry::DVec3;
use express_ifc::ifc_geometry::{Geometry, IfcCurve, IfcSurface, Model};

use crate::support::{assert_near, curve, surface, within};

/// Points all around the example's shapes, near and far.
fn targets(centre: DVec3) -> impl Iterator<Item = DVec3> {
    let scattered =
        |step: f64| DVec3::new((step * 1.7).sin(), (step * 2.9).cos(), (step * 4.3).sin()) * step * step / 20.0;
    (0..16).map(move |step| centre + scattered(f64::from(step)))
}

fn example() -> Model {
    Model::from_reader(include_bytes!("../../../examples/surfaces.ifc").as_slice()).unwrap()
}

#[test]
fn no_point_of_a_curve_is_nearer() {
    let model = example();
    let geometry = Geometry::new(&model).unwrap();
    for named in model.all::<IfcCurve>() {
        let curve = geometry.curve(&named).unwrap();
        let points: Vec<_> =
            (0..=999).map(|step| curve.point(within(curve.domain(), f64::from(step) / 999.0)).unwrap()).collect();
        for target in targets(points[300]) {
            let nearest = curve.nearest_point(target).unwrap();
            assert_near(curve.point(nearest.parameter), nearest.point);
            assert_eq!(nearest.distance, nearest.point.distance(target));
            assert!(points.iter().all(|it| it.distance(target) > nearest.distance - 1e-9), "{named:?} {target}");
        }
    }
}

#[test]
fn no_point_of_a_surface_is_nearer() {
    let model = example();
    let geometry = Geometry::new(&model).unwrap();
    for named in model.all::<IfcSurface>() {
        let surface = geometry.surface(&named).unwrap();
        let [u, v] = surface.domain().map(|domain| (0..=40).map(move |step| within(domain, f64::from(step) / 40.0)));
        let points: Vec<_> =
            u.flat_map(|u| v.clone().map(move |v| (u, v))).map(|(u, v)| surface.point(u, v).unwrap()).collect();
        for target in targets(points[700]) {
            let nearest = surface.nearest_point(target).unwrap();
            assert_near(surface.point(nearest.parameter[0], nearest.parameter[1]), nearest.point);
            assert!(points.iter().all(|it| it.distance(target) > nearest.distance - 1e-9), "{named:?} {target}");
        }
    }
}

#[test]
fn the_parameter_is_in_the_unit_of_the_model() {
    let nearest = curve("#1=IFCCIRCLE(#905,2.);").unwrap().nearest_point(DVec3::new(0.0, -5.0, 4.0)).unwrap();
    assert!((nearest.parameter - 270.0).abs() < 1e-9 && (nearest.distance - 5.0).abs() < 1e-12, "{nearest:?}");
    let nearest =
        surface("#1=IFCSPHERICALSURFACE(#905,1.);").unwrap().nearest_point(DVec3::new(0.0, 3.0, 3.0)).unwrap();
    assert!((nearest.parameter[0] - 90.0).abs() + (nearest.parameter[1] - 45.0).abs() < 1e-9, "{nearest:?}");
}

#[test]
fn a_point_that_is_not_finite_is_an_error() {
    for target in [DVec3::NAN, DVec3::INFINITY] {
        assert!(curve("#1=IFCELLIPSE(#905,2.,1.);").unwrap().nearest_point(target).is_err());
        assert!(surface("#1=IFCPLANE(#905);").unwrap().nearest_point(target).is_err());
    }
}
