//! Finds the remarks that name what they are about, such as `(*"schema.entity.attribute" ... *)`.

use super::dedent;
use crate::Parsed;
use crate::syntax::Scanner;
use crate::syntax::scanner::remark_end;
use crate::text::Input;

/// A remark with a tag (ISO 10303-11, 7.1.6.3).
#[derive(Clone, Debug, PartialEq)]
pub struct Tagged {
    /// The names in the tag, the outermost first.
    pub path: Vec<String>,
    /// The name of the schema in which the remark stands. A tag is looked up from there outwards.
    pub schema: Option<String>,
    /// The name of the declaration in which the remark stands.
    pub declaration: Option<String>,
    /// The text after the tag.
    pub text: String,
    /// The place of the tag, with its quotes.
    pub span: crate::Span,
}

/// Splits a remark into its tag and the rest, if it has a tag. A tag follows the `(*` or `--` directly.
pub(super) fn split(remark: &str) -> Option<(&str, &str)> {
    let rest = remark.get(2..)?.strip_prefix('"')?;
    let length = rest.find(|it: char| !it.is_ascii_alphanumeric() && !"_.:".contains(it))?;
    Some((&rest[..length], rest[length..].strip_prefix('"')?)).filter(|_| length > 0)
}

/// The tagged remarks of a file, including those within other remarks.
pub fn tagged(input: Input, parsed: &Parsed) -> Vec<Tagged> {
    let text = input.text;
    let is_start = |at: &usize| ["(*", "--"].iter().any(|mark| text[..*at].ends_with(mark));
    let mut starts: Vec<_> = text.match_indices('"').map(|(at, _)| at).filter(is_start).map(|at| at - 2).collect();
    // The prose of a page cannot be cut into tokens, so only a schema file can tell that the marks are in a string.
    if !parsed.is_page && !starts.is_empty() {
        let mut tokens = Scanner::new(text, 0).tokens().peekable();
        starts.retain(|&start| {
            while tokens.next_if(|token| token.end <= start).is_some() {}
            tokens.peek().is_none_or(|token| start < token.start)
        });
    }
    // Remarks that nest or never end are read again and again, so their total length has a limit.
    let mut budget = 4 * text.len();
    let remark = |start: usize| {
        split(&text[start..]).filter(|_| budget > 0)?;
        let end = remark_end(text, start);
        budget = budget.saturating_sub(end.unwrap_or(text.len()) - start);
        let remark = &text[start..end?];
        let (tag, rest) = split(remark)?;
        let at = input.span(start..start).start;
        let schema = around(&parsed.schemas, at, |it| it.span);
        let declaration = around(schema.map_or(&parsed.loose, |it| &it.declarations), at, |it| it.span());
        Some(Tagged {
            path: tag.split('.').map(str::to_owned).collect(),
            schema: schema.map(|it| it.name.name.clone()),
            declaration: declaration.map(|it| it.name().name.clone()),
            text: dedent(if remark.starts_with("--") { rest } else { rest.strip_suffix("*)")? }),
            span: input.span(start + 2..start + tag.len() + 4),
        })
    };
    starts.into_iter().filter_map(remark).collect()
}

/// The item that has the offset `at` within its span. The items are in source order.
fn around<T>(items: &[T], at: u32, span: impl Fn(&T) -> crate::Span) -> Option<&T> {
    items.get(items.partition_point(|it| span(it).end <= at)).filter(|it| span(it).start <= at)
}
