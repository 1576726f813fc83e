use super::*;

/// A typed expression.
///
/// The type is a promise about the kind of value (logical, integer, real, string, instance,
/// aggregate, and the same for an aggregate's members): back ends turn a value of another kind
/// into `?`. So it is `Generic` or `Number` wherever the kind is not certain. Which entity an
/// instance has is no such promise.
#[derive(Debug, Clone, PartialEq)]
pub struct Expr {
    /// What it computes.
    pub kind: ExprKind,
    /// Its type.
    pub ty: Type,
}

/// What an expression computes.
#[derive(Debug, Clone, PartialEq)]
pub enum ExprKind {
    /// `?`.
    Indeterminate,
    /// TRUE, FALSE, or UNKNOWN as `None`.
    Logical(Option<bool>),
    /// An integer.
    Integer(i64),
    /// A finite real, which PI and CONST_E become.
    Real(f64),
    /// A string, decoded.
    String(String),
    /// A binary, as the characters `0` and `1`.
    Binary(String),
    /// An enumeration item: the enumeration, and the position among its items.
    Item(DefinedId, usize),
    /// An enumeration item whose name does not tell its enumeration, and so equals any of that name.
    AnyItem(String),
    /// SELF.
    This,
    /// A variable.
    Variable(VariableId),
    /// A constant that is not a plain literal.
    Constant(ConstantId),
    /// All instances of an entity, as a SET.
    Population(EntityId),
    /// `base.attribute`: `?` unless the base is an instance that has it.
    Attribute(Box<Expr>, Selector),
    /// `base\entity`. Left out where it cannot change the result.
    Group(Box<Expr>, EntityId),
    /// `base[index]`, of an aggregate, a string or a binary.
    Index(Box<Expr>, Box<Expr>),
    /// `base[from:to]`, of a string or a binary.
    Slice(Box<Expr>, Box<Expr>, Box<Expr>),
    /// `NOT operand`.
    Not(Box<Expr>),
    /// `-operand`.
    Negate(Box<Expr>),
    /// An operator between two operands. `{a < b <= c}` is an [`ExprKind::Interval`].
    Operation(Operator, Box<Expr>, Box<Expr>),
    /// `{low < item <= high}`.
    Interval(Box<Interval>),
    /// `[a, b : n]`: each member, and how often it is repeated.
    Aggregate(Vec<(Expr, Option<Expr>)>),
    /// `QUERY(variable <* source | condition)`.
    Query(VariableId, Box<Expr>, Box<Expr>),
    /// A function call, with the arguments already converted to the types of the parameters.
    Call(FunctionId, Vec<Expr>),
    /// A built-in function, with the right number of arguments.
    Builtin(Builtin, Vec<Expr>),
    /// An entity constructor, or a chain of them joined by `||`: the most specific entities, and
    /// the values of the attributes, already converted to their types.
    Construct(Vec<EntityId>, Vec<(AttributeId, Expr)>),
    /// `'S.NAME' IN TYPEOF(value)`, or with `None` a constant string that names no type.
    IsA(Box<Expr>, Option<Named>),
    /// `name IN TYPEOF(value)`, for a computed name or that of a simple or aggregate type:
    /// the value, then the name.
    IsNamed(Box<Expr>, Box<Expr>),
    /// `SIZEOF(['S.A', 'S.B'] * TYPEOF(value))`, in either order: the distinct types named.
    CountTypes(Box<Expr>, Vec<Named>),
    /// Any other `names * TYPEOF(value)`, in either order: the value, then the names.
    TypesAmong(Box<Expr>, Box<Expr>),
    /// `USEDIN(value, 'S.ENTITY.ATTRIBUTE')` with a constant role.
    UsedIn(Box<Expr>, Role),
    /// A value on its way into a place of a declared type. Left out where it changes nothing.
    Convert(Box<Expr>, Conversion),
    /// What the optimiser puts in the place of a search through the model, and its operands.
    Walk(Box<Walk>, Vec<Expr>),
    /// An instance, and a condition that depends only on its type and is evaluated once for each
    /// type. No other has the same number.
    PerType(u32, Box<Expr>, Box<Expr>),
    /// A value that is the same throughout a rule. It is evaluated when it is first needed, and then
    /// kept in the variable.
    Hoisted(VariableId, Box<Expr>),
    /// Text that has an error, under `--lenient`. Evaluating it fails for this reason.
    Unevaluable(String),
}

/// Which attribute a name means.
#[derive(Debug, Clone, PartialEq)]
pub enum Selector {
    /// This one.
    One(AttributeId),
    /// The first of a few (at most 4) that the instance has.
    AnyOf(Vec<AttributeId>),
    /// Whichever attribute of the instance has this name.
    Named(String),
}

/// The role that USEDIN asks about.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    /// `''`: every role.
    Any,
    /// Instances of the entity, through the attribute, which it can have inherited.
    Attribute(EntityId, AttributeId),
    /// The string names no role, so nothing plays it.
    Nothing,
}

/// How a value changes when it is assigned, passed or returned.
#[derive(Debug, Clone, PartialEq)]
pub enum Conversion {
    /// It becomes a LIST.
    List,
    /// It becomes a SET, and loses its duplicates.
    Set,
    /// It becomes a BAG.
    Bag,
    /// It becomes an ARRAY with this first index. With `None` an ARRAY keeps its own, and anything
    /// else starts at 1.
    Array(Option<Box<Expr>>),
    /// A value of no defined type gets this one, which is no SELECT, for TYPEOF to see.
    Defined(DefinedId),
    /// An instance becomes the part that this entity declares, as `x\entity` does beside `||`.
    Partial(EntityId),
}

/// `{low < item <= high}`.
#[derive(Debug, Clone, PartialEq)]
pub struct Interval {
    /// The lower end.
    pub low: Expr,
    /// Whether the lower end is allowed.
    pub low_included: bool,
    /// What is tested.
    pub item: Expr,
    /// Whether the upper end is allowed.
    pub high_included: bool,
    /// The upper end.
    pub high: Expr,
}

/// An operator with two operands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// `/`, which gives a real.
    Divide,
    Div,
    Mod,
    Power,
    And,
    Or,
    Xor,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// `:=:`.
    Same,
    /// `:<>:`.
    NotSame,
    In,
    Like,
    /// `||`.
    Combine,
}

/// The built-in functions of ISO 10303-11, clause 15.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Builtin {
    Abs,
    Acos,
    Asin,
    Atan,
    Blength,
    Cos,
    Exists,
    Exp,
    Format,
    Hibound,
    Hiindex,
    Length,
    Lobound,
    Log,
    Log2,
    Log10,
    Loindex,
    Nvl,
    Odd,
    Rolesof,
    Sin,
    Sizeof,
    Sqrt,
    Tan,
    Typeof,
    Usedin,
    Value,
    ValueIn,
    ValueUnique,
}
