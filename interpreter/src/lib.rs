//! Runs a schema's rules without a Rust compiler.
//!
//! The IR becomes closures with every name resolved, which fill the same tables and call the same
//! operators as generated code. Only the walk over expressions and statements is this crate's own.

mod builtin;
mod condition;
mod expression;
mod frame;
mod function;
mod operand;
mod operator;
mod statement;
mod tables;
mod walk;

use express_runtime::Schema;

/// The size of the stack on which closures are made. It is enough for the deepest expression that the parser allows, in
/// an unoptimised build.
const STACK: usize = 64 << 20;

/// Makes a schema that models can be read and validated with.
///
/// Like a generated schema, the result lasts as long as the program, so load each schema once. A function that is bound
/// to Rust cannot be run here, and any rule that needs it reports that it could not be evaluated.
pub fn load(schema: &express_ir::Schema) -> &'static Schema {
    let guide = express_schemas::guide(schema.entities.values().map(|entity| &*entity.declaration.name));
    let descriptions =
        keep_all(schema.rule_descriptions().iter().map(|(rule, text)| (keep_text(rule), keep_text(text))));
    let tables = keep(stacker::grow(STACK, || tables::schema(schema)));
    let warnings = keep_all(schema.warning_rules().iter().map(|rule| keep_text(rule)));
    keep(Schema::new(tables).with_guide(guide.leak()).with_descriptions(descriptions).with_warnings(warnings))
}

fn keep<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn keep_all<T>(values: impl IntoIterator<Item = T>) -> &'static [T] {
    values.into_iter().collect::<Vec<_>>().leak()
}

fn keep_text(text: &str) -> &'static str {
    text.to_owned().leak()
}
