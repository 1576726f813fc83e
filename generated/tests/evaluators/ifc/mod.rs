//! What only the official schemas have.

mod alignments;
mod curves;
mod everything;
#[cfg(feature = "normative")]
mod normative;
mod owners;
mod products;
mod profiles;
mod properties;
mod stations;

use std::path::{Path, PathBuf};
use std::process::Command;

use express_ifc::geometry::{Curve, DAffine3, DVec3, Error, Surface};
use express_ifc::runtime::{AnyModel, Bindings, Header, Schema};
use express_ifc::{Geometry, ifc2x3, ifc4, ifc4x3_add2};

use crate::support::file;

fn schemas() -> [&'static Schema; 3] {
    [ifc2x3::Schema::schema(), ifc4::Schema::schema(), ifc4x3_add2::Schema::schema()]
}

fn shared(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/models").join(path)
}

fn open(path: &Path) -> AnyModel {
    let name = Header::open(path).unwrap().schemas.concat();
    AnyModel::open(schemas().into_iter().find(|schema| schema.name() == name).unwrap(), path).unwrap()
}

pub fn models(folder: &str) -> impl Iterator<Item = (PathBuf, AnyModel)> {
    let paths = std::fs::read_dir(shared(folder)).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|it| it == "ifc")).map(|path| (path.clone(), open(&path)))
}

/// The records and the basics, as IFC4X3_ADD2 with angles in radians.
fn model(records: &str) -> AnyModel {
    AnyModel::from_reader(schemas()[2], file(records).as_bytes()).unwrap()
}

fn curve_of(model: &AnyModel, number: u64) -> Result<Curve, Error> {
    Geometry::new(model)?.curve(&model.instance(number).unwrap())
}

fn curve(records: &str) -> Result<Curve, Error> {
    curve_of(&model(records), 1)
}

fn surface(records: &str) -> Result<Surface, Error> {
    let model = model(records);
    Geometry::new(&model)?.surface(&model.instance(1).unwrap())
}

/// Where the point #1 is.
fn point(records: &str) -> Result<DVec3, Error> {
    let model = model(records);
    Geometry::new(&model)?.point(&model.instance(1).unwrap())
}

fn placement(model: &AnyModel, number: u64) -> Result<DAffine3, Error> {
    Geometry::new(model)?.placement(&model.instance(number).unwrap())
}

fn segment(number: u64, placement: u64, start: f64, length: f64, parent: u64) -> String {
    format!(
        "#{number}=IFCCURVESEGMENT(.CONTINUOUS.,#{placement},IFCLENGTHMEASURE({start:?}),IFCLENGTHMEASURE({length:?}),#{parent});"
    )
}

/// A point at a distance along a curve, with its lateral and vertical offset.
fn by_distance(number: u64, distance: f64, [left, up]: [f64; 2], curve: u64) -> String {
    format!("#{number}=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({distance:?}),{left:?},{up:?},$,#{curve});")
}

fn by_parameter(number: u64, t: f64, offsets: [f64; 2], curve: u64) -> String {
    by_distance(number, t, offsets, curve).replace("LENGTHMEASURE", "PARAMETERVALUE")
}

/// #800 is the x axis. #801 runs along y from (7, 0) for 100, with a vertex after 20, so that its parameter is
/// not in step with its length. #802 is a gradient on it that starts at a height of 5 and climbs 3 in 4.
const ROAD: &str = "#800=IFCLINE(#911,#810);#810=IFCVECTOR(#811,1.);#811=IFCDIRECTION((1.,0.));
    #801=IFCPOLYLINE((#812,#813,#814));#812=IFCCARTESIANPOINT((7.,0.));#813=IFCCARTESIANPOINT((7.,20.));
    #814=IFCCARTESIANPOINT((7.,100.));#802=IFCGRADIENTCURVE((#815),.F.,#801,$);
    #815=IFCCURVESEGMENT(.CONTINUOUS.,#816,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(125.),#800);
    #816=IFCAXIS2PLACEMENT2D(#817,#818);#817=IFCCARTESIANPOINT((0.,5.));#818=IFCDIRECTION((4.,3.));";

#[track_caller]
fn assert_within(tolerance: f64, actual: Result<DVec3, Error>, expected: impl Into<DVec3>) {
    let (actual, expected) = (actual.unwrap(), expected.into());
    assert!(actual.distance(expected) <= tolerance, "{actual} is not {expected}");
}

/// What `peers.py` prints for a question about a model.
fn peers(question: &str, model: &Path) -> String {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/evaluators/ifc/peers.py");
    let python = std::env::var_os("PYTHON").unwrap_or("python3".into());
    let output = Command::new(python).args([script, question]).arg(model).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The same, where each line is an instance's number and some reals.
fn peers_numbers(question: &str, model: &Path) -> Vec<(u64, Vec<f64>)> {
    let numbers = |line: &str| line.split(' ').map(|number| number.parse().unwrap()).collect::<Vec<f64>>();
    peers(question, model).lines().map(numbers).map(|all| (all[0] as u64, all[1..].to_vec())).collect()
}

/// Holds the derivative against central differences.
#[track_caller]
fn assert_derivative(curve: &Curve) {
    let within = |share| crate::support::within(curve.domain(), share);
    for share in [0.013, 0.317, 0.583, 0.947] {
        let (before, after) = (within(share - 1e-6), within(share + 1e-6));
        let difference = (curve.point(after).unwrap() - curve.point(before).unwrap()) / (after - before);
        let derivative = curve.derivative(within(share)).unwrap();
        assert!(
            derivative.distance(difference) < 1e-6 * derivative.length(),
            "{derivative} is not {difference} at {share}"
        );
    }
}
