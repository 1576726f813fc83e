//! Splits a start tag into its attributes. quick-xml does that a byte at a time, and one value can be a whole mesh.

/// How much of a value is searched by a plain loop, which is faster than `memchr` for most.
const SHORT_BYTES: usize = 16;

/// Each name with its value as it is written, or else what is wrong with the rest.
pub(super) struct Attributes<'a>(pub &'a str);

impl<'a> Iterator for Attributes<'a> {
    type Item = Result<(&'a str, &'a str), &'static str>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let text = std::mem::take(&mut self.0).trim_ascii_start();
        (!text.is_empty()).then(|| {
            let (name, value);
            (name, value, self.0) = first(text)?;
            Ok((name, value))
        })
    }
}

/// With the text after it.
#[inline(always)]
fn first(text: &str) -> Result<(&str, &str, &str), &'static str> {
    let length = text.bytes().position(|byte| byte == b'=' || byte.is_ascii_whitespace());
    let (name, rest) = text.split_at(length.unwrap_or(text.len()));
    if name.is_empty() {
        return Err("an attribute has no name");
    }
    let rest = rest.trim_ascii_start().strip_prefix('=').ok_or("an attribute has no `=`")?.trim_ascii_start();
    let [quote @ (b'"' | b'\''), value @ ..] = rest.as_bytes() else {
        return Err("the value of an attribute is not in quotes");
    };
    let end = value.iter().take(SHORT_BYTES).position(|byte| byte == quote).or_else(|| memchr::memchr(*quote, value));
    let end = end.ok_or("the value of an attribute is not closed")? + 1;
    Ok((name, &rest[1..end], &rest[end + 1..]))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use quick_xml::events::attributes::Attributes;

    proptest! {
        #[test]
        fn it_splits_as_quick_xml_does(text in r#"([ \n]{0,2}[aé:]{1,3} ?=? ?("[ é'=>1]{0,30}"|'[ é"=]{0,3}'|1|"))*"#) {
            let mut theirs = Attributes::new(&text, 0);
            let theirs = theirs.with_checks(false).map(|it| it.ok().map(|it| (it.key.0, it.value.into_owned())));
            let ours = super::Attributes(&text).map(|it| it.ok().map(|(name, value)| (name, value.to_owned())));
            let theirs = theirs.collect::<Option<Vec<_>>>().filter(|all| all.iter().all(|it| !it.0.starts_with('=')));
            prop_assert_eq!(ours.collect::<Option<Vec<_>>>(), theirs);
        }
    }
}
