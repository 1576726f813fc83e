//! Types, and the TYPE declarations that define them.

use std::collections::BTreeMap;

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
    /// A type that is known only at run time: that of GENERIC, of `?`, or of an expression that can have several types.
    Generic,
}

/// The width of a STRING or a BINARY.
#[derive(Debug, Clone, PartialEq)]
pub struct Width {
    /// The number of characters or bits.
    pub limit: Bound,
    /// Whether the width is FIXED, so that a value has exactly that many characters or bits.
    pub fixed: bool,
}

/// The type of an aggregate.
#[derive(Debug, Clone, PartialEq)]
pub struct AggregateType {
    /// The kind of aggregate. It is `None` for AGGREGATE, for an initialiser, and wherever the kind is known only at
    /// run time.
    pub kind: Option<AggregateKind>,
    /// The least size, or an ARRAY's first index.
    pub lower: Bound,
    /// The greatest size, or an ARRAY's last index.
    pub upper: Bound,
    /// Whether the type is an ARRAY OF OPTIONAL.
    pub optional: bool,
    /// Whether the type is an ARRAY or a LIST OF UNIQUE.
    pub unique: bool,
    /// The type of the members.
    pub element: Type,
}

/// The four kinds of aggregate.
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
    /// The bound is `?`, or is not given. A bound that is not constant is also open in the type of a variable, a
    /// result, a derived attribute or an expression. There only an ARRAY's first index matters, and
    /// [`Conversion::Array`] carries that.
    Open,
    /// The bound is known at compile time.
    Constant(i64),
    /// The bound is evaluated for each instance. SELF is the instance that holds the value.
    Computed(Box<Code<Expr>>),
}

/// A TYPE declaration. A defined type can lead back to itself only through an aggregate or a SELECT.
#[derive(Debug, Clone)]
pub struct Defined {
    /// The type's name and text.
    pub declaration: Declaration,
    /// What the type is defined as.
    pub underlying: Underlying,
    /// For an enumeration, the enumeration at the end of its chain of BASED_ON, or itself if it has no base. Two items
    /// can be equal only if their enumerations have the same family.
    pub family: DefinedId,
    /// The type's own WHERE rules, in which SELF is the value.
    pub rules: Vec<Rule>,
    /// The descriptions of the items or members that the type lists, by their names in lower case.
    pub item_descriptions: BTreeMap<String, String>,
}

/// What a TYPE is defined as.
#[derive(Debug, Clone)]
pub enum Underlying {
    /// A simple, aggregate or named type.
    Type(Type),
    /// An enumeration, with its items as they are spelt: those of the types that it is BASED_ON, its own, and those of
    /// its extensions.
    Enumeration(Vec<String>),
    /// A SELECT.
    Select(Select),
}

/// The members of a SELECT, with those of the types it is BASED_ON and of its extensions.
#[derive(Debug, Clone, Default)]
pub struct Select {
    /// The members as they are listed, which can be other SELECTs.
    pub listed: Vec<Named>,
    /// The members, each once, with every nested SELECT (or type that renames a SELECT) replaced by that SELECT's
    /// members.
    pub members: Vec<Named>,
}

impl Schema {
    /// The type as a message names it.
    pub(crate) fn describe(&self, mut ty: &Type) -> String {
        let mut text = String::new();
        while let Type::Aggregate(aggregate) = ty {
            text += match aggregate.kind {
                Some(AggregateKind::Array) => "ARRAY OF ",
                Some(AggregateKind::List) => "LIST OF ",
                Some(AggregateKind::Set) => "SET OF ",
                Some(AggregateKind::Bag) => "BAG OF ",
                None => "AGGREGATE OF ",
            };
            ty = &aggregate.element;
        }
        text += match ty {
            Type::Boolean => "BOOLEAN",
            Type::Logical => "LOGICAL",
            Type::Integer => "INTEGER",
            Type::Real => "REAL",
            Type::Number => "NUMBER",
            Type::String(_) => "STRING",
            Type::Binary(_) => "BINARY",
            Type::Entity(id) => &self.entities[*id].declaration.name,
            Type::Defined(id) => &self.types[*id].declaration.name,
            Type::GenericEntity => "GENERIC_ENTITY",
            Type::Generic | Type::Aggregate(_) => "GENERIC",
        };
        format!("`{text}`")
    }
}
