//! The error of the calls that open a file strictly or with options.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::part21::ReadError;
use crate::report::Finding;
use crate::text::Printable;

/// The error of opening a model strictly or with options, or of reading only its header.
#[derive(Debug)]
pub struct OpenError {
    path: Option<PathBuf>,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    Unreadable(ReadError),
    Misread(Vec<Finding>),
}

impl OpenError {
    /// Refuses a model that has any of these errors.
    pub(crate) fn unless_empty(errors: Vec<Finding>) -> Result<(), Self> {
        if errors.is_empty() { Ok(()) } else { Err(Self { path: None, cause: Cause::Misread(errors) }) }
    }

    pub(crate) fn at(self, path: &Path) -> Self {
        Self { path: Some(path.to_owned()), ..self }
    }

    /// The path of the file, or `None` if the input was a reader.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The reason why the input could not be read at all, or `None` if it was read and then refused.
    pub fn read_error(&self) -> Option<&ReadError> {
        if let Cause::Unreadable(error) = &self.cause { Some(error) } else { None }
    }

    /// The errors among the [`read_findings`](super::AnyModel::read_findings) or the
    /// [`misfits`](super::AnyModel::misfits) of a model that was refused. The list is empty if the input could not be read at all.
    pub fn findings(&self) -> &[Finding] {
        if let Cause::Misread(findings) = &self.cause { findings } else { &[] }
    }
}

impl From<ReadError> for OpenError {
    fn from(error: ReadError) -> Self {
        Self { path: None, cause: Cause::Unreadable(error) }
    }
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path.iter().try_for_each(|path| write!(f, "{}: ", Printable(&path.to_string_lossy())))?;
        self.read_error().map_or(Ok(()), |error| error.fmt(f))?;
        let Some((first, others)) = self.findings().split_first() else { return Ok(()) };
        first.line.map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        first.instance.map_or(Ok(()), |number| write!(f, "#{number}: "))?;
        Printable(&first.message).fmt(f)?;
        if others.is_empty() { Ok(()) } else { write!(f, " (and {} more)", others.len()) }
    }
}

impl std::error::Error for OpenError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.read_error()?.source()
    }
}
