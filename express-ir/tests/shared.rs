//! The published schemas and pages in `../shared`.

mod common;
use common::*;
use express_ir::*;
use std::path::{Path, PathBuf};

fn shared(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(path)
}

fn files(folder: &str) -> Vec<PathBuf> {
    let files: Vec<_> = std::fs::read_dir(shared(folder)).unwrap().map(|it| it.unwrap().path()).collect();
    assert!(!files.is_empty());
    files
}

fn file(path: PathBuf) -> Options {
    Options { inputs: vec![Input::File(path)], ..Options::default() }
}

#[test]
#[ignore = "needs ../shared"]
fn every_schema_compiles_without_lenient() {
    for path in ["ifc-2013", "step", "small"].iter().flat_map(|it| files(&format!("schemas/{it}"))) {
        let compilation = compile(&file(path.clone())).unwrap();
        let is_invalid = path.file_name().unwrap().to_string_lossy().starts_with("fail_");
        assert_eq!(compilation.schema.is_none(), is_invalid, "{path:?}\n{}", compilation.render(false));
        assert!(!format!("{:?}", compilation.schema).contains("Unevaluable("), "{path:?}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_ifc_schemas_are_lowered_completely() {
    for (name, expected) in [("IFC2X3", (653, 38, 365)), ("IFC4", (776, 47, 679)), ("IFC4X3_ADD2", (876, 48, 779))] {
        let schema = schema_from(&file(shared(&format!("schemas/ifc/{name}.exp"))));
        let of_types: usize = schema.types.values().map(|it| it.rules.len()).sum();
        let of_entities: usize = schema.entities.values().map(|it| it.rules.len()).sum();
        let global: usize = schema.rules.values().map(|it| it.code.body.clauses.len()).sum();
        assert_eq!((schema.entities.len(), schema.functions.len(), of_types + of_entities + global), expected);
        assert!(schema.functions.values().all(|it| matches!(it.code.body, Body::Block(_))));
        assert!(!format!("{schema:?}").contains("Unevaluable("));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_misspelt_names_of_ifc4_are_warnings() {
    let compilation = compile(&file(shared("schemas/ifc/IFC4.exp"))).unwrap();
    let help: Vec<_> = compilation.diagnostics.iter().filter_map(|it| it.help.as_deref()).collect();
    assert_eq!(help, ["did you mean `IfcSweptDiskSolid`?", "did you mean `IfcTransformerType`?"]);
    assert!(
        entity(&compilation.schema.unwrap(), "IfcTransformer")
            .rules
            .iter()
            .any(|it| it.notes.concat().contains("IFCTRANFORMERTYPE"))
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_modules_give_the_entities_of_their_long_form() {
    let root = file(shared("schemas/modules/10303-0439-arm-ap239_product_life_cycle_support.exp"));
    let modules = schema_from(&Options { include_dirs: vec![shared("schemas/modules")], ..root });
    let long_form = schema_from(&file(shared("schemas/step/ap239-arm.exp")));
    let records = |schema: &Schema| -> Vec<(String, usize)> {
        schema.entities.values().map(|it| (it.declaration.name.to_lowercase(), it.slots.len())).collect()
    };
    assert_eq!(modules.entities.len(), 459);
    assert_eq!(records(&modules), records(&long_form));
}

#[test]
#[ignore = "needs ../shared"]
fn the_pages_compile_over_ifc() {
    for base in ["IFC4", "IFC4X3_ADD2"] {
        for page in files("spec-pages") {
            let base = Some(Input::File(shared(&format!("schemas/ifc/{base}.exp"))));
            assert!(schema_from(&Options { base, ..file(page) }).entities.len() >= 776);
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_signature_of_an_undefined_function_comes_from_its_call() {
    let schema = schema_from(&file(shared("spec-pages/trimmed-curve.txt")));
    let function = function(&schema, "IfcCurveDim");
    let types = function.code.variables.values().map(|it| &it.ty).chain(&function.result);
    assert_eq!(join(types.map(|it| type_name(&schema, it))), "IfcCurve, IfcDimensionCount");
}

/// docs/diagnostics.md says what is wrong in each of these places.
#[test]
#[ignore = "needs ../shared"]
fn the_lints_find_the_known_defects_of_ifc_and_nothing_else() {
    let reinforcement = "SIZEOF(SurfaceReinforcement1) = 1, SIZEOF(SurfaceReinforcement2) = 1";
    let of_ifc4 = format!("SIZEOF(Segments) = 0, {reinforcement}");
    for (name, expected) in
        [("IFC2X3", "EXISTS (ValueOfComponents)"), ("IFC4", &of_ifc4), ("IFC4X3_ADD2", reinforcement)]
    {
        let compilation =
            compile(&Options { deny_lints: true, ..file(shared(&format!("schemas/ifc/{name}.exp"))) }).unwrap();
        let lints = compilation.diagnostics.iter().filter(|it| it.is_error());
        let texts = lints.map(|it| compilation.sources.clean_text(it.span().unwrap()));
        assert_eq!(
            join(texts.map(|it| it.strip_prefix('(').map_or(&*it, |it| &it[..it.len() - 1]).to_owned())),
            expected
        );
    }
}
