//! `--serde`, `--expose`, `--only` and `--no-rules`, and the rustdoc of what is generated.

use std::collections::BTreeSet;
use std::fs;

use express_runtime::AnyModel;

use crate::support::{Project, ROOT, express_gen, shared, succeed, target, text};

#[test]
#[ignore = "needs ../shared"]
fn every_struct_of_a_house_goes_to_json_and_back() {
    let (project, schema, house) = (Project::new(), shared("schemas/ifc/IFC4.exp"), shared("models/real/fzk-haus.ifc"));
    let options = ["--serde", "--expose", "IfcMakeArrayOfArray,IfcCrossProduct", "--crate"];
    succeed(express_gen().arg(&schema).args(options).arg(project.path("")));
    let json = "[dependencies]\nserde_json = { version = '1', features = ['float_roundtrip'] }";
    project
        .write("Cargo.toml", &fs::read_to_string(project.path("Cargo.toml")).unwrap().replace("[dependencies]", json));

    let options = express_ir::Options { inputs: vec![express_ir::Input::File(schema)], ..Default::default() };
    let schema = express_interpreter::load(&express_ir::compile(&options).unwrap().schema.unwrap());
    let entities: BTreeSet<_> =
        AnyModel::open(schema, &house).unwrap().instances().map(|it| it.entity_name()).collect();
    project.write("src/bin/entities.in", &format!("round_trip!({})", Vec::from_iter(entities).join(" ")));
    project.write("src/bin/json.rs", include_str!("fixtures/json.rs"));

    let out = text(&succeed(project.cargo("run --quiet --bin json").arg(house)).stdout);
    let (unreadable, rest): (Vec<_>, Vec<_>) =
        out.lines().partition(|line| line.contains(".RelatedBuildingElement of #"));
    assert_eq!((unreadable.len(), rest), (5, vec!["44244 of 44249", "Some(3.0) [0.0, 0.0, 1.0]"]));
}

#[test]
#[ignore = "needs ../shared"]
fn a_subset_lists_the_walls_and_saves_the_same_bytes() {
    let (schema, house) = (shared("schemas/ifc/IFC4.exp"), shared("models/real/fzk-haus.ifc"));
    let project = Project::package("walls", "2024", &format!("express-ifc.path = '{ROOT}/generated'"));
    let subset = ["--no-rules", "--only", "IfcWall,IfcPropertySet,IfcRelDefinesByProperties"];
    for (file, options) in [("src/subset.rs", &subset[..]), ("src/whole.rs", &[])] {
        succeed(express_gen().arg(&schema).args(options).arg("-o").arg(project.path(file)));
    }
    project.write("src/main.rs", include_str!("fixtures/walls.rs"));
    fs::copy(house, project.path("house.ifc")).unwrap();

    let names = project.cleanly("run");
    assert!(names.lines().count() == 13 && names.starts_with("Wand-Int-ERDG-4 "), "{names}");
    let [subset, whole] = ["subset.ifc", "whole.ifc"].map(|file| fs::read(project.path(file)).unwrap());
    assert!(subset.len() > 2_000_000 && subset == whole);
}

#[test]
fn the_page_of_a_view_leads_to_inherited_methods() {
    let project = Project::package("documented", "2024", "");
    succeed(express_gen().arg(format!("{ROOT}/schemas/ifc_geometry.exp")).arg("-o").arg(project.path("src/lib.rs")));
    project.cleanly("doc --no-deps");
    let page = fs::read_to_string(target().join("doc/documented/struct.IfcToroidalSurfaceRef.html")).unwrap();
    for link in [
        "struct.IfcElementarySurfaceRef.html#method.position",
        "struct.IfcSurfaceRef.html#method.dim",
        "#method.downcast",
    ] {
        assert!(page.contains(&format!("href=\"{link}\"")), "{link}");
    }
}

#[test]
fn serde_without_its_feature_says_so() {
    let project = Project::package("featureless", "2024", "");
    project.write("a.exp", "SCHEMA a; ENTITY b; c : b; END_ENTITY; PROCEDURE d; RETURN; END_PROCEDURE; END_SCHEMA;");
    succeed(express_gen().arg(project.path("a.exp")).args(["--serde", "-o"]).arg(project.path("src/lib.rs")));
    let message = text(&project.cargo("check").output().unwrap().stderr);
    assert!(message.contains("enable the feature `serde` of express-runtime"), "{message}");

    for (function, reason) in [("d", "only a FUNCTION can be exposed"), ("e", "a declares no such function")] {
        let refused = express_gen().arg(project.path("a.exp")).args(["--expose", function]).output().unwrap();
        assert!(refused.status.code() == Some(2) && text(&refused.stderr).contains(reason), "{refused:?}");
    }
}
