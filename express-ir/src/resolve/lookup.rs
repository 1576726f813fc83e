//! Looks up the name of a declaration, and says what is wrong if that fails.

use super::{Resolver, Target};
use crate::names::{ItemId, ScopeId, describe};
use crate::report::{add_help, key};
use crate::*;
use express_parser::ast::{Declaration as Ast, Ident};

/// What a name has to stand for.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Entity,
    /// An entity or a defined type.
    Type,
    /// A function or an entity.
    Function,
    Procedure,
    Value,
}

impl Wanted {
    fn admits(self, declaration: &Ast) -> bool {
        matches!(
            (self, declaration),
            (Self::Entity | Self::Type | Self::Function, Ast::Entity(_))
                | (Self::Type, Ast::Type(_))
                | (Self::Function | Self::Value, Ast::Function(_))
                | (Self::Procedure, Ast::Procedure(_))
                | (Self::Value, Ast::Constant(_))
        )
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Entity => "entity",
            Self::Type => "type",
            Self::Function => "function",
            Self::Procedure => "procedure",
            Self::Value => "value",
        }
    }
}

impl Resolver<'_> {
    /// The declaration that `name` means in `scope`. If the result is `None`, an error has been reported.
    pub fn find(&mut self, scope: ScopeId, name: &Ident, wanted: Wanted) -> Option<ItemId> {
        let Some(symbol) = self.names.lookup(scope, &key(&name.name)) else {
            if !self.names[ScopeId::new(self.names[scope].schema)].is_open {
                self.report(self.undefined(name, wanted, []));
            }
            return None;
        };
        let item = symbol.item?;
        let declaration = self.names[item].ast;
        if wanted.admits(declaration) {
            return Some(item);
        }
        let article = if wanted == Wanted::Entity { "an" } else { "a" };
        let message = format!("`{}` is {}, not {article} {}", name.name, describe(declaration), wanted.noun());
        let error =
            Diagnostic::error("wrong-kind", message).at(name.span, format!("expected {article} {}", wanted.noun()));
        self.report(error.with_label(declaration.name().span, "declared here"));
        None
    }

    /// Notes that the current declaration needs `item`, so that `item` is interfaced whenever that declaration is.
    /// Returns what `item` becomes in the schema.
    pub fn need(&mut self, item: ItemId) -> Target {
        self.found.needs.push((self.current, item));
        self.numbering.target(item)
    }

    /// Finds an entity or a type that the current declaration lists but can do without. The result is `None` after an
    /// error, or if the entity or type is not interfaced.
    pub(super) fn find_listed(&mut self, name: &Ident, wanted: Wanted) -> Option<Named> {
        let item = self.find(self.scope(), name, wanted)?;
        match self.numbering.target(item) {
            Target::Named(named) => Some(named),
            _ => None,
        }
    }

    /// Finds an entity, and notes that the current declaration needs it.
    pub fn find_entity(&mut self, name: &Ident) -> Option<EntityId> {
        let item = self.find(self.scope(), name, Wanted::Entity)?;
        match self.need(item) {
            Target::Named(Named::Entity(id)) => Some(id),
            _ => None,
        }
    }

    /// The error for a name that is not declared. The names in `others` are further candidates for "did you mean".
    pub fn undefined<'n>(
        &'n self,
        name: &Ident,
        wanted: Wanted,
        others: impl IntoIterator<Item = &'n str>,
    ) -> Diagnostic {
        let names = self.names;
        let message = format!("cannot find the {} `{}`", wanted.noun(), name.name);
        let error = Diagnostic::error("undefined-name", message).at(name.span, "not declared");
        let symbols = names.chain(self.scope()).flat_map(|scope| names[scope].symbols.values());
        let fitting = symbols.filter(|it| it.item.is_some_and(|item| wanted.admits(names[item].ast)));
        let mut error = self.speller.suggest(error, &name.name, fitting.map(|it| it.name.name.as_str()).chain(others));
        let schemas = (0..names.program.schemas.len()).map(ScopeId::new);
        let mut elsewhere = schemas.filter_map(|scope| Some(&names[names.lookup(scope, &key(&name.name))?.item?]));
        if let Some(item) = elsewhere.find(|it| it.ast.name().name.eq_ignore_ascii_case(&name.name)) {
            let verb = if matches!(item.ast, Ast::Entity(_) | Ast::Type(_)) { "USE" } else { "REFERENCE" };
            let help = format!("interface it with `{verb} FROM {} ({});`", names.schema_name(item.scope), name.name);
            error = add_help(error, &help);
        }
        if names.is_on_page(name.span) && !names.program.additions.files.contains(&name.span.file) {
            error = add_help(error, "name a schema that declares it with `--base`");
        }
        self.mention_versions(error)
    }

    /// The name of an entity or a type, where it is declared.
    pub(super) fn ident(&self, named: Named) -> &Ident {
        self.names[self.numbering.item(named)].ast.name()
    }
}
