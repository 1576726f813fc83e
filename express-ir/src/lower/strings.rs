//! Strings that name types and roles, and the TYPEOF and USEDIN idioms that they fold into.

use super::Lowerer;
use crate::names::ScopeId;
use crate::report::{add_help, key};
use crate::resolve::{Target, aggregate_of};
use crate::*;
use express_parser::{Span, ast};

/// The names that TYPEOF gives without a schema.
const SIMPLE_TYPES: [&str; 12] =
    ["AGGREGATE", "ARRAY", "BAG", "BINARY", "BOOLEAN", "INTEGER", "LIST", "LOGICAL", "NUMBER", "REAL", "SET", "STRING"];

/// Whether the strings in a value are names of types or names of roles.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Naming {
    Types,
    Roles,
}

/// The argument of `expr` if that is a call of TYPEOF, or else `expr` back.
pub(super) fn typeof_argument(mut expr: Expr) -> Result<Expr, Expr> {
    match &mut expr.kind {
        ExprKind::Builtin(Builtin::Typeof, arguments) => Ok(arguments.remove(0)),
        _ => Err(expr),
    }
}

fn is_simple(name: &str) -> bool {
    SIMPLE_TYPES.iter().any(|it| it.eq_ignore_ascii_case(name))
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.escape_debug())
}

fn take(expr: &mut Expr) -> Box<Expr> {
    Box::new(std::mem::replace(expr, Expr::faulty()))
}

impl Lowerer<'_, '_> {
    fn text(&self, expr: &Expr) -> Option<String> {
        match self.literal(expr) {
            ExprKind::String(text) if text.len() <= limits::FOLDED_STRING => Some(text.clone()),
            _ => None,
        }
    }

    /// Lowers `name IN TYPEOF(value)`.
    pub(super) fn type_test(&mut self, value: Expr, name: Expr, span: Span) -> Expr {
        let value = Box::new(value);
        let test = match self.text(&name) {
            Some(text) if is_simple(&text) => {
                ExprKind::IsNamed(value, Box::new(Expr::string(text.to_ascii_uppercase())))
            }
            Some(text) => ExprKind::IsA(value, self.type_named(&text, span)),
            None => ExprKind::IsNamed(value, Box::new(name)),
        };
        test.of(Type::Logical)
    }

    /// Drops from `names` the constant strings that have no schema prefix and name no simple type, since the runtime
    /// might take them for types.
    pub(super) fn drop_unqualified(&self, names: &mut Expr) {
        if let ExprKind::Aggregate(members) = &mut names.kind {
            members.retain(|(member, _)| self.text(member).is_none_or(|text| text.contains('.') || is_simple(&text)));
        }
    }

    /// Folds `SIZEOF(among)` into [`ExprKind::CountTypes`], if it counts types whose names are all constant.
    pub(super) fn count_types(&mut self, among: &mut Expr) -> Option<Expr> {
        let ExprKind::TypesAmong(value, names) = &mut among.kind else {
            return None;
        };
        let ExprKind::Aggregate(members) = &names.kind else {
            return None;
        };
        let mut types = Vec::new();
        for (member, repetition) in members {
            let text = self.text(member).filter(|text| !is_simple(text) && repetition.is_none())?;
            if let Some((prefix, name)) = text.split_once('.')
                && let Some(Target::Named(named)) = self.declaration_named(prefix, name)
            {
                types.push(named);
            }
        }
        types.sort_unstable();
        types.dedup();
        Some(ExprKind::CountTypes(take(value), types).of(Type::Integer))
    }

    /// Folds `USEDIN(arguments)` into [`ExprKind::UsedIn`], if the role is constant.
    pub(super) fn used_in(&mut self, arguments: &mut [Expr], span: Span) -> Option<Expr> {
        let text = self.text(&arguments[1])?;
        let role = if text.is_empty() { Role::Any } else { self.role_named(&text, span) };
        let element = match role {
            Role::Attribute(entity, _) => Type::Entity(entity),
            _ => Type::GenericEntity,
        };
        Some(ExprKind::UsedIn(take(&mut arguments[0]), role).of(aggregate_of(Some(AggregateKind::Bag), element)))
    }

    /// Whether `expr` is, or holds, names that come from TYPEOF or ROLESOF.
    pub(super) fn naming(&self, mut expr: &Expr) -> Option<Naming> {
        loop {
            expr = match &expr.kind {
                ExprKind::Builtin(Builtin::Typeof, _) | ExprKind::TypesAmong(..) => {
                    return Some(Naming::Types);
                }
                ExprKind::Builtin(Builtin::Rolesof, _) => return Some(Naming::Roles),
                ExprKind::Variable(id) => return self.facts[id.index()].holds_names,
                ExprKind::Convert(inner, _) | ExprKind::Query(_, inner, _) => inner,
                ExprKind::Index(inner, _) if self.resolver.aggregate(&inner.ty).is_some() => inner,
                ExprKind::Operation(Operator::Subtract | Operator::Multiply, left, _) => left,
                _ => return None,
            };
        }
    }

    /// If one operand holds names from TYPEOF or ROLESOF, respells the constant strings of the other operand as the
    /// runtime spells those names.
    pub(super) fn normalise_pair(&mut self, left: (&ast::Expr, &mut Expr), right: (&ast::Expr, &mut Expr)) {
        if let Some(naming) = self.naming(left.1) {
            self.normalise(naming, right.0, right.1);
        } else if let Some(naming) = self.naming(right.1) {
            self.normalise(naming, left.0, left.1);
        }
    }

    pub(super) fn normalise(&mut self, naming: Naming, written: &ast::Expr, value: &mut Expr) {
        if let (ast::ExprKind::Aggregate(elements), ExprKind::Aggregate(members)) = (&written.kind, &mut value.kind) {
            for (element, (member, _)) in elements.iter().zip(members) {
                self.normalise_string(naming, element.value.span, member);
            }
        } else {
            self.normalise_string(naming, written.span, value);
        }
    }

    fn normalise_string(&mut self, naming: Naming, span: Span, value: &mut Expr) {
        let Some(text) = self.text(value) else { return };
        let qualified = Declaration::qualified_name;
        let name = match naming {
            Naming::Types if is_simple(&text) => Some(text),
            Naming::Types => self.type_named(&text, span).map(|it| qualified(self.resolver.schema.declaration(it))),
            Naming::Roles => match self.role_named(&text, span) {
                Role::Attribute(_, id) => {
                    let schema = &self.resolver.schema;
                    Some(format!(
                        "{}.{}",
                        qualified(&schema.entities[id.entity].declaration),
                        schema.attribute(id).declaration.name
                    ))
                }
                _ => None,
            },
        };
        if let Some(name) = name {
            *value = Expr::string(name.to_ascii_uppercase());
        }
    }

    /// Finds the entity or type `name`. It is looked for in the schema `prefix`, then in the current scope, and then in
    /// any scope.
    fn declaration_named(&self, prefix: &str, name: &str) -> Option<Target> {
        let (names, numbering, key) = (self.resolver.names, &self.resolver.numbering, key(name));
        let scopes = names.program.find(prefix).map(ScopeId::new).into_iter().chain([self.resolver.scope()]);
        let visible = scopes.filter_map(|scope| names.lookup(scope, &key)?.item);
        let mut items = visible.chain(numbering.by_name.get(&key).into_iter().flatten().copied());
        let item =
            items.find(|it| matches!(names[*it].ast, ast::Declaration::Entity(_) | ast::Declaration::Type(_)))?;
        // A name that AS introduces is valid only in the schemas that have that name.
        let lacks_it =
            names.program.find(prefix).is_some_and(|schema| names.lookup(ScopeId::new(schema), &key).is_none());
        (!lacks_it || names[item].ast.name().name.eq_ignore_ascii_case(name)).then(|| numbering.target(item))
    }

    fn type_named(&mut self, text: &str, span: Span) -> Option<Named> {
        let (prefix, name) = text.split_once('.').unwrap_or(("", text));
        let unknown =
            || Diagnostic::warning("unknown-type-name", format!("{} names no type, so it never matches", quoted(text)));
        self.named(prefix, name, span, unknown)
    }

    fn role_named(&mut self, text: &str, span: Span) -> Role {
        let (entity, attribute) = text.rsplit_once('.').unwrap_or((text, ""));
        let (prefix, name) = entity.split_once('.').unwrap_or(("", entity));
        let unknown =
            || Diagnostic::warning("unknown-role", format!("{} names no role, so nothing plays it", quoted(text)));
        let Some(named) = self.named(prefix, name, span, unknown) else {
            return Role::Nothing;
        };
        let resolver = &*self.resolver;
        let warning = match named {
            Named::Defined(_) => unknown().at(span, format!("`{name}` is not an entity")),
            Named::Entity(entity) => match resolver.attributes_named(entity, &key(attribute)).first() {
                Some(&id) if matches!(resolver.schema.attribute(id).kind, AttributeKind::Explicit { .. }) => {
                    return Role::Attribute(entity, id);
                }
                Some(_) => unknown().at(span, format!("`{attribute}` is not an explicit attribute")),
                None if resolver.is_incomplete(entity) => return Role::Nothing,
                None => {
                    let warning = unknown().at(span, format!("`{name}` has no such attribute"));
                    resolver.speller.suggest(warning, attribute, resolver.attribute_names(entity))
                }
            },
        };
        self.resolver.report(warning);
        Role::Nothing
    }

    /// Resolves the `prefix.name` of a string, and warns if the name is unknown or the prefix is missing or wrong.
    fn named(&mut self, prefix: &str, name: &str, span: Span, unknown: impl Fn() -> Diagnostic) -> Option<Named> {
        let (resolver, program) = (&*self.resolver, self.resolver.names.program);
        let own_schema = resolver.names.schema_name(resolver.scope()).to_ascii_uppercase();
        let target = self.declaration_named(prefix, name);
        let warning = match target {
            Some(_) if prefix.is_empty() => {
                add_help(unknown().at(span, "the schema's name is missing"), &format!("begin it with `{own_schema}.`"))
            }
            Some(_) if program.find(prefix).is_some() || program.additions.schema_names.contains(&key(prefix)) => {
                return target.and_then(named_of);
            }
            Some(target) => {
                let declared = named_of(target).map(|it| resolver.schema.declaration(it).schema.to_ascii_uppercase());
                let own_schema = declared.unwrap_or(own_schema);
                let message = format!("{} is not the name of this schema", quoted(prefix));
                let warning = Diagnostic::warning("foreign-schema", message);
                warning.at(span, format!("taken to mean `{own_schema}.{}`", name.to_ascii_uppercase()))
            }
            None if resolver.names.is_excused(resolver.scope(), &key(name)) => return None,
            None => {
                self.tests_unknown_type = true;
                let entities = resolver.schema.entities.values().map(|it| it.declaration.name.as_str());
                let types = resolver.schema.types.values().map(|it| it.declaration.name.as_str());
                resolver.speller.suggest(
                    unknown().at(span, "not declared"),
                    name,
                    entities.chain(types).chain(SIMPLE_TYPES),
                )
            }
        };
        self.resolver.report(warning);
        target.filter(|_| !prefix.is_empty()).and_then(named_of)
    }
}

fn named_of(target: Target) -> Option<Named> {
    match target {
        Target::Named(named) => Some(named),
        _ => None,
    }
}
