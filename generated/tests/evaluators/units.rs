use std::f64::consts::TAU;

use express_ifc::geometry::{Error, ErrorKind};
use express_ifc::ifc_geometry::{Geometry, IfcSurface};

use crate::support::*;

/// The size of the assigned unit #2. #954 is the radian and #951 the degree.
fn size(unit: &str) -> Result<f64, Error> {
    Geometry::new(&model(&(DEGREES.replace("((#951))", "((#2))") + unit))).map(|geometry| geometry.angle_unit())
}

fn converted(factor: &str) -> String {
    format!("#2=IFCCONVERSIONBASEDUNIT(#952,.PLANEANGLEUNIT.,'unit',#3); #3=IFCMEASUREWITHUNIT({factor});")
}

#[test]
fn units_are_converted_to_radians() {
    assert_eq!(Geometry::new(&model("")).unwrap().angle_unit(), 1.0);
    assert_eq!(size("#2=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);"), Ok(1.0));
    assert_eq!(size("#2=IFCSIUNIT(*,.PLANEANGLEUNIT.,.MILLI.,.RADIAN.);"), Ok(1e-3));
    assert_eq!(size(&converted("IFCRATIOMEASURE(0.5),#954")), Ok(0.5));
    assert!((size(&converted("IFCPLANEANGLEMEASURE(0.9),#951")).unwrap() - TAU / 400.0).abs() < 1e-16);
    assert_eq!(size(&(converted("IFCINTEGER(4),#4") + "#4=IFCSIUNIT(*,.PLANEANGLEUNIT.,.CENTI.,.RADIAN.);")), Ok(0.04));
}

#[test]
fn broken_units_are_errors() {
    assert_eq!(fault(size(&converted("IFCREAL(2.),#2"))), (2, ErrorKind::Cycle));
    assert_eq!(fault(size(&converted("IFCLABEL('1'),#954"))), (3, ErrorKind::Unreadable("ValueComponent")));
    assert_eq!(fault(size("#2=IFCSIUNIT(*,.PLANEANGLEUNIT.,.HUGE.,.RADIAN.);")), (2, ErrorKind::Unreadable("Prefix")));
    assert_eq!(fault(size("")), (950, ErrorKind::Unreadable("Units")));
    for factor in ["0.", "-1.", "1.E-320"] {
        assert!(matches!(fault(size(&converted(&format!("IFCREAL({factor}),#954")))), (2, ErrorKind::Invalid(_))));
    }
    assert!(matches!(fault(size("#2=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.METRE.);")), (2, ErrorKind::Invalid(_))));
    let both = "#2=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.); #4=IFCUNITASSIGNMENT((#951));";
    assert!(matches!(fault(size(both)), (4, ErrorKind::Invalid(_))));
}

#[test]
fn a_rounded_degree_still_gives_full_turns_and_reaches_the_poles() {
    for degree in ["0.0174533", "0.017453"] {
        let records = "#1=IFCRECTANGULARTRIMMEDSURFACE(#2,0.,-90.,360.,90.,.T.,.T.); #2=IFCSPHERICALSURFACE(#905,1.);";
        let model = model(&(DEGREES.replace("0.017453292519943295", degree) + records));
        let ball = Geometry::new(&model).unwrap().surface(&model.all::<IfcSurface>().next().unwrap()).unwrap();
        assert_ends(ball.domain()[0], [0.0, 360.0]);
        assert_eq!(ball.check_domain(), Ok(()));
        assert!(ball.point(360.0, 180.0).unwrap().z > 0.999_999);
    }
}
