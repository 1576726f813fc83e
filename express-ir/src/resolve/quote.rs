//! The name, text and remarks that each declaration keeps for documentation.

use super::Resolver;
use crate::{Declaration, Origin, limits};
use express_parser::Span;
use express_parser::ast::{Remarks, TypeDecl, Underlying};
use std::collections::BTreeMap;

impl Resolver<'_> {
    /// Quotes the whole of the current declaration.
    pub(super) fn quote_item(&mut self, remarks: &Remarks) -> Declaration {
        let item = &self.names[self.current];
        self.quote(item.name, item.ast.span(), remarks)
    }

    /// Quotes a part of the current declaration, such as an attribute or a WHERE rule.
    pub(super) fn quote(&mut self, name: &str, span: Span, remarks: &Remarks) -> Declaration {
        let schema = self.names.schema_name(self.scope()).to_owned();
        let (origin, is_warning) = (Origin(Some(span)), self.names.program.additions.warnings.contains(&span));
        let mut declaration = Declaration { name: name.to_owned(), schema, is_warning, origin, ..Default::default() };
        if self.quoted <= limits::QUOTED_TEXT {
            let before = self.sources.text(span.file).get(..span.start as usize).unwrap_or_default();
            declaration.source = dedent(&self.sources.clean_text(span), indentation_at_end(before));
            declaration.remark = remarks.text().unwrap_or_default();
            declaration.description = remarks.description();
            self.quoted += declaration.source.len() + declaration.remark.len();
            if self.quoted > limits::QUOTED_TEXT {
                self.report(limits::exceeded(span, limits::QUOTED_TEXT, "bytes of declarations"));
            }
        }
        declaration
    }
}

pub(super) fn item_descriptions(declaration: &TypeDecl) -> BTreeMap<String, String> {
    let (Underlying::Enumeration(body) | Underlying::Select(body)) = &declaration.underlying else {
        return BTreeMap::new();
    };
    let all =
        body.items.iter().zip(&body.item_remarks).map(|(item, it)| (item.name.to_ascii_lowercase(), it.description()));
    all.filter(|(_, text)| !text.is_empty()).collect()
}

const BLANKS: [char; 2] = [' ', '\t'];

/// The length of the last line of `text`, if that line is blank.
fn indentation_at_end(text: &str) -> Option<usize> {
    let rest = text.trim_end_matches(BLANKS);
    (rest.is_empty() || rest.ends_with(['\n', '\r'])).then_some(text.len() - rest.len())
}

/// Removes common indentation from a text whose first line has already lost `first` blanks.
fn dedent(text: &str, first: Option<usize>) -> String {
    let indentation = |line: &str| line.len() - line.trim_start_matches(BLANKS).len();
    let others = text.lines().skip(1).filter(|line| !line.trim_end().is_empty());
    let common = others.map(indentation).chain(first).min().unwrap_or(0);
    let lines = text.lines().map(|line| line[indentation(line).min(common)..].trim_end());
    lines.collect::<Vec<_>>().join("\n")
}
