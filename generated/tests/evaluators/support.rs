use express_ifc::geometry::{Curve, DVec3, Domain, Error, ErrorKind, Surface};
use express_ifc::ifc_geometry::{Geometry, Id, IfcCurve, IfcSurface, Model};

/// #901 is the origin, #902 to #904 are x, y and z, and #905 and #906 the plain placements in space and
/// in the plane. #907 is tilted: it is at (1, 2, 3) and its axes are [`TILTED`].
const BASICS: &str = "#901=IFCCARTESIANPOINT((0.,0.,0.));
    #902=IFCDIRECTION((1.,0.,0.)); #903=IFCDIRECTION((0.,1.,0.)); #904=IFCDIRECTION((0.,0.,1.));
    #905=IFCAXIS2PLACEMENT3D(#901,$,$); #906=IFCAXIS2PLACEMENT2D(#911,$); #911=IFCCARTESIANPOINT((0.,0.));
    #907=IFCAXIS2PLACEMENT3D(#908,#909,#910); #908=IFCCARTESIANPOINT((1.,2.,3.));
    #909=IFCDIRECTION((0.,3.,4.)); #910=IFCDIRECTION((2.,3.,4.));";

pub const TILTED: [DVec3; 3] = [DVec3::X, DVec3::new(0.0, 0.8, -0.6), DVec3::new(0.0, 0.6, 0.8)];

pub const DEGREES: &str = "#950=IFCUNITASSIGNMENT((#951));
    #951=IFCCONVERSIONBASEDUNIT(#952,.PLANEANGLEUNIT.,'degree',#953); #952=IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0);
    #953=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.017453292519943295),#954);
    #954=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);";

/// A Part 21 file with these records and the basics.
pub fn file(records: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
        FILE_SCHEMA(('IFC_GEOMETRY'));ENDSEC;DATA;{records}{BASICS}ENDSEC;END-ISO-10303-21;"
    )
}

pub fn model(records: &str) -> Model {
    Model::from_reader(file(records).as_bytes()).unwrap()
}

/// The surface #1 of these records, with angles in degrees.
pub fn surface(records: &str) -> Result<Surface, Error> {
    let model = model(&format!("{records}{DEGREES}"));
    Geometry::new(&model)?.surface(&model.get::<IfcSurface>(Id::new(1)).unwrap())
}

/// The curve #1 of these records, with angles in degrees.
pub fn curve(records: &str) -> Result<Curve, Error> {
    let model = model(&format!("{records}{DEGREES}"));
    Geometry::new(&model)?.curve(&model.get::<IfcCurve>(Id::new(1)).unwrap())
}

#[track_caller]
pub fn fault<T: std::fmt::Debug>(result: Result<T, Error>) -> (u64, ErrorKind) {
    let error = result.unwrap_err();
    (error.instance(), error.kind())
}

#[track_caller]
pub fn assert_near(actual: Result<DVec3, Error>, expected: impl Into<DVec3>) {
    let (actual, expected) = (actual.unwrap(), expected.into());
    assert!(actual.distance(expected) <= 1e-12 * expected.length().max(1.0), "{actual} is not {expected}");
}

#[track_caller]
pub fn assert_ends(domain: Domain, [start, end]: [f64; 2]) {
    assert!((domain.start() - start).abs() < 1e-9 && (domain.end() - end).abs() < 1e-9, "{domain:?}");
}

/// The value so far through a domain. An endless one is cut to -2..3.
pub fn within(domain: Domain, share: f64) -> f64 {
    let (start, end) = if domain.is_bounded() { (domain.start(), domain.end()) } else { (-2.0, 3.0) };
    start * (1.0 - share) + end * share
}

/// Parameters all over a surface, on its edges too.
pub fn grid(surface: &Surface) -> Vec<[f64; 2]> {
    let [u, v] = surface.domain();
    let shares = || (0..=12).map(|step| f64::from(step) / 12.0);
    shares().flat_map(|s| shares().map(move |t| [within(u, s), within(v, t)])).collect()
}

/// Holds the derivatives against central differences, and the normal against their cross product.
#[track_caller]
pub fn assert_derivatives(surface: &Surface) {
    let [u_domain, v_domain] = surface.domain();
    let point = |s, t| surface.point(within(u_domain, s), within(v_domain, t)).unwrap();
    let [u_span, v_span] = [u_domain, v_domain].map(|domain| within(domain, 1.0) - within(domain, 0.0));
    const STEP: f64 = 1e-6;
    for (s, t) in [(0.013, 0.971), (0.317, 0.229), (0.583, 0.641), (0.947, 0.059)] {
        let (u, v) = (within(u_domain, s), within(v_domain, t));
        let [du, dv] = surface.derivatives(u, v).unwrap();
        let u_difference = (point(s + STEP, t) - point(s - STEP, t)) / (2.0 * STEP * u_span);
        let v_difference = (point(s, t + STEP) - point(s, t - STEP)) / (2.0 * STEP * v_span);
        assert!(du.distance(u_difference) < 1e-6 * du.length(), "{du} is not {u_difference} at {u}, {v}");
        assert!(dv.distance(v_difference) < 1e-6 * dv.length(), "{dv} is not {v_difference} at {u}, {v}");
        assert_near(surface.normal(u, v), du.cross(dv).normalize());
    }
}

/// One direction of a B-spline: its degree, multiplicities and knots, as Part 21.
pub type Direction = [&'static str; 3];

pub const LINEAR: Direction = ["1", "2,2", "0.,1."];

/// The records of the B-spline surface `#id`, from rows of points with weights. It is rational unless all are 1.
pub fn spline(id: u64, u: Direction, v: Direction, net: &[Vec<(DVec3, f64)>]) -> String {
    let (mut records, mut next) = (String::new(), 1000);
    let table = |cell: &mut dyn FnMut(&(DVec3, f64)) -> String| {
        let rows = net.iter().map(|row| format!("({})", row.iter().map(&mut *cell).collect::<Vec<_>>().join(",")));
        rows.collect::<Vec<_>>().join(",")
    };
    let points = table(&mut |(point, _)| {
        next += 1;
        records += &format!("#{next}=IFCCARTESIANPOINT(({:?},{:?},{:?}));", point.x, point.y, point.z);
        format!("#{next}")
    });
    let (kind, weights) = match net.iter().flatten().all(|(_, weight)| *weight == 1.0) {
        true => ("", String::new()),
        false => ("RATIONAL", format!(",({})", table(&mut |(_, weight)| format!("{weight:?}")))),
    };
    let ([p, u_counts, u_knots], [q, v_counts, v_knots]) = (u, v);
    format!(
        "#{id}=IFC{kind}BSPLINESURFACEWITHKNOTS({p},{q},({points}),.UNSPECIFIED.,.U.,.U.,.U.,\
        ({u_counts}),({v_counts}),({u_knots}),({v_knots}),.UNSPECIFIED.{weights});{records}"
    )
}

/// A control net from a function of row and column.
pub fn net(rows: usize, columns: usize, control: impl Fn(usize, usize) -> (DVec3, f64)) -> Vec<Vec<(DVec3, f64)>> {
    (0..rows).map(|row| (0..columns).map(|column| control(row, column)).collect()).collect()
}
