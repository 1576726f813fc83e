//! Turns the place where the grammar gave up into the most specific diagnostic that fits.

use super::expected::{accepts_name, describe};
use super::item::{STATEMENTS, begins_item, is_declaration_keyword};
use super::{Item, Kind, Mismatch, Rule, Scanner, Token};
use crate::Diagnostic;
use crate::text::Input;

pub fn syntax_error(input: Input, item: &Item, mismatch: &Mismatch) -> Diagnostic {
    let site = Site {
        input,
        item,
        at: mismatch.at,
        expected: &mismatch.expected,
        found: item.token(mismatch.at),
        previous: item.token(mismatch.at.saturating_sub(1)),
    };
    site.bad_token()
        .or_else(|| site.else_if())
        .or_else(|| site.reserved_word())
        .or_else(|| site.missing_semicolon())
        .or_else(|| site.unclosed_block())
        .unwrap_or_else(|| site.unexpected())
}

struct Site<'a> {
    input: Input<'a>,
    item: &'a Item,
    at: usize,
    expected: &'a [Rule],
    found: Token,
    previous: Token,
}

impl Site<'_> {
    fn bad_token(&self) -> Option<Diagnostic> {
        let Token { start, kind, .. } = self.found;
        let first = self.input.text[start..].chars().next()?;
        Some(match kind {
            Kind::UnclosedRemark => Diagnostic::error("unclosed-remark", "this remark is never closed")
                .at(self.input.span(start..start + 2), "no `*)` matches this")
                .with_note("remarks nest, so each `(*` inside one needs its own `*)`"),
            Kind::UnclosedString => Diagnostic::error("unclosed-string", "this string is never closed")
                .at(self.input.span(self.found.range()), "the closing quote is missing"),
            Kind::Stray => {
                let message = format!("unexpected character `{first}` (U+{:04X})", u32::from(first));
                let error = Diagnostic::error("unexpected-character", message)
                    .at(self.input.span(self.found.range()), "not part of EXPRESS");
                match first {
                    '!' => error.with_help("write `<>` for \"not equal\", and `NOT` to negate"),
                    '&' => error.with_help("write `AND`"),
                    '^' => error.with_help("write `**` for a power"),
                    _ if first == '_' || first.is_alphabetic() => {
                        error.with_help("a name is an ASCII letter, then ASCII letters, digits and `_`")
                    }
                    _ => error,
                }
            }
            _ => return None,
        })
    }

    /// Finds the `ELSIF` of other languages. The grammar takes it for a procedure's name, and fails only further on.
    fn else_if(&self) -> Option<Diagnostic> {
        let start = self.item.tokens[..self.at].iter().rposition(|it| it.is(";"))? + 1;
        let word = self.item.token(start);
        let spelling = &self.input.text[word.range()];
        ["ELSIF", "ELSEIF", "ELIF", "ELSE_IF"].iter().any(|it| it.eq_ignore_ascii_case(spelling)).then(|| {
            Diagnostic::error("unexpected-token", format!("EXPRESS has no `{spelling}`"))
                .at(self.input.span(word.range()), "not a keyword")
                .with_help("write `ELSE IF`, and close each IF with an `END_IF;` of its own")
        })
    }

    fn reserved_word(&self) -> Option<Diagnostic> {
        let is_reserved = |token: Token| matches!(token.kind, Kind::Keyword(word) if !word.starts_with("END_"));
        let after = self.item.token(self.at + 1);
        let stands_as_name = after.is_any(&[":", ";", ",", ")", "=", ":=", "<*"])
            && !(self.previous.is(";") && after.is(";"))
            || self.previous.is_any(&[".", "\\"])
            || self.at == 1 && is_declaration_keyword(self.previous) && !after.is("OF");
        let word = if is_reserved(self.found) && stands_as_name && self.expected.iter().any(|&it| accepts_name(it)) {
            self.found
        } else if self.found.is_any(&[":", ":="])
            && is_reserved(self.previous)
            && self.item.token(self.at.checked_sub(2)?).is(";")
        {
            // In `where : STRING;` the grammar takes the word for a keyword, and stops at the colon.
            self.previous
        } else {
            return None;
        };
        let spelling = &self.input.text[word.range()];
        Some(
            Diagnostic::error("reserved-word", format!("`{spelling}` is a reserved word"))
                .at(self.input.span(word.range()), "cannot be used as a name")
                .with_help(format!("choose another name, such as `{spelling}_`")),
        )
    }

    fn missing_semicolon(&self) -> Option<Diagnostic> {
        let on_new_line = self.input.text[self.previous.end..self.found.start.max(self.previous.end)].contains('\n');
        let ends_clause = self.at == self.item.tokens.len()
            || self.found.terminal().starts_with("END")
            || self.found.is_any(&["DERIVE", "INVERSE", "WHERE", "ELSE"])
            || self.found.kind == Kind::Name && self.item.token(self.at + 1).is_any(&[":", ":="])
            || on_new_line && self.found.is_word();
        (ends_clause && self.expected.contains(&Rule::semicolon) && !self.expected.contains(&Rule::close)).then(|| {
            let error =
                Diagnostic::error("missing-semicolon", format!("expected `;`, found {}", self.name(self.found)))
                    .at(self.input.span_after(self.previous.range()), "add `;` here");
            match self.found.kind {
                Kind::EndOfFile => error,
                _ => error.with_label(self.input.span(self.found.range()), "unexpected"),
            }
        })
    }

    fn unclosed_block(&self) -> Option<Diagnostic> {
        let opener = self.innermost_open()?;
        let word = opener.terminal();
        let closer = if word == "BEGIN" { "END".to_owned() } else { format!("END_{word}") };
        if !opener.is_word() || !self.previous.is(";") || self.found.is(&closer) {
            return None;
        }
        let error = if self.found.terminal().starts_with("END") && !self.found.is("END_SCHEMA") {
            Diagnostic::error("mismatched-end", format!("expected `{closer}`, found {}", self.name(self.found)))
                .at(self.input.span(self.found.range()), format!("does not close `{word}`"))
        } else if begins_item(self.found, Scanner::new(self.input.text, self.found.end))
            && self.at == self.item.tokens.len()
        {
            Diagnostic::error("missing-end", format!("expected `{closer}`, found {}", self.name(self.found)))
                .at(self.input.span_after(self.previous.range()), format!("add `{closer};` after this"))
        } else {
            return None;
        };
        Some(error.with_label(self.input.span(opener.range()), format!("this `{word}` is still open")))
    }

    fn unexpected(&self) -> Diagnostic {
        let expected = if self.at == 0 { "a declaration".to_owned() } else { describe(self.expected) };
        let place = match self.found.kind {
            Kind::EndOfFile => self.input.span_after(self.previous.range()),
            _ => self.input.span(self.found.range()),
        };
        let message = format!("expected {expected}, found {}", self.name(self.found));
        let mut error = Diagnostic::error("unexpected-token", message).at(place, "unexpected");
        let wants_bracket =
            self.expected.iter().any(|it| matches!(it, Rule::close | Rule::close_square | Rule::close_curly));
        match self.innermost_open() {
            Some(bracket) if wants_bracket => {
                error = error.with_label(self.input.span(bracket.range()), "this bracket is still open");
            }
            Some(opener) if self.item.closer.is_none() && is_declaration_keyword(opener) => {
                error = error.with_label(self.input.span(opener.range()), "this declaration never ends");
            }
            _ => {}
        }
        match self.help() {
            Some(help) => error.with_help(help),
            None => error,
        }
    }

    fn help(&self) -> Option<&'static str> {
        let after_operand = self.expected.contains(&Rule::operator);
        Some(match self.found.terminal() {
            "=" if self.previous.is("=") => "write `=` to compare",
            "=" if self.expected.contains(&Rule::assign) => "write `:=` to give a value",
            "=" | "<>" | "<" | "<=" | ">" | ">=" | "IN" | "LIKE" if after_operand => {
                "`AND` and `OR` bind tighter than comparisons, which do not chain: write `(a < b) AND (b < c)`"
            }
            "NOT" if after_operand => "NOT comes before the whole test: write `NOT (a IN b)`",
            "**" if after_operand => "powers do not chain: write `a ** (b ** c)`",
            "DERIVE" | "INVERSE" | "UNIQUE" | "WHERE" if self.previous.is(";") && self.item.tokens[0].is("ENTITY") => {
                "the clauses of an entity come once each, in the order DERIVE, INVERSE, UNIQUE, WHERE"
            }
            _ => return None,
        })
    }

    /// The last bracket or block that opens before the error and is not closed.
    fn innermost_open(&self) -> Option<Token> {
        let mut open = Vec::new();
        for &token in &self.item.tokens[..self.at] {
            if token.is_any(&["(", "[", "{", "LOCAL"]) || token.is_any(STATEMENTS) || is_declaration_keyword(token) {
                open.push(token);
            } else if token.is_any(&[")", "]", "}"]) || token.terminal().starts_with("END") {
                open.pop();
            }
        }
        open.pop()
    }

    fn name(&self, token: Token) -> String {
        const LONGEST: usize = 80;
        let text = &self.input.text[token.range()];
        match token.kind {
            Kind::EndOfFile => "the end of the file".to_owned(),
            Kind::String => "a string".to_owned(),
            _ if text.len() > LONGEST => {
                format!("`{}...`", text.chars().take(LONGEST).collect::<String>())
            }
            _ => format!("`{text}`"),
        }
    }
}
