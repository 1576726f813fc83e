//! Tells whether the records of a file fit a schema, whichever schema the file names.

use std::path::Path;

use super::options::Selection;
use crate::model::{AnyModel, OpenError, ReadOptions};
use crate::parallel::available_threads;
use crate::report::{Finding, FindingKind, Severity};
use crate::schema::Schema;
use crate::view::{Bindings, Model};

impl AnyModel {
    /// Lists whatever of the file a program would miss in reading it with this schema: broken syntax, dangling
    /// references, records of unknown entities, and values that are missing or not of their type. The name in
    /// FILE_SCHEMA does not matter, and no rule is run.
    pub fn misfits(&self) -> Vec<Finding> {
        use FindingKind::{Reference, Syntax, Type};
        self.structural_errors(available_threads()).filter(|it| matches!(it.kind, Syntax | Type | Reference)).collect()
    }

    /// Reads a file that can name any schema, and fails unless all its content fits this one. It suits a family of
    /// schemas that share most of their entities.
    ///
    /// # Errors
    ///
    /// If [`open`](Self::open) would fail, or if the model has [`misfits`](Self::misfits), which
    /// [`OpenError::findings`] then lists.
    pub fn open_fitting(schema: &'static Schema, path: impl AsRef<Path>) -> Result<Self, OpenError> {
        let model = Self::open_with(schema, &path, &ReadOptions::new())?;
        OpenError::unless_empty(model.misfits()).map_err(|error| error.at(path.as_ref()))?;
        Ok(model)
    }

    /// Measures how badly the records fit the schema, by the number of `type` errors and then of all errors.
    pub(super) fn misfit(&self, threads: usize) -> (usize, usize) {
        let count = |(types, all), it: Finding| (types + usize::from(it.kind == FindingKind::Type), all + 1);
        self.structural_errors(threads).fold((0, 0), count)
    }

    fn structural_errors(&self, threads: usize) -> impl Iterator<Item = Finding> + use<> {
        let findings = self.check(&Selection::without_rules(), threads, &|_, _| {}).findings;
        findings.into_iter().filter(|finding| finding.severity == Severity::Error)
    }
}

impl<B: Bindings> Model<B> {
    /// See [`AnyModel::open_fitting`].
    pub fn open_fitting(path: impl AsRef<Path>) -> Result<Self, OpenError> {
        AnyModel::open_fitting(B::schema(), path).map(Self::wrap)
    }
}
