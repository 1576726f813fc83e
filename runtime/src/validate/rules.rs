//! Runs WHERE rules and global rules, and builds their findings.

use super::checker::Checker;
use super::values::Site;
use super::{Extent, Finding, FindingKind};
use crate::eval::{self, Budget, Entity, EvalError, Search, Value, Verdict};
use crate::logical::Logical;
use crate::model::AnyModel;
use crate::report::Culprit;
use crate::schema::Shape;
use crate::table::{RuleTable, TypeId};

impl Checker<'_> {
    #[inline]
    pub fn entity_rules(&mut self, index: u32, shape: &Shape) {
        for &(owner, rule) in &shape.rules {
            if let Some(finding) = self.run(owner, rule, &Entity::stored(index), Some(index)) {
                self.report(Some(index), finding);
            }
        }
    }

    pub fn global_rule(&mut self, rule: &'static RuleTable<()>) {
        let budget = Budget::for_global_rule(self.model);
        let verdict = eval::evaluate(budget, || eval::verdict(rule.code.run(&())));
        match self.judge(None, rule, &(), None, budget, verdict) {
            Some(Finding { kind: FindingKind::Global, .. }) if self.model.is_partial => {
                self.outcome.explained.global_rules += 1
            }
            Some(finding) => self.report(None, finding),
            None => {}
        }
    }

    /// Checks a value against the rules that the defined type `owner` declares itself.
    pub fn type_rules(&mut self, site: Site<'_>, owner: TypeId, value: &Value) {
        let schema = self.model.schema();
        for rule in schema.type_table(owner).rules {
            if let Some(mut finding) = self.run(owner, rule, value, None) {
                let subject = format!("{} = {}", self.place(site), eval::show(self.model, value));
                finding.message = match finding.kind {
                    FindingKind::Where => format!("FALSE with {subject}"),
                    _ => format!("{} ({subject})", finding.message),
                };
                self.rule_fault(finding);
            }
        }
    }

    #[inline]
    fn run<S>(
        &mut self,
        owner: TypeId,
        rule: &'static RuleTable<S>,
        subject: &S,
        index: Option<u32>,
    ) -> Option<Finding> {
        if (self.selection.skips_rules || !self.selection.has_structure())
            && !self.selection.has_rule(Some(self.model.schema().name_of(owner)), rule.label)
        {
            return None;
        }
        let budget = self.budget_of(rule);
        match eval::evaluate(budget, || eval::verdict(rule.code.run(subject))) {
            Ok(Logical::True) if !self.selection.has_coverage => {
                self.outcome.counts.rules_evaluated += 1;
                None
            }
            verdict => self.judge(Some(owner), rule, subject, index, budget, verdict),
        }
    }

    #[inline]
    pub fn budget_of<S>(&self, rule: &RuleTable<S>) -> Budget {
        if self.runaways.contains(&address(rule)) { Budget::SHORT } else { self.budget }
    }

    /// Counts a verdict, and returns a finding that explains it if it is FALSE or an error. A global rule has
    /// no `owner`.
    #[cold]
    pub fn judge<S>(
        &mut self,
        owner: Option<TypeId>,
        rule: &'static RuleTable<S>,
        subject: &S,
        index: Option<u32>,
        budget: Budget,
        verdict: Verdict,
    ) -> Option<Finding> {
        let schema = self.model.schema();
        let name =
            || owner.map_or_else(|| rule.label.to_owned(), |id| format!("{}.{}", schema.name_of(id), rule.label));
        self.outcome.counts.rules_evaluated += 1;
        if self.selection.has_coverage {
            self.outcome.coverage.count(address(rule), name, &verdict);
        }
        let (mut culprits, mut remark) = (Vec::new(), None);
        let mut extent = if owner.is_some() { Extent::Listed } else { Extent::OPEN };
        let (kind, message) = match verdict {
            Ok(Logical::True) => return None,
            Ok(Logical::Unknown) => {
                self.outcome.counts.rules_unknown += 1;
                return None;
            }
            Ok(Logical::False) => {
                let run = || rule.code.run(subject);
                let seen = eval::explain(index, budget, &run);
                if owner.is_none() && !self.model.is_partial {
                    let (indices, search) = eval::culprits(&seen, budget, &run);
                    culprits = indices.into_iter().map(|index| Culprit::at(self.model, index)).collect();
                    match search {
                        Search::Complete => extent = Extent::Listed,
                        Search::Doubtful => {}
                        Search::CutShort => remark = Some("more instances break it than are listed".to_owned()),
                    }
                }
                (if owner.is_some() { FindingKind::Where } else { FindingKind::Global }, violation(seen.values))
            }
            Err(error) => {
                if matches!(error, EvalError::TooManySteps | EvalError::TooDeep | EvalError::TooLarge)
                    && owner.is_some()
                    && !self.runaways.contains(&address(rule))
                {
                    self.runaways.push(address(rule));
                }
                (FindingKind::Evaluation, not_evaluated(error))
            }
        };
        Some(Finding {
            rule: Some(name()),
            express: Some(rule.source),
            notes: rule.notes,
            remark,
            culprits,
            extent,
            ..Finding::error(kind, message)
        })
    }
}

impl Culprit {
    fn at(model: &AnyModel, index: u32) -> Self {
        let (instance, line) = (model.store().id(index), model.store().line(index));
        Self {
            instance,
            entity: model.entity_name(index),
            line,
            xml_id: model.document.xml_id(instance),
            name: None,
            element: None,
        }
    }
}

fn address<S>(rule: &RuleTable<S>) -> usize {
    std::ptr::from_ref(rule).addr()
}

fn violation(values: Vec<(String, String)>) -> String {
    let values: Vec<_> = values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    if values.is_empty() { "FALSE".to_owned() } else { format!("FALSE with {}", values.join(", ")) }
}

pub(super) fn not_evaluated(error: EvalError) -> String {
    format!("could not be evaluated: {error}")
}
