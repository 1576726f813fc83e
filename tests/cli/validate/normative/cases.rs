//! What the labelled files leave open, and the faults that the informal propositions find too.

use super::{VERSIONS, broken, check_all, of_kind};
use crate::support::Folder;

const OLD: &str = VERSIONS[0];
const IFC4: &str = VERSIONS[1];
const NEW: &str = VERSIONS[2];

/// Each row has a rule, a schema, records that break the rule, and a replacement that mends them.
#[rustfmt::skip]
const CASES: &[(&str, &str, &str, [&str; 2])] = &[
    ("BLT002.LeftToType", IFC4,
     "#1=IFCWINDOW($,$,$,$,$,$,$,$,$,$,$,.SINGLE_PANEL.,$);#2=IFCWINDOWTYPE();#3=IFCRELDEFINESBYTYPE($,$,$,$,(#1),#2);",
     [".SINGLE_PANEL.", "$"]),
    ("GEM111.Points", OLD, "#1=IFCPOLYLINE((#2,#3));#2=IFCCARTESIANPOINT((0.,0.));#3=IFCCARTESIANPOINT((9.E-6,0.));",
     ["9.E-6", "1.1E-5"]),
    ("GRF001.SameOperations", NEW,
     "#1=IFCGEOMETRICREPRESENTATIONCONTEXT();#2=IFCGEOMETRICREPRESENTATIONCONTEXT();#3=IFCPROJECTEDCRS('A');
      #4=IFCPROJECTEDCRS('B');#5=IFCMAPCONVERSION(#1,#3,0.,0.,0.,$,$,$);#6=IFCMAPCONVERSION(#2,#4,0.,0.,0.,$,$,$);",
     ["'B'", "'A'"]),
    ("GRP001.Acyclic", OLD,
     "#1=IFCGROUP();#2=IFCSYSTEM();#3=IFCGROUP();
      #4=IFCRELASSIGNSTOGROUP($,$,$,$,(#2),$,#1);#5=IFCRELASSIGNSTOGROUP($,$,$,$,(#1),$,#2);",
     ["(#1)", "(#3)"]),
    ("IFC102.Attribute", NEW, "#1=IFCBUILDINGSTOREY($,$,$,$,$,$,$,$,$,0.);", ["0.", "$"]),
    ("IFC102.Attribute", NEW, "#1=IFCBUILDINGSTOREY($,$,$,$,$,$,$,$,$,'ill-typed');", ["'ill-typed'", "$"]),
    ("IFC102.ElementedWall", IFC4, "#1=IFCWALL($,$,$,$,$,$,$,$,.ELEMENTEDWALL.);", ["ELEMENTEDWALL", "SHEAR"]),
    ("IFC102.Entity", OLD, "#1=IFCTEXTLITERAL();", ["LITERAL", "LITERALWITHEXTENT"]),
    ("IFC102.PointCloud", NEW, "#1=IFCSHAPEREPRESENTATION($,$,'PointCloud',$);", ["Cloud", ""]),
    ("IFC102.Supertype", IFC4, "#1=IFCFLOWTERMINAL();", ["FLOW", "AIR"]),
    ("IFC102.Supertype", NEW, "#1=IFCENERGYCONVERSIONDEVICE();", ["ENERGYCONVERSIONDEVICE", "BOILER"]),
    ("IFC102.Tension", IFC4, "#1=IFCTENDON($,$,$,$,$,$,$,$,$,$,$,$,5.,$,$,$,$);", ["5.", "$"]),
    ("OJT001.ElementType", NEW, "#1=IFCTASKTYPE($,$,$,$,$,$,$,$,'',.USERDEFINED.,$);", ["''", "'dig'"]),
    ("PJS001.Factor", IFC4,
     "#1=IFCSIUNIT(*,.AREAUNIT.,.MILLI.,.SQUARE_METRE.);#2=IFCMEASUREWITHUNIT(IFCREAL(0.64516),#1);
      #3=IFCCONVERSIONBASEDUNIT($,.AREAUNIT.,'Square Inch',#2);#4=IFCUNITASSIGNMENT((#3));
      #5=IFCPROJECT($,$,$,$,$,$,$,$,#4);",
     ["0.64516", "645.16"]),
    ("PJS003.GlobalId", OLD, "#1=IFCGROUP('3_$4567890azAZ45678-01');", ["-", "9"]),
    ("SPS002.Whole", NEW, "#1=IFCROAD();#2=IFCBRIDGE();#3=IFCRELAGGREGATES($,$,$,$,#1,(#2));
      #4=IFCPROJECT();#5=IFCRELAGGREGATES($,$,$,$,#4,(#1));", ["IFCBRIDGE", "IFCROADPART"]),
    ("SPS007.Grid", OLD, "#1=IFCGRID();#2=IFCSITE();#3=IFCRELCONTAINEDINSPATIALSTRUCTURE($,$,$,$,(),#2);",
     [",(),", ",(#1),"]),
    ("SPS008.Storey", OLD, "#1=IFCBUILDINGSTOREY($,$,$,$,$,$,#2,$,$,$);#2=IFCPRODUCTDEFINITIONSHAPE();", [",#2", ",$"]),
    ("ALB004.InProject", NEW,
     "#1=IFCALIGNMENT();#2=IFCALIGNMENT();#3=IFCPROJECT();
      #4=IFCRELAGGREGATES($,$,$,$,#1,(#2));#5=IFCRELAGGREGATES($,$,$,$,#2,(#1));",
     ["#2,(#1)", "#3,(#1)"]),
    ("ALB012.Parabola", NEW, "#1=IFCALIGNMENTVERTICALSEGMENT($,$,0.,100.,0.,0.01,-0.01,5000.,.PARABOLICARC.);",
     ["5000.", "-5000."]),
];

/// The rules that the cases break.
pub fn rules<'a>() -> impl Iterator<Item = &'a str> {
    CASES.iter().map(|&(rule, ..)| rule)
}

#[test]
#[ignore = "needs ../shared"]
fn each_case_breaks_its_rule_until_it_is_mended() {
    let models = CASES.iter().flat_map(|&(_, schema, records, [from, to])| {
        [(schema, records.to_owned()), (schema, records.replace(from, to))]
    });
    let reports = check_all(&Folder::new(), "--check normative", models);
    for ((rule, _, records, _), pair) in CASES.iter().zip(reports.chunks(2)) {
        assert_eq!([0, 1].map(|it| broken(&pair[it]).contains(rule)), [true, false], "{rule} in {records}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn one_fault_gives_one_finding_when_both_sets_are_on() {
    let points = "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCCARTESIANPOINT((1.,0.,0.));#3=IFCCARTESIANPOINT((1.,1.,0.));
#4=IFCCARTESIANPOINT((0.,1.,0.));#5=IFCCARTESIANPOINT((0.,1.,1.));";
    let face = |corners: &str| format!("#6=IFCPOLYLOOP(({corners}));#7=IFCFACEOUTERBOUND(#6,.T.);#8=IFCFACE((#7));");
    let crossed = "#6=IFCPOLYLINE((#1,#3,#2,#4,#1));#7=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#6);";
    let gap = "#6=IFCDIRECTION((1.,0.));#7=IFCVECTOR(#6,1.);#8=IFCLINE(#1,#7);#9=IFCAXIS2PLACEMENT2D(#1,$);
#10=IFCCURVESEGMENT(.CONTINUOUS.,#9,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(1.),#8);
#11=IFCCURVESEGMENT(.DISCONTINUOUS.,#9,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(0.),#8);
#12=IFCCOMPOSITECURVE((#10,#11),.F.);#13=IFCSHAPEREPRESENTATION($,'Axis','Curve2D',(#12));
#14=IFCPRODUCTDEFINITIONSHAPE($,$,(#13));#15=IFCALIGNMENT($,$,$,$,$,$,#14,$);";
    // The rule that is kept comes first. It is the service's, unless that gives only a warning.
    let cases = [
        (["BRP003.Flat", "IfcPolyLoop.IP1"], face("#1,#2,#3,#5")),
        (["GEM111.Points", "IfcPolyLoop.IP2"], face("#1,#2,#3,#1")),
        (["GEM001.Edges", "IfcClosedShell.IP1"], face("#1,#2,#3") + "#9=IFCCLOSEDSHELL((#8));"),
        (["SWE001.Simple", "IfcArbitraryClosedProfileDef.IP2"], crossed.to_owned()),
        (["IfcCompositeCurve.IP1", "ALS016.Position"], gap.to_owned()),
    ];
    let [normative, geometry, both] = ["normative", "geometry", "normative,geometry"].map(|sets| {
        let models = cases.iter().map(|(_, records)| (NEW, format!("{points}{records}")));
        check_all(&Folder::new(), &format!("--check {sets}"), models)
    });
    for (position, (rules, _)) in cases.iter().enumerate() {
        let count = |reports: &[serde_json::Value], rule: &str| {
            let all = ["normative", "proposition"].into_iter().flat_map(|kind| of_kind(&reports[position], kind));
            all.filter(|it| it["rule"] == rule).count()
        };
        assert_eq!(rules.map(|rule| count(&normative, rule) + count(&geometry, rule)), [1, 1], "{rules:?}");
        assert_eq!(rules.map(|rule| count(&both, rule)), [1, 0], "{rules:?}");
    }
}
