//! What a bare name means: a variable, an attribute, a constant, a population or an item.

use super::Lowerer;
use crate::names::{ItemId, ScopeId};
use crate::report::key;
use crate::resolve::{Kinds, Target, Wanted, aggregate_of};
use crate::*;
use express_parser::ast::{self, Ident};

impl Lowerer<'_, '_> {
    pub(super) fn name(&mut self, name: &Ident, hint: &Type) -> Expr {
        let key = key(&name.name);
        if let Some(value) = self.inner_name(name, &key) {
            // In `side = left`, `left` can be both an item and an attribute. The item is meant if the attribute cannot
            // hold an item.
            let is_other_kind = self.resolver.kinds(hint) == Kinds::ITEM && !self.kinds(&value).has(Kinds::ITEM);
            return is_other_kind.then(|| self.item_of(hint, &key)).flatten().unwrap_or(value);
        }
        if let Some(item) = self.item_of(hint, &key) {
            return item;
        }
        let (names, scope) = (self.resolver.names, self.resolver.scope());
        let symbol = names.lookup(scope, &key);
        if let Some(item) = symbol.and_then(|symbol| symbol.item) {
            match names[item].ast {
                ast::Declaration::Constant(_) => return self.constant(item, name),
                ast::Declaration::Entity(_) if names[scope].in_rule => {
                    return self.population(name);
                }
                ast::Declaration::Function(it) if it.parameters.is_empty() => {
                    return self.call(name, &[]);
                }
                _ => {}
            }
        }
        if let Some(item) = self.any_item(&key) {
            return item;
        }
        if symbol.is_none() {
            return self.undefined(name, &key);
        }
        match self.resolver.find(scope, name, Wanted::Value) {
            Some(_) => self.call(name, &[]),
            None => Expr::faulty(),
        }
    }

    /// Resolves `name` as a variable or as an attribute of SELF, if it is one.
    fn inner_name(&mut self, name: &Ident, key: &str) -> Option<Expr> {
        if let Some((_, value)) = self.bindings.iter().rfind(|(bound, _)| bound == key) {
            let value = value.clone();
            if let Some(place) = super::place::place_of(&value) {
                self.facts[place.variable.index()].uses += 1;
            }
            return Some(value);
        }
        if let Some(Type::Entity(entity)) = self.this
            && let Some(id) = self.resolver.own_attribute(entity, name)
        {
            let this = Box::new(ExprKind::This.of(Type::Entity(entity)));
            return Some(
                ExprKind::Attribute(this, Selector::One(id)).of(self.resolver.attribute_in(entity, id).ty.clone()),
            );
        }
        let names = self.resolver.names;
        let mut scopes = names.chain(self.resolver.scope());
        let scope = scopes.find(|it| names[*it].variables.contains_key(key) || names[*it].symbols.contains_key(key))?;
        names[scope].variables.contains_key(key).then(|| self.variable(scope, key, name))
    }

    /// Reads the variable `key` of the algorithm `scope`, which is the current algorithm or one that encloses it.
    pub(super) fn variable(&mut self, scope: ScopeId, key: &str, at: &Ident) -> Expr {
        let variable = (scope, key.to_owned());
        if let Some(id) = self.declared.get(&variable) {
            return self.read(*id);
        }
        self.needs_variable = true;
        match self.owner() {
            ast::Declaration::Function(_) | ast::Declaration::Procedure(_) => {
                self.resolver.found.captured.insert(variable);
            }
            ast::Declaration::Constant(_) => {}
            _ => {
                let error = Diagnostic::error(
                    "unsupported",
                    format!("a nested entity or type cannot use the variable `{key}`"),
                );
                self.resolver.report(error.at(at.span, "needs a variable of the enclosing algorithm"));
            }
        }
        Expr::faulty()
    }

    fn constant(&mut self, item: ItemId, name: &Ident) -> Expr {
        let id = match self.resolver.need(item) {
            Target::Constant(id) if self.resolver.define_constant(id) => id,
            _ => return self.variable(self.resolver.names[item].scope, &key(&name.name), name),
        };
        self.reached.push(item);
        let constant = &self.resolver.schema.constants[id];
        match &constant.code.body.kind {
            ExprKind::String(text) if text.len() <= limits::FOLDED_STRING => constant.code.body.clone(),
            ExprKind::Integer(_) | ExprKind::Real(_) | ExprKind::Logical(_) | ExprKind::Item(..) => {
                constant.code.body.clone()
            }
            _ => ExprKind::Constant(id).of(constant.ty.clone()),
        }
    }

    /// The value of `expr`, seen through named constants and through conversions to defined types.
    pub(super) fn literal<'e>(&'e self, expr: &'e Expr) -> &'e ExprKind {
        let mut kind = &expr.kind;
        for _ in 0..limits::CHAIN {
            kind = match kind {
                ExprKind::Constant(id) => &self.resolver.schema.constants[*id].code.body.kind,
                ExprKind::Convert(inner, Conversion::Defined(_)) => &inner.kind,
                _ => break,
            };
        }
        kind
    }

    fn population(&mut self, name: &Ident) -> Expr {
        self.resolver.find_entity(name).map_or_else(Expr::faulty, |id| {
            ExprKind::Population(id).of(aggregate_of(Some(AggregateKind::Set), Type::Entity(id)))
        })
    }

    /// The item `key` of whichever enumeration has one.
    fn any_item(&mut self, key: &str) -> Option<Expr> {
        let (types, holders) = (&self.resolver.schema.types, self.resolver.members.items.get(key)?);
        let first = *holders.first()?;
        let is_ambiguous = holders.iter().any(|it| types[it.enumeration].family != types[first.enumeration].family);
        let name = match &types[first.enumeration].underlying {
            Underlying::Enumeration(items) if is_ambiguous => Some(items[first.position].clone()),
            _ => None,
        };
        let item = self.item_of(&Type::Defined(first.declarer), key)?;
        Some(name.map_or(item.kind, ExprKind::AnyItem).of(item.ty))
    }

    /// The item `key`, if `ty` is an enumeration that has it.
    fn item_of(&mut self, ty: &Type, key: &str) -> Option<Expr> {
        let Type::Defined(id) = self.resolver.schema.underlying(ty) else {
            return None;
        };
        let holders = self.resolver.members.items.get(key)?;
        let item = holders[holders.binary_search_by_key(id, |it| it.enumeration).ok()?];
        for used in [item.enumeration, item.declarer] {
            self.resolver.need(self.resolver.numbering.types[used.index()]);
        }
        Some(ExprKind::Item(item.enumeration, item.position).of(Type::Defined(item.enumeration)))
    }

    /// Lowers `value.name` as an enumeration item. Published schemas write that for `type.name`, sometimes with an item
    /// that no enumeration has.
    pub(super) fn item_after_value(&mut self, name: &Ident) -> Expr {
        self.any_item(&key(&name.name)).unwrap_or_else(|| {
            let warning = Diagnostic::warning("undefined-item", format!("no enumeration has an item `{}`", name.name));
            self.resolver.report(warning.at(name.span, "taken as `?`, which equals nothing"));
            Expr::indeterminate()
        })
    }

    /// Lowers `base.name` as `type.item`, unless it is an attribute of a value. Published schemas compare a value with
    /// the like-named item of an unrelated enumeration, so the item of the enumeration `hint` is preferred.
    pub(super) fn qualified_item(&mut self, base: &ast::Expr, name: &Ident, hint: &Type) -> Option<Expr> {
        let ast::ExprKind::Name(base) = &base.kind else {
            return None;
        };
        let base_key = key(&base.name);
        let item = self.resolver.names.lookup(self.resolver.scope(), &base_key)?.item?;
        if !matches!(self.resolver.names[item].ast, ast::Declaration::Type(_))
            || self.inner_name(base, &base_key).is_some_and(|value| self.kinds(&value).has(Kinds::ENTITY))
        {
            return None;
        }
        let Target::Named(Named::Defined(id)) = self.resolver.need(item) else {
            return None;
        };
        if let Some(item) = self.item_of(&Type::Defined(id), &key(&name.name)) {
            let family = |it: &Expr, schema: &Schema| {
                if let Type::Defined(id) = it.ty { Some(schema.types[id].family) } else { None }
            };
            let meant = self.item_of(hint, &key(&name.name));
            return meant
                .filter(|meant| family(meant, &self.resolver.schema) != family(&item, &self.resolver.schema))
                .or(Some(item));
        }
        let schema = &self.resolver.schema;
        let Underlying::Enumeration(items) = &schema.types[schema.base_of(id)].underlying else {
            return None;
        };
        let error = Diagnostic::error("undefined-item", format!("`{}` has no item `{}`", base.name, name.name));
        let error = self.resolver.speller.suggest(
            error.at(name.span, "not in the enumeration"),
            &name.name,
            items.iter().map(String::as_str),
        );
        Some(self.fail(error))
    }

    fn undefined(&mut self, name: &Ident, key: &str) -> Expr {
        let resolver = &*self.resolver;
        let entity = match self.this {
            Some(Type::Entity(entity)) => Some(entity),
            _ => None,
        };
        if resolver.names.is_excused(resolver.scope(), key) || entity.is_some_and(|it| resolver.is_incomplete(it)) {
            return Expr::faulty();
        }
        let variables = self.variables.values().map(|it| it.name.as_str());
        let attributes = entity.into_iter().flat_map(|it| resolver.attribute_names(it));
        let items = resolver.schema.types.values().flat_map(|it| match &it.underlying {
            Underlying::Enumeration(items) => items.as_slice(),
            _ => &[],
        });
        let in_rule = resolver.names[resolver.scope()].in_rule;
        let populations =
            resolver.schema.entities.values().take_while(|_| in_rule).map(|it| it.declaration.name.as_str());
        let others = variables.chain(attributes).chain(items.map(String::as_str)).chain(populations);
        let error = resolver.undefined(name, Wanted::Value, others);
        self.fail(error)
    }
}
