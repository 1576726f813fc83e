//! Parses the text of a mapping, in which each rule is a line with a keyword, names, an arrow and a target.

use super::{MappingError, Rule, Section, Sort, template};

/// For each keyword: its sort of rule, whether its names are written as `OWNER.NAME`, and how many names follow the
/// arrow (`None` for any number).
const KEYWORDS: [(&str, Sort, bool, Option<usize>); 8] = [
    ("entity", Sort::Entity, false, Some(1)),
    ("attribute", Sort::Attribute, true, Some(1)),
    ("item", Sort::Item, true, Some(1)),
    ("type", Sort::Type, false, Some(1)),
    ("default", Sort::Default, true, Some(1)),
    ("inline", Sort::Inline, false, None),
    ("text", Sort::Text, false, Some(1)),
    ("spill", Sort::Spill, true, Some(3)),
];

pub(super) fn sections(text: &str) -> Result<Vec<Section>, MappingError> {
    let (mut sections, mut section) = (Vec::new(), Section::default());
    for (line, text) in (1..).zip(crate::text::lines(text)) {
        let refuse = |message| MappingError { line, message };
        let (code, quoted) = split(text).map_err(refuse)?;
        match code.split_whitespace().collect::<Vec<_>>()[..] {
            [] if quoted.is_none() => {}
            ["from", from, "to", to] => {
                let next = Section { schemas: Some((from.to_owned(), to.to_owned())), rules: Vec::new() };
                sections.push(std::mem::replace(&mut section, next));
            }
            ref words => section.rules.extend(rules(words, quoted, line).map_err(refuse)?),
        }
    }
    sections.push(section);
    Ok(sections)
}

/// Splits a line into the part before any comment or quotation mark, and the quoted template if there is one.
fn split(line: &str) -> Result<(&str, Option<&str>), String> {
    let (code, rest) = line.split_at(line.find(['#', '"']).unwrap_or(line.len()));
    let Some(rest) = rest.strip_prefix('"') else { return Ok((code, None)) };
    match rest.split_once('"') {
        Some((quoted, after)) if after.trim().is_empty() || after.trim().starts_with('#') => Ok((code, Some(quoted))),
        _ => Err("a template stands last, between two quotation marks".to_owned()),
    }
}

fn rules(words: &[&str], quoted: Option<&str>, line: usize) -> Result<Vec<Rule>, String> {
    let first = words.first().copied().unwrap_or_default();
    let Some(&(keyword, sort, has_member, count)) = KEYWORDS.iter().find(|(keyword, ..)| *keyword == first) else {
        let keywords = KEYWORDS.map(|(keyword, ..)| keyword).join(", ");
        return Err(format!(
            "a line starts with `from SCHEMA to SCHEMA` or with one of {keywords}, and not with `{first}`"
        ));
    };
    let arrow = words.iter().position(|word| ["->", "~>"].contains(word)).filter(|&at| at > 1 && at + 1 < words.len());
    let arrow = arrow.ok_or_else(|| format!("write it as `{keyword} OLD -> NEW`"))?;
    let (is_loose, mut targets) = (words[arrow] == "~>", &words[arrow + 1..]);
    if is_loose && !matches!(sort, Sort::Entity | Sort::Item) {
        return Err("only an entity or an item takes `~>`".to_owned());
    }
    if targets == ["none"] && matches!(sort, Sort::Entity | Sort::Attribute | Sort::Item) {
        targets = &[];
    } else if let Some(count) = count.filter(|&count| count != targets.len()) {
        return Err(format!("`{keyword}` takes {count} after the arrow, and there are {} names", targets.len()));
    }
    let template = match (sort, quoted) {
        (Sort::Text, Some(text)) => template::parse(text)?,
        (Sort::Text, None) | (_, Some(_)) => {
            return Err("`text` takes a template in quotation marks, and no other keyword does".to_owned());
        }
        _ => Vec::new(),
    };
    let rule = |name: &&str| {
        let (owner, member) = name.split_once('.').unwrap_or((name, ""));
        if member.is_empty() == has_member {
            return Err(format!("`{name}` must be written as {}", if has_member { "OWNER.NAME" } else { "one name" }));
        }
        let targets = targets.iter().map(|&target| target.to_owned()).collect();
        Ok(Rule {
            sort,
            owner: owner.to_owned(),
            member: member.to_owned(),
            targets,
            is_loose,
            is_reversed: false,
            template: template.clone(),
            line,
        })
    };
    words[1..arrow].iter().map(rule).collect()
}
