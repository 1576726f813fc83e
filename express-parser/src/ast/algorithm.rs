//! Functions, procedures, global rules and their statements.

use super::{Declaration, DomainRule, Expr, Ident, Remarks, Type};
use crate::Span;

/// `FUNCTION ... END_FUNCTION;`
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    /// Its name.
    pub name: Ident,
    /// Its parameters; `a, b : T` gives two.
    pub parameters: Vec<Parameter>,
    /// The type that it returns.
    pub result: Type,
    /// What it does.
    pub body: Body,
    /// Its remarks.
    pub remarks: Remarks,
    /// All of it.
    pub span: Span,
}

/// `PROCEDURE ... END_PROCEDURE;`
#[derive(Clone, Debug, PartialEq)]
pub struct Procedure {
    /// Its name.
    pub name: Ident,
    /// Its parameters; `a, b : T` gives two.
    pub parameters: Vec<Parameter>,
    /// What it does.
    pub body: Body,
    /// Its remarks.
    pub remarks: Remarks,
    /// All of it.
    pub span: Span,
}

/// `RULE name FOR (entities); ... END_RULE;`
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    /// Its name.
    pub name: Ident,
    /// The entities whose populations it sees.
    pub entities: Vec<Ident>,
    /// What runs before the WHERE clause.
    pub body: Body,
    /// Its WHERE clause.
    pub where_rules: Vec<DomainRule>,
    /// Its remarks.
    pub remarks: Remarks,
    /// All of it.
    pub span: Span,
}

/// A formal parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// Its name.
    pub name: Ident,
    /// Whether it is VAR.
    pub is_var: bool,
    /// Its type.
    pub ty: Type,
}

/// The inside of a function, procedure or rule.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Body {
    /// Nested declarations and constants, in source order.
    pub declarations: Vec<Declaration>,
    /// The LOCAL block; `a, b : T` gives two.
    pub locals: Vec<Local>,
    /// The statements. Empty for a function that is only a signature.
    pub statements: Vec<Stmt>,
}

/// A local variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Local {
    /// Its name.
    pub name: Ident,
    /// Its type.
    pub ty: Type,
    /// Its first value.
    pub initial: Option<Expr>,
}

/// A statement.
#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    /// Which statement.
    pub kind: StmtKind,
    /// All of it.
    pub span: Span,
}

/// The forms of a [`Stmt`].
#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// `;`
    Null,
    /// `target := value;`
    Assign {
        /// A name with qualifiers.
        target: Expr,
        /// The new value.
        value: Expr,
    },
    /// A call of a procedure, INSERT and REMOVE included.
    Call {
        /// The procedure.
        name: Ident,
        /// The arguments.
        args: Vec<Expr>,
    },
    /// `ALIAS name FOR target; body END_ALIAS;`
    Alias {
        /// The new name.
        name: Ident,
        /// A name with qualifiers.
        target: Expr,
        /// Where the name holds.
        body: Vec<Stmt>,
    },
    /// `BEGIN ... END;`
    Compound(Vec<Stmt>),
    /// `IF condition THEN ... ELSE ... END_IF;`
    If {
        /// The test.
        condition: Expr,
        /// Runs on TRUE.
        then: Vec<Stmt>,
        /// Runs on FALSE, UNKNOWN and `?`.
        otherwise: Vec<Stmt>,
    },
    /// `CASE selector OF ... END_CASE;`
    Case {
        /// The value compared with the labels.
        selector: Expr,
        /// The labelled statements.
        actions: Vec<CaseAction>,
        /// The statement after OTHERWISE.
        otherwise: Option<Box<Stmt>>,
    },
    /// `REPEAT ... END_REPEAT;`
    Repeat(Box<Repeat>),
    /// `RETURN (value);`
    Return(Option<Expr>),
    /// `ESCAPE;`
    Escape,
    /// `SKIP;`
    Skip,
}

/// `label, label : statement`
#[derive(Clone, Debug, PartialEq)]
pub struct CaseAction {
    /// The values that choose it.
    pub labels: Vec<Expr>,
    /// What it does.
    pub body: Stmt,
}

/// A loop, with any of its three controls.
#[derive(Clone, Debug, PartialEq)]
pub struct Repeat {
    /// The counter.
    pub increment: Option<Increment>,
    /// Tested before each pass.
    pub while_condition: Option<Expr>,
    /// Tested after each pass.
    pub until_condition: Option<Expr>,
    /// What is repeated.
    pub body: Vec<Stmt>,
}

/// `variable := from TO to BY by`
#[derive(Clone, Debug, PartialEq)]
pub struct Increment {
    /// The counter.
    pub variable: Ident,
    /// Its first value.
    pub from: Expr,
    /// Its bound.
    pub to: Expr,
    /// Its step.
    pub by: Option<Expr>,
}
