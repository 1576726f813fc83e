//! Invalid geometry gives an error that names the instance, and never a panic or a NaN.

use express_ifc::geometry::DVec3;
use express_ifc::geometry::ErrorKind::{Cycle, Invalid, OutsideDomain, Overflow, Singular, Unreadable, Unsupported};
use express_ifc::ifc_geometry::{Geometry, IfcCurve, IfcSurface, Model};

use crate::support::*;

fn flat(i: usize, j: usize) -> (DVec3, f64) {
    (DVec3::new(i as f64, j as f64, 0.0), 2.0)
}

#[test]
fn an_error_reads_well() {
    let error = surface("#1=IFCTOROIDALSURFACE(#905,5.,'thin');").unwrap_err();
    assert_eq!(error.to_string(), "#1=IfcToroidalSurface: MinorRadius is missing or not of its type");
}

#[test]
fn broken_surfaces_name_the_instance_at_fault() {
    let placed = |placement: &str| format!("#1=IFCPLANE(#2); #2=IFCAXIS2PLACEMENT3D({placement};");
    let trimmed = |trims: &str| format!("#1=IFCRECTANGULARTRIMMEDSURFACE(#2,{trims}); #2=IFCPLANE(#905);");
    for (records, instance, kind) in [
        ("#1=IFCTOROIDALSURFACE(#905,5.,-1.);".into(), 1, Invalid("a radius or semi-axis is not above zero")),
        ("#1=IFCSPHERICALSURFACE(#404,1.);".into(), 1, Unreadable("Position")),
        ("#1=IFCSURFACE();".into(), 1, Unsupported),
        ("#1=IFCSURFACEOFLINEAREXTRUSION(#2,$,#904,1.); #2=IFCPROFILEDEF(.CURVE.,$);".into(), 2, Unsupported),
        (placed("#901,#904,#904)"), 2, Invalid("its directions give no coordinate system")),
        (placed("#901,#404,#902)"), 2, Unreadable("Axis")),
        (placed("#901,#3,#902); #3=IFCDIRECTION((0.,0.,0.))"), 3, Invalid("it has no length")),
        (placed("#3,$,$); #3=IFCCARTESIANPOINT((1.,'y',3.))"), 3, Unreadable("Coordinates")),
        (trimmed("1.,0.,1.,1.,.T.,.T."), 1, Invalid("its trims are equal")),
        (trimmed("1.,0.,0.,1.,.T.,.T."), 1, Invalid("its sense contradicts the order of its trims")),
        (trimmed("-1.E308,0.,1.E308,1.,.T.,.T."), 1, Overflow),
        (trimmed("0.,0.,1.,1.,.T.,.T.").replace("(#2,", "(#1,"), 1, Cycle),
    ] {
        assert_eq!(fault(surface(&records)), (instance, kind), "{records}");
    }
}

#[test]
fn broken_curves_name_the_instance_at_fault() {
    let trimmed = |trims: &str| format!("#1=IFCTRIMMEDCURVE({trims},.T.,.CARTESIAN.); #2=IFCCIRCLE(#905,1.);");
    for (records, kind) in [
        (trimmed("#1,(#901),(#908)"), Invalid("its basis is a trimmed curve")),
        (trimmed("#2,(#901,#908),(#908)"), Invalid("a trim has two points or two parameters")),
        (trimmed("#2,(#901),()"), Unreadable("Trim2")),
        (trimmed("#2,(#901,#902),(#908)"), Unreadable("Trim1")),
        ("#1=IFCPOLYLINE((#901,#902,#908));".into(), Unreadable("Points")),
        ("#1=IFCPOLYLINE((#901));".into(), Unreadable("Points")),
        (
            "#1=IFCLINE(#901,#2); #2=IFCVECTOR(#902,0.);".into(),
            Invalid("the magnitude of its vector is not above zero"),
        ),
    ] {
        assert_eq!(fault(curve(&records)), (1, kind), "{records}");
    }
    assert_eq!(fault(curve("#1=IFCPOLYLINE((#901,#901,#908));").unwrap().tangent(0.5)), (1, Singular));
}

#[test]
fn broken_splines_are_refused() {
    for (u, reason) in [
        (["0", "2,2", "0.,1."], "a degree"),
        (["-1", "2,2", "0.,1."], "a degree"),
        (["9223372036854775807", "3,3", "0.,1."], "a degree"),
        (["2", "3,9223372036854775807", "0.,1."], "a multiplicity"),
        (["2", "3,0,3", "0.,1.,2."], "a multiplicity"),
        (["2", "3,3", "1.,0."], "do not rise"),
        (["2", "3,3", "0.,1.,2."], "for each knot"),
        (["2", "3,2", "0.,1."], "too few"),
        (["2", "3,1,3", "0.,1.,2."], "too many"),
        (["2", "2,2,2", "0.,1.,2."], "no domain"),
        (["2", "3,'1',3", "0.,1."], "UMultiplicities"),
    ] {
        let error = surface(&spline(1, u, LINEAR, &net(3, 2, flat))).unwrap_err();
        assert!(error.instance() == 1 && error.to_string().contains(reason), "{u:?}: {error}");
    }
    let square = spline(1, LINEAR, LINEAR, &net(2, 2, flat));
    for (from, to, reason) in [
        ("((2.0,", "((0.,", "a weight is not above zero"),
        ("((2.0,", "((-2.,", "a weight is not above zero"),
        ("((2.0,", "((", "one weight for each"),
        ("((2.0,", "(($,2.,", "WeightsData"),
        ("(#1003,", "(", "differ in length"),
        ("(#1003,", "(#902,#1003,", "ControlPointsList"),
    ] {
        let error = surface(&square.replacen(from, to, 1)).unwrap_err();
        assert!(error.instance() == 1 && error.to_string().contains(reason), "{to}: {error}");
    }
    let steep = spline(1, ["1001", "1002,1002", "0.,1."], LINEAR, &net(1002, 2, flat));
    assert_eq!(fault(surface(&steep)), (1, Unsupported));
}

#[test]
fn no_result_is_a_nan() {
    let torus = surface("#1=IFCTOROIDALSURFACE(#905,1.E308,1.E308);").unwrap();
    assert_eq!(fault(torus.point(0.0, 0.0)), (1, Overflow));
    assert_eq!(fault(torus.point(f64::NAN, 0.0)), (1, OutsideDomain));
    assert_eq!(fault(torus.normal(0.0, f64::INFINITY)), (1, OutsideDomain));
    assert_eq!(fault(torus.implicit(DVec3::NAN)), (1, Overflow));
    for collapsed in [|_, _| (DVec3::ONE, 1.0), |i, j| (DVec3::splat((i + j) as f64), 1.0)] {
        let patch = surface(&spline(1, LINEAR, LINEAR, &net(2, 2, collapsed))).unwrap();
        assert_eq!(fault(patch.normal(0.3, 0.6)), (1, Singular));
    }
}

#[test]
fn a_long_chain_of_trims_needs_no_stack() {
    let link = |id| format!("#{id}=IFCRECTANGULARTRIMMEDSURFACE(#{},1.,0.,0.,1.,.F.,.T.);", id + 1);
    let chain: String = (1000..21_000).map(link).collect();
    let chain = chain.replacen("#1000=", "#1=", 1);
    assert_near(surface(&format!("{chain}#21000=IFCPLANE(#905);")).unwrap().point(0.25, 0.5), [0.25, 0.5, 0.0]);
    assert_eq!(fault(surface(&chain.replace("#21000", "#5000"))), (5000, Cycle));
}

/// Puts extreme values, one at a time, in place of each real number of a model that has every kind of geometry.
#[test]
fn extreme_numbers_give_finite_results_or_errors() {
    let text = include_str!("../../../examples/surfaces.ifc");
    let is_digit = |at: usize| text.as_bytes()[at].is_ascii_digit();
    let is_part = |c: char| c.is_ascii_digit() || c == '.' || c == '-';
    let mut results = [0, 0];
    for (dot, _) in text.match_indices('.').filter(|&(dot, _)| is_digit(dot - 1)) {
        let (before, after) = (text[..dot].trim_end_matches(is_part), text[dot..].trim_start_matches(is_part));
        let extreme = ["0.", "-1.7E308", "1.7E308", "5.E-324", "$"][dot % 5];
        let model = Model::from_reader(format!("{before}{extreme}{after}").as_bytes()).unwrap();
        let Ok(geometry) = Geometry::new(&model) else { continue };
        let mut vectors = Vec::new();
        for share in [0.0, 0.4, 1.0] {
            for surface in model.all::<IfcSurface>().flat_map(|it| geometry.surface(&it)) {
                let [u, v] = surface.domain().map(|domain| within(domain, share));
                vectors.extend([surface.point(u, v), surface.normal(u, v), surface.derivatives(u, v).map(|it| it[0])]);
            }
            for curve in model.all::<IfcCurve>().flat_map(|it| geometry.curve(&it)) {
                let t = within(curve.domain(), share);
                vectors.extend([curve.point(t), curve.tangent(t)]);
            }
        }
        for vector in vectors {
            assert!(vector.as_ref().map_or(true, |it| it.is_finite()), "{extreme} at byte {dot}");
            results[usize::from(vector.is_err())] += 1;
        }
    }
    assert!(results[0] > 1000 && results[1] > 0, "{results:?}");
}
