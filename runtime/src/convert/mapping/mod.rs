//! The mapping, which holds what a conversion cannot infer from the names in the two schemas.

mod check;
mod parse;
mod template;

use std::collections::VecDeque;
use std::fmt;

pub(super) use template::{Hole, Piece};

use crate::part21::Fit;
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
        parse::sections(text).map(|sections| Self { sections })
    }

    /// Appends the lines of another mapping. Where two lines disagree, the later one counts.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.sections.extend(other.sections);
        self
    }

    /// Returns the name that an entity has in the schema `to`, or with `attribute` the name of that attribute, if the
    /// mapping renames it. `lineage` has the entity's name first, and then those of its supertypes.
    #[doc(hidden)]
    pub fn new_name(&self, [from, to]: [&str; 2], lineage: &[&str], attribute: Option<&str>) -> Option<String> {
        let rules = self.between(from, to);
        let renamed = match attribute {
            Some(name) => rules.rename_member(Sort::Attribute, &rules.aliases(lineage.to_vec()), name),
            None => rules.rename(Sort::Entity, lineage.first()?),
        };
        renamed.name.filter(|_| renamed.is_mapped && !renamed.is_loose).map(str::to_owned)
    }

    /// Collects the rules for a conversion: those of the shortest chain of sections that leads from one schema to the
    /// other, and those of the sections that name no schema.
    pub(super) fn between(&self, from: &str, to: &str) -> Rules<'_> {
        let named = || self.sections.iter().filter_map(|section| Some((section.schemas.as_ref()?, section)));
        let is = |one: &str, other: &str| Fit::of(one, other) != Fit::Foreign;
        let (mut ways, mut seen) = (VecDeque::from([(from, Vec::new())]), vec![from]);
        let way = std::iter::from_fn(|| {
            let (here, way) = ways.pop_front()?;
            for (ends @ (_, next), _) in named().filter(|((start, _), _)| is(start, here)) {
                if !seen.contains(&next.as_str()) || is(next, to) && way.is_empty() {
                    seen.push(next);
                    ways.push_back((next, [&way[..], &[ends]].concat()));
                }
            }
            Some((here, way))
        })
        .find(|(here, way)| is(here, to) && !way.is_empty());
        let step = |(start, end): &(String, String)| {
            named()
                .filter(|((from, to), _)| is(from, start) && is(to, end))
                .flat_map(|(_, section)| &section.rules)
                .collect()
        };
        let mut steps: Vec<Vec<_>> = way.map(|(_, way)| way).unwrap_or_default().into_iter().map(step).collect();
        steps.resize(steps.len().max(1), Vec::new());
        steps[0].extend(
            self.sections.iter().filter(|section| section.schemas.is_none()).flat_map(|section| &section.rules),
        );
        Rules { steps }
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
    /// Returns all the rules of one sort, the latest first.
    pub fn all(&self, sort: Sort) -> impl Iterator<Item = &'m Rule> {
        self.steps.iter().flatten().rev().copied().filter(move |rule| rule.sort == sort)
    }

    /// Follows the name of an entity or a type through the rules.
    pub fn rename<'a>(&self, sort: Sort, name: &'a str) -> Renamed<'a>
    where
        'm: 'a,
    {
        self.follow(name, |rule, name| rule.sort == sort && rule.is_of(&[name]))
    }

    /// Follows the name of an attribute or an item of one of `owners` through the rules.
    pub fn rename_member<'a>(&self, sort: Sort, owners: &[&str], name: &'a str) -> Renamed<'a>
    where
        'm: 'a,
    {
        self.follow(name, |rule, name| {
            rule.sort == sort && rule.member.eq_ignore_ascii_case(name) && rule.is_of(owners)
        })
    }

    fn follow<'a>(&self, name: &'a str, concerns: impl Fn(&Rule, &str) -> bool) -> Renamed<'a>
    where
        'm: 'a,
    {
        let mut renamed = Renamed { name: Some(name), is_loose: false, is_mapped: false };
        for step in &self.steps {
            if let Some(rule) = step.iter().rfind(|rule| renamed.name.is_some_and(|name| concerns(rule, name))) {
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
