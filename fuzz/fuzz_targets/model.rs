//! Any bytes are refused or give a model that can be validated, and whose written form is stable.

#![no_main]

use std::sync::LazyLock;

use express_ir::{Input, compile};
use express_runtime::{AnyModel, Options, Schema};
use express_schemas::{GEOMETRY, GEOMETRY_FILE};

static SCHEMA: LazyLock<&Schema> = LazyLock::new(|| {
    let inputs = vec![Input::Text { name: GEOMETRY_FILE.into(), bytes: GEOMETRY.into() }];
    let compilation = compile(&express_ir::Options { inputs, ..Default::default() }).expect("no file is read");
    express_interpreter::load(&compilation.schema.expect("our schema has no errors"))
});

fn written(model: &AnyModel) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write(&mut bytes).expect("memory takes any bytes");
    bytes
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(model) = AnyModel::from_reader(&SCHEMA, bytes) else { return };
    model.validate_with(&Options::new().threads(1)).expect("nothing is selected");
    let first = written(&model);
    let second = written(&AnyModel::from_reader(&SCHEMA, first.as_slice()).expect("what we write can be read"));
    assert!(first == second, "{}\n{}", first.escape_ascii(), second.escape_ascii());
});
