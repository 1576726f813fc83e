//! The values of literals and built-in constants.

use super::{Builder, Result};
use crate::Diagnostic;
use crate::ast::ExprKind;
use crate::syntax::scanner::{DOUBLE_QUOTES, straighten_quotes, unquoted};
use crate::syntax::{Kind, Token};

impl Builder<'_> {
    pub(super) fn literal(&self, token: Token) -> Result<ExprKind> {
        let text = &self.input.text[token.range()];
        let out_of_range = |what: &str, largest: String| {
            self.bad_literal(
                token,
                "literal-out-of-range",
                &format!("this {what} is too large"),
                &format!("the largest is {largest}"),
            )
        };
        Ok(match token.kind {
            Kind::Integer => {
                ExprKind::Integer(text.parse().map_err(|_| out_of_range("integer", i64::MAX.to_string()))?)
            }
            Kind::Real => {
                let value = text.parse().ok().filter(|value: &f64| value.is_finite());
                ExprKind::Real(value.ok_or_else(|| out_of_range("real", format!("{:E}", f64::MAX)))?)
            }
            Kind::String => ExprKind::String(self.string(token)?),
            Kind::Binary if text[1..].bytes().all(|digit| matches!(digit, b'0' | b'1')) => {
                ExprKind::Binary(text[1..].bytes().map(|digit| digit == b'1').collect())
            }
            Kind::Binary => {
                return Err(self.bad_literal(
                    token,
                    "invalid-literal",
                    "this binary is malformed",
                    "only 0 and 1 may follow `%`",
                ));
            }
            Kind::Keyword("TRUE") => ExprKind::Logical(Some(true)),
            Kind::Keyword("FALSE") => ExprKind::Logical(Some(false)),
            Kind::Keyword("UNKNOWN") => ExprKind::Logical(None),
            Kind::Keyword("SELF") => ExprKind::SelfValue,
            Kind::Keyword("PI") => ExprKind::Pi,
            Kind::Keyword("CONST_E") => ExprKind::ConstE,
            _ => ExprKind::Indeterminate,
        })
    }

    pub(super) fn string(&self, token: Token) -> Result<String> {
        let text = &self.input.text[token.range()];
        if !text.starts_with(DOUBLE_QUOTES) {
            return Ok(unquoted(&straighten_quotes(text)).replace("''", "'"));
        }
        let characters: Option<String> = unquoted(text).as_bytes().chunks(8).map(encoded_character).collect();
        characters.ok_or_else(|| {
            let help = "double quotes hold eight hexadecimal digits for each character; plain text takes single quotes";
            self.bad_literal(token, "invalid-literal", "this encoded string is malformed", help)
        })
    }

    fn bad_literal(&self, token: Token, code: &'static str, message: &str, help: &str) -> Box<Diagnostic> {
        Diagnostic::error(code, message).at(self.input.span(token.range()), "").with_help(help).into()
    }
}

fn encoded_character(digits: &[u8]) -> Option<char> {
    let code = digits.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))?;
    char::from_u32(code).filter(|_| digits.len() == 8)
}
