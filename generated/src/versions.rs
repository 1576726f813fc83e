//! Opens a file of any version whose feature is enabled, as the version that a program was written for.

use std::fmt;
use std::path::Path;

use express_runtime::__private::Fit;
use express_runtime::convert::{Conversion, ConvertError};
use express_runtime::{AnyModel, Bindings, Header, Model, OpenError, ReadOptions};

/// Reads a file of any enabled version of IFC, and converts it to the version of the bindings `B`.
///
/// Like [`Model::open`], it accepts a broken file. The report lists what was lost through the file's faults and through
/// the conversion, and [`Conversion::is_complete`] tells whether nothing was.
///
/// ```no_run
/// # fn walls<B: express_ifc::runtime::Bindings>() -> Result<(), express_ifc::OpenAsError> {
/// let (model, report) = express_ifc::open_as::<B>("house.ifc")?;
/// eprint!("{report}");
/// # Ok(()) }
/// ```
///
/// # Errors
///
/// If the file cannot be read, or is of no enabled version.
pub fn open_as<B: Bindings>(path: impl AsRef<Path>) -> Result<(Model<B>, Conversion), OpenAsError> {
    let names = Header::open(&path)?.schemas;
    let fit = |schema: &express_runtime::Schema| names.iter().map(|name| Fit::of(name, schema.name())).min();
    let fitting = crate::enabled().into_iter().filter(|schema| fit(schema).is_some_and(|fit| fit != Fit::Foreign));
    let schema = fitting.min_by_key(|schema| fit(schema)).ok_or_else(|| OpenAsError::NotEnabled(names.clone()))?;
    let model = AnyModel::open_with(schema, path, &ReadOptions::new())?;
    Ok(model.convert_to(&crate::mapping())?)
}

/// The reason why [`open_as`] failed.
#[derive(Debug)]
#[non_exhaustive]
pub enum OpenAsError {
    /// The file could not be read.
    Open(OpenError),
    /// The file's FILE_SCHEMA has these names, and none of them is an enabled version.
    NotEnabled(Vec<String>),
    /// The model could not be converted.
    Convert(ConvertError),
}

impl From<OpenError> for OpenAsError {
    fn from(error: OpenError) -> Self {
        Self::Open(error)
    }
}

impl From<ConvertError> for OpenAsError {
    fn from(error: ConvertError) -> Self {
        Self::Convert(error)
    }
}

impl fmt::Display for OpenAsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Open(error) => error.fmt(f),
            Self::Convert(error) => error.fmt(f),
            Self::NotEnabled(names) => {
                let enabled: Vec<_> = crate::enabled().iter().map(|schema| schema.name()).collect();
                write!(f, "FILE_SCHEMA names {names:?}, and the features of express-ifc enable {}", enabled.join(", "))
            }
        }
    }
}

impl std::error::Error for OpenAsError {}
