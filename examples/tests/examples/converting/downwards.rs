//! What an older version lacks, or says in another way.

use super::{IFC2X3, IFC4, IFC4X3, convert, fault};
use crate::models::{assert_valid, model};

const CONTEXT: &str = "#91=IFCCARTESIANPOINT((0.,0.,0.));#92=IFCAXIS2PLACEMENT3D(#91,$,$);\
    #93=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#92,$);#94=IFCLOCALPLACEMENT($,#92);";

/// The records of a wall, #97, whose one shape, #95, has these items.
fn wall(kind: &str, items: &str) -> String {
    format!(
        "{CONTEXT}#95=IFCSHAPEREPRESENTATION(#93,'Body','{kind}',({items}));\
         #96=IFCPRODUCTDEFINITIONSHAPE($,$,(#95));#97=IFCWALL(@,'w',$,$,#94,#96,$,$);"
    )
}

#[test]
#[ignore = "needs ../shared"]
fn renames_are_undone_and_required_values_supplied() {
    convert(&fault("down-to-ifc2x3.ifc"), IFC2X3)
        .loses(&["generalised IfcGeographicElement", "value-dropped IfcDoorType.PredefinedType"])
        .has(&[
            "#10=IFCDOORSTYLE(",
            ".SINGLE_SWING_LEFT.",
            ".SPIRAL_STAIR.",
            "#12=IFCCLASSIFICATIONREFERENCE($,'Ss_25','Walls',$);",
            "#13=IFCBUILDINGELEMENTPROXY('0Qx7mKd2r4Ae9tLw000013',#5,'tree',$,'IfcGeographicElement',",
            "#17=IFCSTYLEDITEM($,(#21),$);",
            "#21=IFCPRESENTATIONSTYLEASSIGNMENT((#16));",
            "#18=IFCMONETARYUNIT(.EUR.);",
            "=IFCAXIS2PLACEMENT2D(",
        ])
        .reports("defaulted 1 IfcWall.OwnerHistory")
        .reports("defaulted 1 IfcRectangleProfileDef.Position");
}

#[test]
#[ignore = "needs ../shared"]
fn a_facility_becomes_a_spatial_element_that_names_its_old_entity() {
    let records = "#1=IFCSITE(@,'s',$,$,$,$,$,$,$,$,$,$,$);#2=IFCROAD(@,'r',$,$,$,$,$,$,$);\
        #3=IFCRELAGGREGATES(@,$,$,#1,(#2));#4=IFCKERB(@,'k',$,$,$,$,$,$);\
        #5=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(#4),#2);#6=IFCPROJECT(@,'p',$,$,$,$,$,$);\
        #7=IFCRELAGGREGATES(@,$,$,#6,(#1));";
    for to in [IFC4, IFC2X3] {
        let down = convert(&model(IFC4X3, records), to);
        down.loses(&["generalised IfcKerb", "generalised IfcRoad"]);
        down.has(&[
            "#2=IFCBUILDING(",
            "'r',$,'IfcRoad',",
            "#4=IFCBUILDINGELEMENTPROXY(",
            "'k',$,'IfcKerb',",
            "(#4),#2);",
        ]);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn a_length_along_a_sweep_becomes_the_parameter_of_the_same_point() {
    let sweep = "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCCARTESIANPOINT((10000.,0.,0.));#3=IFCPOLYLINE((#1,#2));\
        #4=IFCCIRCLEPROFILEDEF(.AREA.,$,$,50.);#5=IFCDIRECTION((0.,0.,1.));\
        #6=IFCFIXEDREFERENCESWEPTAREASOLID(#4,$,#3,IFCLENGTHMEASURE(2000.),IFCLENGTHMEASURE(5000.),#5);";
    let down = convert(&model(IFC4X3, sweep), IFC4);
    down.loses(&[]).has(&["(#4,$,#3,0.2,0.5,#5);"]).reports("rewritten 1 IfcFixedReferenceSweptAreaSolid.StartParam");
    convert(&down.model, IFC4X3).loses(&[]).has(&["IFCPARAMETERVALUE(0.2),IFCPARAMETERVALUE(0.5)"]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_closed_mesh_becomes_a_brep_and_an_open_one_a_surface_model() {
    let mesh = |triangles: &str| {
        let records = format!(
            "#1=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(0.,0.,1.)));\
             #2=IFCTRIANGULATEDFACESET(#1,$,$,({triangles}),$);{}",
            wall("Tessellation", "#2")
        );
        let down = convert(&model(IFC4, &records), IFC2X3);
        let count = |entity| down.model.instances().filter(|it| it.is_a(entity)).count();
        assert_eq!([count("IfcFace"), count("IfcCartesianPoint")], [triangles.matches('(').count(), 5]);
        down
    };
    mesh("(1,3,2),(1,2,4),(2,3,4),(3,1,4)").loses(&[]).has(&["#2=IFCFACETEDBREP(", "'Body','Brep',(#2)"]);
    mesh("(1,3,2),(1,2,4)").loses(&[]).has(&["SURFACEMODEL((", "'Body','SurfaceModel',(#2)"]);
}

#[test]
#[ignore = "needs ../shared"]
fn an_indexed_curve_becomes_polylines_and_arcs() {
    let curve = |segments: &str| {
        let records = format!(
            "#1=IFCCARTESIANPOINTLIST2D(((0.,0.),(2.,0.),(3.,1.),(2.,2.)));#2=IFCINDEXEDPOLYCURVE(#1,{segments},$);"
        );
        convert(&model(IFC4, &records), IFC2X3)
    };
    curve("$").loses(&[]).has(&["#2=IFCPOLYLINE(", "IFCCARTESIANPOINT((3.,1.));"]);
    let with_arc = curve("(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4)))");
    with_arc.loses(&[]).has(&["#2=IFCCOMPOSITECURVE(", "=IFCTRIMMEDCURVE(", "IFCCARTESIANPOINT((2.,1.));", ",1.);"]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_shape_that_ifc2x3_cannot_hold_is_lost_and_its_product_stays() {
    let records = "#1=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.)));#2=IFCINDEXEDPOLYCURVE(#1,$,$);\
        #3=IFCSWEPTDISKSOLIDPOLYGONAL(#2,0.1,$,$,$,0.2);";
    let down = convert(&model(IFC4, &(records.to_owned() + &wall("AdvancedSweptSolid", "#3"))), IFC2X3);
    down.reports("dropped 1 IfcSweptDiskSolidPolygonal: IFC2X3 cannot hold this shape").has(&["'w',$,$,#94,$,$);"]);
    assert_valid(&down.model);
}

#[test]
#[ignore = "needs ../shared"]
fn watts_become_decibels_and_a_transparency_gets_a_rendering() {
    let records = "#1=IFCPROPERTYSINGLEVALUE('a',$,IFCSOUNDPOWERMEASURE(1.E-6),$);\
        #2=IFCCOLOURRGB($,1.,0.,0.);#3=IFCSURFACESTYLESHADING(#2,0.5);";
    convert(&model(IFC4, records), IFC2X3)
        .loses(&[])
        .has(&["IFCSOUNDPOWERMEASURE(60.)", "#3=IFCSURFACESTYLERENDERING(#2,0.5,"]);
}

#[test]
#[ignore = "needs ../shared"]
fn watts_become_decibels_in_each_kind_of_property_and_are_doubted_elsewhere() {
    let records = "#1=IFCPROPERTYBOUNDEDVALUE('a',$,IFCSOUNDPRESSUREMEASURE(2.),IFCSOUNDPRESSUREMEASURE(0.2),$,$);\
        #2=IFCPROPERTYTABLEVALUE('b',$,(IFCFREQUENCYMEASURE(63.)),(IFCSOUNDPOWERMEASURE(1.)),$,$,#3,$);\
        #3=IFCSIUNIT(*,.POWERUNIT.,.MILLI.,.WATT.);#4=IFCTIMESERIESVALUE((IFCSOUNDPOWERMEASURE(1.)));";
    convert(&model(IFC4, records), IFC2X3).loses(&["guessed IfcTimeSeriesValue.ListValues"]).has(&[
        "IFCSOUNDPRESSUREMEASURE(100.),IFCSOUNDPRESSUREMEASURE(80.),$);",
        "(IFCFREQUENCYMEASURE(63.)),(IFCSOUNDPOWERMEASURE(90.)),$,$,$);",
    ]);
}

#[test]
#[ignore = "needs ../shared"]
fn an_occurrence_gets_the_kind_of_a_type_that_is_gone() {
    let records = "#1=IFCSTAIR(@,'s',$,$,$,$,$,$);#2=IFCSTAIRTYPE(@,'t',$,$,$,$,$,$,.SPIRAL_STAIR.);\
        #3=IFCRELDEFINESBYTYPE(@,$,$,(#1),#2);";
    let lost = ["generalised IfcStairType", "value-dropped IfcStairType.PredefinedType"];
    convert(&model(IFC4, records), IFC2X3).loses(&lost).has(&["'s',$,$,$,$,$,.SPIRAL_STAIR.);"]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_required_item_or_a_measure_that_is_gone_gets_a_plain_one() {
    let records = "#1=IFCDOORPANELPROPERTIES(@,$,$,$,.FIXEDPANEL.,$,.LEFT.,$);\
        #2=IFCDOORTYPE(@,'t',$,$,(#1),$,$,$,.NOTDEFINED.,.SWING_FIXED_LEFT.,$,$);\
        #3=IFCPROPERTYSINGLEVALUE('a',$,IFCAREADENSITYMEASURE(3.),$);#4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\
        #5=IFCDERIVEDUNITELEMENT(#4,-2);#6=IFCDERIVEDUNIT((#5),.AREADENSITYUNIT.,$);";
    let lost = [
        "generalised IfcPropertySingleValue.NominalValue",
        "value-dropped IfcDerivedUnit.UnitType",
        "value-dropped IfcDoorPanelProperties.PanelOperation",
        "value-dropped IfcDoorType.OperationType",
    ];
    convert(&model(IFC4, records), IFC2X3).loses(&lost).has(&[
        ".NOTDEFINED.,$,.LEFT.",
        "IFCREAL(3.)",
        ".USERDEFINED.,'AREADENSITYUNIT');",
    ]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_column_that_a_direction_turns_on_its_grid_stays_turned() {
    let records = "#1=IFCCARTESIANPOINT((0.,5.));#2=IFCCARTESIANPOINT((9.,5.));#3=IFCPOLYLINE((#1,#2));\
        #4=IFCCARTESIANPOINT((3.,0.));#5=IFCCARTESIANPOINT((3.,9.));#6=IFCPOLYLINE((#4,#5));\
        #7=IFCGRIDAXIS('A',#3,.T.);#8=IFCGRIDAXIS('1',#6,.T.);#9=IFCGRID(@,$,$,$,#94,$,(#7),(#8),$,$);\
        #10=IFCVIRTUALGRIDINTERSECTION((#7,#8),(0.,0.));#11=IFCDIRECTION((0.,1.));#12=IFCGRIDPLACEMENT(#10,#11);\
        #13=IFCCOLUMN(@,'c',$,$,#12,$,$,$);";
    convert(&model(IFC4, &(records.to_owned() + CONTEXT)), IFC2X3).loses(&["generalised IfcGridPlacement"]).has(&[
        "#12=IFCLOCALPLACEMENT(#94,",
        "IFCCARTESIANPOINT((3.,5.,0.));",
        "IFCDIRECTION((0.,1.,0.));",
    ]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_terrain_keeps_its_holes_and_reports_its_breaklines() {
    let terrain = "#1=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(1.,1.,0.)),$);\
        #2=IFCTRIANGULATEDIRREGULARNETWORK(#1,$,.F.,((1,2,3),(2,4,3)),$,(1,-1));";
    convert(&model(IFC4X3, terrain), IFC4).has(&["#2=IFCTRIANGULATEDFACESET(#1,$,.F.,((1,2,3)),$);"]);
    convert(&model(IFC4X3, terrain), IFC2X3).loses(&["value-dropped IfcTriangulatedIrregularNetwork.Flags"]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_sweep_follows_the_new_parameters_of_its_arc_or_is_doubted() {
    let sweep = |directrix: &str| {
        let records = format!(
            "#1=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(10.,0.,0.),(11.,1.,0.),(10.,2.,0.)));\
             #2=IFCINDEXEDPOLYCURVE(#1,(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4))),$);\
             #3=IFCCOMPOSITECURVESEGMENT(.DISCONTINUOUS.,.T.,#2);#4=IFCCOMPOSITECURVE((#3),.F.);\
             #5=IFCSWEPTDISKSOLID({directrix},0.1,$,0.,2.);{CONTEXT}"
        );
        convert(&model(IFC4, &records), IFC2X3)
    };
    sweep("#2").loses(&[]).has(&["(#2,0.1,$,0.,4.14159"]);
    sweep("#4").loses(&["guessed IfcIndexedPolyCurve"]);
}

#[test]
#[ignore = "needs ../shared"]
fn each_task_gets_a_time_of_its_own_and_a_hatching_keeps_its_vector() {
    let records = "#1=IFCTASK(@,'a',$,$,$,$,$,$,.F.,$,#3,$);#2=IFCTASK(@,'b',$,$,$,$,$,$,.F.,$,#3,$);\
        #3=IFCTASKTIME($,$,$,$,'PT8H',$,$,$,$,$,$,$,$,$,$,$,$,$,$,$);\
        #4=IFCWORKSCHEDULE(@,'s',$,$,$,'2020-01-01T10:00:00',$,$,$,$,'2020-01-01T10:00:00',$,$);\
        #5=IFCRELASSIGNSTOCONTROL(@,$,$,(#1,#2),$,#4);#6=IFCCURVESTYLE($,$,IFCPOSITIVELENGTHMEASURE(1.),$,$);\
        #7=IFCDIRECTION((1.,0.));#8=IFCVECTOR(#7,2.);#9=IFCFILLAREASTYLEHATCHING(#6,#8,$,$,0.5);";
    convert(&model(IFC4, records), IFC2X3).loses(&[]).has(&[
        "(#1),$,#4,#3);",
        "(#2),$,#4,#9006);",
        "=IFCONEDIRECTIONREPEATFACTOR(#8);",
    ]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_load_that_acts_on_nothing_becomes_a_proxy() {
    let records = "#1=IFCSTRUCTURALLOADSINGLEFORCE($,1.,$,$,$,$,$);\
        #2=IFCSTRUCTURALPOINTACTION(@,'a',$,$,$,$,#1,.GLOBAL_COORDS.,.F.);";
    convert(&model(IFC4, records), IFC2X3).loses(&["generalised IfcStructuralPointAction"]);
}
