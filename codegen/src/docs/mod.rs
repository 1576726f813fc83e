//! Makes rustdoc from a schema's descriptions and its EXPRESS.

mod escape;

use std::collections::HashMap;

use express_ir::{Declaration, Proposition};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use escape::express;
pub use escape::plain;

/// A full stop after one of these does not end a sentence.
const ABBREVIATIONS: [&str; 7] = ["e.g", "i.e", "cf", "vs", "fig", "no", "resp"];

/// Doc comments for Markdown that the generator wrote itself, which is therefore not escaped.
pub fn markdown(text: &str) -> TokenStream {
    let lines = text.lines().map(|line| if line.is_empty() { String::new() } else { format!(" {line}") });
    quote!(#(#[doc = #lines])*)
}

/// Doc comments for these paragraphs of Markdown, without the empty ones.
pub fn paragraphs(all: &[&str]) -> TokenStream {
    markdown(&all.iter().copied().filter(|it| !it.is_empty()).collect::<Vec<_>>().join("\n\n"))
}

/// Doc comments with only the EXPRESS of a declaration.
pub fn source(declaration: &Declaration) -> TokenStream {
    markdown(&express(&declaration.source))
}

/// Doc comments with a line for each way in which the optimiser has made the Rust differ from the EXPRESS.
pub fn rewrites(declaration: &Declaration) -> TokenStream {
    markdown(&declaration.rewrites.iter().map(|note| format!("\nRewritten: {note}\n")).collect::<String>())
}

/// Doc comments for a declaration in the private modules. They have no links, since the public types are not in scope.
pub fn private(declaration: &Declaration) -> TokenStream {
    Docs::default().declaration(declaration, "")
}

/// Writes descriptions, in which the names of entities and types become links.
#[derive(Default)]
pub struct Docs {
    /// The EXPRESS name and the Rust name of each type that is generated, by the EXPRESS name in lower case.
    types: HashMap<String, (String, String)>,
}

impl Docs {
    pub fn linking<'a>(types: impl Iterator<Item = (&'a str, &'a Ident)>) -> Self {
        Self {
            types: types.map(|(name, rust)| (name.to_ascii_lowercase(), (name.to_owned(), rust.to_string()))).collect(),
        }
    }

    /// Doc comments with the description of a declaration, or else `summary`, and then its EXPRESS.
    pub fn declaration(&self, declaration: &Declaration, summary: &str) -> TokenStream {
        self.with_fallback(declaration, "", summary)
    }

    /// Like [`Self::declaration`], but a declaration without a description gets that of the `original` that it
    /// redeclares.
    pub fn redeclaration(&self, declaration: &Declaration, original: &Declaration) -> TokenStream {
        self.with_fallback(declaration, &original.description, "")
    }

    fn with_fallback(&self, own: &Declaration, fallback: &str, summary: &str) -> TokenStream {
        let description = self.text(if own.description.is_empty() { fallback } else { &own.description });
        let other_remarks: Vec<_> = own.remark.split("\n\n").filter(|it| !own.description.contains(it)).collect();
        let first = if description.is_empty() { summary } else { &description };
        paragraphs(&[first, &express(&own.source), &plain(&other_remarks.join("\n\n"))])
    }

    /// Doc comments with the first sentence of a description, if there is one, and then the Markdown `rest`. They are
    /// for the items that repeat a declaration, where whole descriptions would make the bindings much longer.
    pub fn brief(&self, description: &str, rest: &str) -> TokenStream {
        let paragraph = description.split("\n\n").next().unwrap_or_default().replace('\n', " ");
        // A sentence that introduces a list makes no sense without that list.
        let sentence = sentences(&paragraph).next().filter(|it| !it.ends_with([':', '：']));
        let with_list = || description.split("\n\n").take(2).collect::<Vec<_>>().join("\n\n");
        paragraphs(&[&sentence.map_or_else(|| self.text(&with_list()), |it| self.line(it)), rest])
    }

    /// The section about an entity's informal propositions, or an empty text if it has none.
    pub fn propositions(&self, all: &[Proposition]) -> String {
        let item = |it: &Proposition| format!("\n- {}: {}", it.label, self.line(&it.text.replace('\n', " ")));
        let items: String = all.iter().map(item).collect();
        if items.is_empty() {
            items
        } else {
            format!("# Informal propositions\n\nNo rule of the schema checks these.\n{items}")
        }
    }

    /// Markdown for a description, with each sentence on a line of its own.
    pub fn text(&self, description: &str) -> String {
        let paragraph = |text: &str| {
            let lines: Vec<_> = match text.lines().map(|line| line.strip_prefix("- ")).collect::<Option<Vec<_>>>() {
                Some(items) => items.into_iter().map(|item| format!("- {}", self.line(item))).collect(),
                None if text.contains('\n') => vec![self.line(text)],
                None => sentences(text).map(|sentence| self.line(sentence)).collect(),
            };
            lines.join("\n")
        };
        description.split("\n\n").map(paragraph).collect::<Vec<_>>().join("\n\n")
    }

    fn line(&self, text: &str) -> String {
        escape::linked(text, |word, before| {
            let (name, rust) = self.types.get(&word.to_ascii_lowercase())?;
            // A name such as `point` is also an ordinary word, and then it must not become a link.
            let has_humps = word == name && word[1..].contains(char::is_uppercase) && word.contains(char::is_lowercase);
            let is_capitalised = word == name && word.starts_with(char::is_uppercase) && word.len() > 1;
            let starts_sentence = before.is_empty() || before.trim_end().ends_with('.');
            Some(match word == rust {
                _ if !(has_humps || word.contains('_') || is_capitalised && !starts_sentence) => return None,
                true if has_humps => format!("[`{word}`]"),
                true => format!("[`type@{word}`]"),
                false => format!("[`{word}`](type@{rust})"),
            })
        })
    }
}

fn sentences(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let ends_sentence = |&(at, mark): &(usize, &str)| {
            let last_word = || text[..at].rsplit([' ', '(']).next().unwrap_or_default();
            let is_abbreviated = || ABBREVIATIONS.iter().any(|it| it.eq_ignore_ascii_case(last_word()));
            mark == "。"
                || text[at + 1..].strip_prefix(' ').is_some_and(|next| next.starts_with(char::is_uppercase))
                    && !is_abbreviated()
        };
        let end = text.match_indices(['.', '。']).find(ends_sentence).map_or(text.len(), |(at, mark)| at + mark.len());
        let sentence;
        (sentence, text) = text.split_at(end);
        Some(sentence.trim()).filter(|it| !it.is_empty())
    })
}
