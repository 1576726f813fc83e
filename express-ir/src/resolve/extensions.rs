//! Adds the UNIQUE and WHERE clauses of project rules to the entities that they are written for.

use super::{Resolver, Target, Wanted};
use crate::names::ScopeId;
use crate::report::add_help;
use crate::*;
use express_parser::ast;

impl Resolver<'_> {
    pub(super) fn extend_entities(&mut self) {
        let program = self.names.program;
        // The rules see the functions of their file, which are in the root schema, wherever the entity is declared.
        self.borrowed_scope = Some(ScopeId::new(program.roots[0]));
        for extension in &program.additions.extensions {
            let item = self.find(self.scope(), &extension.name, Wanted::Entity);
            if let Some((item, Target::Named(Named::Entity(id)))) = item.map(|it| (it, self.numbering.target(it))) {
                self.enter(item);
                self.extend_entity(id, extension);
            }
        }
        self.borrowed_scope = None;
    }

    fn extend_entity(&mut self, id: EntityId, extension: &ast::Entity) {
        for written in &extension.unique {
            let mut clause = self.unique_clause(id, written, 0);
            self.label(id, &mut clause.declaration, written.label.as_ref(), "UR");
            self.schema.entities[id].unique.push(clause);
        }
        for written in &extension.where_rules {
            for mut rule in self.domain_rules(std::slice::from_ref(written), &Type::Entity(id)) {
                self.label(id, &mut rule.declaration, written.label.as_ref(), "WR");
                self.schema.entities[id].rules.push(rule);
            }
        }
    }

    /// Makes sure that no other rule of the entity has the name of `rule`, since findings and waivers go by that name.
    fn label(&mut self, id: EntityId, rule: &mut Declaration, written: Option<&ast::Ident>, prefix: &str) {
        let entity = &self.schema.entities[id];
        let taken = entity.unique.iter().map(|it| &it.declaration).chain(entity.rules.iter().map(|it| &it.declaration));
        let holder = |name: &str| taken.clone().find(|it| it.name.eq_ignore_ascii_case(name));
        let Some(label) = written else {
            let mut names = (1_usize..).map(|number| format!("{prefix}{number}"));
            rule.name = names.find(|name| holder(name).is_none()).unwrap_or_default();
            return;
        };
        if let Some(first) = holder(&label.name).and_then(|it| it.origin.0) {
            self.report(report::duplicate(label, first));
        }
    }

    /// Adds to an error about an unknown name in a project rule that the name may belong to another version.
    pub(super) fn mention_versions(&self, error: Diagnostic) -> Diagnostic {
        let program = self.names.program;
        if error.help.is_some() || !error.span().is_some_and(|it| program.additions.files.contains(&it.file)) {
            return error;
        }
        let schema = &program.schemas[program.roots[0]].name.name;
        add_help(error, &format!("if only other versions of the schema have it, put `-- @not-in {schema}` above this"))
    }
}
