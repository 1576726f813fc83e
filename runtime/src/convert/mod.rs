//! Converts a model from one schema to another. Declarations are matched by name, and a [`Mapping`] covers the rest.
//!
//! ```
//! use express_runtime::convert::{ConvertError, Mapping};
//! use express_runtime::{AnyModel, Bindings, Model};
//!
//! fn upgrade<Old: Bindings, New: Bindings>(old: Model<Old>) -> Result<Model<New>, ConvertError> {
//!     let mapping = Mapping::parse("attribute part.label -> name")?;
//!     let (new, report) = AnyModel::from(old).convert_to(&mapping)?;
//!     print!("{report}");
//!     Ok(new)
//! }
//! ```

mod absorb;
mod converter;
mod gaps;
mod items;
mod mapping;
mod plan;
mod reading;
mod report;
mod step;
mod typing;
mod value;

use std::fmt;

pub use mapping::{Mapping, MappingError};
pub use report::{Change, ChangeKind, Conversion};
pub use step::{Context, Step};

use crate::model::AnyModel;
use crate::part21::Fit;
use crate::schema::Schema;
use crate::store::Full;
use crate::text::Quoted;
use crate::view::{Bindings, Model};
use converter::Converter;

impl AnyModel {
    /// Converts the model to `schema`, and returns the result with a report of what could not be carried over.
    /// Instances keep their ids and their order.
    ///
    /// The result is validated, and the report names each error that this model did not have. If `schema` is the
    /// model's own, the conversion drops only what is not valid Part 21: broken records and dangling references.
    ///
    /// # Errors
    ///
    /// If the result exceeds a [limit](crate::limits).
    pub fn convert(self, schema: &'static Schema, mapping: &Mapping) -> Result<(Self, Conversion), ConvertError> {
        if std::ptr::eq(self.schema(), schema) {
            return self.rewritten();
        }
        let rules = mapping.between(self.schema().name(), schema.name());
        let mut context = Context::new(schema, &rules);
        let (result, old_errors) = gaps::with_old_errors(&self, || {
            let mut prepared = None;
            for step in &mapping.steps {
                prepared = step.prepare(prepared.as_ref().unwrap_or(&self), &mut context).or(prepared);
            }
            let (source, mut result);
            source = prepared.as_ref().unwrap_or(&self);
            (result, context.matched) = Converter::convert(source, schema, &rules)?;
            mapping.steps.iter().for_each(|step| step.finish(source, &mut result, &mut context));
            Ok::<_, Full>(result)
        });
        let result = result?;
        let mut log = context.into_log(&self, &result);
        gaps::note_new_errors(&old_errors, &result, &mut log);
        let report = log.finish(&self, &result);
        Ok((result, report))
    }

    /// Drops what is not valid Part 21. If the file names another release of the schema, the result names this one.
    fn rewritten(self) -> Result<(Self, Conversion), ConvertError> {
        let (schema, mut header) = (self.schema(), self.header());
        let (mut result, mut report);
        if self.document.problems.is_empty() && !self.document.has_signature && !self.store().may_dangle() {
            (report, result) = (Conversion::unchanged(&self), self);
        } else {
            let log;
            (result, log) = Converter::convert(&self, schema, &Mapping::new().between("", ""))?;
            report = log.finish(&self, &result);
        }
        if let [name] = &mut header.schemas[..]
            && Fit::of(name, schema.name()) == Fit::Near
        {
            let message = format!("FILE_SCHEMA names {}, which was read as {}", Quoted(name), schema.name());
            let (kind, subject) = (ChangeKind::Irregular, "FILE_SCHEMA".to_owned());
            report.warnings.push(Change { kind, subject, message, instances: Vec::new() });
            *name = schema.name().to_ascii_uppercase();
            result.set_header(header);
        }
        Ok((result, report))
    }

    /// Converts the model to the schema of the bindings `B`, and returns a typed [`Model`] with the report.
    /// [`convert`](Self::convert) has the details.
    ///
    /// # Errors
    ///
    /// If the result exceeds a [limit](crate::limits).
    pub fn convert_to<B: Bindings>(self, mapping: &Mapping) -> Result<(Model<B>, Conversion), ConvertError> {
        self.convert(B::schema(), mapping).map(|(model, report)| (Model::wrap(model), report))
    }
}

/// The reason why a conversion failed.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConvertError {
    /// The result would exceed a [limit](crate::limits) on the size of a model.
    TooLarge,
    /// The text of a mapping cannot be parsed.
    Mapping(MappingError),
}

impl From<Full> for ConvertError {
    fn from(_: Full) -> Self {
        Self::TooLarge
    }
}

impl From<MappingError> for ConvertError {
    fn from(error: MappingError) -> Self {
        Self::Mapping(error)
    }
}

impl fmt::Display for ConvertError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => f.write_str("the converted model would be too large"),
            Self::Mapping(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for ConvertError {}
