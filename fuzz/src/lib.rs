//! What the targets have in common.

use express_ir::{Compilation, Input, compile};
use express_runtime::{AnyModel, Options, Schema};

pub fn load(text: &str) -> &'static Schema {
    let inputs = vec![Input::Text { name: "schema.exp".into(), bytes: text.into() }];
    let compilation = compile(&express_ir::Options { inputs, ..Default::default() }).expect("no file is read");
    express_interpreter::load(&compilation.schema.expect("our schema has no errors"))
}

pub fn assert_safe_to_show(compilation: &Compilation) {
    let shown = compilation.render(false);
    assert!(!shown.contains(|c: char| c.is_control() && c != '\n' && c != '\t'), "{shown:?}");
}

/// Any bytes are refused or give a model that can be validated, and whose written form is stable.
pub fn check_model(schema: &'static Schema, bytes: &[u8]) {
    let Ok(model) = AnyModel::from_reader(schema, bytes) else { return };
    model.validate_with(&Options::new().threads(1)).expect("nothing is selected");
    let first = written(&model);
    let second = written(&AnyModel::from_reader(schema, first.as_slice()).expect("what we write can be read"));
    assert!(first == second, "{}\n{}", first.escape_ascii(), second.escape_ascii());
}

fn written(model: &AnyModel) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write(&mut bytes).expect("memory takes any bytes");
    bytes
}
