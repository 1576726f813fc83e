use super::*;

/// The locals and the statements of a function, a procedure or a global rule.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Block {
    /// The locals in order, each with its first value, which is `?` if there is none.
    pub locals: Vec<(VariableId, Option<Expr>)>,
    /// The statements.
    pub statements: Vec<Statement>,
}

/// A statement. BEGIN, the empty statement and ALIAS are gone: an alias is replaced by its place.
#[derive(Debug, Clone, PartialEq)]
pub enum Statement {
    /// `place := value`, with the value already converted to the type of the place.
    Assign(Place, Expr),
    /// `v := v + a + b`, where `v` is a LIST, SET or BAG that `a` and `b` do not mention.
    /// Kept apart so that it can run in place.
    Extend(VariableId, Vec<Expr>),
    /// IF. UNKNOWN and `?` take `otherwise`.
    If {
        /// The condition.
        condition: Expr,
        /// THEN.
        then: Vec<Statement>,
        /// ELSE.
        otherwise: Vec<Statement>,
    },
    /// CASE.
    Case {
        /// What the labels are compared with.
        selector: Expr,
        /// The labels of each action, and the action.
        arms: Vec<(Vec<Expr>, Vec<Statement>)>,
        /// OTHERWISE.
        otherwise: Vec<Statement>,
    },
    /// REPEAT.
    Repeat(Box<Repeat>),
    /// ESCAPE, always within a REPEAT.
    Escape,
    /// SKIP, always within a REPEAT.
    Skip,
    /// RETURN, with the value already converted to the result type. Never in a global rule.
    Return(Option<Expr>),
    /// A procedure call.
    Call(FunctionId, Vec<Argument>),
    /// `INSERT(list, element, position)`.
    Insert(Place, Expr, Expr),
    /// `REMOVE(list, position)`.
    Remove(Place, Expr),
}

/// An actual parameter of a procedure.
#[derive(Debug, Clone, PartialEq)]
pub enum Argument {
    /// Passed by value, already converted. Also what a VAR parameter gets if given no place.
    Value(Expr),
    /// Passed to a VAR parameter: copied in, and copied back after the call.
    Place(Place),
}

/// A variable, or a part of one. It is never the variable of a QUERY or a REPEAT.
#[derive(Debug, Clone, PartialEq)]
pub struct Place {
    /// The variable.
    pub variable: VariableId,
    /// The way to the part. Group qualifiers have gone into choosing the attributes.
    pub path: Vec<Step>,
}

/// One qualifier of a [`Place`].
#[derive(Debug, Clone, PartialEq)]
pub enum Step {
    /// `.attribute`.
    Attribute(Selector),
    /// `[index]`.
    Index(Expr),
    /// `[from:to]`, of a string or a binary.
    Slice(Box<[Expr; 2]>),
}

/// A REPEAT statement.
#[derive(Debug, Clone, PartialEq)]
pub struct Repeat {
    /// `i := from TO to BY by`.
    pub counter: Option<Counter>,
    /// WHILE: tested before each pass.
    pub while_: Option<Expr>,
    /// UNTIL: tested after each pass, also after SKIP.
    pub until: Option<Expr>,
    /// The statements.
    pub body: Vec<Statement>,
}

/// The increment control of a REPEAT.
#[derive(Debug, Clone, PartialEq)]
pub struct Counter {
    /// An INTEGER, or a NUMBER if `from` or `by` is declared REAL or NUMBER.
    pub variable: VariableId,
    /// The first value.
    pub from: Expr,
    /// The last value.
    pub to: Expr,
    /// The increment, which is 1 if there is none.
    pub by: Option<Expr>,
}
