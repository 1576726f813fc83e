use super::*;

/// Identifies a [`Function`].
pub type FunctionId = Id<Function>;
/// Identifies a [`Constant`].
pub type ConstantId = Id<Constant>;
/// Identifies a [`Variable`] within its [`Code`].
pub type VariableId = Id<Variable>;

/// Something to run, with the variables that it uses.
#[derive(Debug, Clone, PartialEq)]
pub struct Code<T> {
    /// Parameters first, then locals and the variables of QUERY and REPEAT. Names can repeat.
    pub variables: Arena<Variable>,
    /// What to run.
    pub body: T,
}

/// A parameter, a local, or the variable of a QUERY or a REPEAT.
#[derive(Debug, Clone, PartialEq)]
pub struct Variable {
    /// The name as declared.
    pub name: String,
    /// Its type.
    pub ty: Type,
}

/// A WHERE rule of an entity or a type.
#[derive(Debug, Clone)]
pub struct Rule {
    /// Its label and text. Without a label, the name is `WR` and its position from 1.
    pub declaration: Declaration,
    /// The condition.
    pub code: Code<Expr>,
    /// The warnings about its text, and about the functions that it reaches, for its findings.
    pub notes: Vec<String>,
}

/// A RULE declaration.
#[derive(Debug, Clone)]
pub struct GlobalRule {
    /// Its name and text.
    pub declaration: Declaration,
    /// The entities after FOR.
    pub populations: Vec<EntityId>,
    /// Its statements and conditions, which share their variables.
    pub code: Code<RuleBody>,
}

/// What a global rule runs.
#[derive(Debug, Clone)]
pub struct RuleBody {
    /// The locals and the statements, which run before the conditions.
    pub block: Block,
    /// The WHERE clauses.
    pub clauses: Vec<Clause>,
}

/// A WHERE clause of a global rule.
#[derive(Debug, Clone)]
pub struct Clause {
    /// As [`Rule::declaration`].
    pub declaration: Declaration,
    /// The condition.
    pub condition: Expr,
    /// As [`Rule::notes`].
    pub notes: Vec<String>,
}

/// A CONSTANT. None depends on itself.
#[derive(Debug, Clone)]
pub struct Constant {
    /// Its name and text.
    pub declaration: Declaration,
    /// Its type.
    pub ty: Type,
    /// Its value, already converted to the type.
    pub code: Code<Expr>,
}

/// A FUNCTION or a PROCEDURE.
///
/// The variables that a nested one takes from around it are extra parameters, after its own.
#[derive(Debug, Clone)]
pub struct Function {
    /// Its name and text.
    pub declaration: Declaration,
    /// The parameters, in order.
    pub parameters: Vec<Parameter>,
    /// The type of the result, or `None` for a procedure.
    pub result: Option<Type>,
    /// The positions of the parameters that have the GENERIC label of the result.
    pub labelled: Vec<usize>,
    /// Whether it is declared within another algorithm.
    pub is_nested: bool,
    /// Its variables and what it does.
    pub code: Code<Body>,
}

/// A formal parameter.
#[derive(Debug, Clone, Copy)]
pub struct Parameter {
    /// The variable that holds it.
    pub variable: VariableId,
    /// VAR: the caller sees assignments. Only a procedure has these.
    pub by_reference: bool,
}

/// What a function does.
#[derive(Debug, Clone)]
pub enum Body {
    /// Runs its EXPRESS. A function that ends without RETURN gives `?`.
    Block(Block),
    /// The user supplies it. The text is whatever the user bound to its name.
    Bound(String),
    /// It has no usable body. The text says why, and a call is an evaluation failure.
    Missing(String),
}
