//! Finds a line in the remarks of a project rule that is nearly a directive, as in `-- @warnign`.
//!
//! The line is taken for a part of the description, so the rule is still an error, or still applies to every schema.

use super::Input;
use crate::load::DIRECTIVES;
use crate::report::Speller;
use crate::*;

pub fn check(Input { schema, names, .. }: Input) -> Vec<Diagnostic> {
    let speller = Speller::default();
    let lint = |declaration: &Declaration| {
        let span = declaration.origin.0.filter(|it| names.program.additions.files.contains(&it.file))?;
        let (line, meant) = declaration.remark.lines().map(str::trim).find_map(|line| {
            let word = line.split_whitespace().next().filter(|it| it.starts_with('@'))?;
            let exact = DIRECTIVES.into_iter().find(|it| it.eq_ignore_ascii_case(word));
            Some((line, exact.or_else(|| speller.nearest(word, DIRECTIVES))?))
        })?;
        let lint = Diagnostic::warning("unknown-directive", format!("`{line}` has no effect here"));
        let help = match meant == DIRECTIVES[0] {
            true => "write `-- @warning` on a line of its own, above a rule",
            false => "write `-- @not-in` and the names of schemas on a line of their own",
        };
        Some(lint.at(span, "in the remarks of this").with_help(help))
    };
    let algorithms = schema.functions.values().map(|it| &it.declaration);
    let algorithms = algorithms.chain(schema.rules.values().map(|it| &it.declaration));
    schema.all_rules().map(|(_, rule)| rule).chain(algorithms).filter_map(lint).collect()
}
