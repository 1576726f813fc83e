//! Picks, among the editions of a schema, the one that a model fits best.

use std::cmp::Reverse;
use std::path::Path;

use crate::model::{AnyModel, OpenError, ReadOptions, read_document, with_file};
use crate::part21::Document;
use crate::schema::Schema;

/// The candidate schemas for a model.
#[derive(Clone)]
pub struct Choice {
    /// The candidate that is used unless another fits better.
    pub first: Candidate,
    /// The other candidates. If two fit equally well, the earlier is used.
    pub others: Vec<Candidate>,
    /// Whether there were several schema files, so that the report must say which one was used.
    pub is_open: bool,
}

/// One of the schemas in a [`Choice`].
#[derive(Clone)]
pub struct Candidate {
    /// The schema.
    pub schema: &'static Schema,
    /// The file that the schema was read from, or `None` if it is compiled in.
    pub file: Option<String>,
}

/// Reads a file, and joins it to the best of the schemas that `find` gives for the names in its FILE_SCHEMA.
pub fn open_choosing<E: From<OpenError>>(
    path: &Path,
    options: &ReadOptions,
    find: &mut dyn FnMut(&[String]) -> Result<Choice, E>,
) -> Result<AnyModel, E> {
    let (reading, mut refusal) = (options.reading(None), None);
    let mut latest =
        |names: &[String]| find(names).map_err(|error| refusal = Some(error)).ok().map(|it| it.latest().schema);
    let document = with_file(path, |mut file| Ok(read_document(&mut file, reading, &mut latest)?));
    let document = refusal.map_or_else(|| Ok(document?), Err)?;
    let (model, _) = find(&document.header().schemas)?.bind(document, reading.threads);
    Ok(model.accepted(options).map_err(|error| error.at(path))?)
}

impl Choice {
    /// Makes a choice among these candidates, or returns `None` if there are none.
    pub fn among(candidates: impl IntoIterator<Item = Candidate>, is_open: bool) -> Option<Self> {
        let mut candidates = candidates.into_iter();
        Some(Self { first: candidates.next()?, others: candidates.collect(), is_open })
    }

    /// Returns the candidate with the most entities, as the latest edition.
    pub fn latest(self) -> Candidate {
        let size = |it: &Candidate| it.schema.table.entities.len();
        self.others.into_iter().fold(self.first, |best, other| if size(&other) > size(&best) { other } else { best })
    }

    /// Joins a document to the candidate that fits best, and returns the model and that schema's file.
    ///
    /// The best candidate has the fewest `type` errors, and then the fewest other errors that do not come from a rule.
    /// A remaining tie goes to the schema with the most entities, as the latest edition.
    pub(crate) fn bind(self, mut document: Document, threads: usize) -> (AnyModel, Option<String>) {
        // The values of an XML document are ordered for the schema that it was read with, which is the latest.
        let best = if document.xml.is_some() || self.others.is_empty() {
            self.latest()
        } else {
            let mut ranked = Vec::new();
            for candidate in [&self.first].into_iter().chain(&self.others) {
                let model = AnyModel::from_document(candidate.schema, document);
                ranked.push(((model.misfit(threads), Reverse(candidate.schema.table.entities.len())), candidate));
                document = model.document;
            }
            ranked.into_iter().min_by_key(|(rank, _)| *rank).map_or(&self.first, |(_, best)| best).clone()
        };
        (AnyModel::from_document(best.schema, document), best.file)
    }
}
