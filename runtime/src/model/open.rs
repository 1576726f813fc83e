//! Opens a model leniently or strictly, or reads only its header.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::save::with_path;
use super::{AnyModel, OpenError, ReadOptions};
use crate::part21::{self, Document, Header, ReadError, Reading};
use crate::report::Severity;
use crate::schema::Schema;

/// Reads a file of any format. Only XML needs a schema: `find_schema` is given the schema names that the
/// document mentions, and returns the schema to read it with.
pub(crate) fn read_document(
    reader: &mut (dyn Read + Send),
    reading: Reading,
    #[cfg_attr(not(feature = "xml"), expect(unused_variables))] find_schema: &mut dyn FnMut(
        &[String],
    )
        -> Option<&'static Schema>,
) -> Result<Document, ReadError> {
    #[cfg(feature = "xml")]
    return part21::read_any(reader, reading, Some(&mut |xml| crate::xml::read(xml, reading.threads, find_schema)));
    #[cfg(not(feature = "xml"))]
    part21::read(reader, reading)
}

pub(crate) fn with_file<T>(path: &Path, read: impl FnOnce(File) -> Result<T, OpenError>) -> Result<T, OpenError> {
    let file = File::open(path).map_err(|error| ReadError::Io(error).into());
    file.and_then(read).map_err(|error| error.at(path))
}

impl AnyModel {
    /// Reads a model from a Part 21 file, or from an XML file with the feature `xml`.
    ///
    /// Whatever breaks the schema or the standard is kept, and [`validate`](Self::validate) reports it.
    /// [`open_strict`](Self::open_strict) refuses a file that is broken or of another schema.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, holds no model, or exceeds a [limit](crate::limits).
    pub fn open(schema: &'static Schema, path: impl AsRef<Path>) -> Result<Self, ReadError> {
        match File::open(&path).map_err(ReadError::Io).and_then(|file| Self::from_reader(schema, file)) {
            Err(ReadError::Io(error)) => Err(ReadError::Io(with_path(error, path.as_ref()))),
            other => other,
        }
    }

    /// Reads a model from any reader, such as a byte slice, as leniently as [`open`](Self::open) does.
    ///
    /// # Errors
    ///
    /// If the input cannot be read, holds no model, or exceeds a [limit](crate::limits).
    pub fn from_reader(schema: &'static Schema, mut reader: impl Read + Send) -> Result<Self, ReadError> {
        Self::read(schema, &mut reader, &ReadOptions::new())
    }

    fn read(schema: &'static Schema, reader: &mut (dyn Read + Send), options: &ReadOptions) -> Result<Self, ReadError> {
        Ok(Self::from_document(schema, read_document(reader, options.reading(None), &mut |_| Some(schema))?))
    }

    /// Reads a model from a file, and fails if any of the file's content is lost or misread. No rule is checked.
    ///
    /// # Errors
    ///
    /// If [`open`](Self::open) would fail, or if one of the model's [`read_findings`](Self::read_findings)
    /// is an error, as for a file that is of another schema, is cut short or is broken.
    pub fn open_strict(schema: &'static Schema, path: impl AsRef<Path>) -> Result<Self, OpenError> {
        Self::open_with(schema, path, &ReadOptions::new().strict(true))
    }

    /// Reads a model from any reader, and fails if any of the input's content is lost or misread.
    ///
    /// # Errors
    ///
    /// In the same cases as [`open_strict`](Self::open_strict).
    pub fn from_reader_strict(schema: &'static Schema, reader: impl Read + Send) -> Result<Self, OpenError> {
        Self::from_reader_with(schema, reader, &ReadOptions::new().strict(true))
    }

    /// Reads a file with options, such as its encoding.
    ///
    /// # Errors
    ///
    /// In the same cases as [`open`](Self::open), or as [`open_strict`](Self::open_strict) if the options are strict.
    pub fn open_with(
        schema: &'static Schema,
        path: impl AsRef<Path>,
        options: &ReadOptions,
    ) -> Result<Self, OpenError> {
        with_file(path.as_ref(), |file| Self::from_reader_with(schema, file, options))
    }

    /// Reads a model from any reader with options, such as its encoding.
    ///
    /// # Errors
    ///
    /// In the same cases as [`open_with`](Self::open_with).
    pub fn from_reader_with(
        schema: &'static Schema,
        mut reader: impl Read + Send,
        options: &ReadOptions,
    ) -> Result<Self, OpenError> {
        Self::read(schema, &mut reader, options)?.accepted(options)
    }

    /// Returns the model, unless the options are strict and something of its file was lost or misread.
    pub(crate) fn accepted(self, options: &ReadOptions) -> Result<Self, OpenError> {
        let mut findings = if options.is_strict { self.read_findings() } else { Vec::new() };
        findings.retain(|finding| finding.severity == Severity::Error);
        OpenError::unless_empty(findings).map(|()| self)
    }
}

impl Header {
    /// Reads only the header of a Part 21 file, for instance to choose the bindings to open it with.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or is not a Part 21 file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, OpenError> {
        with_file(path.as_ref(), Self::from_reader)
    }

    /// Reads only the header from any reader. This consumes a few kilobytes past the header, or the whole input
    /// if it is a zip archive.
    ///
    /// # Errors
    ///
    /// If the input cannot be read, or holds no model.
    pub fn from_reader(mut reader: impl Read + Send) -> Result<Self, OpenError> {
        Ok(read_document(&mut reader, Reading::header(), &mut |_| None)?.header())
    }
}
