//! Finds a remark whose tag names nothing, as in `(*"shop.bolt.sise" The diameter. *)`.
//!
//! The remark then describes nothing, so its text is missing from the rustdoc and from findings.

use std::collections::HashMap;

use express_parser::Tagged;
use express_parser::ast::Declaration as Ast;

use super::Input;
use super::body::Piece;
use crate::names::ScopeId;
use crate::report::{Speller, key};
use crate::*;

pub fn check(input: Input) -> Vec<Diagnostic> {
    if input.tagged.is_empty() {
        return Vec::new();
    }
    let (scopes, speller) = (Scopes::of(input), Speller::default());
    let lint = |remark: &Tagged| {
        let (unknown, known) = scopes.unknown_in(remark)?;
        let lint = Diagnostic::warning("unknown-tag", format!("the tag of this remark names no `{unknown}`"));
        let lint = lint.at(remark.span, "the remark describes nothing");
        let nearest = speller.nearest(unknown, known.iter().copied()).map(|it| format!("did you mean `{it}`?"));
        Some(lint.with_help(nearest.unwrap_or("a tag has the form `schema.declaration.member`".to_owned())))
    };
    input.tagged.iter().filter_map(lint).collect()
}

/// The names that are declared within each schema and each declaration, by its name in lower case. The names of the
/// schemas are under the empty name.
struct Scopes<'a>(HashMap<String, Vec<&'a str>>);

impl<'a> Scopes<'a> {
    fn of(Input { schema, names, .. }: Input<'a>) -> Self {
        let mut all = HashMap::<String, Vec<&str>>::new();
        let mut add = |owner: &str, name: &'a str| all.entry(key(owner)).or_default().push(name);
        for (position, own) in names.program.schemas.iter().enumerate() {
            add("", &own.name.name);
            names[ScopeId::new(position)].symbols.values().for_each(|it| add(&own.name.name, &it.name.name));
        }
        for (_, item) in names.items() {
            let name = &item.ast.name().name;
            add(names.schema_name(item.scope), name);
            if matches!(item.ast, Ast::Function(_) | Ast::Procedure(_) | Ast::Rule(_)) {
                names[item.reading_scope].symbols.values().for_each(|it| add(name, &it.name.name));
            }
        }
        for entity in schema.entities.values() {
            for owner in entity.lineage.iter().map(|&id| &schema.entities[id]) {
                let attributes = owner.attributes.iter().chain(owner.redeclarations.iter().map(|it| &it.attribute));
                attributes.for_each(|it| add(&entity.declaration.name, &it.declaration.name));
            }
        }
        for Defined { declaration, underlying, .. } in schema.types.values() {
            if let Underlying::Enumeration(items) = underlying {
                items.iter().for_each(|it| [&declaration.name, &declaration.schema].iter().for_each(|at| add(at, it)));
            }
        }
        schema.all_rules().for_each(|(owner, rule)| add(&owner.name, &rule.name));
        for piece in Piece::all(schema) {
            piece.variables.values().for_each(|it| add(&piece.declaration.name, &it.name));
        }
        all.values_mut().for_each(|names| names.sort_by_cached_key(|it| key(it)));
        Self(all)
    }

    fn within(&self, owner: &str) -> &[&'a str] {
        self.0.get(&key(owner)).map_or(&[], Vec::as_slice)
    }

    fn has(&self, owner: &str, name: &str) -> bool {
        self.within(owner).binary_search_by_key(&key(name), |it| key(it)).is_ok()
    }

    /// The first name in the tag that is not declared, with the names that could stand there.
    fn unknown_in<'t>(&self, remark: &'t Tagged) -> Option<(&'t str, Vec<&'a str>)> {
        // Some tools mark the sort of a label, as in `wr:WR1`, and end a tag in a word of their own, as in `__note`.
        let path = remark.path.iter().filter_map(|it| it.rsplit(':').next());
        let mut path = path.take_while(|it| !it.starts_with("__") && !Proposition::is_label(it));
        let mut owners: Vec<&str> = self.within("").iter().copied().chain([""]).collect();
        owners.extend(remark.declaration.as_deref());
        path.find_map(|name| {
            let is_known = owners.iter().any(|owner| self.has(owner, name));
            let earlier = std::mem::replace(&mut owners, vec![name]);
            (!is_known).then(|| (name, earlier.iter().flat_map(|owner| self.within(owner)).copied().collect()))
        })
    }
}
