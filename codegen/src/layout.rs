//! From tokens to readable text.

use proc_macro2::TokenStream;

use crate::Error;

/// What starts an item, or the comment before one.
const ITEM_STARTS: &[&str] = &["///", "#[", "pub ", "impl", "mod ", "const ", "static "];

/// Formats `tokens`, with the empty lines between items that prettyplease leaves out.
pub fn format(tokens: TokenStream) -> Result<String, Error> {
    let file = syn::parse2(tokens).map_err(|error| Error::Internal(error.to_string()))?;
    let dense = prettyplease::unparse(&file);
    let mut text = String::with_capacity(dense.len() + dense.len() / 16);
    let mut has_ended_item = false;
    // A string literal is always on one line, so no line here is the inside of one.
    for line in dense.lines() {
        let code = line.trim_start();
        if has_ended_item && ITEM_STARTS.iter().any(|start| code.starts_with(start)) {
            text.push('\n');
        }
        has_ended_item = code.ends_with(['}', ';']) && !code.starts_with("///");
        match code.starts_with("rt::newtype!") {
            true => text.push_str(&line.replace(" < ", "<").replace(" >", ">")),
            false => text.push_str(line),
        }
        text.push('\n');
    }
    Ok(text)
}
