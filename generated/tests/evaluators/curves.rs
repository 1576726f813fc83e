use express_ifc::geometry::{Curve, DVec3, Error, ErrorKind};

use crate::support::*;

const LINE: &str = "#2=IFCLINE(#908,#3); #3=IFCVECTOR(#909,10.);";
const CIRCLE: &str = "#2=IFCCIRCLE(#906,2.);";
const ELLIPSE: &str = "#2=IFCELLIPSE(#907,4.,2.);";
const CORNERS: &str = "#3=IFCCARTESIANPOINT((4.,0.)); #4=IFCCARTESIANPOINT((4.,2.)); #5=IFCCARTESIANPOINT((0.,2.));";

/// Trims the curve #2. `@` stands for IFCPARAMETERVALUE, and #11 and #12 are the given points.
fn trim(basis: &str, trims: &str, points: &[DVec3]) -> Result<Curve, Error> {
    let point = |(id, it): (u64, &DVec3)| format!("#{id}=IFCCARTESIANPOINT(({:?},{:?},{:?}));", it.x, it.y, it.z);
    let points: String = (11..).zip(points).map(point).collect();
    curve(&format!("#1=IFCTRIMMEDCURVE(#2,{});{basis}{points}", trims.replace('@', "IFCPARAMETERVALUE")))
}

fn polyline(last: &str) -> String {
    format!("#2=IFCPOLYLINE((#911,#3,#4,#5{last}));{CORNERS}")
}

#[test]
fn whole_curves_follow_their_formulas() {
    let whole = |basis: &str| curve(&basis.replace("#2=", "#1=")).unwrap();
    assert_near(whole(LINE).point(-0.5), [1.0, -1.0, -1.0]);
    assert_eq!(fault(whole(LINE).end_points()), (1, ErrorKind::OutsideDomain));
    assert_near(whole(CIRCLE).point(390.0), [3_f64.sqrt(), 1.0, 0.0]);
    assert_near(whole(ELLIPSE).point(30.0), DVec3::new(1.0 + 12_f64.sqrt(), 2.0, 3.0) + TILTED[1]);
    assert_near(whole(&polyline("")).point(1.25), [4.0, 0.5, 0.0]);
    assert_near(
        whole("#2=IFCCIRCLE(#3,2.); #3=IFCAXIS2PLACEMENT2D(#911,#4); #4=IFCDIRECTION((0.,5.));").point(90.0),
        [-2.0, 0.0, 0.0],
    );
}

#[test]
fn parameters_and_points_trim_each_basis_alike() {
    let polyline = polyline("");
    for (basis, low, high) in [(LINE, -1.0, 2.0), (CIRCLE, 20.0, 250.0), (ELLIPSE, 20.0, 250.0), (&polyline, 0.5, 2.25)]
    {
        let whole = curve(&basis.replace("#2=", "#1=")).unwrap();
        for (first, second, sense) in [(low, high, "T"), (high, low, "F")] {
            let points = [first, second].map(|t: f64| whole.point(t).unwrap());
            let (t1, t2) = (format!("@({first:?})"), format!("@({second:?})"));
            for trims in [format!("({t1}),({t2})"), "(#11),(#12)".into(), format!("(#11,{t1}),({t2})")] {
                let part = trim(basis, &format!("{trims},.{sense}.,.CARTESIAN."), &points).unwrap();
                assert_ends(part.domain(), [0.0, high - low]);
                assert_near(part.end_points().map(|ends| ends[0]), points[0]);
                assert_near(part.end_points().map(|ends| ends[1]), points[1]);
                let t = 0.4 * (high - low);
                assert_near(part.point(t), whole.point(0.6 * first + 0.4 * second).unwrap());
                let difference = (part.point(t + 1e-5).unwrap() - part.point(t - 1e-5).unwrap()) / 2e-5;
                assert!(part.derivative(t).unwrap().distance(difference) < 1e-7 * difference.length());
                assert!(part.tangent(t).unwrap().distance(difference.normalize()) < 1e-7);
            }
        }
    }
}

#[test]
fn the_master_representation_decides_between_two_forms() {
    for (master, length) in [("CARTESIAN", 90.0), ("PARAMETER", 180.0), ("UNSPECIFIED", 180.0)] {
        let arc = trim(CIRCLE, &format!("(@(0.)),(@(180.),#11),.T.,.{master}."), &[2.0 * DVec3::Y]);
        assert_ends(arc.unwrap().domain(), [0.0, length]);
    }
}

#[test]
fn arcs_cross_the_seam_in_either_sense() {
    for (trims, length, middle) in [
        ("(@(315.)),(@(45.)),.T.", 90.0, 2.0),
        ("(@(315.)),(@(45.)),.F.", 270.0, -2.0),
        ("(@(45.)),(@(-45.)),.F.", 90.0, 2.0),
        ("(@(45.)),(@(315.)),.F.", 90.0, 2.0),
        ("(@(0.)),(@(360.)),.T.", 360.0, -2.0),
        ("(@(0.)),(@(360.)),.F.", 360.0, -2.0),
        ("(#11),(#11),.T.", 360.0, 2.0),
        ("(#11),(@(180.)),.T.", 360.0, 2.0),
    ] {
        let arc = trim(CIRCLE, &format!("{trims},.PARAMETER."), &[-2.0 * DVec3::X]).unwrap();
        assert_ends(arc.domain(), [0.0, length]);
        assert_near(arc.point(length / 2.0), [middle, 0.0, 0.0]);
    }
    let corner = trim(&polyline(",#911"), "(@(3.5)),(@(0.5)),.T.,.PARAMETER.", &[]).unwrap();
    assert_near(corner.point(0.25), [0.0, 0.5, 0.0]);
    assert_near(corner.point(1.0), [2.0, 0.0, 0.0]);
}

#[test]
fn a_tangent_at_a_trimmed_corner_is_that_of_the_kept_segment() {
    for (trims, start, end) in [
        ("(@(1.)),(@(2.)),.T.", DVec3::Y, DVec3::Y),
        ("(@(2.)),(@(1.)),.F.", -DVec3::Y, -DVec3::Y),
        ("(@(0.3)),(@(2.)),.T.", DVec3::X, DVec3::Y),
        ("(@(2.7)),(@(0.)),.T.", -DVec3::X, -DVec3::Y),
        ("(@(0.)),(@(3.)),.F.", DVec3::Y, DVec3::Y),
    ] {
        let part = trim(&polyline(",#911"), &format!("{trims},.PARAMETER."), &[]).unwrap();
        assert_near(part.tangent(0.0), start);
        assert_near(part.tangent(part.domain().end()), end);
    }
}

#[test]
fn on_an_open_curve_the_sense_wins_over_the_order_of_the_trims() {
    let segment = trim(LINE, "(@(0.)),(@(1.)),.F.,.PARAMETER.", &[]).unwrap();
    assert_near(segment.point(0.0), [1.0, 8.0, 11.0]);
    assert_near(segment.tangent(0.0), -TILTED[2]);
}

#[test]
fn trims_must_be_on_the_curve() {
    let by_point = |x| trim(CIRCLE, "(#11),(@(90.)),.T.,.CARTESIAN.", &[x * DVec3::X]);
    assert_near(by_point(2.0001).unwrap().point(0.0), [2.0, 0.0, 0.0]);
    for x in [0.0, 2.1] {
        assert_eq!(fault(by_point(x)), (1, ErrorKind::Invalid("a trimming point is not on its basis curve")));
    }
    assert_eq!(fault(trim(&polyline(""), "(@(1.)),(@(3.5)),.T.,.PARAMETER.", &[])), (1, ErrorKind::OutsideBasis));
    assert_eq!(
        fault(trim(LINE, "(#908),(@(0.)),.T.,.PARAMETER.", &[])),
        (1, ErrorKind::Invalid("its trims are equal"))
    );
}
