use super::*;

/// Identifies a [`Defined`] type.
pub type DefinedId = Id<Defined>;

/// An entity or a defined type.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Named {
    /// An entity.
    Entity(EntityId),
    /// A defined type.
    Defined(DefinedId),
}

/// The type of an attribute, a variable or an expression.
#[derive(Debug, Clone, PartialEq)]
pub enum Type {
    /// BOOLEAN.
    Boolean,
    /// LOGICAL.
    Logical,
    /// INTEGER.
    Integer,
    /// REAL. A precision constrains nothing, and is dropped.
    Real,
    /// NUMBER.
    Number,
    /// STRING.
    String(Option<Box<Width>>),
    /// BINARY.
    Binary(Option<Box<Width>>),
    /// An entity.
    Entity(EntityId),
    /// A defined type.
    Defined(DefinedId),
    /// ARRAY, LIST, SET, BAG or AGGREGATE.
    Aggregate(Box<AggregateType>),
    /// An instance of any entity.
    GenericEntity,
    /// Known only at run time: GENERIC, `?`, or an expression that can have several types.
    Generic,
}

/// The width of a STRING or a BINARY.
#[derive(Debug, Clone, PartialEq)]
pub struct Width {
    /// The number of characters or bits.
    pub limit: Bound,
    /// Whether the value has exactly that many.
    pub fixed: bool,
}

/// The type of a collection.
#[derive(Debug, Clone, PartialEq)]
pub struct AggregateType {
    /// `None` for AGGREGATE, for an initialiser and wherever only the value knows.
    pub kind: Option<AggregateKind>,
    /// The least size, or an ARRAY's first index.
    pub lower: Bound,
    /// The greatest size, or an ARRAY's last index.
    pub upper: Bound,
    /// ARRAY OF OPTIONAL.
    pub optional: bool,
    /// ARRAY or LIST OF UNIQUE.
    pub unique: bool,
    /// The type of the members.
    pub element: Type,
}

/// The four kinds of collection.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    /// ARRAY.
    Array,
    /// LIST.
    List,
    /// SET.
    Set,
    /// BAG.
    Bag,
}

/// A bound or a width.
#[derive(Debug, Clone, PartialEq)]
pub enum Bound {
    /// `?`, or not given. Also any bound that is not constant in the type of a variable, a result,
    /// a derived attribute or an expression, where [`Conversion::Array`] carries what matters of it.
    Open,
    /// Known at compile time.
    Constant(i64),
    /// Evaluated for each instance. SELF is the instance that holds the value.
    Computed(Box<Code<Expr>>),
}

/// A TYPE declaration. No chain of defined types is a cycle, unless through an aggregate or a SELECT.
#[derive(Debug, Clone)]
pub struct Defined {
    /// Its name and text.
    pub declaration: Declaration,
    /// What it is defined as.
    pub underlying: Underlying,
    /// For an enumeration: the one that it is BASED_ON in the end, or itself. Only items of one
    /// family can be equal.
    pub family: DefinedId,
    /// Its own WHERE rules, in which SELF is the value.
    pub rules: Vec<Rule>,
}

/// What a TYPE is defined as.
#[derive(Debug, Clone)]
pub enum Underlying {
    /// A simple, aggregate or named type.
    Type(Type),
    /// The items, as spelt: those of the types it is BASED_ON, its own, and those of its extensions.
    Enumeration(Vec<String>),
    /// A SELECT.
    Select(Select),
}

/// The members of a SELECT, with those of the types it is BASED_ON and of its extensions.
#[derive(Debug, Clone, Default)]
pub struct Select {
    /// The members as listed, among which are other SELECTs.
    pub listed: Vec<Named>,
    /// The members with every nested or renamed SELECT replaced by its own, each once.
    pub members: Vec<Named>,
}
