//! Schemas, their interfaces, and what they declare.

use super::{Entity, Expr, Function, Ident, Procedure, Remarks, Rule, SubtypeConstraint, Type, TypeDecl};
use crate::Span;

/// `SCHEMA ... END_SCHEMA;`
#[derive(Clone, Debug, PartialEq)]
pub struct Schema {
    /// Its name.
    pub name: Ident,
    /// The string after the name.
    pub version: Option<String>,
    /// Its USE FROM and REFERENCE FROM clauses.
    pub interfaces: Vec<Interface>,
    /// What it declares, in source order, constants included.
    pub declarations: Vec<Declaration>,
    /// Names whose declarations had a syntax error, which has been reported.
    pub broken: Vec<Ident>,
    /// Its remarks.
    pub remarks: Remarks,
    /// All of it.
    pub span: Span,
}

/// `USE FROM s (a AS b);` or `REFERENCE FROM s;`
#[derive(Clone, Debug, PartialEq)]
pub struct Interface {
    /// USE or REFERENCE.
    pub kind: InterfaceKind,
    /// The other schema.
    pub schema: Ident,
    /// The names listed. Empty for the whole schema.
    pub items: Vec<InterfaceItem>,
    /// All of it.
    pub span: Span,
}

/// The two kinds of [`Interface`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum InterfaceKind {
    /// `USE FROM`
    Use,
    /// `REFERENCE FROM`
    Reference,
}

/// `name` or `name AS alias`
#[derive(Clone, Debug, PartialEq)]
pub struct InterfaceItem {
    /// The name in the other schema.
    pub name: Ident,
    /// The name in this one.
    pub alias: Option<Ident>,
}

/// Something declared in a schema or in an algorithm.
#[derive(Clone, Debug, PartialEq)]
pub enum Declaration {
    /// One constant of a CONSTANT block.
    Constant(Constant),
    /// `TYPE`
    Type(TypeDecl),
    /// `ENTITY`
    Entity(Entity),
    /// `SUBTYPE_CONSTRAINT`
    SubtypeConstraint(SubtypeConstraint),
    /// `FUNCTION`
    Function(Function),
    /// `PROCEDURE`
    Procedure(Procedure),
    /// `RULE`
    Rule(Rule),
}

impl Declaration {
    /// The name declared.
    pub fn name(&self) -> &Ident {
        match self {
            Self::Constant(it) => &it.name,
            Self::Type(it) => &it.name,
            Self::Entity(it) => &it.name,
            Self::SubtypeConstraint(it) => &it.name,
            Self::Function(it) => &it.name,
            Self::Procedure(it) => &it.name,
            Self::Rule(it) => &it.name,
        }
    }

    /// The whole declaration.
    pub fn span(&self) -> Span {
        match self {
            Self::Constant(it) => it.span,
            Self::Type(it) => it.span,
            Self::Entity(it) => it.span,
            Self::SubtypeConstraint(it) => it.span,
            Self::Function(it) => it.span,
            Self::Procedure(it) => it.span,
            Self::Rule(it) => it.span,
        }
    }
}

/// `name : type := value;`
#[derive(Clone, Debug, PartialEq)]
pub struct Constant {
    /// Its name.
    pub name: Ident,
    /// Its type.
    pub ty: Type,
    /// Its value.
    pub value: Expr,
    /// Its remarks.
    pub remarks: Remarks,
    /// All of it.
    pub span: Span,
}

impl Schema {
    pub(crate) fn empty(name: Ident, span: Span) -> Self {
        Self {
            name,
            version: None,
            interfaces: Vec::new(),
            declarations: Vec::new(),
            broken: Vec::new(),
            remarks: Remarks::default(),
            span,
        }
    }
}
