//! The mapping, which holds what a conversion cannot infer from the names in the two schemas.

mod check;
mod parse;
mod template;
mod way;

use std::fmt;
use std::sync::Arc;

pub(super) use template::{Hole, Piece};

use super::Step;
use crate::text::Printable;

/// The rules that tell a conversion what became of the entities, attributes, items and types whose names changed.
///
/// ```text
/// from SHOP_1 to SHOP_2
/// entity client -> customer
/// attribute client.phone -> telephone
/// attribute client.fax -> none
/// ```
///
/// The manual's page on converting describes the whole format.
#[derive(Debug, Clone, Default)]
pub struct Mapping {
    sections: Vec<Section>,
    pub(super) steps: Vec<Arc<dyn Step>>,
}

#[derive(Debug, Clone, Default)]
struct Section {
    /// The names of the old and the new schema. A section without them applies to any conversion.
    schemas: Option<(String, String)>,
    rules: Vec<Rule>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Entity,
    Attribute,
    Item,
    Type,
    Default,
    Inline,
    Text,
    Spill,
}

#[derive(Debug, Clone)]
pub(super) struct Rule {
    pub sort: Sort,
    /// The name of the entity or the type that the rule is about, or `*` for any.
    pub owner: String,
    /// The name of the owner's attribute or item. It is empty if the rule is about the owner itself.
    pub member: String,
    /// The names after the arrow. The list is empty for `none`.
    pub targets: Vec<String>,
    /// Whether the arrow is `~>`, which says that the target is only the nearest equivalent.
    pub is_loose: bool,
    /// Whether the rule undoes a line for the opposite way. It then holds only for a name that the target lacks.
    is_reversed: bool,
    pub template: Vec<Piece>,
    line: usize,
}

/// An error in one line of a mapping.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MappingError {
    /// The number of the line, counted from 1.
    pub line: usize,
    /// What is wrong with the line.
    pub message: String,
}

impl fmt::Display for MappingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, Printable(&self.message))
    }
}

impl std::error::Error for MappingError {}

impl Mapping {
    /// Creates an empty mapping, with which a conversion matches declarations by their names alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// Parses the text of a mapping.
    ///
    /// # Errors
    ///
    /// If a line does not follow the format. The error is for the first such line.
    pub fn parse(text: &str) -> Result<Self, MappingError> {
        let mut sections = parse::sections(text)?;
        sections.extend(Vec::from_iter(sections.iter().filter_map(Section::reversed)));
        Ok(Self { sections, steps: Vec::new() })
    }

    /// Appends the lines of another mapping. Where two lines disagree, the later one counts.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.sections.extend(other.sections);
        self.steps.extend(other.steps);
        self
    }

    /// Adds a step, which runs in every conversion between two different schemas.
    #[must_use]
    pub fn with_step(mut self, step: impl Step + 'static) -> Self {
        self.steps.push(Arc::new(step));
        self
    }

    /// Returns the name that an entity has in the schema `to`, or with `attribute` the name of that attribute, if the
    /// mapping renames it. `lineage` has the entity's name first, and then those of its supertypes.
    #[doc(hidden)]
    pub fn new_name(&self, [from, to]: [&str; 2], lineage: &[&str], attribute: Option<&str>) -> Option<String> {
        let rules = self.between(from, to);
        let renamed = match attribute {
            Some(name) => rules.rename_member(Sort::Attribute, &rules.aliases(lineage.to_vec()), name, |_| false),
            None => rules.rename(Sort::Entity, lineage.first()?, |_| false),
        };
        renamed.name.filter(|_| renamed.is_mapped && !renamed.is_loose).map(str::to_owned)
    }
}

/// The rules of one conversion, with a list for each step from one schema version to the next.
pub(super) struct Rules<'m> {
    steps: Vec<Vec<&'m Rule>>,
}

/// The result of following a name through the rules of a conversion.
pub(super) struct Renamed<'a> {
    /// The new name, or `None` if the mapping says that there is no counterpart.
    pub name: Option<&'a str>,
    pub is_loose: bool,
    /// Whether the mapping has a line for the name.
    pub is_mapped: bool,
}

impl Rule {
    pub fn is_of(&self, owners: &[&str]) -> bool {
        self.owner == "*" || owners.iter().any(|owner| owner.eq_ignore_ascii_case(&self.owner))
    }
}

impl<'m> Rules<'m> {
    /// Returns all the rules of one sort that were written for this way, the latest first.
    pub fn all(&self, sort: Sort) -> impl Iterator<Item = &'m Rule> {
        self.steps.iter().flatten().rev().copied().filter(move |rule| rule.sort == sort && !rule.is_reversed)
    }

    /// Follows the name of an entity or a type through the rules. `is_there` tells whether the target has a name.
    pub fn rename<'a>(&self, sort: Sort, name: &'a str, is_there: impl Fn(&str) -> bool) -> Renamed<'a>
    where
        'm: 'a,
    {
        self.follow(name, is_there, |rule, name| rule.sort == sort && rule.is_of(&[name]))
    }

    /// Follows the name of an attribute or an item of one of `owners` through the rules.
    pub fn rename_member<'a>(
        &self,
        sort: Sort,
        owners: &[&str],
        name: &'a str,
        is_there: impl Fn(&str) -> bool,
    ) -> Renamed<'a>
    where
        'm: 'a,
    {
        self.follow(name, is_there, |rule, name| {
            rule.sort == sort && rule.member.eq_ignore_ascii_case(name) && rule.is_of(owners)
        })
    }

    fn follow<'a>(
        &self,
        name: &'a str,
        is_there: impl Fn(&str) -> bool,
        concerns: impl Fn(&Rule, &str) -> bool,
    ) -> Renamed<'a>
    where
        'm: 'a,
    {
        let mut renamed = Renamed { name: Some(name), is_loose: false, is_mapped: false };
        for step in &self.steps {
            let Some(name) = renamed.name else { break };
            let last = |is_reversed| step.iter().rfind(|rule| rule.is_reversed == is_reversed && concerns(rule, name));
            if let Some(rule) = last(false).or_else(|| last(true).filter(|_| !is_there(name))) {
                let name = rule.targets.first().map(String::as_str);
                renamed = Renamed { name, is_loose: renamed.is_loose || rule.is_loose, is_mapped: true };
            }
        }
        renamed
    }

    /// Adds to the entity names in `names` the names that those entities have in each later version on the way.
    pub fn aliases<'a>(&self, mut names: Vec<&'a str>) -> Vec<&'a str>
    where
        'm: 'a,
    {
        for step in &self.steps {
            let rules = step.iter().filter(|rule| rule.sort == Sort::Entity && rule.is_of(&names));
            let later: Vec<_> = rules.filter_map(|rule| rule.targets.first()).map(String::as_str).collect();
            names.extend(later);
        }
        names
    }
}
