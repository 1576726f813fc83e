//! Loads EXPRESS schemas at run time, so that a program reads, edits and validates models without generated bindings.
//!
//! ```
//! let model = express_interpreter::open_strict("../examples/surfaces.ifc")?;
//! assert_eq!(model.schema().name(), "IFC_GEOMETRY");
//! assert_eq!(model.validate().findings.len(), 1);
//! # Ok::<(), express_interpreter::LoadError>(())
//! ```
//!
//! The features `zip` and `xml` read archives and ISO 10303-28, as those of [`runtime`] do.

// The IR becomes closures with every name resolved, which fill the same tables and call the same operators as generated
// code. Only the walk over expressions and statements is this crate's own.

mod builtin;
mod condition;
mod error;
mod expression;
mod frame;
mod function;
mod loading;
#[doc(hidden)]
pub mod lookup;
mod operand;
mod operator;
mod statement;
mod tables;
mod walk;

pub use error::LoadError;
pub use express_runtime as runtime;
pub use loading::{find_schema, load_schema, open, open_strict, open_with};

use express_runtime::Schema;

/// The size of the stack on which closures are made. It is enough for the deepest expression that the parser allows, in
/// an unoptimised build.
const STACK: usize = 64 << 20;

/// Makes a schema that models can be read and validated with.
///
/// Like a generated schema, the result lasts as long as the program, so load each schema once. A function that is bound
/// to Rust cannot be run here, and any rule that needs it reports that it could not be evaluated.
#[doc(hidden)]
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
