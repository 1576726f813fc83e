//! Turns declarations into a [`Schema`]: first their structure, then their bodies.

mod algorithms;
mod attributes;
mod bodies;
mod constants;
mod constraints;
mod defined;
mod extensions;
mod inheritance;
mod kinds;
mod lookup;
mod members;
mod notes;
mod numbering;
mod plan;
mod quote;
mod references;
mod selector;
mod slots;
mod specialisation;
mod types;
mod undeclared;

pub use algorithms::Signature;
pub use inheritance::Hierarchy;
pub use kinds::Kinds;
pub use lookup::Wanted;
pub use notes::Outcome;
pub use numbering::Target;
pub use plan::resolve;
pub use types::{aggregate_of, fold_integers};

use crate::names::{ItemId, Names, ScopeId};
use crate::report::Speller;
use crate::*;
use std::collections::HashMap;
use std::rc::Rc;

/// One pass over all the declarations that the plan holds.
pub struct Resolver<'a> {
    pub names: &'a Names<'a>,
    sources: &'a Sources,
    options: &'a Options,
    pub plan: &'a plan::Plan,
    /// The facts that this pass finds and the plan lacks.
    pub found: plan::Findings,
    pub schema: Schema,
    pub numbering: numbering::Numbering,
    /// The declaration that is being read.
    pub current: ItemId,
    /// The scope that names are looked up in, if it is not that of the current declaration.
    borrowed_scope: Option<ScopeId>,
    /// The diagnostics that no body has claimed as its own.
    pub diagnostics: Vec<Diagnostic>,
    /// The diagnostics of finished bodies.
    settled: Vec<Diagnostic>,
    pub speller: Speller,
    pub signatures: Vec<Rc<Signature>>,
    hierarchy: Hierarchy,
    attributes: attributes::Attributes<'a>,
    pub members: members::Members,
    constants: constants::Constants,
    notes: notes::Notes,
    selectors: HashMap<(Option<Named>, String), Option<selector::Selection>>,
    quoted: usize,
}

impl<'a> Resolver<'a> {
    fn run(&mut self) {
        if !self.number() {
            return;
        }
        self.define_types();
        self.inherit();
        self.list_members();
        self.constrain_subtypes();
        self.declare_attributes();
        self.declare_functions();
        self.define_constants();
        self.define_functions();
        self.break_constant_cycles();
        self.notes.spread();
        self.define_derived_attributes();
        self.define_rules();
        self.extend_entities();
        // Bounds are computed after all bodies, so that the type of no expression has a computed bound.
        self.compute_bounds();
        self.lay_out_slots();
        if self.plan.held.is_none() {
            self.check_bindings();
        }
    }

    /// Makes `item` the declaration that is being read.
    fn enter(&mut self, item: ItemId) -> &'a express_parser::ast::Declaration {
        self.current = item;
        self.names[item].ast
    }

    /// The scope that the current declaration is read in.
    pub fn scope(&self) -> ScopeId {
        self.borrowed_scope.unwrap_or_else(|| self.names[self.current].reading_scope)
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }
}
