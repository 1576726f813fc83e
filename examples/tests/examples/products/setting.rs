use express_ifc::runtime::{AnyId, AnyModel, AnyValue};
use express_ifc::{property, set_property};

use super::{assert_valid, at, model, text};

/// Walls #1 and #2 share their sets and their type #3, and the type #4 shares the set of #3.
fn walls() -> AnyModel {
    model(
        "IFC4",
        "#1=IFCWALL(@,$,$,$,$,$,$,$);#2=IFCWALL(@,$,$,$,$,$,$,$);#3=IFCWALLTYPE(@,'t',$,$,(#12),$,$,$,.SHEAR.);\
         #4=IFCWALLTYPE(@,'u',$,$,(#12),$,$,$,.SHEAR.);#5=IFCRELDEFINESBYTYPE(@,$,$,(#1,#2),#3);\
         #6=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1,#2),IFCPROPERTYSETDEFINITIONSET((#10,#11)));\
         #10=IFCPROPERTYSET(@,'own',$,(#20,#21));#11=IFCELEMENTQUANTITY(@,'amounts',$,$,(#22));\
         #12=IFCPROPERTYSET(@,'typed',$,(#20));#20=IFCPROPERTYSINGLEVALUE('width',$,IFCLENGTHMEASURE(1.),$);\
         #21=IFCPROPERTYENUMERATEDVALUE('state',$,(IFCLABEL('new')),#23);#22=IFCQUANTITYAREA('area',$,$,2.,$);\
         #23=IFCPROPERTYENUMERATION('states',(IFCLABEL('new'),IFCLABEL('old')),$);",
    )
}

/// Each value that an object has, as `#1 own.width IfcLengthMeasure(…)`.
fn values(model: &AnyModel) -> Vec<String> {
    let places = [("own", "width"), ("own", "state"), ("own", "more"), ("typed", "width"), ("amounts", "area")];
    let value = |number, (set, name)| {
        let value = property(&at(model, number), set, name)?.single()?;
        Some(format!("#{number} {set}.{name} {} {}", value.type_name()?, value.content()))
    };
    (1..5).flat_map(|number| places.into_iter().filter_map(move |place| value(number, place))).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn only_the_one_object_gets_the_value() {
    for (object, set, name, value, expected) in [
        (1, "own", "width", AnyValue::from(5), "#1 own.width IfcLengthMeasure 5"),
        (2, "own", "width", AnyValue::typed("IfcLabel", "wide"), "#2 own.width IfcLabel wide"),
        (1, "own", "state", "old".into(), "#1 own.state IfcLabel old"),
        (1, "own", "more", true.into(), "#1 own.more IfcBoolean TRUE"),
        (1, "own", "more", "x".repeat(256).into(), "#1 own.more IfcText xx"),
        (1, "typed", "width", 2.5.into(), "#1 typed.width IfcLengthMeasure 2.5"),
        (4, "typed", "width", 2.5.into(), "#4 typed.width IfcLengthMeasure 2.5"),
        (2, "amounts", "area", 7.into(), "#2 amounts.area IfcAreaMeasure 7"),
    ] {
        let mut model = walls();
        let before = values(&model);
        set_property(&mut model, AnyId(object), set, name, value.clone()).unwrap();
        assert_valid(&model);
        let (same, new): (Vec<_>, Vec<_>) = values(&model).into_iter().partition(|it| before.contains(it));
        assert!(new.len() == 1 && new[0].starts_with(expected), "{new:?}");
        assert_eq!(same.len(), before.len() - usize::from(name != "more"), "{expected}");
        assert_eq!(set_property(&mut model, AnyId(object), set, name, value).unwrap().added, []);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn a_value_that_does_not_fit_changes_nothing() {
    let mut model = walls();
    let before = text(&model);
    for (set, name, reason) in [
        ("own", "width", "expected"),
        ("own", "state", "has an enumeration that lacks this value"),
        ("amounts", "more", "cannot take a new property"),
    ] {
        let error = set_property(&mut model, AnyId(1), set, name, "odd").unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
        assert_eq!(text(&model), before);
    }
}
