//! Elementary, swept and trimmed surfaces.

use express_ifc::geometry::{DVec3, ErrorKind, Surface};

use crate::support::*;

const CENTRE: DVec3 = DVec3::new(1.0, 2.0, 3.0);

/// The profile #3 is a quarter of the circle of radius 2 around (5, 0), or around the origin, from +x to +y.
fn arc_profile(centre: f64) -> String {
    format!(
        "#3=IFCARBITRARYOPENPROFILEDEF(.CURVE.,$,#4); #5=IFCCIRCLE(#6,2.); #6=IFCAXIS2PLACEMENT2D(#7,$);
        #4=IFCTRIMMEDCURVE(#5,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(90.)),.T.,.PARAMETER.);
        #7=IFCCARTESIANPOINT(({centre:?},0.)); #8=IFCAXIS1PLACEMENT(#901,#903);"
    )
}

/// The records of each kind of basis surface, as `#id`.
fn bases(id: u64) -> Vec<String> {
    let patch = net(3, 2, |i, j| (DVec3::new(i as f64, j as f64, (i * i * j) as f64), 1.0 + i as f64));
    vec![
        format!("#{id}=IFCPLANE(#907);"),
        format!("#{id}=IFCCYLINDRICALSURFACE(#907,2.);"),
        format!("#{id}=IFCSPHERICALSURFACE(#907,2.);"),
        format!("#{id}=IFCTOROIDALSURFACE(#907,5.,2.);"),
        format!("#{id}=IFCSURFACEOFREVOLUTION(#3,#907,#8);{}", arc_profile(5.0)),
        format!("#{id}=IFCSURFACEOFLINEAREXTRUSION(#3,#907,#909,2.);{}", arc_profile(5.0)),
        spline(id, ["2", "3,3", "0.,90."], ["1", "2,2", "0.,90."], &patch),
        format!("#{id}=IFCRECTANGULARTRIMMEDSURFACE(#9,100.,20.,10.,110.,.F.,.T.);#9=IFCTOROIDALSURFACE(#907,5.,2.);"),
    ]
}

fn trimmed(basis: &str, trims: &str) -> Surface {
    surface(&format!("#1=IFCRECTANGULARTRIMMEDSURFACE(#2,{trims});#2={basis};")).unwrap()
}

#[test]
fn a_torus_follows_its_formulas() {
    let torus = surface("#1=IFCTOROIDALSURFACE(#907,5.,2.);").unwrap();
    let [x, y, z] = TILTED;
    for [u, v] in grid(&torus) {
        let radial = u.to_radians().cos() * x + u.to_radians().sin() * y;
        let (sin, cos) = v.to_radians().sin_cos();
        assert_near(torus.point(u, v), CENTRE + (5.0 + 2.0 * cos) * radial + 2.0 * sin * z);
        assert_near(torus.normal(u, v), cos * radial + sin * z);
        assert!(torus.implicit(torus.point(u, v).unwrap()).unwrap().abs() < 1e-12 * 4.0);
    }
    // 9 + 16 + 1 - 2 * 5 * 5 - 4 + 25, and 0 - 4 + 25.
    assert!((torus.implicit(CENTRE + 3.0 * x + 4.0 * y + z).unwrap() + 3.0).abs() < 1e-12);
    assert_eq!(torus.implicit(CENTRE), Ok(21.0));
}

#[test]
fn planes_cylinders_and_spheres_follow_their_formulas() {
    let [x, y, z] = TILTED;
    assert_near(surface(&bases(1)[0]).unwrap().point(-7.0, 400.0), CENTRE - 7.0 * x + 400.0 * y);
    assert_near(surface(&bases(1)[1]).unwrap().point(90.0, -3.0), CENTRE + 2.0 * y - 3.0 * z);
    let sphere = surface(&bases(1)[2]).unwrap();
    assert_near(sphere.point(180.0, 30.0), CENTRE - 3_f64.sqrt() * x + z);
    assert_near(sphere.normal(33.0, 90.0), z);
    assert_near(sphere.normal(33.0, -90.0), -z);
    assert_eq!(fault(sphere.point(0.0, 91.0)), (1, ErrorKind::OutsideDomain));
    assert_eq!(fault(sphere.implicit(CENTRE)), (1, ErrorKind::Unsupported));
}

#[test]
fn swept_surfaces_follow_their_formulas() {
    let [x, y, z] = TILTED;
    let revolution = surface(&bases(1)[4]).unwrap();
    assert_near(revolution.point(90.0, 0.0), CENTRE - 7.0 * z);
    assert_near(revolution.point(180.0, 90.0), CENTRE - 5.0 * x + 2.0 * y);
    let extrusion = surface(&bases(1)[5]).unwrap();
    assert_near(extrusion.point(90.0, -5.0), CENTRE + 5.0 * x + 2.0 * y - 10.0 * (0.6 * y + 0.8 * z));

    let off_centre = "#1=IFCSURFACEOFREVOLUTION(#3,$,#2); #2=IFCAXIS1PLACEMENT(#908,#903);";
    assert_near(surface(&(off_centre.to_owned() + &arc_profile(5.0))).unwrap().point(180.0, 0.0), [-5.0, 0.0, 6.0]);
    let tube = "#1=IFCSURFACEOFLINEAREXTRUSION(#2,$,#904,3.);
        #2=IFCARBITRARYCLOSEDPROFILEDEF(.CURVE.,$,#3); #3=IFCCIRCLE(#906,2.);";
    assert_near(surface(tube).unwrap().point(450.0, 1.0), [0.0, 2.0, 3.0]);
}

#[test]
fn a_revolved_curve_has_a_normal_where_it_meets_the_axis() {
    let dome = surface(&format!("#1=IFCSURFACEOFREVOLUTION(#3,$,#8);{}", arc_profile(0.0))).unwrap();
    assert_near(dome.normal(40.0, 0.0), dome.point(40.0, 0.0).unwrap() / 2.0);
    assert_near(dome.normal(40.0, 90.0), DVec3::Y);
}

#[test]
fn derivatives_match_finite_differences() {
    bases(1).iter().for_each(|records| assert_derivatives(&surface(records).unwrap()));
}

#[test]
fn every_basis_can_be_trimmed_in_both_senses() {
    for (whole, basis) in bases(1).iter().zip(bases(2)) {
        let whole = surface(whole).unwrap();
        for (u1, u2, usense) in [(10.0_f64, 70.0_f64, "T"), (70.0, 10.0, "F")] {
            for (v1, v2, vsense) in [(20.0_f64, 60.0_f64, "T"), (60.0, 20.0, "F")] {
                let trims = format!("{u1:?},{v1:?},{u2:?},{v2:?},.{usense}.,.{vsense}.");
                let part = surface(&format!("#1=IFCRECTANGULARTRIMMEDSURFACE(#2,{trims});{basis}")).unwrap();
                assert_ends(part.domain()[0], [0.0, 60.0]);
                assert_ends(part.domain()[1], [0.0, 40.0]);
                assert_near(part.point(0.0, 0.0), whole.point(u1, v1).unwrap());
                assert_near(part.point(60.0, 40.0), whole.point(u2, v2).unwrap());
                assert_near(part.point(15.0, 20.0), whole.point(0.75 * u1 + 0.25 * u2, 40.0).unwrap());
                assert_derivatives(&part);
                assert_eq!(part.check_domain(), Ok(()));
                assert_eq!(fault(part.point(61.0, 0.0)), (1, ErrorKind::OutsideDomain));
            }
        }
    }
}

#[test]
fn trims_wrap_around_closed_surfaces() {
    let torus = surface("#1=IFCTOROIDALSURFACE(#905,5.,2.);").unwrap();
    assert_near(torus.point(370.0, -350.0), torus.point(10.0, 10.0).unwrap());
    for (u1, u2, sense, length, middle) in [
        ("350.", "370.", "T", 20.0, 0.0),
        ("350.", "10.", "T", 20.0, 0.0),
        ("0.", "370.", "T", 10.0, 5.0),
        ("10.", "350.", "F", 20.0, 0.0),
        ("350.", "10.", "F", 340.0, 180.0),
        ("0.", "360.", "T", 360.0, 180.0),
        ("90.", "450.", "F", 360.0, 270.0),
    ] {
        let part = trimmed("IFCTOROIDALSURFACE(#905,5.,2.)", &format!("{u1},{u1},{u2},{u2},.{sense}.,.{sense}."));
        part.domain().into_iter().for_each(|domain| assert_ends(domain, [0.0, length]));
        assert_eq!(part.domain()[0].is_closed(), length == 360.0);
        assert_near(part.point(length / 2.0, length / 2.0), torus.point(middle, middle).unwrap());
        assert_eq!(part.check_domain(), Ok(()));
    }
}

#[test]
fn trims_beyond_the_basis_break_the_informal_proposition() {
    let cap = trimmed("IFCSPHERICALSURFACE(#905,1.)", "0.,0.,90.,100.,.T.,.T.");
    assert_eq!(fault(cap.check_domain()), (1, ErrorKind::OutsideBasis));
    assert_near(cap.point(0.0, 90.0), DVec3::Z);
    assert_eq!(fault(cap.point(0.0, 95.0)), (1, ErrorKind::OutsideBasis));

    let inner = "IFCRECTANGULARTRIMMEDSURFACE(#3,0.,0.,90.,100.,.T.,.T.); #3=IFCSPHERICALSURFACE(#905,1.)";
    assert_eq!(fault(trimmed(inner, "0.,0.,10.,10.,.T.,.T.").check_domain()), (2, ErrorKind::OutsideBasis));
    assert_eq!(fault(trimmed(inner, "-1.,0.,10.,10.,.T.,.T.").check_domain()), (1, ErrorKind::OutsideBasis));
}
