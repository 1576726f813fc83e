//! Says what a validation checks.

use std::fmt;
use std::sync::Arc;

use super::added::Checks;
use super::{Check, Guide, GuideError};
use crate::model::AnyModel;
use crate::parallel::available_threads;
use crate::view::{Handle, InstanceId, promised_entity};

/// The options of [`AnyModel::validate_with`]: what it checks, and on how many threads.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    threads: usize,
    instances: Vec<Chosen>,
    rules: Vec<String>,
    is_strict: bool,
    guide: Guide,
    skips_elements: bool,
    has_coverage: bool,
    checks: Checks,
}

#[derive(Debug, Clone, Copy)]
enum Chosen {
    ById(Handle),
    /// The name of the Rust struct that the id is typed with, if it has one, and the instance's number.
    ByTypeName(Option<&'static str>, u64),
}

impl Options {
    /// Makes the default options, which check everything on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the most threads to use, where 0 means one for each core. The report does not depend on this number.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Restricts the check to this instance, given by its [`Id`](crate::Id) or its number. Each call adds an instance.
    ///
    /// Global rules are then left out, except those that [`rule`](Self::rule) names.
    pub fn instance(mut self, id: impl Into<u64>) -> Self {
        self.instances.push(Chosen::ByTypeName(promised_entity(&id), id.into()));
        self
    }

    /// Adds an instance to check, as [`instance`](Self::instance) does.
    ///
    /// Prefer this method. `instance` takes whatever converts into a number, and so can tell an id's entity
    /// only by the name of its Rust type. `instance_id` checks the entity itself, and that it is of the model's
    /// schema.
    pub fn instance_id(mut self, id: impl InstanceId) -> Self {
        self.instances.push(Chosen::ById(id.handle()));
        self
    }

    /// Restricts the check to this WHERE rule, UNIQUE clause, global rule or rule of a [`Check`]. Each call adds a
    /// rule.
    ///
    /// The name is the one that findings show, in any letter case. A name without a label means all the rules
    /// of that declaration.
    pub fn rule(mut self, name: impl Into<String>) -> Self {
        self.rules.push(name.into());
        self
    }

    /// Sets whether every warning becomes an error.
    pub fn strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// Adds a guide to the schema's own, to say more about elements and known defects.
    pub fn guide(self, guide: Guide) -> Self {
        Self { guide: self.guide.and(guide), ..self }
    }

    /// Sets whether findings get their [element](crate::Finding::element), as they do by default.
    pub fn elements(self, are_wanted: bool) -> Self {
        Self { skips_elements: !are_wanted, ..self }
    }

    /// Sets whether the report counts the verdicts of each rule, in its [`coverage`](crate::Report::coverage).
    pub fn coverage(self, is_wanted: bool) -> Self {
        Self { has_coverage: is_wanted, ..self }
    }

    /// Adds a [`Check`] that runs beside the schema's own. Each call adds one.
    pub fn check(mut self, check: impl Check + 'static) -> Self {
        self.checks.0.push(Arc::new(check));
        self
    }

    /// The names of the rules of the added checks.
    pub(crate) fn added_rules(&self) -> Vec<String> {
        self.checks.rules().collect()
    }

    pub(crate) fn thread_count(&self) -> usize {
        if self.threads == 0 { available_threads() } else { self.threads }
    }

    pub(super) fn select(&self, model: &AnyModel) -> Result<Selection, SelectionError> {
        let index = |chosen: &Chosen| match *chosen {
            Chosen::ById(id) => model.locate(id).or(Err(SelectionError::NoSuchInstance(id.number))),
            Chosen::ByTypeName(name, number) => {
                model.find_promised(name, number).or(Err(SelectionError::NoSuchInstance(number)))
            }
        };
        let mut instances = self.instances.iter().map(index).collect::<Result<Vec<_>, _>>()?;
        instances.sort_unstable();
        instances.dedup();
        let selection = Selection {
            instances,
            rules: self.rules.clone(),
            is_strict: self.is_strict,
            skips_rules: false,
            guide: self.guide.clone(),
            skips_elements: self.skips_elements,
            has_coverage: self.has_coverage,
            checks: self.checks.clone(),
            lists_all: false,
        };
        self.guide.check(model.schema()).map_err(SelectionError::Guide)?;
        let table = model.schema().table;
        let of_entities = table.entities.iter().flat_map(|entity| {
            let labels =
                entity.rules.iter().map(|rule| rule.label).chain(entity.unique.iter().map(|clause| clause.label));
            labels.map(|label| (Some(entity.name), label))
        });
        let of_types = table.types.iter().flat_map(|ty| ty.rules.iter().map(|rule| (Some(ty.name), rule.label)));
        let rules = of_entities.chain(of_types).chain(table.rules.iter().map(|rule| (None, rule.label)));
        let added = self.added_rules();
        let is_known = |name: &str| {
            rules.clone().any(|(owner, label)| names_rule(name, owner, label))
                || added.iter().any(|rule| names_rule(name, None, rule))
        };
        match self.rules.iter().find(|name| !is_known(name)) {
            Some(name) => Err(SelectionError::NoSuchRule(name.clone())),
            None => Ok(selection),
        }
    }
}

/// [`Options`], resolved in a model.
#[derive(Default)]
pub(super) struct Selection {
    /// The chosen instances, sorted. If there are none, the whole model is checked.
    pub instances: Vec<u32>,
    rules: Vec<String>,
    pub is_strict: bool,
    pub skips_rules: bool,
    pub guide: Guide,
    pub skips_elements: bool,
    pub has_coverage: bool,
    pub checks: Checks,
    /// Whether every finding is listed, however many have the same cause.
    pub lists_all: bool,
}

impl Selection {
    pub fn without_rules() -> Self {
        Self { skips_rules: true, skips_elements: true, ..Self::default() }
    }

    /// The whole model, with no limit on the number of findings.
    pub fn unabridged(guide: Guide) -> Self {
        Self { guide, lists_all: true, ..Self::default() }
    }

    /// Whether the checks that are not rules, such as those of types and cardinalities, are made too.
    pub fn has_structure(&self) -> bool {
        self.rules.is_empty()
    }

    pub fn has_all_instances(&self) -> bool {
        self.instances.is_empty()
    }

    pub fn has_instance(&self, index: u32) -> bool {
        self.has_all_instances() || self.instances.binary_search(&index).is_ok()
    }

    /// Whether a rule is to be checked. A global rule has no `owner`, and its `label` includes the rule's name.
    #[inline]
    pub fn has_rule(&self, owner: Option<&str>, label: &str) -> bool {
        match self.rules.is_empty() {
            true => !self.skips_rules && (owner.is_some() || self.has_all_instances()),
            false => self.rules.iter().any(|name| names_rule(name, owner, label)),
        }
    }

    /// Whether the rule of a [`Check`] with this full name is to be checked.
    pub fn has_added_rule(&self, rule: &str) -> bool {
        self.rules.is_empty() || self.rules.iter().any(|name| names_rule(name, None, rule))
    }

    /// Whether any rule of the declaration that holds `rule` is to be checked.
    pub fn has_any_rule_beside(&self, rule: &str) -> bool {
        self.rules.is_empty()
            || self.rules.iter().any(|name| names_rule(name.split('.').next().unwrap_or(name), None, rule))
    }
}

fn names_rule(name: &str, owner: Option<&str>, label: &str) -> bool {
    let (owner, label) = owner.map(|owner| (owner, label)).or(label.split_once('.')).unwrap_or((label, ""));
    match name.split_once('.') {
        Some(name) => name.0.eq_ignore_ascii_case(owner) && name.1.eq_ignore_ascii_case(label),
        None => name.eq_ignore_ascii_case(owner),
    }
}

/// The error for [`Options`] that name something which the model or its schema lacks.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum SelectionError {
    /// The model has no instance with this number.
    NoSuchInstance(u64),
    /// The schema has no rule with this name.
    NoSuchRule(String),
    /// A line of a guide names an entity or an attribute that the schema lacks.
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
