//! Global rules. One with a costly QUERY is finished after all other jobs, in shares.

use std::ops::Range;

use super::checker::{Checker, Outcome, Shared};
use super::{Finding, FindingKind};
use crate::eval::split::{self, Split};
use crate::eval::{self, Budget, Verdict};
use crate::model::AnyModel;
use crate::parallel;
use crate::table::RuleTable;

type Rule = &'static RuleTable<()>;

pub(super) struct Unfinished(Rule, Split);

struct Divided {
    /// The one that started the rule.
    job: usize,
    rule: Rule,
    split: Split,
    /// Where its shares are among those of all rules.
    shares: Range<usize>,
}

impl Checker<'_> {
    pub fn global_rule(&mut self, rule: Rule) {
        match split::start(Budget::for_global_rule(self.model), &|| rule.code.run(&())) {
            Ok(verdict) => self.conclude(rule, verdict),
            Err(split) => self.outcome.unfinished = Some(Unfinished(rule, split)),
        }
    }

    fn conclude(&mut self, rule: Rule, verdict: Verdict) {
        match self.judge(None, rule, &(), None, Budget::for_global_rule(self.model), verdict) {
            Some(Finding { kind: FindingKind::Global, .. }) if self.model.is_partial => {
                self.outcome.explained.global_rules += 1
            }
            Some(finding) => self.report(None, finding),
            None => {}
        }
    }
}

/// Gives each job that has left its rule unfinished the outcome of that rule.
pub(super) fn finish(model: &AnyModel, shared: &Shared<'_>, outcomes: &mut [Outcome], threads: usize) {
    let (mut rules, mut shares) = (Vec::new(), Vec::new());
    for (job, outcome) in outcomes.iter_mut().enumerate() {
        if let Some(Unfinished(rule, split)) = outcome.unfinished.take() {
            let first = shares.len();
            shares.extend((0..split.shares.len()).map(|share| (rules.len(), share)));
            rules.push(Divided { job, rule, split, shares: first..shares.len() });
        }
    }
    let budget = Budget::for_global_rule(model);
    let answers = parallel::map(shares.len(), threads, |at| {
        let (owner, share) = shares[at];
        let Divided { rule, split, .. } = &rules[owner];
        eval::enter(model, || split.answer(share, budget, &|| rule.code.run(&())))
    });
    let finished = parallel::map(rules.len(), threads, |at| {
        let (Divided { rule, split, shares, .. }, mut checker) = (&rules[at], Checker::new(shared));
        eval::enter(model, || {
            checker.conclude(rule, split.finish(&answers[shares.clone()], budget, &|| rule.code.run(&())))
        });
        checker.outcome
    });
    rules.iter().zip(finished).for_each(|(divided, outcome)| outcomes[divided.job] = outcome);
}
