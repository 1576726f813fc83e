//! Generates Rust from EXPRESS schemas, in `build.rs`.
//!
//! ```no_run
//! fn main() -> Result<(), express_codegen::Error> {
//!     express_codegen::compile("shapes.exp")
//! }
//! ```
//!
//! The crate then depends on `express-runtime`, and takes the bindings in:
//!
//! ```text
//! pub mod shapes {
//!     include!(concat!(env!("OUT_DIR"), "/shapes.rs"));
//! }
//! ```
//!
//! [`Config`] has the options.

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

/// Writes the bindings of a schema file to `OUT_DIR`, under its own name with `.rs`.
///
/// # Errors
///
/// As [`Config::compile`].
pub fn compile(schema: impl Into<std::path::PathBuf>) -> Result<(), Error> {
    Config::new().schema(schema).compile()
}

/// For the `express-gen` command, which compiles the schema itself. No part of the public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::bindings::{Settings, generate, generate_files};
    pub use crate::config::default_base;
    pub use crate::names::{pascal, snake};
    pub use crate::output::write_if_changed;
}
