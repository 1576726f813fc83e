//! `remove` and `extract`.

use express_ifc::geometry::DVec3;
use express_ifc::runtime::{AnyId, AnyModel};
use express_ifc::{Geometry, container, extract, remove};

use super::{assert_valid, at, model, text};

/// A space with a wall, whose opening holds a door that is placed on the opening and contained nowhere.
fn room() -> AnyModel {
    model(
        "IFC2X3",
        "#1=IFCPROJECT(@,'p',$,$,$,$,(#2),#3);#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#6,$);\
         #3=IFCUNITASSIGNMENT((#4));#4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#5=IFCCARTESIANPOINT((1.,2.,3.));\
         #6=IFCAXIS2PLACEMENT3D(#5,#8,#7);#8=IFCDIRECTION((0.,0.,1.));#7=IFCDIRECTION((0.,1.,0.));\
         #10=IFCBUILDINGSTOREY(@,$,$,$,$,$,$,.ELEMENT.,$);#11=IFCSPACE(@,$,$,$,#20,$,$,.ELEMENT.,.INTERNAL.,$);\
         #12=IFCWALLSTANDARDCASE(@,$,$,$,#21,$,$);#13=IFCOPENINGELEMENT(@,$,$,$,#22,$,$);\
         #14=IFCDOOR(@,$,$,$,#23,$,$,$,$);#15=IFCGROUP(@,$,$,$);\
         #20=IFCLOCALPLACEMENT($,#6);#21=IFCLOCALPLACEMENT(#20,#6);#22=IFCLOCALPLACEMENT(#21,#6);\
         #23=IFCLOCALPLACEMENT(#22,#6);#30=IFCRELAGGREGATES(@,$,$,#1,(#10));#31=IFCRELAGGREGATES(@,$,$,#10,(#11));\
         #32=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(#12),#11);#33=IFCRELVOIDSELEMENT(@,$,$,#12,#13);\
         #34=IFCRELFILLSELEMENT(@,$,$,#13,#14);#35=IFCRELSPACEBOUNDARY(@,$,$,#11,#12,$,.PHYSICAL.,.INTERNAL.);\
         #36=IFCRELASSIGNSTOGROUP(@,$,$,(#12),$,#15);\
         #40=IFCMATERIAL('a');#41=IFCMATERIALLAYER(#40,1.,$);#42=IFCMATERIALLAYERSET((#41),$);\
         #43=IFCMATERIALLAYERSETUSAGE(#42,.AXIS2.,.POSITIVE.,0.);#44=IFCRELASSOCIATESMATERIAL(@,$,$,(#12),#43);",
    )
}

/// Where the door stands, and the entity of its container.
fn door(model: &AnyModel) -> (DVec3, String) {
    let door = model.instances_of("IfcDoor").unwrap().next().unwrap();
    let corner = Geometry::new(model).unwrap().placement(&door).unwrap().transform_point3(DVec3::ONE);
    (corner.round(), container(&door).unwrap().entity_name())
}

#[test]
#[ignore = "needs ../shared"]
fn each_removal_leaves_a_valid_model_and_the_door_where_it_was() {
    let mut model = room();
    let (before, (corner, _)) = (text(&model), door(&model));
    for (named, gone, home) in [
        (11, &[11, 35][..], "IfcBuildingStorey"),
        (12, &[12, 13, 15, 35, 40], "IfcSpace"),
        (13, &[13], "IfcSpace"),
        (15, &[15], "IfcSpace"),
        (40, &[40], "IfcSpace"),
        (42, &[40], "IfcSpace"),
    ] {
        let done = remove(&mut model, [AnyId(named)]).unwrap();
        assert_valid(&model);
        let watched = [10, 11, 12, 13, 14, 15, 35, 40].into_iter().filter(|&it| done.removed.contains(&AnyId(it)));
        assert_eq!((&Vec::from_iter(watched)[..], door(&model)), (gone, (corner, home.to_owned())), "#{named}");
        assert_eq!(named == 42, model.instance(12).is_some_and(|it| it.entity_name() == "IfcWall"));
        model.undo(&done).unwrap();
        assert_eq!(text(&model), before);
    }
    let error = remove(&mut model, [AnyId(1)]).unwrap_err();
    assert_eq!(error.to_string(), "#1=IfcProject is no product, type, material or group");
}

#[test]
#[ignore = "needs ../shared"]
fn a_door_is_extracted_without_its_wall_and_a_wall_without_its_door() {
    let model = room();
    let products =
        |model: &AnyModel| Vec::from_iter(model.instances_of("IfcObject").unwrap().map(|it| it.entity_name()));
    let [wall, alone] = [12, 14].map(|number| extract(&model, [at(&model, number)]).inspect(assert_valid).unwrap());
    assert_eq!(products(&alone), ["IfcProject", "IfcBuildingStorey", "IfcSpace", "IfcDoor"]);
    assert_eq!(door(&alone), door(&model));
    assert_eq!(products(&wall)[3..], ["IfcWallStandardCase", "IfcOpeningElement", "IfcGroup"]);
    assert!(text(&wall).contains("IFCRELSPACEBOUNDARY"));
}

#[test]
#[ignore = "needs ../shared"]
fn columns_stay_in_place_without_their_grid() {
    let mut model = express_interpreter::open(crate::real_models().join("grid-placement.ifc")).unwrap();
    let places = |model: &AnyModel| {
        let (geometry, columns) = (Geometry::new(model).unwrap(), model.instances_of("IfcColumn").unwrap());
        Vec::from_iter(columns.map(|it| geometry.placement(&it).unwrap().transform_point3(DVec3::ONE).round()))
    };
    let (before, grids) = (places(&model), Vec::from_iter(model.instances_of("IfcGrid").unwrap().map(AnyId::from)));
    assert_eq!(places(&extract(&model, model.instances_of("IfcColumn").unwrap()).unwrap()), before);
    remove(&mut model, grids).unwrap();
    assert_eq!((places(&model), text(&model).contains("IFCGRID")), (before, false));
}

#[test]
#[ignore = "needs ../shared"]
fn a_member_does_not_take_its_support_along() {
    let mut model = express_interpreter::open(crate::real_models().join("structural-curve-member.ifc")).unwrap();
    let error = remove(&mut model, [AnyId(228)]).unwrap_err().to_string();
    assert!(error.starts_with("#236=IfcStructuralPointConnection cannot stay"), "{error}");
    assert!(extract(&model, [AnyId(236)]).is_err() && extract(&model, [AnyId(228), AnyId(236)]).is_ok());
    remove(&mut model, [AnyId(228), AnyId(236)]).unwrap();
}
