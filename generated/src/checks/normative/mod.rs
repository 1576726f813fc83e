//! The rules of buildingSMART's Validation Service.
//!
//! Most of them are written in EXPRESS, in `express-schemas`. The others need geometry, hash maps, templates or the
//! header.

mod alignments;
mod express;
mod faces;
mod groups;
mod points;
mod reach;
mod rules;
mod sets;
mod shapes;
mod templates;
mod version;

use std::path::{Path, PathBuf};

use express_runtime::{Batch, Check};

use rules::*;
use templates::Sources;
pub use templates::TemplatesError;
use version::Version;

/// Checks the rules of buildingSMART's Validation Service, as `express-gen validate --check normative` does.
///
/// The model can be from any bindings of IFC2X3, IFC4 or IFC4X3_ADD2. The report lists each rule that could not be
/// checked under [`unchecked`](express_runtime::Report::unchecked). The manual's page on normative rules says more.
#[derive(Debug, Clone, Default)]
pub struct NormativeCheck {
    templates: Sources,
}

impl NormativeCheck {
    /// Makes the check, to be passed to [`Options::check`](express_runtime::Options::check). It has no property
    /// templates yet, and the rules PSE001 and QTY001 need those.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads an IFC file of property templates, which can be buildingSMART's or a project's own. Each call adds a file,
    /// and a later template replaces an earlier one of the same name.
    ///
    /// A file that is named for a version, as `Pset_IFC4X3.ifc` or `Pset_IFC4_ADD2.ifc` is, applies only to that
    /// version.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is broken, or holds no template.
    pub fn templates(mut self, file: impl AsRef<Path>) -> Result<Self, TemplatesError> {
        self.templates.add_file(file.as_ref())?;
        Ok(self)
    }

    /// Adds a folder in which to look for buildingSMART's templates, in files such as `Pset_IFC4X3.ifc`. The first
    /// folder that has a file for a model's version is used, unless [`templates`](Self::templates) has given one.
    #[must_use]
    pub fn templates_in(mut self, folder: impl Into<PathBuf>) -> Self {
        self.templates.add_folder(folder.into());
        self
    }

    /// Returns the model's version if the service takes it, and reports the rules that are left out for that version.
    fn version(&self, batch: &mut Batch<'_>) -> Option<Version> {
        let schema = batch.model().schema();
        let version = Version::of(schema);
        match version {
            None => {
                let reason = format!("it is for IFC2X3, IFC4 and IFC4X3_ADD2, and the schema is {}", schema.name());
                let others = self.rules().into_iter().filter(|rule| rule != OFFICIAL_SCHEMA.name);
                others.for_each(|rule| batch.skip(None, code(&rule), &reason));
            }
            Some(Version::Ifc2x3) => {}
            Some(_) => NEED_REGISTER.into_iter().for_each(|code| batch.skip(None, code, "it needs the EPSG register")),
        }
        version
    }
}

impl Check for NormativeCheck {
    fn rules(&self) -> Vec<String> {
        let in_rust = ALL.iter().map(|rule| rule.name).chain(NEED_REGISTER).map(str::to_owned);
        let mut all: Vec<_> = express::names().chain(in_rust).collect();
        all.sort();
        all.dedup();
        all
    }

    fn check(&self, batch: &mut Batch<'_>) {
        let Some(version) = self.version(batch) else { return };
        // In this order, one thread reads the templates while `check_whole` compiles the EXPRESS on another.
        sets::check(batch, version, &self.templates);
        shapes::check(batch);
        express::check_entities(batch);
    }

    fn check_whole(&self, batch: &mut Batch<'_>) {
        check_header(batch);
        if self.version(batch).is_some() {
            express::check_globals(batch);
            reach::check(batch);
            groups::check(batch);
            alignments::check(batch);
        }
    }
}

fn check_header(batch: &mut Batch<'_>) {
    let names = batch.model().header().schemas;
    if !matches!(&names[..], [name] if Version::ALL.iter().any(|it| it.name() == name)) {
        batch.report(None, finding(OFFICIAL_SCHEMA, format!("FILE_SCHEMA is '{}'", names.join("', '"))));
    }
}
