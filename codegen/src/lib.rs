//! Generates Rust from EXPRESS schemas, in `build.rs`.
//!
//! ```no_run
//! fn main() -> Result<(), express_codegen::Error> {
//!     express_codegen::compile("shapes.exp")
//! }
//! ```
//!
//! Your crate then depends on `express-runtime`, and includes the bindings:
//!
//! ```text
//! pub mod shapes {
//!     include!(concat!(env!("OUT_DIR"), "/shapes.rs"));
//! }
//! ```
//!
//! Use [`Config`] to set options.

mod bindings;
mod code;
mod config;
mod docs;
mod error;
mod layout;
mod module;
mod names;
mod output;

pub use config::{Config, Generated};
pub use error::Error;

/// Writes the bindings of a schema file to `OUT_DIR`. The output has the name of that file, with the extension `.rs`.
///
/// # Errors
///
/// Fails in the same cases as [`Config::compile`].
pub fn compile(schema: impl Into<std::path::PathBuf>) -> Result<(), Error> {
    Config::new().schema(schema).compile()
}

/// The items that the `express-gen` command needs, since it compiles the schema itself. They are no part of the public
/// API.
#[doc(hidden)]
pub mod __private {
    pub use crate::bindings::{Settings, Subset, generate, generate_files};
    pub use crate::config::default_base;
    pub use crate::names::{pascal, snake};
    pub use crate::output::write_if_changed;
}
