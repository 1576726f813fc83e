//! What to compile, and how.

use std::path::PathBuf;
use std::{fmt, io};

/// The inputs and settings of [`compile`](crate::compile()).
#[derive(Debug, Default, Clone)]
pub struct Options {
    /// Schema files and specification pages.
    pub inputs: Vec<Input>,
    /// The schema to compile, with only what it interfaces. Without one, or if the inputs have no
    /// such schema, all of them become one.
    pub root: Option<String>,
    /// Folders that are searched, with their subfolders, for the schemas which the inputs interface.
    pub include_dirs: Vec<PathBuf>,
    /// The schema that the declarations of pages are laid over.
    pub base: Option<Input>,
    /// Takes the place of `base`, with a note, if a page needs one.
    pub default_base: Option<Input>,
    /// Files with rules, functions, procedures and constants to add to the schema.
    pub additions: Vec<Input>,
    /// Names of EXPRESS functions, each with the text for its [`Body::Bound`](crate::Body::Bound).
    pub bindings: Vec<(String, String)>,
    /// Makes an error in the body of a rule, function, constant or derived attribute a warning.
    pub lenient: bool,
    /// Makes every warning an error.
    pub deny_warnings: bool,
    /// Leaves the rules as they are written, for tests to hold the optimiser against.
    pub unoptimised: bool,
}

/// A schema file or a page.
#[derive(Debug, Clone)]
pub enum Input {
    /// A file to read.
    File(PathBuf),
    /// Contents that are in memory.
    Text {
        /// What diagnostics call it.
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
