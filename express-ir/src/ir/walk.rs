use super::*;

/// One step from an instance to its users: USEDIN, with a test of their types.
#[derive(Debug, Clone, PartialEq)]
pub struct Link {
    /// The entity and the attribute of the role, or `None` for every role.
    pub role: Option<(EntityId, AttributeId)>,
    /// A user is of one of these, unless there are none.
    pub types: Vec<Named>,
}

/// A search that the runtime does by itself. Each SET is in the order of a depth-first walk.
#[derive(Debug, Clone, PartialEq)]
pub enum Walk {
    /// Of an instance and an aggregate: the SET of what the link leads to in any number of steps,
    /// without passing through the instance or the members.
    Reach(Link),
    /// Of an instance: the SET of what `found` leads to in one step, from the instance and from all
    /// that `through` leads to.
    Gather {
        /// The link that is followed to any depth.
        through: Link,
        /// The last step.
        found: Link,
    },
    /// Of an instance, an aggregate, and perhaps the name of a type that each user must have: TRUE
    /// if it is certain that no path runs in a circle or meets a member, and otherwise FALSE.
    Acyclic {
        /// A path goes from an instance to such a user.
        link: Link,
        /// It goes on from the value of this attribute of the user.
        next: AttributeId,
    },
    /// Of an aggregate: the BAG of the instances that its members refer to through this attribute.
    Referents(AttributeId),
    /// Of an aggregate, which is evaluated only if the entity has instances: a part of its
    /// population, in order. It has the members of the aggregate, the first instance, and each
    /// instance in which one of the attributes is unset, is derived or breaks its type. Of `?`: all of it.
    Candidates(EntityId, Vec<AttributeId>),
}
