//! Lowers one body, which means turning its syntax into typed expressions and statements with every name resolved.

mod block;
mod build;
mod builtin;
mod call;
mod collection;
mod construct;
mod convert;
mod expression;
mod name;
mod operator;
mod place;
mod statement;
mod strings;

use crate::names::{ItemId, ScopeId};
use crate::report::key;
use crate::resolve::{Kinds, Outcome, Resolver};
use crate::*;
use express_parser::{Span, ast};
use std::collections::HashMap;

/// For each level of an aggregate type, the first index of an ARRAY if only run time knows it.
type Starts = Vec<Option<Expr>>;

/// What is known of a variable beside its type.
#[derive(Default)]
struct Facts {
    /// How often the variable has been mentioned.
    uses: usize,
    /// If the variable cannot be assigned, the words that describe it in the error.
    read_only: Option<&'static str>,
    /// Whether the variable is a local whose turn to be initialised has not come.
    is_pending: bool,
    /// Whether every path to this point assigns to the whole variable.
    is_assigned: bool,
    /// Whether a member may be assigned before the whole variable is. An ARRAY must then start with its full size.
    needs_members: bool,
    /// The kind of names that the variable holds, if it has been given names from TYPEOF or ROLESOF.
    holds_names: Option<strings::Naming>,
    starts: Starts,
    /// The size of a local ARRAY, if only run time knows it.
    computed_size: Option<Expr>,
}

pub struct Lowerer<'r, 'a> {
    pub resolver: &'r mut Resolver<'a>,
    /// Whether the body uses a variable of an enclosing algorithm that is not passed to it.
    pub needs_variable: bool,
    /// The type of SELF.
    this: Option<Type>,
    variables: Arena<Variable>,
    facts: Vec<Facts>,
    /// Parameters, locals and captured variables, by the scope that declares them and their key.
    declared: HashMap<(ScopeId, String), VariableId>,
    /// What the names that QUERY, REPEAT and ALIAS introduce stand for, innermost last.
    bindings: Vec<(String, Expr)>,
    locals: Vec<(VariableId, Option<Expr>)>,
    /// The variables that have [`Facts::is_assigned`], in the order in which they got it.
    assigned: Vec<VariableId>,
    result: Option<(Type, Starts)>,
    loops: usize,
    /// Whether a string in the body has named a type that is not declared.
    tests_unknown_type: bool,
    reached: Vec<ItemId>,
    first_diagnostic: usize,
}

impl<'r, 'a> Lowerer<'r, 'a> {
    /// Starts on a body in the resolver's current declaration.
    pub fn new(resolver: &'r mut Resolver<'a>, this: Option<Type>) -> Self {
        Self {
            first_diagnostic: resolver.diagnostics.len(),
            resolver,
            needs_variable: false,
            this,
            variables: Arena::default(),
            facts: Vec::new(),
            declared: HashMap::new(),
            bindings: Vec::new(),
            locals: Vec::new(),
            assigned: Vec::new(),
            result: None,
            loops: 0,
            tests_unknown_type: false,
            reached: Vec::new(),
        }
    }

    /// Attributes the diagnostics since the last seal to the part of the body lowered since then, so that an error
    /// spoils only that part.
    pub fn seal(&mut self) -> Outcome {
        self.resolver.seal(self.first_diagnostic, std::mem::take(&mut self.reached))
    }

    pub fn finish<T>(self, body: T) -> Code<T> {
        Code { variables: self.variables, body }
    }

    /// The declaration that the body belongs to.
    fn owner(&self) -> &'a ast::Declaration {
        self.resolver.names[self.resolver.current].ast
    }

    fn add_variable(&mut self, name: &str, ty: Type, facts: Facts) -> VariableId {
        self.facts.push(facts);
        self.variables.push(Variable { name: name.to_owned(), ty })
    }

    fn read(&mut self, id: VariableId) -> Expr {
        let facts = &mut self.facts[id.index()];
        facts.uses += 1;
        let kind = if facts.is_pending { ExprKind::Indeterminate } else { ExprKind::Variable(id) };
        kind.of(self.variables[id].ty.clone())
    }

    /// Runs `inside` with `name` standing for `value`.
    fn with_binding<T>(&mut self, name: &ast::Ident, value: Expr, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.bindings.push((key(&name.name), value));
        let result = inside(self);
        self.bindings.pop();
        result
    }

    fn kinds(&self, expr: &Expr) -> Kinds {
        self.resolver.kinds(&expr.ty)
    }

    /// Reports `error`, and returns what stands for the faulty text.
    fn fail(&mut self, error: Diagnostic) -> Expr {
        self.resolver.report(error);
        Expr::faulty()
    }

    fn mismatch(&mut self, span: Span, expected: &str, found: &Type) -> Expr {
        let found = self.resolver.schema.describe(found);
        let error = Diagnostic::error("type-mismatch", format!("expected {expected}, found {found}"));
        self.fail(error.at(span, format!("this is {found}")))
    }
}
