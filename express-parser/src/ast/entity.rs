//! Entities, their attributes, and constraints on their subtypes.

use super::{AggregateKind, Bounds, DomainRule, Expr, Ident, Remarks, Type};
use crate::Span;

/// `ENTITY ... END_ENTITY;`
#[derive(Clone, Debug, PartialEq)]
pub struct Entity {
    /// Its name.
    pub name: Ident,
    /// Whether it is ABSTRACT or an ABSTRACT SUPERTYPE.
    pub is_abstract: bool,
    /// What follows SUPERTYPE OF.
    pub supertype_of: Option<SupertypeExpr>,
    /// Its direct supertypes.
    pub subtype_of: Vec<Ident>,
    /// Its explicit attributes; `a, b : T;` gives two.
    pub explicit: Vec<ExplicitAttribute>,
    /// Its DERIVE clause.
    pub derived: Vec<DerivedAttribute>,
    /// Its INVERSE clause.
    pub inverse: Vec<InverseAttribute>,
    /// Its UNIQUE clause.
    pub unique: Vec<UniqueRule>,
    /// Its WHERE clause.
    pub where_rules: Vec<DomainRule>,
    /// Its remarks.
    pub remarks: Remarks,
    /// All of it.
    pub span: Span,
}

/// `name`, or `SELF\group.name RENAMED renamed`
#[derive(Clone, Debug, PartialEq)]
pub struct AttributeName {
    /// The supertype whose attribute is meant.
    pub group: Option<Ident>,
    /// The attribute.
    pub name: Ident,
    /// Its new name. Never set in a UNIQUE rule.
    pub renamed: Option<Ident>,
    /// All of it.
    pub span: Span,
}

/// `name : OPTIONAL type;`
#[derive(Clone, Debug, PartialEq)]
pub struct ExplicitAttribute {
    /// Its name.
    pub name: AttributeName,
    /// Whether it is OPTIONAL.
    pub optional: bool,
    /// Its type.
    pub ty: Type,
    /// Its remarks.
    pub remarks: Remarks,
    /// The declaration, without its `;`.
    pub span: Span,
}

/// `name : type := value;`
#[derive(Clone, Debug, PartialEq)]
pub struct DerivedAttribute {
    /// Its name.
    pub name: AttributeName,
    /// Its type.
    pub ty: Type,
    /// How it is computed.
    pub value: Expr,
    /// Its remarks.
    pub remarks: Remarks,
    /// The declaration, without its `;`.
    pub span: Span,
}

/// `name : SET [bounds] OF entity FOR for_entity.for_attribute;`
#[derive(Clone, Debug, PartialEq)]
pub struct InverseAttribute {
    /// Its name.
    pub name: AttributeName,
    /// SET or BAG, or `None` for exactly one.
    pub aggregate: Option<AggregateKind>,
    /// The aggregate's bounds, if written.
    pub bounds: Option<Bounds>,
    /// The entity that refers to this one.
    pub entity: Ident,
    /// The entity that qualifies the attribute.
    pub for_entity: Option<Ident>,
    /// The attribute that holds the reference.
    pub for_attribute: Ident,
    /// Its remarks.
    pub remarks: Remarks,
    /// The declaration, without its `;`.
    pub span: Span,
}

/// One rule of a UNIQUE clause.
#[derive(Clone, Debug, PartialEq)]
pub struct UniqueRule {
    /// Its label.
    pub label: Option<Ident>,
    /// The attributes that are jointly unique.
    pub attributes: Vec<AttributeName>,
    /// Its remarks.
    pub remarks: Remarks,
    /// The rule, without its `;`.
    pub span: Span,
}

/// Which subtypes may be combined in one instance.
#[derive(Clone, Debug, PartialEq)]
pub enum SupertypeExpr {
    /// A subtype.
    Entity(Ident),
    /// `ONEOF (a, b)`
    OneOf(Vec<SupertypeExpr>),
    /// `a AND b`, with two operands or more.
    And(Vec<SupertypeExpr>),
    /// `a ANDOR b`, with two operands or more.
    AndOr(Vec<SupertypeExpr>),
}

/// `SUBTYPE_CONSTRAINT name FOR entity; ... END_SUBTYPE_CONSTRAINT;`
#[derive(Clone, Debug, PartialEq)]
pub struct SubtypeConstraint {
    /// Its name.
    pub name: Ident,
    /// The supertype that it constrains.
    pub entity: Ident,
    /// Whether it says ABSTRACT SUPERTYPE.
    pub is_abstract: bool,
    /// The subtypes after TOTAL_OVER.
    pub total_over: Vec<Ident>,
    /// Its supertype expression.
    pub expr: Option<SupertypeExpr>,
    /// Its remarks.
    pub remarks: Remarks,
    /// All of it.
    pub span: Span,
}
