//! From tokens to readable text.

use proc_macro2::TokenStream;

use crate::Error;

/// What starts an item, or the comment before one.
const ITEM_STARTS: &[&str] = &["///", "#[", "pub ", "impl", "mod ", "const ", "static "];

/// The macros that are given types, which prettyplease prints as if they were comparisons.
const TYPED_MACROS: [&str; 2] = ["rt::inherit!", "rt::newtype!"];
const WIDTH: usize = 100;

/// Formats `tokens`, with the empty lines between items that prettyplease leaves out.
pub fn format(tokens: TokenStream) -> Result<String, Error> {
    let file = syn::parse2(tokens).map_err(|error| Error::Internal(error.to_string()))?;
    let dense = prettyplease::unparse(&file);
    let mut text = String::with_capacity(dense.len() + dense.len() / 16);
    let mut has_ended_item = false;
    // A string literal is always on one line, so no line here is the inside of one.
    let mut lines = dense.lines();
    while let Some(line) = lines.next() {
        let code = line.trim_start();
        if has_ended_item && ITEM_STARTS.iter().any(|start| code.starts_with(start)) {
            text.push('\n');
        }
        has_ended_item = code.ends_with(['}', ';']) && !code.starts_with("///");
        if TYPED_MACROS.iter().any(|name| code.starts_with(name)) {
            let mut call = code.to_owned();
            while let Some(more) = (!call.ends_with(';')).then(|| lines.next()).flatten() {
                call = format!("{call} {}", more.trim_start());
            }
            text.push_str(&typed_macro(&line[..line.len() - code.len()], &call));
            has_ended_item = true;
        } else {
            text.push_str(line);
        }
        text.push('\n');
    }
    Ok(text)
}

/// A call that is all on one line, with its types spelt as usual and a line for each list if it is long.
fn typed_macro(indent: &str, call: &str) -> String {
    let spaced = [(" < ", "<"), (" >", ">"), (" : ", ": "), ("( ", "("), (" )", ")")];
    let call = spaced.iter().fold(call.to_owned(), |call, (loose, tight)| call.replace(loose, tight));
    let parts = call.strip_suffix(");").and_then(|call| call.split_once(", ")).filter(|_| call.len() > WIDTH);
    match parts {
        Some((head, lists)) => {
            format!("{indent}{head},\n{indent}    {}\n{indent});", lists.replace("], ", &format!("],\n{indent}    ")))
        }
        None => format!("{indent}{call}"),
    }
}
