//! What a finding is about, in the terms of the person who made the model.

use std::fmt;
use std::sync::Arc;

use crate::text::Quoted;

/// An instance that people know by its id or its name, as a [`Guide`](crate::Guide) marks it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Element {
    /// The number of the instance.
    pub instance: u64,
    /// The name of its entity.
    pub entity: String,
    /// What identifies it from one export to the next.
    pub id: Option<String>,
    /// Its name.
    pub name: Option<String>,
    /// How many other elements share the instance that the finding is about.
    pub others: u32,
}

/// An instance that breaks a global rule. Its place in the file does not count for equality.
#[derive(Debug, Clone, Eq)]
#[non_exhaustive]
pub struct Culprit {
    /// Its number.
    pub instance: u64,
    /// The name of its entity.
    pub entity: String,
    /// The line of the file, from 1.
    pub line: Option<u32>,
    /// Its `id`, if the model was read from XML.
    pub xml_id: Option<String>,
    /// Its own name, if it has one.
    pub name: Option<String>,
    /// What it belongs to.
    pub element: Option<Arc<Element>>,
}

impl PartialEq for Culprit {
    fn eq(&self, other: &Self) -> bool {
        (self.instance, &self.entity, &self.name, &self.element)
            == (other.instance, &other.entity, &other.name, &other.element)
    }
}

/// `#1 Wall 'North wall' (3xk)`. It can quote the model, control characters included.
impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{} {}", self.instance, self.entity)?;
        self.name.as_deref().map_or(Ok(()), |name| write!(f, " {}", Quoted(name)))?;
        self.id.as_deref().map_or(Ok(()), |id| write!(f, " (id {})", Quoted(id)))
    }
}
