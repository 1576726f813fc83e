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
    /// Its name and text.
    pub declaration: Declaration,
    /// Declared ABSTRACT, here or by a SUBTYPE_CONSTRAINT.
    pub is_abstract: bool,
    /// Whether the root schema neither declares nor USEs it, so that an instance needs a user.
    pub is_dependent: bool,
    /// The direct supertypes, as listed.
    pub supertypes: Vec<EntityId>,
    /// The direct subtypes.
    pub subtypes: Vec<EntityId>,
    /// All supertypes, each once, in Part 21 order, and then the entity itself.
    pub lineage: Vec<EntityId>,
    /// The attributes that it introduces: explicit, then derived, then inverse.
    pub attributes: Vec<Attribute>,
    /// The inherited attributes that it redeclares.
    pub redeclarations: Vec<Redeclaration>,
    /// The parameters of a Part 21 record of this entity, in order.
    pub slots: Vec<Slot>,
    /// Its SUPERTYPE OF expression and its SUBTYPE_CONSTRAINTs.
    pub constraints: Vec<SubtypeConstraint>,
    /// Its UNIQUE clauses.
    pub unique: Vec<Unique>,
    /// Its own WHERE rules.
    pub rules: Vec<Rule>,
}

/// An attribute, as one entity declares or redeclares it.
#[derive(Debug, Clone)]
pub struct Attribute {
    /// Its name (the new one, if RENAMED) and text.
    pub declaration: Declaration,
    /// Its type. An inverse attribute has an entity, or a SET or BAG of one.
    pub ty: Type,
    /// Where its value comes from.
    pub kind: AttributeKind,
}

/// Where the value of an attribute comes from.
#[derive(Debug, Clone)]
pub enum AttributeKind {
    /// The file.
    Explicit {
        /// Declared OPTIONAL.
        optional: bool,
    },
    /// An expression, already converted to the attribute's type.
    Derived(Code<Expr>),
    /// The instances of `entity` that refer to this one through `attribute`.
    Inverse {
        /// The entity in the attribute's type.
        entity: EntityId,
        /// The attribute after FOR.
        attribute: AttributeId,
    },
}

/// `SELF\Supertype.Attribute`, declared again.
#[derive(Debug, Clone)]
pub struct Redeclaration {
    /// The first declaration.
    pub original: AttributeId,
    /// What it is in this entity and its subtypes.
    pub attribute: Attribute,
}

/// An explicit attribute as one entity has it, after all redeclarations that it inherits or makes.
#[derive(Debug, Clone)]
pub struct Slot {
    /// The first declaration.
    pub attribute: AttributeId,
    /// Its name, after RENAMED.
    pub name: String,
    /// Its most specific type.
    pub ty: Type,
    /// Whether it is still OPTIONAL.
    pub optional: bool,
    /// Whether it has been redeclared as derived, so that a file has `*` for it.
    pub derived: bool,
}

/// A limit on the subtypes that one instance can combine.
#[derive(Debug, Clone, PartialEq)]
pub struct SubtypeConstraint {
    /// The name of the SUBTYPE_CONSTRAINT, or `None` for SUPERTYPE OF.
    pub name: Option<String>,
    /// The combinations that are allowed.
    pub expression: Option<Subtypes>,
    /// TOTAL_OVER: unless this is empty, an instance is of at least one of these.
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
    /// Its label and text. Without a label, the name is `UR` and its position from 1.
    pub declaration: Declaration,
    /// The attributes whose values are unique together.
    pub attributes: Vec<AttributeId>,
}
