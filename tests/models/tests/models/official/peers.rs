//! The rules on which other validators differ. docs/peers.md gives the reasoning.

use express_runtime::Logical::{self, False, True, Unknown};
use express_runtime::{FindingKind, Options};

use super::{IFC2X3, IFC4, schema};
use crate::support::{file, read};

const GEOMETRY: &str =
    "#90=IFCCARTESIANPOINT((0.,0.,0.)); #91=IFCCARTESIANPOINT((1.,0.)); #92=IFCDIRECTION((1.,0.,0.));
    #93=IFCDIRECTION((1.,0.)); #94=IFCAXIS2PLACEMENT3D(#90,$,$); #95=IFCPLANE(#94); #96=IFCPOLYLINE((#91,#91));
    #97=IFCPCURVE(#95,#96);";

/// Holds the verdict of a rule on `#1`, whose record is `template` with each case in place of `@`.
#[track_caller]
fn expect(rules: &[(&'static str, &str)], template: &str, cases: &[(&str, Logical)]) {
    for (&(name, rule), (case, expected)) in rules.iter().flat_map(|rule| cases.iter().map(move |case| (rule, case))) {
        let model = read(schema(name), &file(schema(name).name(), &(template.replace('@', case) + GEOMETRY)));
        let mut faults = model.validate_with(&Options::new().instance(1u64)).unwrap().findings;
        faults.retain(|it| ![FindingKind::Where, FindingKind::Inverse].contains(&it.kind));
        assert_eq!(faults, [], "{rule} with {case}");
        let report = model.validate_with(&Options::new().instance(1u64).rule(rule)).unwrap();
        let verdict = if report.rules_unknown == 1 { Unknown } else { report.is_valid().into() };
        assert_eq!((verdict, report.rules_evaluated), (*expected, 1), "{rule} with {case}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn an_index_out_of_range_makes_a_comparison_unknown() {
    let solid =
        "#1=IFCREVOLVEDAREASOLID(#3,#94,#2,1.); #2=IFCAXIS1PLACEMENT(@); #3=IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,#96);
        #4=IFCCARTESIANPOINT((0.,0.,1.));";
    let start = [(IFC2X3, "IfcRevolvedAreaSolid.WR31"), (IFC4, "IfcRevolvedAreaSolid.AxisStartInXY")];
    expect(&start, solid, &[("#91,$", Unknown), ("#90,$", True), ("#4,$", False)]);
    let direction = [(IFC2X3, "IfcRevolvedAreaSolid.WR32"), (IFC4, "IfcRevolvedAreaSolid.AxisDirectionInXY")];
    expect(&direction, solid, &[("#90,#93", Unknown), ("#90,#92", True), ("#90,$", False)]);
    expect(
        &[(IFC4, "IfcSeamCurve.SameSurface")],
        "#1=IFCSEAMCURVE(#96,(@),.CURVE3D.); #2=IFCPCURVE(#3,#96); #3=IFCPLANE(#94); #4=IFCPCURVE(#5,#96);
         #5=IFCSPHERICALSURFACE(#94,1.);",
        &[("#97", Unknown), ("#97,#2", True), ("#97,#4", False)],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn a_missing_name_makes_uniqueness_unknown() {
    let cases = [("$", Unknown), ("'b'", True), ("'a'", False)];
    let sets =
        "#2=IFCPROPERTYSET('2',$,'a',$,(#4)); #3=IFCPROPERTYSET('3',$,@,$,(#4)); #4=IFCPROPERTYSINGLEVALUE('p',$,$,$);";
    let templates = "#2=IFCCOMPLEXPROPERTYTEMPLATE('2',$,'a',$,$,$,$); #3=IFCCOMPLEXPROPERTYTEMPLATE('3',$,@,$,$,$,$);";
    let related = "#5=IFCRELDEFINESBYPROPERTIES('5',$,$,$,(#1),IFCPROPERTYSETDEFINITIONSET((#2,#3)));";
    for (rule, entity, values, rest) in [
        ("IfcTypeObject.UniquePropertySetNames", "IFCTYPEOBJECT", "$,(#2,#3)", sets),
        ("IfcObject.UniquePropertySetNames", "IFCGROUP", "$", &format!("{sets}{related}")),
        ("IfcPropertySetTemplate.UniquePropertyNames", "IFCPROPERTYSETTEMPLATE", "$,$,(#2,#3)", templates),
        ("IfcComplexPropertyTemplate.UniquePropertyNames", "IFCCOMPLEXPROPERTYTEMPLATE", "$,$,(#2,#3)", templates),
    ] {
        expect(&[(IFC4, rule)], &format!("#1={entity}('{:022}',$,'n',$,{values}); {rest}", 1), &cases);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn a_missing_label_matches_nothing() {
    let context =
        "#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,$,3,$,#94,$); #3=IFCVERTEX(); #4=IFCBOUNDINGBOX(#90,1.,1.,1.);";
    expect(
        &[(IFC2X3, "IfcShapeRepresentation.WR24"), (IFC4, "IfcShapeRepresentation.CorrectItemsForType")],
        &format!("#1=IFCSHAPEREPRESENTATION(#2,$,@,(#4)); {context}"),
        &[("$", Unknown), ("'BoundingBox'", True), ("'Brep'", False)],
    );
    expect(
        &[(IFC2X3, "IfcTopologyRepresentation.WR23"), (IFC4, "IfcTopologyRepresentation.WR23")],
        &format!("#1=IFCTOPOLOGYREPRESENTATION(#2,$,@,(#3)); {context}"),
        &[("$", Unknown), ("'Vertex'", True), ("'Edge'", False)],
    );
    expect(
        &[(IFC2X3, "IfcDimensionCalloutRelationship.WR11")],
        "#1=IFCDIMENSIONCALLOUTRELATIONSHIP(@,$,#2,#2); #2=IFCDRAUGHTINGCALLOUT(());",
        &[("$", Unknown), ("'primary'", True), ("'third'", False)],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn typeof_holds_selects() {
    expect(
        &[(IFC2X3, "IfcFillAreaStyle.WR11"), (IFC2X3, "IfcFillAreaStyle.WR13")],
        "#1=IFCFILLAREASTYLE($,(@)); #2=IFCCOLOURRGB($,0.,0.,0.); #3=IFCDRAUGHTINGPREDEFINEDCOLOUR('red');",
        &[("#2", True), ("#2,#3", False)],
    );
    expect(
        &[(IFC4, "IfcFillAreaStyle.MaxOneColour"), (IFC4, "IfcFillAreaStyle.ConsistentHatchStyleDef")],
        "#1=IFCFILLAREASTYLE($,(@),$); #2=IFCCOLOURRGB($,0.,0.,0.); #3=IFCDRAUGHTINGPREDEFINEDCOLOUR('red');",
        &[("#2", True), ("#2,#3", False)],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn edges_meet_in_the_same_vertex_and_not_in_an_equal_one() {
    let edges = "#2=IFCORIENTEDEDGE(*,*,#4,.T.); #3=IFCORIENTEDEDGE(*,*,#5,.F.); #4=IFCEDGE(#6,#7); #5=IFCEDGE(@);
        #6=IFCVERTEX(); #7=IFCVERTEX(); #8=IFCVERTEX();";
    let (ring, path) = (format!("#1=IFCEDGELOOP((#2,#3)); {edges}"), format!("#1=IFCPATH((#2,#3)); {edges}"));
    expect(&[(IFC4, "IfcEdgeLoop.IsClosed")], &ring, &[("#6,#7", True), ("#8,#7", False)]);
    let continuous = [(IFC2X3, "IfcEdgeLoop.WR2"), (IFC4, "IfcEdgeLoop.IsContinuous")];
    expect(&continuous, &ring, &[("#6,#7", True), ("#6,#8", False)]);
    // The function for paths starts from UNKNOWN, and so is never TRUE.
    expect(&[(IFC2X3, "IfcPath.WR1"), (IFC4, "IfcPath.IsContinuous")], &path, &[("#6,#7", Unknown), ("#6,#8", False)]);
}

#[test]
#[ignore = "needs ../shared"]
fn too_few_multiplicities_do_not_hide_a_bad_degree() {
    let cases = [("1,(2,2),(0.,1.)", True), ("0,(2,2),(0.,1.,2.)", False)];
    for (case, verdict) in cases {
        let (degree, knots) = case.split_once(',').unwrap();
        let (counts, values) = knots.split_once("),").unwrap();
        expect(
            &[(IFC4, "IfcBSplineCurveWithKnots.ConsistentBSpline")],
            &format!("#1=IFCBSPLINECURVEWITHKNOTS({degree},(#90,#90),.UNSPECIFIED.,.F.,.F.,@,.UNSPECIFIED.);"),
            &[(knots, verdict)],
        );
        expect(
            &[
                (IFC4, "IfcBSplineSurfaceWithKnots.UDirectionConstraints"),
                (IFC4, "IfcBSplineSurfaceWithKnots.VDirectionConstraints"),
            ],
            &format!(
                "#1=IFCBSPLINESURFACEWITHKNOTS({degree},{degree},((#90,#90),(#90,#90)),.UNSPECIFIED.,.F.,.F.,.F.,\
                 {counts}),{counts}),@,@,.UNSPECIFIED.);"
            ),
            &[(values, verdict)],
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn surface_weights_start_at_zero() {
    expect(
        &[(IFC4, "IfcRationalBSplineSurfaceWithKnots.WeightValuesGreaterZero")],
        "#1=IFCRATIONALBSPLINESURFACEWITHKNOTS(1,1,((#90,#90),(#90,#90)),.UNSPECIFIED.,.F.,.F.,.F.,(2,2),(2,2),(0.,1.),\
         (0.,1.),.UNSPECIFIED.,(@));",
        &[
            ("(1.,1.),(1.,1.)", True),
            ("(0.,1.),(1.,1.)", False),
            ("(1.,1.),(1.,0.)", False),
            ("(0.,1.,1.),(1.,1.)", True),
        ],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn derived_attributes_are_evaluated() {
    expect(
        &[(IFC4, "IfcGeometricRepresentationContext.North2D")],
        "#1=IFCGEOMETRICREPRESENTATIONSUBCONTEXT($,$,*,*,*,*,#2,$,.PLAN_VIEW.,$);
         #2=IFCGEOMETRICREPRESENTATIONCONTEXT($,$,3,$,#94,@);",
        &[("$", True), ("#93", True), ("#92", False)],
    );
    expect(
        &[(IFC4, "IfcCompositeCurveOnSurface.SameSurface")],
        "#1=IFCCOMPOSITECURVEONSURFACE((#2,#2),.F.); #2=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,@);
         #3=IFCINTERSECTIONCURVE(#96,(#97,#97),.CURVE3D.);",
        &[("#97", True), ("#3", True), ("#96", False)],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn names_ignore_letter_case_and_strings_do_not() {
    expect(
        &[(IFC2X3, "IfcStructuredDimensionCallout.WR31")],
        "#1=IFCSTRUCTUREDDIMENSIONCALLOUT((#2)); #2=IFCANNOTATIONTEXTOCCURRENCE($,(),@);",
        &[("'unit text'", True), ("$", True), ("'other'", False)],
    );
    expect(
        &[(IFC2X3, "IfcBoxAlignment.WR1")],
        "#1=IFCTEXTLITERALWITHEXTENT('a',#94,.LEFT.,#2,@); #2=IFCPLANAREXTENT(1.,1.);",
        &[("'center'", True), ("'CENTER'", False)],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn equal_strings_of_two_types_are_the_same_value() {
    expect(
        &[(IFC4, "IfcPropertyEnumeratedValue.WR21")],
        "#1=IFCPROPERTYENUMERATEDVALUE('p',$,(@),#2); #2=IFCPROPERTYENUMERATION('e',(IFCINTEGER(2),IFCLABEL('a')),$);",
        &[("IFCIDENTIFIER('a')", True), ("IFCLABEL('b')", False)],
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_first_member_of_an_inverse_is_first_in_the_file() {
    let window = "#2=IFCWINDOWSTYLE('2',$,$,$,$,(#1),$,$,.WOOD.,.SINGLE_PANEL.,.F.,.F.);";
    let other = "#3=IFCTYPEOBJECT('3',$,$,$,$,(#1));";
    expect(
        &[(IFC4, "IfcWindowPanelProperties.ApplicableToType")],
        &format!("#1=IFCWINDOWPANELPROPERTIES('{:022}',$,$,$,.TOPHUNG.,.TOP.,$,$,$); @", 1),
        &[(&format!("{window}{other}"), True), (&format!("{other}{window}"), False), ("", False)],
    );
}
