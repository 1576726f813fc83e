use std::fmt;

use super::{Guide, GuideError};
use crate::model::AnyModel;
use crate::parallel::available_threads;
use crate::view::promised_entity;

/// What [`AnyModel::validate_with`] checks, and on how many threads.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    threads: usize,
    instance: Option<(Option<&'static str>, u64)>,
    rule: Option<String>,
    is_strict: bool,
    guide: Guide,
    skips_elements: bool,
}

impl Options {
    /// Everything, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// At most this many threads, or with 0 one for each core. The report does not depend on it.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Only this instance, given by its [`Id`](crate::Id) or its number. That leaves out global rules.
    pub fn instance(self, id: impl Into<u64>) -> Self {
        Self { instance: Some((promised_entity(&id), id.into())), ..self }
    }

    /// Only this WHERE rule, UNIQUE clause or global rule, named as findings name it but in any
    /// letter case. Without a label it means all the rules of that declaration.
    pub fn rule(self, name: impl Into<String>) -> Self {
        Self { rule: Some(name.into()), ..self }
    }

    /// Makes every warning an error.
    pub fn strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// Adds to what the schema's own guide says of elements and known defects.
    pub fn guide(self, guide: Guide) -> Self {
        Self { guide: self.guide.and(guide), ..self }
    }

    /// Whether findings get their [element](crate::Finding::element), as they do by default.
    pub fn elements(self, are_wanted: bool) -> Self {
        Self { skips_elements: !are_wanted, ..self }
    }

    pub(crate) fn thread_count(&self) -> usize {
        if self.threads == 0 { available_threads() } else { self.threads }
    }

    pub(super) fn select(&self, model: &AnyModel) -> Result<Selection, SelectionError> {
        let index =
            |(entity, number)| model.find_promised(entity, number).or(Err(SelectionError::NoSuchInstance(number)));
        let selection = Selection {
            instance: self.instance.map(index).transpose()?,
            rule: self.rule.clone(),
            is_strict: self.is_strict,
            skips_rules: false,
            guide: self.guide.clone(),
            skips_elements: self.skips_elements,
        };
        self.guide.check(model.schema()).map_err(SelectionError::Guide)?;
        let table = model.schema().table;
        let of_entities = table.entities.iter().flat_map(|entity| {
            let labels =
                entity.rules.iter().map(|rule| rule.label).chain(entity.unique.iter().map(|clause| clause.label));
            labels.map(|label| (Some(entity.name), label))
        });
        let of_types = table.types.iter().flat_map(|ty| ty.rules.iter().map(|rule| (Some(ty.name), rule.label)));
        let mut rules = of_entities.chain(of_types).chain(table.rules.iter().map(|rule| (None, rule.label)));
        match &self.rule {
            Some(name) if !rules.any(|(owner, label)| selection.has_rule(owner, label)) => {
                Err(SelectionError::NoSuchRule(name.clone()))
            }
            _ => Ok(selection),
        }
    }
}

/// [`Options`], resolved in a model.
#[derive(Default)]
pub(super) struct Selection {
    pub instance: Option<u32>,
    rule: Option<String>,
    pub is_strict: bool,
    pub skips_rules: bool,
    pub guide: Guide,
    pub skips_elements: bool,
}

impl Selection {
    #[cfg(feature = "cli")]
    pub fn without_rules() -> Self {
        Self { skips_rules: true, skips_elements: true, ..Self::default() }
    }

    /// Whether what is no rule gets checked too.
    pub fn has_structure(&self) -> bool {
        self.rule.is_none()
    }

    /// A global rule has no `owner`, and its name in the label.
    #[inline]
    pub fn has_rule(&self, owner: Option<&str>, label: &str) -> bool {
        let Some(wanted) = &self.rule else { return !self.skips_rules };
        let (owner, label) = owner.map(|owner| (owner, label)).or(label.split_once('.')).unwrap_or((label, ""));
        match wanted.split_once('.') {
            Some(wanted) => wanted.0.eq_ignore_ascii_case(owner) && wanted.1.eq_ignore_ascii_case(label),
            None => wanted.eq_ignore_ascii_case(owner),
        }
    }
}

/// [`Options`] name something that is not there.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum SelectionError {
    /// The model has no instance with this number.
    NoSuchInstance(u64),
    /// The schema has no rule with this name.
    NoSuchRule(String),
    /// A line of a guide names what the schema lacks.
    Guide(GuideError),
}

impl fmt::Display for SelectionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSuchInstance(number) => write!(f, "the model has no instance #{number}"),
            Self::NoSuchRule(name) => write!(f, "the schema has no rule {name:?}"),
            Self::Guide(error) => write!(f, "in the guide, {error}"),
        }
    }
}

impl std::error::Error for SelectionError {}
