//! The syntax tree of ISO 10303-11:2004. Names are spelt as written, and not yet resolved.

mod algorithm;
mod entity;
mod expression;
mod schema;
mod types;

pub use algorithm::*;
pub use entity::*;
pub use expression::*;
pub use schema::*;
pub use types::*;

use crate::Span;

/// A name. EXPRESS ignores its letter case.
#[derive(Clone, Debug, PartialEq)]
pub struct Ident {
    /// The spelling in the source.
    pub name: String,
    /// Where it is.
    pub span: Span,
}

/// The remarks that belong to an item, without their `(*`, `*)` and `--` marks.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Remarks {
    /// Those before the item. A run of tail remarks is one string of several lines.
    pub leading: Vec<String>,
    /// Those that start on the line where the item, or its head, ends.
    pub trailing: Vec<String>,
}

impl Remarks {
    /// All the remarks as paragraphs of one text, or `None` if there are none.
    pub fn text(&self) -> Option<String> {
        let all: Vec<&str> = self.leading.iter().chain(&self.trailing).map(String::as_str).collect();
        (!all.is_empty()).then(|| all.join("\n\n"))
    }
}

/// One rule of a WHERE clause.
#[derive(Clone, Debug, PartialEq)]
pub struct DomainRule {
    /// Its label.
    pub label: Option<Ident>,
    /// What must not be FALSE.
    pub expr: Expr,
    /// Its remarks.
    pub remarks: Remarks,
    /// From the label to the end of the expression.
    pub span: Span,
}
