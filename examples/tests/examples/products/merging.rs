use express_ifc::merge;
use express_ifc::runtime::AnyModel;

use super::{assert_valid, model, text};

const METRES: &str = "#4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#5=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);\
    #6=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.);#7=IFCMONETARYUNIT('EUR');";
const OTHERS: &str = "#4=IFCSIUNIT(*,.LENGTHUNIT.,.KILO.,.METRE.);#5=IFCSIUNIT(*,.PLANEANGLEUNIT.,.DECA.,.RADIAN.);\
    #6=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);#7=IFCMONETARYUNIT('USD');";

fn project(units: &str, records: &str) -> AnyModel {
    let project = "#1=IFCPROJECT(@,'p',$,$,$,$,(#2),#3);#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#9,$);\
        #3=IFCUNITASSIGNMENT((#4,#5,#6,#7));#8=IFCCARTESIANPOINT((0.,0.,0.));#9=IFCAXIS2PLACEMENT3D(#8,$,$);";
    model("IFC4", &[project, units, records].concat())
}

fn map(eastings: &str) -> String {
    format!("#90=IFCPROJECTEDCRS('EPSG:1',$,$,$,$,$,$);#91=IFCMAPCONVERSION(#2,#90,{eastings},0.,0.,$,$,$);")
}

#[test]
#[ignore = "needs ../shared"]
fn each_value_is_converted_by_what_it_measures() {
    let line = "#20=IFCDIRECTION((1.,0.,0.));#21=IFCVECTOR(#20,1.);#22=IFCLINE(#8,#21);#23=IFCCIRCLE(#9,2.);\
        #24=IFCTRIMMEDCURVE(#22,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(3.)),.T.,.PARAMETER.);\
        #25=IFCTRIMMEDCURVE(#23,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(0.25)),.T.,.PARAMETER.);\
        #26=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#24);#27=IFCCOMPOSITECURVESEGMENT(.DISCONTINUOUS.,.T.,#25);\
        #28=IFCCOMPOSITECURVE((#26,#27),.F.);#29=IFCSWEPTDISKSOLID(#28,0.5,$,1.,3.125);";
    let texture = "#20=IFCCARTESIANPOINT((0.5,0.5));#21=IFCCARTESIANTRANSFORMATIONOPERATOR2D($,$,#20,$);\
        #22=IFCIMAGETEXTURE(.T.,.T.,$,#21,$,'a.png');";
    for (records, expected) in [
        (
            line,
            &[",1.);", ",2000.);", "(IFCPARAMETERVALUE(3000.))", "(IFCPARAMETERVALUE(2.5))", ",500.,$,1000.,3001.25)"]
                [..],
        ),
        (texture, &["POINT((0.5,0.5))"]),
        ("#20=IFCPROPERTYSINGLEVALUE('a',$,IFCLENGTHMEASURE(2.),$);", &["IFCLENGTHMEASURE(2000.),$)"]),
        ("#20=IFCQUANTITYLENGTH('a',$,#4,2.,$);", &[",2.,$)", ".KILO.,.METRE."]),
        (
            "#20=IFCPROPERTYSINGLEVALUE('a',$,IFCTHERMODYNAMICTEMPERATUREMEASURE(20.),$);",
            &["MEASURE(20.),#", "CELSIUS"],
        ),
        ("#20=IFCPROPERTYSINGLEVALUE('a',$,IFCMONETARYMEASURE(20.),$);", &["MEASURE(20.),#", "'USD'"]),
        (&map("7."), &[",7000.,0.,0.,$,$,$)"]),
    ] {
        let mut first = project(METRES, "");
        _ = merge(&mut first, &project(OTHERS, records)).unwrap();
        assert_valid(&first);
        let text = text(&first);
        expected.iter().for_each(|piece| assert!(text.contains(piece), "{piece} is not in {text}"));
        assert_eq!(
            ["=IFCPROJECT(", "=IFCUNITASSIGNMENT(", "=IFCAPPLICATION("].map(|it| text.matches(it).count()),
            [1; 3]
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn names_that_clash_are_made_unique_and_reported() {
    let records =
        |value| format!("#20=IFCWALL(@,$,$,$,$,$,$,$);#21=IFCPROPERTYENUMERATION('e',(IFCLABEL('{value}')),$);");
    let mut first = project(METRES, &records("a"));
    let merger = merge(&mut first, &project(METRES, &records("b"))).unwrap();
    assert_valid(&first);
    let [clash] = &merger.clashes[..] else { panic!("{merger:?}") };
    assert_eq!(
        (&*clash.old, clash.new.find_in(&first).map(Into::into)),
        ("0000000000000000000001", Some(clash.instance))
    );
    assert_eq!(merger.notes, [r#"Both models have the IfcPropertyEnumeration "e", so the second one is now "e (2)"."#]);
}

#[test]
#[ignore = "needs ../shared"]
fn what_cannot_be_merged_rightly_is_refused() {
    let mut first = project(METRES, &map("7."));
    let (before, mut moved) = (text(&first), project(METRES, ""));
    moved.set_named(8, "Coordinates", [1, 0, 0]).unwrap();
    let cylinder = "#20=IFCCYLINDRICALSURFACE(#9,1.);#21=IFCCARTESIANPOINT((0.,0.));#22=IFCCARTESIANPOINT((1.,1.));\
        #23=IFCPOLYLINE((#21,#22));#24=IFCPCURVE(#20,#23);";
    for (second, reason) in [
        (project(METRES, &map("8.")), "puts it elsewhere on earth"),
        (moved, "has another origin"),
        (project(OTHERS, "#20=IFCCOSTVALUE($,$,IFCMONETARYMEASURE(1.),$,$,$,$,$,$,$);"), "no factor converts"),
        (project(OTHERS, cylinder), "mix lengths and angles"),
        (model("IFC4", ""), "they have 1 and 0"),
        (model("IFC2X3", ""), "convert one of them first"),
    ] {
        let error = merge(&mut first, &second).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
        assert_eq!(text(&first), before);
    }
}
