//! The error of loading a schema, or of opening a model with the schema that it names.

use std::fmt;
use std::path::PathBuf;

use express_runtime::__private::Printable;
use express_runtime::OpenError;

/// The reason why a schema could not be loaded, or a model could not be opened.
#[derive(Debug)]
#[non_exhaustive]
pub enum LoadError {
    /// The model could not be read, or a strict call refused it.
    Open(OpenError),
    /// The model's FILE_SCHEMA names no schema.
    Unnamed,
    /// No folder of the lookup has the schema.
    #[non_exhaustive]
    NotFound {
        /// The name that was looked for.
        name: String,
        /// A message that says where to get the schema and where to put it.
        help: String,
    },
    /// A schema's file could not be read, or has errors.
    #[non_exhaustive]
    Schema {
        /// The path of the file.
        path: PathBuf,
        /// The errors, as the command would print them.
        errors: String,
    },
}

impl From<OpenError> for LoadError {
    fn from(error: OpenError) -> Self {
        Self::Open(error)
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Open(error) => error.fmt(f),
            Self::Unnamed => f.write_str("FILE_SCHEMA names no schema"),
            Self::NotFound { help, .. } => f.write_str(help),
            Self::Schema { path, errors } => {
                write!(f, "the schema {} cannot be loaded:\n{}", Printable(&path.to_string_lossy()), errors.trim_end())
            }
        }
    }
}

impl std::error::Error for LoadError {}
