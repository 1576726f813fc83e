//! Runs rules that are not in the model's schema, but were compiled against its [outline](Schema::outline).
//!
//! FALSE violates such a rule even if the rule has read an ill-typed value. The schema's own rules hold back there, but
//! these stand for another party's verdict on the model.

use super::batch::Batch;
use super::checker::{Checker, Shared};
use super::{Extent, Finding, Selection};
use crate::eval::{self, Budget, Entity};
use crate::logical::Logical;
use crate::schema::Schema;
use crate::table::TypeId;
use crate::view::Instance;

impl<'m> Batch<'m> {
    /// Returns the findings of the WHERE rules of `rules` about the instances in this batch.
    ///
    /// The rules with a label in `for_unset` demand that all that they read is unset. An ill-typed value reads as `?`,
    /// but it violates those.
    #[doc(hidden)]
    pub fn run_entity_rules(&self, rules: &'static Schema, for_unset: &[&str]) -> Vec<(Option<Instance<'m>>, Finding)> {
        let (model, entities) = (self.model, (0..).map(TypeId).zip(rules.table.entities));
        let all: Vec<_> = entities.flat_map(|(owner, it)| it.rules.iter().map(move |rule| (owner, rule))).collect();
        let mut by_kind = vec![None::<Vec<_>>; model.store().kinds().len()];
        self.with_checker(|checker, findings| {
            for &index in self.indices {
                let of_kind = || all.iter().copied().filter(|&(owner, _)| model.is(index, owner)).collect();
                for &(owner, rule) in &*by_kind[model.store().kind(index).index()].get_or_insert_with(of_kind) {
                    let (subject, budget) = (Entity::stored(index), checker.budget_of(rule));
                    let verdict = eval::evaluate(budget, || match rule.code.run(&subject).logical() {
                        _ if eval::is_tainted() && for_unset.contains(&rule.label) => Logical::False,
                        verdict => verdict,
                    });
                    let finding = checker.judge(Some(owner), rule, &subject, Some(index), budget, verdict);
                    findings.extend(finding.map(|finding| (Some(Instance::stored(model, index)), finding)));
                }
            }
        })
    }

    /// Returns the findings of the global rules of `rules`: one for each culprit, or else one about the whole model.
    #[doc(hidden)]
    pub fn run_global_rules(&self, rules: &'static Schema) -> Vec<(Option<Instance<'m>>, Finding)> {
        self.with_checker(|checker, findings| {
            for rule in rules.table.rules {
                let budget = Budget::for_global_rule(self.model);
                let verdict = eval::evaluate(budget, || rule.code.run(&()).logical());
                let Some(mut finding) = checker.judge(None, rule, &(), None, budget, verdict) else { continue };
                let culprits = std::mem::take(&mut finding.culprits);
                finding.extent = Extent::Listed;
                findings.extend(culprits.iter().map(|it| (self.model.instance(it.instance), finding.clone())));
                findings.extend(culprits.is_empty().then_some((None, finding)));
            }
        })
    }

    fn with_checker<T>(&self, work: impl FnOnce(&mut Checker<'_>, &mut Vec<T>)) -> Vec<T> {
        let (selection, mut findings) = (Selection::default(), Vec::new());
        eval::enter(self.model, || work(&mut Checker::new(&Shared::new(self.model, &selection)), &mut findings));
        findings
    }
}
