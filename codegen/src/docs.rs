//! Rustdoc from a schema's text, which must stay text: no markup, link or doctest can come of it.

use express_ir::Declaration;
use proc_macro2::TokenStream;
use quote::quote;

/// Doc comments from Markdown of our own.
pub fn markdown(text: &str) -> TokenStream {
    let lines = text.lines().map(|line| if line.is_empty() { String::new() } else { format!(" {line}") });
    quote!(#(#[doc = #lines])*)
}

/// The remarks of a declaration or else `summary`, and then its EXPRESS.
pub fn declaration(declaration: &Declaration, summary: &str) -> TokenStream {
    let prose = if declaration.remark.trim().is_empty() { summary.to_owned() } else { plain(&declaration.remark) };
    markdown(format!("{prose}\n\n{}", express(&declaration.source)).trim())
}

/// The remarks of a declaration, if any, and its EXPRESS.
pub fn quoted(own: &Declaration) -> TokenStream {
    declaration(own, "")
}

/// Only the EXPRESS of a declaration.
pub fn source(declaration: &Declaration) -> TokenStream {
    markdown(&express(&declaration.source))
}

/// A line for each way in which the Rust differs from that EXPRESS.
pub fn rewrites(declaration: &Declaration) -> TokenStream {
    markdown(&declaration.rewrites.iter().map(|note| format!("\nRewritten: {note}\n")).collect::<String>())
}

/// A line of code, or a block of it.
fn express(source: &str) -> String {
    let source = printable(source.trim());
    if !source.contains(['\n', '`']) && !source.is_empty() {
        return format!("`{source}`");
    }
    let longest_run = source.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}text\n{source}\n{fence}")
}

/// Text in which nothing is markup.
pub fn plain(text: &str) -> String {
    let mut escaped = String::new();
    for line in printable(text.trim()).lines().map(str::trim) {
        let digits = line.bytes().take_while(u8::is_ascii_digit).count();
        for (position, c) in line.char_indices() {
            let starts_block = position == digits && matches!(c, '-' | '+' | '=' | '.' | ')' | '!' | ':');
            if starts_block || "\\`*_[]<>#|~&".contains(c) || line[position..].starts_with("://") {
                escaped.push('\\');
            }
            escaped.push(c);
        }
        escaped.push('\n');
    }
    escaped.trim_end().to_owned()
}

/// Without tabs and trailing blanks, and with the characters escaped that a comment must not have.
fn printable(text: &str) -> String {
    let mut clean = String::with_capacity(text.len());
    for line in text.lines() {
        for c in line.trim_end().chars() {
            match c {
                '\t' => clean.push_str("  "),
                '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}' => {
                    clean.extend(c.escape_unicode())
                }
                _ if c.is_control() => clean.extend(c.escape_unicode()),
                _ => clean.push(c),
            }
        }
        clean.push('\n');
    }
    clean.pop();
    clean
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remarks_cannot_become_markup() {
        assert_eq!(
            plain("```rust\n    panic!()\n1. [a](http://b) <i>\u{202E}"),
            "\\`\\`\\`rust\npanic!()\n1\\. \\[a\\](http\\://b) \\<i\\>\\\\u{202e}"
        );
    }

    #[test]
    fn source_cannot_close_its_fence() {
        assert_eq!(express("a := '\n```\n';"), "````text\na := '\n```\n';\n````");
    }
}
