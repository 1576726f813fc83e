//! Finds the sections of a mapping that lead from one schema to another, forwards or backwards.

use std::collections::VecDeque;

use super::{Mapping, Rule, Rules, Section, Sort};
use crate::part21::Fit;

impl Section {
    /// The section for the way back, which undoes the exact renames of this one.
    pub(super) fn reversed(&self) -> Option<Self> {
        let (from, to) = self.schemas.clone()?;
        let renames = self.rules.iter().rev().filter(|rule| !rule.is_loose && rule.targets.len() == 1);
        let reversed = renames.filter_map(|rule| {
            let (mut rule, new) = (Rule { is_reversed: true, ..rule.clone() }, rule.targets[0].clone());
            let old = match rule.sort {
                Sort::Entity => &mut rule.owner,
                Sort::Attribute | Sort::Item => &mut rule.member,
                _ => return None,
            };
            rule.targets = vec![std::mem::replace(old, new)];
            Some(rule)
        });
        Some(Self { schemas: Some((to, from)), rules: reversed.collect() })
    }
}

impl Mapping {
    /// Collects the rules for a conversion: those of the shortest chain of sections that leads from one schema to the
    /// other, and those of the sections that name no schema.
    pub(in crate::convert) fn between(&self, from: &str, to: &str) -> Rules<'_> {
        let named = || self.sections.iter().filter_map(|section| Some((section.schemas.as_ref()?, section)));
        let is = |one: &str, other: &str| Fit::of(one, other) != Fit::Foreign;
        let (mut ways, mut seen) = (VecDeque::from([(from, Vec::new())]), vec![from]);
        let way = std::iter::from_fn(|| {
            let (here, way) = ways.pop_front()?;
            for (ends @ (_, next), _) in named().filter(|((start, _), _)| is(start, here)) {
                if !seen.iter().any(|seen| is(seen, next)) || is(next, to) && way.is_empty() {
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
