//! Entities, with their attributes, their UNIQUE clauses and the constraints on their subtypes.

use super::*;

/// Identifies an [`Entity`].
pub type EntityId = Id<Entity>;

/// An attribute is identified by the entity that first declares it. A redeclaration has no id.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AttributeId {
    /// The declaring entity.
    pub entity: EntityId,
    /// The position in [`Entity::attributes`].
    pub index: usize,
}

/// An ENTITY declaration.
#[derive(Debug, Clone, Default)]
pub struct Entity {
    /// The entity's name and text.
    pub declaration: Declaration,
    /// Whether the entity is declared ABSTRACT, in its own declaration or by a SUBTYPE_CONSTRAINT.
    pub is_abstract: bool,
    /// Whether the root schema neither declares nor USEs the entity. An instance of such an entity is valid only if
    /// another instance refers to it.
    pub is_dependent: bool,
    /// The direct supertypes, as listed.
    pub supertypes: Vec<EntityId>,
    /// The direct subtypes.
    pub subtypes: Vec<EntityId>,
    /// All supertypes, each once, in Part 21 order, and then the entity itself.
    pub lineage: Vec<EntityId>,
    /// The attributes that the entity introduces: the explicit ones, then the derived, then the inverse.
    pub attributes: Vec<Attribute>,
    /// The inherited attributes that the entity redeclares.
    pub redeclarations: Vec<Redeclaration>,
    /// The parameters of a Part 21 record of this entity, in order.
    pub slots: Vec<Slot>,
    /// The entity's SUPERTYPE OF expression and its SUBTYPE_CONSTRAINTs.
    pub constraints: Vec<SubtypeConstraint>,
    /// The entity's UNIQUE clauses.
    pub unique: Vec<Unique>,
    /// The entity's own WHERE rules.
    pub rules: Vec<Rule>,
    /// The entity's informal propositions, which no rule of the schema checks.
    pub propositions: Vec<crate::Proposition>,
}

/// An attribute, as one entity declares or redeclares it.
#[derive(Debug, Clone)]
pub struct Attribute {
    /// The attribute's name and text. If the attribute is RENAMED, the name is the new one.
    pub declaration: Declaration,
    /// The attribute's type. That of an inverse attribute is an entity, or a SET or BAG of an entity.
    pub ty: Type,
    /// Where the attribute's value comes from.
    pub kind: AttributeKind,
}

/// Where the value of an attribute comes from.
#[derive(Debug, Clone)]
pub enum AttributeKind {
    /// The value is stored in the file.
    Explicit {
        /// Whether the attribute is declared OPTIONAL.
        optional: bool,
    },
    /// The value is that of an expression, which is already converted to the attribute's type.
    Derived(Code<Expr>),
    /// The value is the instances of `entity` that refer to this instance through `attribute`.
    Inverse {
        /// The entity in the attribute's type.
        entity: EntityId,
        /// The attribute after FOR.
        attribute: AttributeId,
    },
}

/// An inherited attribute that an entity declares again, as `SELF\Supertype.Attribute`.
#[derive(Debug, Clone)]
pub struct Redeclaration {
    /// The attribute as it was first declared.
    pub original: AttributeId,
    /// The attribute as this entity and its subtypes have it.
    pub attribute: Attribute,
}

/// An explicit attribute as one entity has it, after all redeclarations that it inherits or makes.
#[derive(Debug, Clone)]
pub struct Slot {
    /// The attribute as it was first declared.
    pub attribute: AttributeId,
    /// The attribute's name, after any RENAMED.
    pub name: String,
    /// The attribute's most specific type.
    pub ty: Type,
    /// Whether the attribute is still OPTIONAL after all redeclarations.
    pub optional: bool,
    /// Whether the attribute has been redeclared as derived, so that a file has `*` for it.
    pub derived: bool,
}

/// A limit on the subtypes that one instance can combine.
#[derive(Debug, Clone, PartialEq)]
pub struct SubtypeConstraint {
    /// The name of the SUBTYPE_CONSTRAINT, or `None` for SUPERTYPE OF.
    pub name: Option<String>,
    /// The combinations that are allowed.
    pub expression: Option<Subtypes>,
    /// The subtypes after TOTAL_OVER. Unless the list is empty, every instance must be of at least one of them.
    pub total_over: Vec<EntityId>,
}

/// A supertype expression.
#[derive(Debug, Clone, PartialEq)]
pub enum Subtypes {
    /// One subtype.
    Entity(EntityId),
    /// ONEOF.
    OneOf(Vec<Subtypes>),
    /// AND.
    And(Vec<Subtypes>),
    /// ANDOR.
    AndOr(Vec<Subtypes>),
}

/// A UNIQUE clause.
#[derive(Debug, Clone)]
pub struct Unique {
    /// The clause's label and text. A clause without a label is named `UR` followed by its position, counted from 1.
    pub declaration: Declaration,
    /// The attributes whose values are unique together.
    pub attributes: Vec<AttributeId>,
}
