//! Opening a file only if all of it is understood, and reading only its header.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::model::{AnyModel, ReadOptions, read_document};
use crate::part21::{Header, ReadError, Reading};
use crate::report::{Finding, Severity};
use crate::schema::Schema;
use crate::text::Printable;
use crate::view::{Bindings, Model};

/// Why a file was not opened strictly, or gave no header.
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
    /// The file, unless the input was a reader.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Why the input gave no model at all, if it gave none.
    pub fn read_error(&self) -> Option<&ReadError> {
        if let Cause::Unreadable(error) = &self.cause { Some(error) } else { None }
    }

    /// The errors among the model's [`read_findings`](AnyModel::read_findings), if it gave one.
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

fn with_file<T>(path: &Path, read: impl FnOnce(File) -> Result<T, OpenError>) -> Result<T, OpenError> {
    let file = File::open(path).map_err(|error| ReadError::Io(error).into());
    file.and_then(read).map_err(|error| OpenError { path: Some(path.to_owned()), ..error })
}

impl AnyModel {
    /// Reads a Part 21 file, and fails unless the model has all that the file says: if one of its
    /// [`read_findings`](Self::read_findings) is an error. No rule is checked.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open), or if the file is of another schema, is cut short or is broken.
    pub fn open_strict(schema: &'static Schema, path: impl AsRef<Path>) -> Result<Self, OpenError> {
        Self::open_with(schema, path, &ReadOptions::new().strict(true))
    }

    /// As [`open_strict`](Self::open_strict), from any reader.
    ///
    /// # Errors
    ///
    /// As [`open_strict`](Self::open_strict).
    pub fn from_reader_strict(schema: &'static Schema, reader: impl Read + Send) -> Result<Self, OpenError> {
        Self::from_reader_with(schema, reader, &ReadOptions::new().strict(true))
    }

    /// As [`open`](Self::open) or [`open_strict`](Self::open_strict), with options such as the encoding.
    ///
    /// # Errors
    ///
    /// As those.
    pub fn open_with(
        schema: &'static Schema,
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Self, OpenError> {
        with_file(path.as_ref(), |file| Self::from_reader_with(schema, file, options))
    }

    /// As [`open_with`](Self::open_with), from any reader.
    ///
    /// # Errors
    ///
    /// As [`open_with`](Self::open_with).
    pub fn from_reader_with(
        schema: &'static Schema,
        mut reader: impl Read + Send,
        options: &ReadOptions,
    ) -> Result<Self, OpenError> {
        let model = Self::read(schema, &mut reader, options.reading(None))?;
        let mut findings = if options.is_strict { model.read_findings() } else { Vec::new() };
        findings.retain(|finding| finding.severity == Severity::Error);
        if findings.is_empty() { Ok(model) } else { Err(OpenError { path: None, cause: Cause::Misread(findings) }) }
    }
}

impl<B: Bindings> Model<B> {
    /// Reads a Part 21 file, and fails unless the model has all that the file says: if one of its
    /// [`read_findings`](AnyModel::read_findings) is an error. No rule is checked.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open), or if the file is of another schema, is cut short or is broken.
    pub fn open_strict(path: impl AsRef<Path>) -> Result<Self, OpenError> {
        AnyModel::open_strict(B::schema(), path).map(Self::wrap)
    }

    /// As [`open_strict`](Self::open_strict), from any reader.
    ///
    /// # Errors
    ///
    /// As [`open_strict`](Self::open_strict).
    pub fn from_reader_strict(reader: impl Read + Send) -> Result<Self, OpenError> {
        AnyModel::from_reader_strict(B::schema(), reader).map(Self::wrap)
    }

    /// As [`open`](Self::open) or [`open_strict`](Self::open_strict), with options such as the encoding.
    ///
    /// # Errors
    ///
    /// As those.
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, OpenError> {
        AnyModel::open_with(B::schema(), path, options).map(Self::wrap)
    }

    /// As [`open_with`](Self::open_with), from any reader.
    ///
    /// # Errors
    ///
    /// As [`open_with`](Self::open_with).
    pub fn from_reader_with(reader: impl Read + Send, options: &ReadOptions) -> Result<Self, OpenError> {
        AnyModel::from_reader_with(B::schema(), reader, options).map(Self::wrap)
    }
}

impl Header {
    /// Reads only the header of a Part 21 file, for instance to choose the bindings to open it with.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or is no Part 21 file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, OpenError> {
        with_file(path.as_ref(), Self::from_reader)
    }

    /// As [`open`](Self::open), from any reader. It reads a few kilobytes past the header, and all of a zip archive.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    pub fn from_reader(mut reader: impl Read + Send) -> Result<Self, OpenError> {
        Ok(read_document(&mut reader, Reading::header(), &mut |_| None)?.header())
    }
}
