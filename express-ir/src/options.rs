//! What to compile, and how.

use std::path::PathBuf;
use std::{fmt, io};

/// The inputs and settings of [`compile`](crate::compile()).
#[derive(Debug, Default, Clone)]
pub struct Options {
    /// Schema files and specification pages.
    pub inputs: Vec<Input>,
    /// The name of the schema to compile, which then has only what it interfaces. If this is `None`, or the inputs have
    /// no such schema, all the input schemas are merged into one.
    pub root: Option<String>,
    /// Folders that are searched, with their subfolders, for the schemas which the inputs interface.
    pub include_dirs: Vec<PathBuf>,
    /// The schema that the declarations of pages are laid over.
    pub base: Option<Input>,
    /// The schema that is used, with a note, if a page needs a base and `base` is `None`.
    pub default_base: Option<Input>,
    /// Files of project rules, with the functions, procedures and constants that those need.
    pub additions: Vec<Input>,
    /// Pages that describe the schema and do not change it, and folders of such pages.
    pub docs: Vec<PathBuf>,
    /// Names of EXPRESS functions, each with the text for its [`Body::Bound`](crate::Body::Bound).
    pub bindings: Vec<(String, String)>,
    /// Makes an error in the body of a rule, function, constant or derived attribute a warning.
    pub lenient: bool,
    /// Makes every warning an error, but no lint.
    pub deny_warnings: bool,
    /// Looks for lints in the whole schema. Those in the `additions` are always looked for.
    pub lints: bool,
    /// Makes the lints in the `additions` errors or, if there are no additions, those in the schema.
    pub deny_lints: bool,
    /// Leaves the rules as they are written, so that tests can compare the optimiser's results with them.
    pub unoptimised: bool,
}

/// A schema file or a page.
#[derive(Debug, Clone)]
pub enum Input {
    /// A file to read.
    File(PathBuf),
    /// Contents that are in memory.
    Text {
        /// The name that diagnostics show for the text.
        name: String,
        /// The contents, in any encoding that a file can have.
        bytes: Vec<u8>,
    },
}

/// A file or a folder could not be read.
#[derive(Debug)]
pub struct ReadError {
    /// The file or the folder.
    pub path: PathBuf,
    /// What went wrong.
    pub error: io::Error,
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot read {:?}: {}", self.path, self.error)
    }
}

impl std::error::Error for ReadError {}
