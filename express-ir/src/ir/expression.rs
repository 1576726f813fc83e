//! Typed expressions, in which every name has been resolved.

use super::*;

/// A typed expression.
///
/// The type is a promise about the kind of value (logical, integer, real, string, instance, aggregate, and the same for
/// an aggregate's members): the back ends turn a value of another kind into `?`. So the type is `Generic` or `Number`
/// wherever the kind is not certain. A type that names an entity promises only an instance, and not that the instance
/// is of that entity.
#[derive(Debug, Clone, PartialEq)]
pub struct Expr {
    /// What the expression computes.
    pub kind: ExprKind,
    /// The expression's type.
    pub ty: Type,
    /// Where the expression is written. An expression that the compiler adds, such as a conversion, has no place.
    pub origin: Origin,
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
    /// A finite real. PI and CONST_E are lowered to this too.
    Real(f64),
    /// A string, decoded.
    String(String),
    /// A binary, as the characters `0` and `1`.
    Binary(String),
    /// An enumeration item: the enumeration, and the position among its items.
    Item(DefinedId, usize),
    /// An enumeration item whose name occurs in several unrelated enumerations. It equals any item of that name.
    AnyItem(String),
    /// SELF.
    This,
    /// A variable.
    Variable(VariableId),
    /// A constant that is not a plain literal.
    Constant(ConstantId),
    /// All instances of an entity, as a SET.
    Population(EntityId),
    /// `base.attribute`, which is `?` unless the base is an instance that has the attribute.
    Attribute(Box<Expr>, Selector),
    /// `base\entity`. The qualifier is left out where it cannot change the result.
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
    /// An entity constructor, or a chain of them joined by `||`. The fields are the most specific entities, and the
    /// values of the attributes, which are already converted to their types.
    Construct(Vec<EntityId>, Vec<(AttributeId, Expr)>),
    /// `'S.NAME' IN TYPEOF(value)`. The type is `None` if the constant string names no type.
    IsA(Box<Expr>, Option<Named>),
    /// `name IN TYPEOF(value)`, where the name is computed or is that of a simple or aggregate type. The fields are the
    /// value and then the name.
    IsNamed(Box<Expr>, Box<Expr>),
    /// `SIZEOF(['S.A', 'S.B'] * TYPEOF(value))`, with the operands of `*` in either order. The fields are the value and
    /// the distinct types that are named.
    CountTypes(Box<Expr>, Vec<Named>),
    /// Any other `names * TYPEOF(value)`, with the operands in either order. The fields are the value and then the
    /// names.
    TypesAmong(Box<Expr>, Box<Expr>),
    /// `USEDIN(value, 'S.ENTITY.ATTRIBUTE')` with a constant role.
    UsedIn(Box<Expr>, Role),
    /// The conversion of a value that is assigned, passed or returned to the type that is declared for it. A conversion
    /// that changes nothing is left out.
    Convert(Box<Expr>, Conversion),
    /// A [`Walk`] and its operands, which the optimiser puts in the place of a search through the model.
    Walk(Box<Walk>, Vec<Expr>),
    /// A QUERY that finds its members by their keys. The optimiser puts it in the place of one that runs many times.
    Join(Box<Join>),
    /// A condition that depends only on the type of an instance, and so is evaluated once for each type. The fields are
    /// a number that no other `PerType` has, the instance and the condition.
    PerType(u32, Box<Expr>, Box<Expr>),
    /// A value that is the same throughout a rule. It is evaluated when it is first needed, and then
    /// kept in the variable.
    Hoisted(VariableId, Box<Expr>),
    /// An expression whose text has an error, under `--lenient`. Evaluating it fails, and the string says why.
    Unevaluable(String),
}

/// Which attribute a name means.
#[derive(Debug, Clone, PartialEq)]
pub enum Selector {
    /// Exactly this attribute.
    One(AttributeId),
    /// The first of these attributes (at most 4) that the instance has.
    AnyOf(Vec<AttributeId>),
    /// Whichever attribute of the instance has this name.
    Named(String),
}

/// The role that USEDIN asks about.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    /// `''`: every role.
    Any,
    /// The role in which instances of the entity refer through the attribute. The entity may have inherited the
    /// attribute.
    Attribute(EntityId, AttributeId),
    /// The string names no role, so USEDIN finds no instance.
    Nothing,
}

/// How a value changes when it is assigned, passed or returned.
#[derive(Debug, Clone, PartialEq)]
pub enum Conversion {
    /// The value becomes a LIST.
    List,
    /// The value becomes a SET, and loses its duplicates.
    Set,
    /// The value becomes a BAG.
    Bag,
    /// The value becomes an ARRAY with this first index. With `None`, an ARRAY keeps its own first index, and any other
    /// aggregate starts at 1.
    Array(Option<Box<Expr>>),
    /// A value that has no defined type gets this one, so that TYPEOF reports it. The type is never a SELECT.
    Defined(DefinedId),
    /// An instance is cut down to the attributes that this entity declares, as `x\entity` is when it is an operand of
    /// `||`.
    Partial(EntityId),
}

/// `{low < item <= high}`.
#[derive(Debug, Clone, PartialEq)]
pub struct Interval {
    /// The lower end.
    pub low: Expr,
    /// Whether the lower end is allowed.
    pub low_included: bool,
    /// The value that is tested.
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
