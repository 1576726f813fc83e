//! The optimiser changes no report on other people's models.

use std::path::Path;

use express_runtime::AnyModel;

use super::{AP209, AP214, IFC2X3, IFC4, IFC4X3, models, schema, shared};
use crate::support::interpret_with;

/// Each schema, and what the names of its CAD exports end in or its other models' headers start with.
const SCHEMAS: [(&str, &str); 11] = [
    ("editions/ap203e2", "ap203e2"),
    ("editions/ap210e2", "ap210e2"),
    ("editions/ap242e2", "ap242e2"),
    ("editions/ap242e4-patched", "ap242e3"),
    ("step/ap242", "ap242e1"),
    ("step/ap203", "CONFIG_CONTROL"),
    (AP209, "AP209"),
    (AP214, "AUTOMOTIVE"),
    (IFC2X3, "IFC2X3"),
    (IFC4X3, "IFC4X3"),
    (IFC4, "IFC4"),
];

fn schema_of(path: &Path) -> &'static str {
    let named = express_runtime::Header::open(path).unwrap().schemas.concat().to_uppercase();
    let stem = path.file_stem().unwrap().to_string_lossy();
    SCHEMAS
        .iter()
        .find(|(_, mark)| stem.ends_with(mark) || named.starts_with(mark))
        .unwrap_or_else(|| panic!("{named}"))
        .0
}

fn compare(folders: &[&str]) {
    let mut paths: Vec<_> = folders.iter().flat_map(|folder| models(folder)).map(|it| (schema_of(&it), it)).collect();
    paths.sort();
    for group in paths.chunk_by(|one, other| one.0 == other.0) {
        let (name, options) = (group[0].0, express_ir::Options { unoptimised: true, ..Default::default() });
        let both = [schema(name), interpret_with(&shared(&format!("schemas/{name}.exp")), options)];
        for (_, path) in group {
            let [optimised, as_written] = both.map(|schema| AnyModel::open(schema, path).unwrap().validate());
            assert!(optimised == as_written, "{}", path.display());
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn step_reports_are_the_same() {
    compare(&["cad", "step"]);
}

#[test]
#[ignore = "needs ../shared"]
fn ifc_reports_are_the_same() {
    compare(&["random", "real", "rules", "spec"]);
}
