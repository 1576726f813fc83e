//! Edges, faces, shells and solids.

use super::super::notation::*;
use super::{CYLINDER, PLANE, latest, versions};

/// The corners of a tetrahedron's faces, which run anticlockwise as seen from outside.
const FACES: [[usize; 3]; 4] = [[1, 3, 2], [1, 2, 4], [2, 3, 4], [3, 1, 4]];
const CORNERS: [&str; 5] = ["", "0 0 0", "1 0 0", "0 1 0", "0 0 1"];

fn face(corners: &str) -> String {
    format!("[IFCFACE(([IFCFACEOUTERBOUND([IFCPOLYLOOP({})],.T.)]))]", points(corners))
}

fn tetrahedron(corners: [&str; 5]) -> Vec<String> {
    FACES.map(|it| face(&it.map(|corner| corners[corner]).join(", "))).into()
}

fn shell(faces: &[String]) -> String {
    format!("[IFCCLOSEDSHELL(({}))]", faces.join(","))
}

fn edge(from: &str, to: &str, curve: &str) -> String {
    format!("[IFCEDGECURVE([IFCVERTEXPOINT(<{from}>)],[IFCVERTEXPOINT(<{to}>)],{curve},.T.)]")
}

fn flag(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}

/// A face from the edges of each of its loops. Unless it `is_upright`, it is turned over.
fn curved_face(surface: &str, is_same_sense: bool, loops: &[&[(&str, bool)]], is_upright: bool) -> String {
    let oriented = |&(edge, is_along): &(&str, bool)| format!("[IFCORIENTEDEDGE(*,*,{edge},{})]", flag(is_along));
    let bound = |edges: &&[(&str, bool)]| {
        let edges: Vec<_> = edges.iter().map(oriented).collect();
        format!("[IFCFACEBOUND([IFCEDGELOOP(({}))],{})]", edges.join(","), flag(is_upright))
    };
    let bounds: Vec<_> = loops.iter().map(bound).collect();
    format!("[IFCADVANCEDFACE(({}),{surface},{})]", bounds.join(","), flag(is_same_sense == is_upright))
}

#[test]
fn vertices_lie_on_their_edge() {
    for cases in versions() {
        let (rule, line) = (&["IfcEdgeCurve.IP7"], polyline("0 0 0, 1 0 0"));
        cases.limits_miss(rule, |miss| edge("0 0 0", &format!("0.5 0 {miss}"), &line));
        cases.limits_miss(rule, |miss| edge(&format!("-{miss} 0 0"), "1 0 0", &line));
        cases.limits_miss(rule, |miss| edge("2 0 0", &format!("0 {} 0", 2.0 - miss), "[IFCCIRCLE(#905,2.)]"));
    }
}

#[test]
fn edges_lie_on_their_face() {
    let rule = &["IfcFaceSurface.IP7"];
    latest().limits_miss(rule, |miss| {
        let radius = 2.0 + miss;
        let ring = edge(&format!("{radius} 0 0"), &format!("{radius} 0 0"), &format!("[IFCCIRCLE(#905,~{radius})]"));
        curved_face(CYLINDER, true, &[&[(&ring, true)]], true)
    });
    let with_arch = |height: f64| {
        let control = points(&format!("0 0 0, 1 1 {}, 2 0 0", 2.0 * height));
        let arch = format!("[IFCBSPLINECURVEWITHKNOTS(2,{control},.UNSPECIFIED.,.F.,.F.,(3,3),(0.,1.),.UNSPECIFIED.)]");
        let edges = [edge("0 0 0", "2 0 0", &arch), edge("2 0 0", "0 0 0", &polyline("2 0 0, 0 0 0"))];
        curved_face(PLANE, true, &[&[(&edges[0], true), (&edges[1], true)]], true)
    };
    latest().limits_miss(rule, with_arch);
    // The part of a curve beyond the edge's vertices may leave the surface.
    let (bent, back) = (polyline("0 0 0, 1 1 0, 2 0 0, 2 0 9"), polyline("2 0 0, 0 0 0"));
    let edges = [edge("0 0 0", "2 0 0", &bent), edge("2 0 0", "0 0 0", &back)];
    latest().is_sound(&curved_face(PLANE, true, &[&[(&edges[0], true), (&edges[1], true)]], true));
    versions()[0].limits_miss(rule, |height| {
        let ring = points(&format!("0 0 0, 1 0 0, 0 1 {height}"));
        format!("[IFCFACESURFACE(([IFCFACEBOUND([IFCPOLYLOOP({ring})],.T.)]),{PLANE},.T.)]")
    });
}

#[test]
fn a_poly_loop_is_flat_and_does_not_repeat_its_start() {
    for cases in versions() {
        cases.limits_miss(&["IfcPolyLoop.IP1"], |z| face(&format!("0 0 {z}, 1 0 -{z}, 1 1 {z}, 0 1 -{z}")));
        cases.needs_clearance(&["IfcPolyLoop.IP2"], |gap| face(&format!("0 0 0, 1 0 0, 1 1 0, 0.0 {gap} 0")));
    }
    for flat in [
        "0 0 0, 1 1 1, 1 0 1, 0 1 0",
        "0 0 0, 1 1 1, 2 2 2, 3 3 3",
        "1e7 1e7 0, 10000001 1e7 1, 10000001 10000001 1, 1e7 10000001 0",
    ] {
        latest().is_sound(&face(flat));
    }
}

#[test]
fn the_edges_of_a_closed_shell_pair_up() {
    let faces = tetrahedron(CORNERS);
    for cases in versions() {
        cases.limits_miss(&["IfcClosedShell.IP1"], |gap| {
            shell(&[&faces[1..], &[face(&format!("0.0 0 -{gap}, 0.0 1 0, 1.0 0 0"))]].concat())
        });
        cases.gives(&["IfcClosedShell.IP1"], &shell(&faces[1..]));
        cases.gives(&["IfcClosedShell.IP2"], &shell(&[&faces[1..], &[faces[0].replace(".T.", ".F.")]].concat()));
        let beside = tetrahedron(["", "0 0 0", "-1 0 0", "0 -1 0", "0 0 1"]);
        cases.gives(&["IfcClosedShell.IP3"], &shell(&[faces.clone(), beside].concat()));
    }
}

#[test]
fn the_faces_of_a_faceted_solid_point_outwards() {
    let (rule, outer) =
        (&["IfcManifoldSolidBrep.IP4"], shell(&tetrahedron(["", "-1 -1 -1", "9 0 0", "0 9 0", "0 0 9"])));
    let [upright, inverted] = [".T.", ".F."].map(|it| shell(&tetrahedron(CORNERS)).replace(".T.", it));
    for cases in versions() {
        cases.is_sound(&format!("[IFCFACETEDBREP({upright})]"));
        cases.gives(rule, &format!("[IFCFACETEDBREP({inverted})]"));
        cases.is_sound(&format!("[IFCFACETEDBREPWITHVOIDS({outer},({inverted}))]"));
        cases.gives(rule, &format!("[IFCFACETEDBREPWITHVOIDS({outer},({upright}))]"));
    }
}

#[test]
fn the_faces_of_a_curved_solid_point_outwards() {
    let top = "[IFCAXIS2PLACEMENT3D(<0 0 3>,$,$)]";
    let [low, high] =
        [("2 0 0", "#905"), ("2 0 3", top)].map(|(at, place)| edge(at, at, &format!("[IFCCIRCLE({place},2.)]")));
    let seam = edge("2 0 0", "2 0 3", &polyline("2 0 0, 2 0 3"));
    let solid = |faces: &[String]| format!("[IFCADVANCEDBREP({})]", shell(faces));
    for (is_upright, expected) in [(true, &[][..]), (false, &["IfcManifoldSolidBrep.IP4"])] {
        let face = |surface: &str, is_same_sense, loops: &[&[(&str, bool)]]| {
            curved_face(surface, is_same_sense, loops, is_upright)
        };
        let (floor, lid) =
            (face(PLANE, false, &[&[(&low, false)]]), face(&format!("[IFCPLANE({top})]"), true, &[&[(&high, true)]]));
        let wall = face(CYLINDER, true, &[&[(&low, true)], &[(&high, false)]]);
        let slit_wall = face(CYLINDER, true, &[&[(&low, true), (&seam, true), (&high, false), (&seam, false)]]);
        let sphere = "[IFCSPHERICALSURFACE(#905,2.)]";
        let [dome, bowl] = [true, false].map(|is_above| face(sphere, true, &[&[(&low, is_above)]]));
        let torus = face("[IFCTOROIDALSURFACE(#905,1.5,0.5)]", true, &[&[(&low, true)], &[(&low, false)]]);
        for faces in [
            &[floor.clone(), lid.clone(), wall][..],
            &[floor.clone(), lid, slit_wall],
            &[floor, dome.clone()],
            &[dome, bowl],
            &[torus],
        ] {
            latest().gives(expected, &solid(faces));
        }
    }
    let [floor, lid] = [(PLANE, &low, false), (&format!("[IFCPLANE({top})]"), &high, true)]
        .map(|(plane, edge, is_up)| curved_face(plane, is_up, &[&[(edge, is_up)]], true));
    let wall = |is_same_sense, is_along: bool| {
        curved_face(CYLINDER, is_same_sense, &[&[(&low, is_along)], &[(&high, !is_along)]], true)
    };
    latest().gives(&["warning IfcManifoldSolidBrep.IP4"], &solid(&[floor.clone(), lid.clone(), wall(false, true)]));
    latest().gives(&["warning IfcClosedShell.IP2"], &solid(&[floor.clone(), lid, wall(true, false)]));
    latest().gives(&["IfcClosedShell.IP1"], &solid(&[floor, wall(true, true)]));
}

#[test]
fn a_face_set_that_says_it_is_closed_encloses_a_solid() {
    let coordinates = |gap: f64| {
        format!("[IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(0.,0.,1.),(0.,0.,~-{gap})),$)]")
    };
    let indices = |faces: &[[usize; 3]], [before, after]: [&str; 2]| {
        faces.iter().map(|[a, b, c]| format!("{before}({a},{b},{c}){after}")).collect::<Vec<_>>().join(",")
    };
    let triangles = |gap, is_closed, faces: &[_]| {
        format!("[IFCTRIANGULATEDFACESET({},$,{},({}),$)]", coordinates(gap), flag(is_closed), indices(faces, ["", ""]))
    };
    let polygons = |gap, is_closed, faces: &[_]| {
        let faces = indices(faces, ["[IFCINDEXEDPOLYGONALFACE(", ")]"]);
        format!("[IFCPOLYGONALFACESET({},{},({faces}),$)]", coordinates(gap), flag(is_closed))
    };
    type Set<'a> = &'a dyn Fn(f64, bool, &[[usize; 3]]) -> String;
    for (rule, set) in [("IfcTriangulatedFaceSet.IP1", &triangles as Set), ("IfcPolygonalFaceSet.IP1", &polygons)] {
        latest().limits_miss(&[rule], |gap| set(gap, true, &[[5, 3, 2], FACES[1], FACES[2], FACES[3]]));
        latest().gives(&[rule], &set(0.0, true, &FACES.map(|[a, b, c]| [c, b, a])));
        latest().gives(&[rule], &set(0.0, true, &FACES[1..]));
        latest().is_sound(&set(0.0, false, &FACES[1..]));
        latest().gives(&[&format!("unchecked {rule}")], &set(0.0, true, &[[1, 2, 9]]));
    }
}
