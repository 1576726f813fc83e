//! Resolves EXPRESS syntax trees into a typed schema in which nothing is looked up by name.
//!
//! ```
//! use express_ir::{Input, Options, compile};
//!
//! let text = "SCHEMA shapes; ENTITY circle; radius : REAL; END_ENTITY; END_SCHEMA;";
//! let input = Input::Text { name: "shapes.exp".into(), bytes: text.into() };
//! let compilation = compile(&Options { inputs: vec![input], ..Options::default() })?;
//! assert_eq!(compilation.schema.unwrap().entities.len(), 1);
//! # Ok::<(), express_ir::ReadError>(())
//! ```

mod compile;
mod describe;
mod graph;
mod ir;
mod limits;
mod lint;
mod load;
mod lower;
mod names;
mod optimise;
mod options;
mod report;
mod resolve;

pub use compile::{Compilation, compile};
pub use express_parser::ast::Proposition;
pub use express_parser::{Diagnostic, Severity, Sources, is_unsafe};
pub use ir::*;
pub use options::{Input, Options, ReadError};
