use std::f64::consts::FRAC_1_SQRT_2;

use express_ifc::geometry::{DVec3, ErrorKind};

use crate::support::*;

/// The knots of a circle in four quadratic arcs.
const CIRCLE: Direction = ["2", "3,2,2,2,3", "0.,1.,2.,3.,4."];

/// Its control point, as x, y and weight.
fn circle(index: usize) -> (f64, f64, f64) {
    let xs = [1.0, 1.0, 0.0, -1.0, -1.0, -1.0, 0.0, 1.0];
    (xs[index % 8], xs[(index + 6) % 8], [1.0, FRAC_1_SQRT_2][index % 2])
}

fn cylinder(id: u64) -> String {
    let control = |i, j| {
        let (x, y, weight) = circle(i);
        (DVec3::new(3.0 * x, 3.0 * y, j as f64), weight)
    };
    spline(id, CIRCLE, LINEAR, &net(9, 2, control))
}

/// A circle around (`major`, 0) of the xz plane, turned about z.
fn revolved(major: f64, minor: f64) -> impl Fn(usize, usize) -> (DVec3, f64) {
    move |i, j| {
        let ((x, y, u_weight), (out, up, v_weight)) = (circle(i), circle(j));
        let reach = major + minor * out;
        (DVec3::new(reach * x, reach * y, minor * up), u_weight * v_weight)
    }
}

#[test]
fn a_rational_cylinder_is_exact() {
    let patch = surface(&cylinder(1)).unwrap();
    for [u, v] in grid(&patch) {
        let point = patch.point(u, v).unwrap();
        assert!((point.truncate().length() / 3.0 - 1.0).abs() < 1e-12 && (point.z - v).abs() < 1e-12);
        assert_near(patch.normal(u, v), point.with_z(0.0) / 3.0);
    }
    assert_derivatives(&patch);
}

#[test]
fn a_rational_torus_is_exact() {
    let patch = surface(&spline(1, CIRCLE, CIRCLE, &net(9, 9, revolved(5.0, 2.0)))).unwrap();
    let torus = surface("#1=IFCTOROIDALSURFACE(#905,5.,2.);").unwrap();
    for [u, v] in grid(&patch) {
        let point = patch.point(u, v).unwrap();
        assert!(torus.implicit(point).unwrap().abs() < 1e-12 * 4.0);
        assert_near(patch.normal(u, v), (point - 5.0 * point.with_z(0.0).normalize()) / 2.0);
    }
    assert_derivatives(&patch);
}

#[test]
fn an_edge_that_collapses_to_a_pole_has_a_normal() {
    let (half_circle, control) = (["2", "3,2,3", "0.,1.,2."], revolved(0.0, 2.0));
    let sphere = surface(&spline(1, CIRCLE, half_circle, &net(9, 5, |i, j| control(i, j + 6)))).unwrap();
    let inside_out = surface(&spline(1, half_circle, CIRCLE, &net(5, 9, |j, i| control(i, j + 6)))).unwrap();
    for [u, v] in grid(&sphere) {
        assert_near(sphere.normal(u, v), sphere.point(u, v).unwrap() / 2.0);
        assert_near(inside_out.normal(v, u), sphere.point(u, v).unwrap() / -2.0);
    }
}

/// With x at the averages of its knots, a spline of any degree and any knots gives x = u.
#[test]
fn any_knots_reproduce_a_straight_line_up_to_the_ends() {
    let directions: [(Direction, [f64; 2]); 6] = [
        (["1", "1,1,1,1,1", "-1.,0.,2.,3.,7."], [0.0, 3.0]),
        (["3", "1,1,1,1,1,1,1,1,1", "0.,1.,2.,3.,4.,5.,6.,7.,8."], [3.0, 5.0]),
        (["3", "4,3,1,2,4", "0.,0.1,0.5,0.75,1."], [0.0, 1.0]),
        (["3", "2,3,1,3,2", "-2.,1.,2.,4.,5."], [1.0, 4.0]),
        (["2", "3,1,1,1,1", "0.,1.,2.,3.,4."], [0.0, 2.0]),
        (["25", "26,7,26", "-1.,0.5,1."], [-1.0, 1.0]),
    ];
    for (direction @ [degree, counts, distinct], ends) in directions {
        let degree: usize = degree.parse().unwrap();
        let repeat = |(knot, count): (&str, &str)| vec![knot.parse::<f64>().unwrap(); count.parse().unwrap()];
        let knots: Vec<_> = distinct.split(',').zip(counts.split(',')).flat_map(repeat).collect();
        let average = |i: usize| knots[i + 1..=i + degree].iter().sum::<f64>() / degree as f64;
        let control = |i, j| (DVec3::new(average(i), j as f64, average(i) * j as f64), 1.0);
        let patch = surface(&spline(1, direction, LINEAR, &net(knots.len() - degree - 1, 2, control))).unwrap();
        assert_ends(patch.domain()[0], ends);
        for [u, v] in grid(&patch) {
            assert_near(patch.point(u, v), [u, v, u * v]);
            assert_near(patch.derivatives(u, v).map(|[du, _]| du), [1.0, 0.0, v]);
            assert_near(patch.derivatives(u, v).map(|[_, dv]| dv), [0.0, 1.0, u]);
        }
        assert_eq!(fault(patch.point(ends[1] + 0.01, 0.0)), (1, ErrorKind::OutsideDomain));
    }
}

#[test]
fn an_unclamped_uniform_cubic_starts_inside_its_net() {
    let control = |i: usize, j| (DVec3::new(i as f64, j as f64, [6.0, 12.0, 0.0, 18.0][i]), 1.0);
    let uniform = ["3", "1,1,1,1,1,1,1,1", "0.,1.,2.,3.,4.,5.,6.,7."];
    let patch = surface(&spline(1, uniform, LINEAR, &net(4, 2, control))).unwrap();
    // At a knot the functions are 1/6, 4/6 and 1/6.
    assert_near(patch.point(3.0, 0.0), [1.0, 0.0, 9.0]);
    assert_near(patch.point(4.0, 1.0), [2.0, 1.0, 5.0]);
    assert_derivatives(&patch);
}

#[test]
fn a_closed_patch_is_trimmed_across_its_seam() {
    let part = surface(&format!("#1=IFCRECTANGULARTRIMMEDSURFACE(#2,3.,0.,5.,1.,.T.,.T.);{}", cylinder(2))).unwrap();
    assert_eq!(part.check_domain(), Ok(()));
    assert_near(part.point(2.0, 1.0), [0.0, 3.0, 1.0]);
    let tall = surface(&format!("#1=IFCRECTANGULARTRIMMEDSURFACE(#2,0.,0.,1.,2.,.T.,.T.);{}", cylinder(2))).unwrap();
    assert_eq!(fault(tall.check_domain()), (1, ErrorKind::OutsideBasis));
}

#[test]
fn a_trim_at_a_crease_keeps_its_own_side() {
    let roof = net(3, 2, |i, j| (DVec3::new(i as f64, j as f64, (i % 2) as f64), 1.0));
    let roof = spline(2, ["1", "2,1,2", "0.,1.,2."], LINEAR, &roof);
    let slope = |trims: &str, u| {
        let part = surface(&format!("#1=IFCRECTANGULARTRIMMEDSURFACE(#2,{trims},.T.);{roof}"))?;
        part.derivatives(u, 0.0).map(|[du, _]| du)
    };
    assert_near(slope("0.,0.,1.,1.,.T.", 1.0), [1.0, 0.0, 1.0]);
    assert_near(slope("1.,0.,2.,1.,.T.", 0.0), [1.0, 0.0, -1.0]);
    assert_near(slope("1.,0.,0.,1.,.F.", 0.0), [-1.0, 0.0, -1.0]);
}
