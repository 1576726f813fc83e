use express_ifc::runtime::Instance;
use express_ifc::{Units, container, materials, parent, parts, property, storey, type_of};

use super::{at, model};

#[test]
#[ignore = "needs ../shared"]
fn relatives_are_found_through_parts_openings_and_types() {
    let model = model(
        "IFC4",
        "#1=IFCPROJECT(@,'p',$,$,$,$,$,$);#2=IFCBUILDINGSTOREY(@,$,$,$,$,$,$,$,$);#3=IFCSPACE(@,$,$,$,$,$,$,$,$,$);\
         #4=IFCWALL(@,$,$,$,$,$,$,$);#5=IFCMEMBER(@,$,$,$,$,$,$,$);#6=IFCOPENINGELEMENT(@,$,$,$,$,$,$,$);\
         #7=IFCDOOR(@,$,$,$,$,$,$,$,$,$,$,$);#8=IFCWALLTYPE(@,'t',$,$,$,$,$,$,.SHEAR.);\
         #10=IFCRELAGGREGATES(@,$,$,#1,(#2));#11=IFCRELAGGREGATES(@,$,$,#2,(#3));#12=IFCRELAGGREGATES(@,$,$,#4,(#5));\
         #13=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(#4),#3);#14=IFCRELVOIDSELEMENT(@,$,$,#4,#6);\
         #15=IFCRELFILLSELEMENT(@,$,$,#6,#7);#16=IFCRELDEFINESBYTYPE(@,$,$,(#4),#8);\
         #20=IFCMATERIAL('a',$,$);#21=IFCMATERIAL('b',$,$);#22=IFCMATERIALLAYER(#21,1.,$,$,$,$,$);\
         #23=IFCMATERIALLAYER(#20,1.,$,$,$,$,$);#24=IFCMATERIALLAYERSET((#22,#23,#22),$,$);\
         #25=IFCRELASSOCIATESMATERIAL(@,$,$,(#8),#24);",
    );
    let ask = |question: for<'m> fn(&Instance<'m>) -> Option<Instance<'m>>| {
        Vec::from_iter((1..8).map(|number| question(&at(&model, number)).map_or(0, |it| it.number())))
    };
    assert_eq!(ask(parent), [0, 1, 2, 3, 4, 4, 6]);
    assert_eq!(ask(container), [0, 0, 2, 3, 3, 3, 3]);
    assert_eq!(ask(storey), [0, 2, 2, 2, 2, 2, 2]);
    assert_eq!(ask(type_of), [0, 0, 0, 8, 0, 0, 0]);
    assert_eq!(parts(&at(&model, 4)), [at(&model, 5)]);
    assert_eq!(materials(&at(&model, 4)), [at(&model, 21), at(&model, 20)]);
}

#[test]
#[ignore = "needs ../shared"]
fn measures_are_converted_to_si() {
    let model = model(
        "IFC4",
        "#1=IFCPROJECT(@,'p',$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3,#4,#5,#6,#7));\
         #3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#4=IFCSIUNIT(*,.AREAUNIT.,.CENTI.,.SQUARE_METRE.);\
         #5=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);#6=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);\
         #7=IFCDERIVEDUNIT((#8,#9),.MASSDENSITYUNIT.,$);#8=IFCDERIVEDUNITELEMENT(#5,1);#9=IFCDERIVEDUNITELEMENT(#3,-3);\
         #10=IFCWALLTYPE(@,'t',$,$,(#11),$,$,$,.SHEAR.);#11=IFCPROPERTYSET(@,'s',$,(#12,#13,#15));\
         #12=IFCPROPERTYSINGLEVALUE('warm',$,IFCTHERMODYNAMICTEMPERATUREMEASURE(20.),$);\
         #13=IFCPROPERTYSINGLEVALUE('far',$,IFCLENGTHMEASURE(2.),#14);#14=IFCSIUNIT(*,.LENGTHUNIT.,.KILO.,.METRE.);\
         #15=IFCPROPERTYSINGLEVALUE('odd',$,IFCTHERMODYNAMICTEMPERATUREMEASURE(40.),#16);\
         #16=IFCCONVERSIONBASEDUNITWITHOFFSET(#17,.THERMODYNAMICTEMPERATUREUNIT.,'half',#18,-400.);\
         #17=IFCDIMENSIONALEXPONENTS(0,0,0,0,1,0,0);#18=IFCMEASUREWITHUNIT(IFCREAL(0.5),#19);\
         #19=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.);",
    );
    let units = Units::of(&model).unwrap();
    let measures = ["PositiveLength", "Area", "Volume", "Mass", "MassDensity", "ThermalConductivity", "PositiveRatio"];
    for (measure, expected) in measures.into_iter().zip([1e-3, 1e-4, 1.0, 1e-3, 1e6, 1.0, 1.0]) {
        let factor = units.factor(&format!("Ifc{measure}Measure")).unwrap().unwrap();
        assert!((factor / expected - 1.0).abs() < 1e-12, "{measure}: {factor}");
    }
    for other in ["IfcLabel", "IfcMonetaryMeasure", "IfcSoundPowerLevelMeasure", "IfcLenghtMeasure"] {
        assert_eq!(units.factor(other), Ok(None), "{other}");
    }
    let in_si = |name| units.in_si(&property(&at(&model, 10), "s", name).unwrap()).unwrap();
    assert_eq!(["warm", "far", "odd"].map(in_si), [293.15, 2000.0, 220.0].map(Some));
}
