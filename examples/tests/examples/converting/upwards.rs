//! What has changed its meaning or its form since IFC2X3 and since IFC4.

use express_ifc::runtime::convert::ChangeKind;
use express_ifc::runtime::{AnyModel, AnyValue};

use super::{IFC2X3, IFC4, IFC4X3, convert, fault};
use crate::models::model;
use crate::shared;

#[test]
#[ignore = "needs ../shared"]
fn a_fixed_support_stays_fixed() {
    let fixed = "('pinned',IFCBOOLEAN(.T.),IFCBOOLEAN(.T.),IFCBOOLEAN(.T.),IFCROTATIONALSTIFFNESSMEASURE(0.),";
    convert(&fault("fixed-support.ifc"), IFC4).loses(&[]).has(&[fixed, "MEASURE(2500.));"]);
    let others = [
        "#1=IFCBOUNDARYEDGECONDITION($,-1.,2.,$,$,$,-1.);",
        "#2=IFCBOUNDARYFACECONDITION($,$,-1.,3.);",
        "#3=IFCBOUNDARYNODECONDITIONWARPING($,$,$,$,$,$,$,-1.);",
    ];
    let up = convert(&model(IFC2X3, &others.concat()), IFC4X3);
    up.loses(&[]).has(&[
        "EDGECONDITION($,IFCBOOLEAN(.T.),IFCMODULUSOFLINEARSUBGRADEREACTIONMEASURE(2.),$,$,$,IFCBOOLEAN(.T.));",
        "FACECONDITION($,$,IFCBOOLEAN(.T.),IFCMODULUSOFSUBGRADEREACTIONMEASURE(3.));",
        "WARPING($,$,$,$,$,$,$,IFCBOOLEAN(.T.));",
    ]);
    convert(&up.model, IFC2X3).loses(&[]).has(&others);
}

#[test]
#[ignore = "needs ../shared"]
fn decibels_stay_decibels() {
    convert(&fault("sound.ifc"), IFC4).loses(&[]).has(&["IFCSOUNDPOWERLEVELMEASURE(60.)"]);
    let pressure = "#1=IFCPROPERTYLISTVALUE('a',$,(IFCSOUNDPRESSUREMEASURE(40.)),$);";
    let up = convert(&model(IFC2X3, pressure), IFC4X3);
    up.loses(&[]).has(&["(IFCSOUNDPRESSURELEVELMEASURE(40.))"]);
    convert(&up.model, IFC2X3).loses(&[]).has(&[pressure]);
}

#[test]
#[ignore = "needs ../shared"]
fn each_date_has_the_form_of_its_type() {
    convert(&fault("sound.ifc"), IFC4).has(&["#3=IFCLIBRARYINFORMATION('l',$,$,'2020-03-05T00:00:00',"]);
    let lost = [
        "dropped IfcLocalTime",
        "value-dropped IfcCostValue.ApplicableDate",
        "value-dropped IfcCostValue.FixedUntilDate",
        "value-dropped IfcWorkSchedule.FinishTime",
        "value-dropped IfcWorkSchedule.StartTime",
    ];
    convert(&fault("dates.ifc"), IFC4).loses(&lost).has(&[
        "'2020-03-05T09:05:07.5+01:00',$,.PLANNED.);",
        "#40=IFCPROPERTYSINGLEVALUE('when',$,IFCDATE('2020-03-05'),$);",
        "#41=IFCCOSTVALUE('c',$,$,$,$,'2020-03-05',",
    ]);
    let moment = "#1=IFCCALENDARDATE(5,3,2011);#2=IFCCOORDINATEDUNIVERSALTIMEOFFSET(1,30,.BEHIND.);\
        #3=IFCLOCALTIME(9,5,7.5,#2,$);#4=IFCDATEANDTIME(#1,#3);#5=IFCAPPROVAL($,#4,$,$,$,'a','b');";
    let up = convert(&model(IFC2X3, moment), IFC4X3);
    up.loses(&[]).has(&["#5=IFCAPPROVAL('b','a',$,'2011-03-05T09:05:07.5-01:30',"]);
    convert(&up.model, IFC2X3).loses(&[]).has(&["DATE(5,3,2011);", "(1,30,.BEHIND.);", "LOCALTIME(9,5,7.5,#"]);
}

#[test]
#[ignore = "needs ../shared"]
fn durations_lags_and_task_times_are_kept() {
    let up = convert(&fault("dates.ifc"), IFC4);
    up.has(&["'P1D','PT1H'", "#30,#31,#42,.FINISH_START.", "#42=IFCLAGTIME($,$,$,IFCDURATION('P2D'),"]);
    convert(&up.model, IFC2X3).has(&[",86400.,3600.,", "#30,#31,172800.,.FINISH_START."]);
    let up = convert(&fault("schedule-times.ifc"), IFC4);
    up.loses(&[]).has(&[".F.,$,#13,$);", "#13=IFCTASKTIME($,$,$,$,$,'2026-04-03T00:00:00','2026-04-09T00:00:00',"]);
    convert(&up.model, IFC2X3).loses(&[]).has(&["#13=IFCSCHEDULETIMECONTROL(", "(#12),$,#14,#13);", ",864000.,"]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_grid_placement_names_the_placement_of_its_grid() {
    let up = convert(&fault("grid.ifc"), IFC4X3);
    up.loses(&[]).has(&["#14=IFCGRIDPLACEMENT(#3,#13,$);"]);
    convert(&up.model, IFC4).loses(&[]).has(&["#14=IFCGRIDPLACEMENT(#13,$);"]);
}

#[test]
#[ignore = "needs ../shared"]
fn an_addition_gets_its_date_and_north_a_direction_of_its_own() {
    convert(&fault("added-and-north.ifc"), IFC4)
        .loses(&[])
        .has(&[".ADDED.,1700000000,", "#7,#10);", "#10=IFCDIRECTION((0.,1.));"])
        .reports("defaulted 1 IfcOwnerHistory.LastModifiedDate")
        .reports("rewritten 1 IfcGeometricRepresentationContext.TrueNorth");
    let shared_north = "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCDIRECTION((0.,1.,0.));#3=IFCAXIS2PLACEMENT3D(#1,$,$);\
        #4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#3,#2);#5=IFCVECTOR(#2,1.);";
    convert(&model(IFC2X3, shared_north), IFC4).loses(&[]).has(&[
        "#2=IFCDIRECTION((0.,1.,0.));",
        "#5=IFCVECTOR(#2,",
        "#3,#9006);",
        "#9006=IFCDIRECTION((0.,1.));",
    ]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_bezier_curve_gets_knots_and_a_port_is_nested() {
    let up = convert(&fault("bezier.ifc"), IFC4);
    up.loses(&[]).has(&["#13=IFCBSPLINECURVEWITHKNOTS(2,(#10,#11,#12),.UNSPECIFIED.,.F.,.F.,(3,3),(0.,1.),"]);
    convert(&up.model, IFC2X3).loses(&[]).has(&["#13=IFCBEZIERCURVE(2,(#10,#11,#12),"]);
    let up = convert(&fault("port-on-proxy.ifc"), IFC4);
    up.loses(&[]).has(&["#12=IFCRELNESTS(", "#10,(#11));"]);
    convert(&up.model, IFC2X3).loses(&[]).has(&["=IFCRELCONNECTSPORTTOELEMENT(", "#11,#10);"]);
}

#[test]
#[ignore = "needs ../shared"]
fn a_fractional_count_becomes_a_number() {
    convert(&fault("fractional-count.ifc"), IFC4X3).loses(&[]).has(&["#10=IFCQUANTITYNUMBER('Bags',$,$,2.5,$);"]);
    let bounds = "#1=IFCPROPERTYBOUNDEDVALUE('a',$,IFCCOUNTMEASURE(2.5),IFCCOUNTMEASURE(1.),$,$);";
    convert(&model(IFC4, bounds), IFC4X3).loses(&[]).has(&["IFCNUMERICMEASURE(2.5),IFCNUMERICMEASURE(1"]);
}

#[test]
#[ignore = "needs ../shared"]
fn documented_renames_are_followed() {
    let up = convert(&fault("items.ifc"), IFC4);
    up.reports("generalised 1 IfcSpaceHeaterType.PredefinedType: the item PANELRADIATOR is now RADIATOR").has(&[
        ".FREESTANDINGELECTRICHEATER.",
        ".FREESTANDINGWATERHEATER.",
        ".RADIATOR.",
        "#13=IFCSPACEHEATERTYPE(",
        "'id','Carpenters',$,$,$,$);",
        "#15=IFCINTERCEPTORTYPE(",
    ]);
}

#[test]
#[ignore = "needs ../shared"]
fn the_header_stops_claiming_its_old_view() {
    let up = convert(&fault("stale-view.ifc"), IFC4);
    up.loses(&[]).has(&["FILE_DESCRIPTION((''),"]).reports("rewritten 1 FILE_DESCRIPTION: it no longer claims");
}

#[test]
#[ignore = "needs ../shared"]
fn a_draft_converts_as_ifc4_does() {
    let draft = express_interpreter::load_schema(shared("schemas/ifc-drafts/IFC4X1.exp")).unwrap();
    let source = AnyModel::open(draft, shared("faults/convert/from-ifc4x1.ifc")).unwrap();
    convert(&source, IFC4X3).loses(&[]).has(&["#14=IFCSTYLEDITEM($,(#12),$);", "'minutes of resistance'"]);
}

#[test]
#[ignore = "needs ../shared"]
fn an_old_gap_and_an_unused_wrapper_are_no_loss() {
    assert!(convert(&fault("old-gap-called-new.ifc"), IFC4).report.is_complete());
    convert(&fault("unused-style-assignment.ifc"), IFC4X3)
        .loses(&[])
        .reports("merged 1 IfcPresentationStyleAssignment");
}

#[test]
#[ignore = "needs ../shared"]
fn an_unset_leg_of_an_angle_keeps_its_size() {
    let angle = "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCAXIS2PLACEMENT2D(#1,$);\
        #3=IFCLSHAPEPROFILEDEF(.AREA.,$,#2,80.,$,8.,$,$,$,$,$);";
    convert(&model(IFC2X3, angle), IFC4).loses(&[]).has(&["#2,80.,80.,8.,"]);
    let unknown = "#3=IFCLSHAPEPROFILEDEF(.AREA.,$,$,80.,$,8.,$,$,$);";
    convert(&model(IFC4, unknown), IFC2X3).loses(&["guessed IfcLShapeProfileDef.Width"]);
}

#[test]
#[ignore = "needs ../shared"]
fn sets_of_one_name_are_joined_unless_they_disagree() {
    let wall = |second: &str| {
        let records = format!(
            "#1=IFCWALLTYPE(@,'w',$,$,(#2,#3),$,$,$,.STANDARD.);#2=IFCPROPERTYSET(@,'S',$,(#4));\
             #3=IFCPROPERTYSET(@,'S',$,(#5));#4=IFCPROPERTYSINGLEVALUE('a',$,IFCINTEGER(1),$);\
             #5=IFCPROPERTYSINGLEVALUE('{second}',$,IFCINTEGER(2),$);"
        );
        convert(&model(IFC2X3, &records), IFC4)
    };
    wall("b").loses(&[]).has(&["'w',$,$,(#2),", "'S',$,(#4,#5));"]);
    wall("a").loses(&["guessed IfcWallType"]).has(&["'S',$,(#4));", "'S (2)',$,(#5));"]);
}

#[test]
#[ignore = "needs ../shared"]
fn costs_and_constraints_keep_their_links() {
    let records = "#1=IFCCOSTITEM(@,'i',$,$);#2=IFCCOSTVALUE('v',$,IFCMONETARYMEASURE(5.),$,$,$,'x',$);\
        #3=IFCRELASSOCIATESAPPLIEDVALUE(@,$,$,(#1),#4);#4=IFCCOSTVALUE('t',$,$,$,$,$,'x',$);\
        #5=IFCAPPLIEDVALUERELATIONSHIP(#4,(#2),.ADD.,$,$);";
    let up = convert(&model(IFC2X3, records), IFC4);
    up.loses(&[]).has(&["'i',$,$,$,$,(#4),$);", "'x',$,.ADD.,(#2));"]);
    convert(&up.model, IFC2X3).loses(&[]).has(&["$,$,(#1),#4);", "RELATIONSHIP(#4,(#2),.ADD.,$,$);"]);
    let records = "#1=IFCMETRIC('m',$,.HARD.,$,$,$,$,.EQUALTO.,$,IFCTEXT('x'));\
        #2=IFCOBJECTIVE('o',$,.HARD.,$,$,$,$,$,$,.DESIGNINTENT.,$);\
        #3=IFCCONSTRAINTAGGREGATIONRELATIONSHIP($,$,#2,(#1),.LOGICALAND.);";
    convert(&model(IFC2X3, records), IFC4).loses(&[]).has(&["(#1),.LOGICALAND.,.DESIGNINTENT."]);
}

#[test]
#[ignore = "needs ../shared"]
fn overrides_priorities_and_quantities_keep_to_the_new_rules() {
    let records = "#1=IFCWALL(@,'a',$,$,$,$,$);#2=IFCPROPERTYSINGLEVALUE('p',$,IFCREAL(1.),$);\
        #3=IFCPROPERTYSINGLEVALUE('p',$,IFCREAL(2.),$);#4=IFCPROPERTYSET(@,'S',$,(#2));\
        #5=IFCRELOVERRIDESPROPERTIES(@,$,$,(#1),#4,(#3));#6=IFCWALL(@,'b',$,$,$,$,$);\
        #7=IFCRELCONNECTSPATHELEMENTS(@,$,$,$,#1,#6,(200,1),(-1),.ATEND.,.ATSTART.);\
        #8=IFCQUANTITYLENGTH('l',$,$,1.);#9=IFCQUANTITYLENGTH('l',$,$,2.);#10=IFCELEMENTQUANTITY(@,'Q',$,$,(#8,#9));";
    convert(&model(IFC2X3, records), IFC4).loses(&["guessed IfcQuantityLength.Name"]).has(&[
        "(#1),#9006);",
        "'S',$,(#3));",
        "(2,1),(0),",
        "('l (2)',",
    ]);
}

#[test]
#[ignore = "needs ../shared"]
fn the_parts_and_the_strata_of_a_draft_are_sorted_anew() {
    let draft = express_interpreter::load_schema(shared("schemas/ifc-drafts/IFC4X3_RC2.exp")).unwrap();
    let mut source = AnyModel::new(draft);
    let kind = AnyValue::typed("IfcRoadPartTypeEnum", "CARRIAGEWAY");
    let part = [("GlobalId", "0".repeat(22).into()), ("PredefinedType", kind), ("UsageType", "LATERAL".into())];
    source.insert_named("IfcFacilityPart", part).unwrap();
    source.insert_named("IfcWaterStratum", [("GlobalId", AnyValue::from("1".repeat(22)))]).unwrap();
    let up = convert(&source, IFC4X3);
    up.has(&[
        "#1=IFCROADPART(",
        "',$,$,$,$,$,$,$,$,.LATERAL.,.CARRIAGEWAY.);",
        "#2=IFCGEOTECHNICALSTRATUM(",
        ".WATER.);",
    ]);
    assert!(up.report.changes.iter().all(|it| it.kind != ChangeKind::Generalised), "{}", up.report);
}

#[test]
#[ignore = "needs ../shared"]
fn a_surface_feature_adheres_to_its_element_or_becomes_a_proxy() {
    let records = "#1=IFCBEAM(@,'b',$,$,$,$,$,$);#2=IFCSURFACEFEATURE(@,'on',$,$,$,$,$,$);\
        #3=IFCRELAGGREGATES(@,$,$,#1,(#2));#4=IFCSURFACEFEATURE(@,'loose',$,$,$,$,$,$);";
    let up = convert(&model(IFC4, records), IFC4X3);
    up.loses(&["generalised IfcSurfaceFeature"]).has(&["=IFCRELADHERESTOELEMENT(", "#4=IFCBUILDINGELEMENTPROXY("]);
}
