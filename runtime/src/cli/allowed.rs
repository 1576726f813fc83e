//! Warns about a name after `--allow` that matches no rule in any schema, since such a name waives nothing.

use crate::report::names_rule;
use crate::schema::Schema;
use crate::text::Printable;

/// Returns a warning for each of `names` that names neither a rule nor a declaration with rules in any of the schemas,
/// nor one of the `added` rules.
pub(super) fn warnings<'a>(
    names: impl Iterator<Item = &'a str>,
    schemas: &[&Schema],
    added: Vec<String>,
) -> Vec<String> {
    let rules: Vec<_> = schemas.iter().flat_map(|schema| rule_names(schema)).chain(added).collect();
    let is_unknown = |name: &&str| !schemas.is_empty() && !rules.iter().any(|rule| names_rule(name, rule));
    let warning = |name: &str| {
        let owners = rules.iter().filter_map(|rule| Some(rule.split_once('.')?.0));
        let candidates = rules.iter().map(String::as_str).chain(owners).chain([super::arguments::KNOWN_DEFECTS]);
        let distance = |other: &&str| strsim::osa_distance(&name.to_ascii_lowercase(), &other.to_ascii_lowercase());
        let nearest = candidates.min_by_key(distance).unwrap_or_default();
        format!("`--allow {}` names no rule, and waives nothing: the nearest name is `{nearest}`", Printable(name))
    };
    names.filter(is_unknown).map(warning).collect()
}

fn rule_names(schema: &Schema) -> Vec<String> {
    let table = schema.table;
    let of_entities = table.entities.iter().flat_map(|entity| {
        let labels = entity.rules.iter().map(|rule| rule.label).chain(entity.unique.iter().map(|clause| clause.label));
        labels.map(|label| format!("{}.{label}", entity.name))
    });
    let of_types = table.types.iter().flat_map(|ty| ty.rules.iter().map(|rule| format!("{}.{}", ty.name, rule.label)));
    of_entities.chain(of_types).chain(table.rules.iter().map(|rule| rule.label.to_owned())).collect()
}
