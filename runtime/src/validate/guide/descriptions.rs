//! Gives each finding of a rule the sentence that says what the rule demands, and advice on what to do.

use foldhash::HashMap;

use super::Advice;
use crate::report::Finding;
use crate::schema::Schema;
use crate::validate::checker::Position;

/// A `describe` line, for one rule.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Description {
    /// The rule's name, or `*.` and a label for every rule with that label.
    pub rule: String,
    /// What the rule's EXPRESS must contain, in lower case. A label can mean another rule in another edition.
    pub words: Vec<String>,
    pub sentence: String,
    pub advice: Option<String>,
}

/// The user's guide comes first, then the schema's own description, and then the guide that comes with the schema.
pub(super) fn add(schema: &Schema, [built_in, own]: &[Vec<&Advice>; 2], findings: &mut [(Position, Finding)]) {
    let mut known = HashMap::default();
    for (_, finding) in findings {
        let Some(rule) = &finding.rule else { continue };
        let (of_user, of_schema, advice) = *known.entry(rule.clone()).or_insert_with(|| {
            let express = finding.express.unwrap_or_default().to_ascii_lowercase();
            let [built_in, own] = [built_in, own].map(|guide| find(guide, rule, &express));
            let of_schema = schema.descriptions.iter().find(|(name, _)| name == rule).map(|(_, text)| *text);
            let advice = own.into_iter().chain(built_in).find_map(|it| it.advice.as_deref());
            (own.map(|it| &*it.sentence), of_schema.or(built_in.map(|it| &*it.sentence)), advice)
        });
        // A finding of an added check can come with a sentence and advice of its own.
        finding.description = of_user.or(finding.description.as_deref()).or(of_schema).map(str::to_owned);
        finding.advice = advice.map(str::to_owned).or(finding.advice.take());
    }
}

/// The last line that names the rule, or else the last that has only its label.
fn find<'a>(guide: &[&'a Advice], rule: &str, express: &str) -> Option<&'a Description> {
    let label = rule.split_once('.').map(|(_, label)| format!("*.{label}"));
    [Some(rule), label.as_deref()].into_iter().flatten().find_map(|name| {
        guide.iter().rev().find_map(|advice| match advice {
            Advice::Describe(it)
                if it.rule.eq_ignore_ascii_case(name) && it.words.iter().all(|word| express.contains(word)) =>
            {
                Some(it)
            }
            _ => None,
        })
    })
}
