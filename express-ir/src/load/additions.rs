//! A project's own rules, which add to a schema and change nothing in it.

use std::collections::HashSet;

use express_parser::ast::{self, Declaration, Ident, Remarks};
use express_parser::{Diagnostic, FileId, Span};

use super::directives::Directives;
use super::{Loader, is_exp};
use crate::report::{duplicate, key};
use crate::{Input, ReadError};

/// What the files of project rules hold beside the declarations that join the root schema.
#[derive(Default)]
pub struct Additions {
    pub files: Vec<FileId>,
    /// The names of the SCHEMAs in those files, in lower case. In a string, each stands for the root schema.
    pub schema_names: HashSet<String>,
    /// The ENTITY declarations, each of which adds its UNIQUE and WHERE clauses to the entity of that name.
    pub extensions: Vec<ast::Entity>,
    /// The places of the rules whose findings are warnings.
    pub warnings: HashSet<Span>,
}

impl Loader {
    /// Adds the declarations of a file of rules to the root schema. They can be loose or within a SCHEMA, whose
    /// interfaces are ignored.
    pub(super) fn add_rules(&mut self, input: &Input) -> Result<(), ReadError> {
        let mut parsed = self.parse(input)?;
        // A file of loose declarations is read like a page, so any other text in it is skipped as prose. A `.exp` file
        // has no prose, so such text there is probably misplaced code.
        if let Some(span) = parsed.stray_code.filter(|_| is_exp(self.sources.name(parsed.file))) {
            let warning =
                Diagnostic::warning("stray-code", "this line is outside any declaration, so it is not checked");
            self.diagnostics.push(warning.at(span, "").with_help("move it into a RULE, or make it a remark"));
        }
        let additions = &mut self.program.additions;
        additions.files.push(parsed.file);
        additions.schema_names.extend(parsed.schemas.iter().map(|it| key(&it.name.name)));
        let root = &mut self.program.schemas[self.program.roots[0]];
        root.broken.extend(parsed.broken.into_iter().chain(parsed.schemas.iter().flat_map(|it| it.broken.clone())));
        let schema = root.name.name.clone();
        for remark in self.prose.tagged.iter_mut().filter(|it| it.span.file == parsed.file) {
            if remark.path.len() > 1 && additions.schema_names.contains(&key(&remark.path[0])) {
                remark.path[0].clone_from(&schema);
            }
            remark.schema = Some(schema.clone());
        }
        parsed.loose.into_iter().for_each(|it| self.add_declaration(it, Directives::default(), &schema));
        for own in &mut parsed.schemas {
            let outer = Directives::default().and(&mut own.remarks, &schema);
            own.declarations.drain(..).for_each(|it| self.add_declaration(it, outer, &schema));
        }
        Ok(())
    }

    fn add_declaration(&mut self, mut declaration: Declaration, outer: Directives, schema: &str) {
        let is_left_out = match &mut declaration {
            Declaration::Entity(entity) if has_only_rules(entity) => return self.extend(entity.clone(), outer, schema),
            Declaration::Entity(_) | Declaration::Type(_) | Declaration::SubtypeConstraint(_) => {
                let error = Diagnostic::error("not-a-rule", "a file of rules cannot change the schema");
                let help = "declare only RULEs, functions and constants, or an ENTITY with only WHERE or UNIQUE";
                return self
                    .diagnostics
                    .push(error.at(declaration.name().span, "this would change it").with_help(help));
            }
            Declaration::Rule(rule) => {
                let outer = outer.and(&mut rule.remarks, schema);
                rule.where_rules.retain_mut(|it| self.keeps(outer, (&mut it.remarks, it.span), &it.label, schema));
                rule.where_rules.is_empty()
            }
            Declaration::Function(ast::Function { remarks, .. })
            | Declaration::Procedure(ast::Procedure { remarks, .. })
            | Declaration::Constant(ast::Constant { remarks, .. }) => outer.and(remarks, schema).is_left_out,
        };
        let (root, name) = (&mut self.program.schemas[self.program.roots[0]], declaration.name());
        match root.declarations.iter().map(Declaration::name).find(|own| key(&own.name) == key(&name.name)) {
            _ if is_left_out => {}
            Some(earlier) => self.diagnostics.push(duplicate(name, earlier.span)),
            None => root.declarations.push(declaration),
        }
    }

    fn extend(&mut self, mut entity: ast::Entity, outer: Directives, schema: &str) {
        let outer = outer.and(&mut entity.remarks, schema);
        let mut keeps = |remarks: &mut Remarks, span, label: &Option<Ident>| {
            let is_kept = self.keeps(outer, (remarks, span), label, schema);
            if remarks.description().is_empty() {
                remarks.clone_from(&entity.remarks);
            }
            is_kept
        };
        entity.unique.retain_mut(|it| keeps(&mut it.remarks, it.span, &it.label));
        entity.where_rules.retain_mut(|it| keeps(&mut it.remarks, it.span, &it.label));
        if has_only_rules(&entity) {
            self.program.additions.extensions.push(entity);
        }
    }

    /// Applies the directives of one rule, with those of the declaration around it. Returns whether the rule is kept.
    fn keeps(&mut self, outer: Directives, rule: (&mut Remarks, Span), label: &Option<Ident>, schema: &str) -> bool {
        let (remarks, span) = rule;
        let Directives { is_warning, is_left_out } = outer.and(remarks, schema);
        self.program.additions.warnings.extend(is_warning.then_some(span));
        if is_left_out {
            let note = Diagnostic::note("left-out", format!("this rule is left out of `{schema}`, as `@not-in` asks"));
            self.diagnostics.push(note.at(label.as_ref().map_or(span, |it| it.span), ""));
        }
        !is_left_out
    }
}

fn has_only_rules(entity: &ast::Entity) -> bool {
    let has_attributes = entity.explicit.len() + entity.derived.len() + entity.inverse.len() > 0;
    let has_relatives = entity.is_abstract || entity.supertype_of.is_some() || !entity.subtype_of.is_empty();
    !has_attributes && !has_relatives && entity.unique.len() + entity.where_rules.len() > 0
}
