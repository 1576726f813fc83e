//! A QUERY that the runtime answers from an index.

use super::*;

/// `QUERY(member <* source | condition)`, where the condition is an AND that has the `tests` among its operands.
#[derive(Debug, Clone, PartialEq)]
pub struct Join {
    /// The variable of the QUERY.
    pub member: VariableId,
    /// The aggregate that is searched.
    pub source: Expr,
    /// The tests by which members are looked up. There is at least one.
    pub tests: Vec<KeyTest>,
    /// The whole condition, as it is written.
    pub condition: Expr,
    /// The explicit attributes that the condition can read outside the `tests`, or `None` if that could be any.
    pub reads: Option<Vec<AttributeId>>,
    /// A number of members beyond which the rule does not care how many the result has, nor which.
    pub enough: Option<usize>,
}

/// A test that relates a key of the member to a value from outside the QUERY.
#[derive(Debug, Clone, PartialEq)]
pub struct KeyTest {
    /// A number from 1 up that no other test in the schema has.
    pub site: u32,
    /// How the two sides are related.
    pub relation: Relation,
    /// The side that does not depend on the member.
    pub wanted: Expr,
    /// The side that depends on nothing but the member.
    pub key: Expr,
}

/// The forms of a [`KeyTest`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Relation {
    /// `wanted = key`.
    Equal,
    /// `wanted :=: key`.
    Same,
    /// `wanted IN key`.
    InKey,
    /// `VALUE_IN(key, wanted)`.
    ValueInKey,
    /// `key IN wanted`.
    KeyIn,
}
