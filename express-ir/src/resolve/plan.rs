//! Runs the resolver as often as it takes. Some facts that shape the result show only in the bodies: which variables
//! nested functions capture, which functions are undeclared, and what is interfaced implicitly. So a pass that finds
//! such facts is run again with them. A single schema without any of them takes one pass.

use super::undeclared::Undeclared;
use super::{Hierarchy, Resolver};
use crate::names::{ItemId, Names, ScopeId};
use crate::*;
use std::collections::{BTreeMap, BTreeSet};

/// The most passes. Only a schema that was written to test this limit needs so many.
const PASSES: usize = 8;

/// What a pass knows from the passes before it.
#[derive(Default)]
pub struct Plan {
    /// For each item, whether it is part of the result. `None` means that every item is.
    pub held: Option<Vec<bool>>,
    /// For each algorithm, its variables that the algorithms nested in it use.
    pub captured: BTreeMap<ScopeId, BTreeSet<String>>,
    /// The constants of each algorithm that depend on a variable, each after those that it uses.
    pub variable_constants: BTreeMap<ScopeId, Vec<ItemId>>,
    /// The functions that are called but not declared, by key.
    pub undeclared: BTreeMap<String, Undeclared>,
}

/// What a pass adds to the plan.
#[derive(Default)]
pub struct Findings {
    pub captured: BTreeSet<(ScopeId, String)>,
    pub variable_constants: Vec<ItemId>,
    pub undeclared: BTreeMap<String, Undeclared>,
    /// Pairs of a declaration, and a declaration that it cannot do without.
    pub needs: Vec<(ItemId, ItemId)>,
}

struct Pass {
    schema: Schema,
    hierarchy: Hierarchy,
    diagnostics: Vec<Diagnostic>,
    found: Findings,
}

/// Resolves the roots with all that they interface. If the result is `None`, an error has been reported.
///
/// `inspect` sees the schema before the declarations that are not interfaced are taken out of it.
pub fn resolve(
    names: &Names,
    sources: &Sources,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
    inspect: impl FnOnce(&Schema, &Hierarchy),
) -> Option<Schema> {
    let mut plan = Plan::default();
    let whole = plan.settle(names, sources, options);
    diagnostics.extend(whole.diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }
    inspect(&whole.schema, &whole.hierarchy);
    let held = names.interfaced(&whole.found.needs);
    if held.iter().all(|held| *held) {
        return Some(whole.schema);
    }
    plan.held = Some(held);
    // The signatures of the undeclared functions hold ids of the unpruned schema, so they must be found again.
    plan.undeclared.clear();
    let pruned = plan.settle(names, sources, options);
    diagnostics.extend(pruned.diagnostics.into_iter().filter(Diagnostic::is_error));
    Some(pruned.schema)
}

impl Plan {
    fn settle(&mut self, names: &Names, sources: &Sources, options: &Options) -> Pass {
        let mut passes = 0;
        loop {
            let mut pass = self.pass(names, sources, options);
            passes += 1;
            if !self.learn(&mut pass.found, names) {
                return pass;
            }
            if passes == PASSES {
                let root = names.program.schemas[names.program.roots[0]].name.span;
                let what = "rounds of nested functions and constants that pass variables to each other";
                pass.diagnostics.push(limits::exceeded(root, PASSES, what));
                return pass;
            }
        }
    }

    /// Adds the findings to the plan. Returns whether any of them was new.
    fn learn(&mut self, found: &mut Findings, names: &Names) -> bool {
        let mut news = !found.variable_constants.is_empty() || !found.undeclared.is_empty();
        for (scope, name) in std::mem::take(&mut found.captured) {
            news |= self.captured.entry(scope).or_default().insert(name);
        }
        for item in found.variable_constants.drain(..) {
            self.variable_constants.entry(names[item].scope).or_default().push(item);
        }
        self.undeclared.append(&mut found.undeclared);
        news
    }

    fn pass(&self, names: &Names, sources: &Sources, options: &Options) -> Pass {
        let mut resolver = Resolver {
            names,
            sources,
            options,
            plan: self,
            found: Findings::default(),
            schema: Schema::default(),
            numbering: Default::default(),
            current: Id::new(0),
            borrowed_scope: None,
            diagnostics: Vec::new(),
            settled: Vec::new(),
            speller: Default::default(),
            signatures: Vec::new(),
            hierarchy: Default::default(),
            attributes: Default::default(),
            members: Default::default(),
            constants: Default::default(),
            notes: Default::default(),
            selectors: Default::default(),
            quoted: 0,
        };
        resolver.run();
        let Resolver { schema, hierarchy, mut diagnostics, settled, found, .. } = resolver;
        diagnostics.extend(settled);
        Pass { schema, hierarchy, diagnostics, found }
    }
}
