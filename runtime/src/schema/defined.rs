//! Defined types, with their chains followed.

use super::{Schema, TypeSet};
use crate::table::{Type, TypeId, TypeTable, Underlying};

pub(crate) struct Defined {
    /// The type itself, then each defined type that underlies it.
    pub chain: Vec<TypeId>,
    /// The chain and every SELECT that admits a value of it.
    pub types: TypeSet,
    pub base: Base,
    pub has_rules: bool,
}

/// What is at the end of a chain of defined types.
pub(crate) enum Base {
    /// No defined type.
    Type(&'static Type),
    Enumeration {
        items: &'static [&'static str],
        /// As [`Schema::item_number`] gives them.
        numbers: Vec<u32>,
    },
    Select {
        id: TypeId,
        listed: &'static [TypeId],
        /// Whether a SELECT within it has WHERE rules.
        has_nested_rules: bool,
    },
}

impl Base {
    pub fn as_type(&self) -> Option<&'static Type> {
        if let Self::Type(ty) = self { Some(ty) } else { None }
    }
}

impl Schema {
    pub(crate) fn type_table(&self, id: TypeId) -> &'static TypeTable {
        &self.table.types[id.index() - self.table.entities.len()]
    }

    /// `None` for an entity.
    #[inline]
    pub(crate) fn defined(&self, id: TypeId) -> Option<&Defined> {
        let cell = self.defined.get(id.index().checked_sub(self.table.entities.len())?)?;
        Some(cell.get_or_init(|| self.resolve(id)))
    }

    pub(crate) fn is_select(&self, id: TypeId) -> bool {
        self.defined(id).is_some_and(|defined| matches!(defined.base, Base::Select { .. }))
    }

    fn chain(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |&id| match self.type_table(id).underlying {
            Underlying::Type(Type::Named(next)) if !self.is_entity(next) => Some(next),
            _ => None,
        })
    }

    pub(super) fn renamed_select(&self, id: TypeId) -> Option<TypeId> {
        let last = self.chain(id).last()?;
        matches!(self.type_table(last).underlying, Underlying::Select(_)).then_some(last)
    }

    fn resolve(&self, id: TypeId) -> Defined {
        let chain: Vec<_> = self.chain(id).collect();
        let last = chain.last().copied().unwrap_or(id);
        let base = match &self.type_table(last).underlying {
            Underlying::Type(ty) => Base::Type(ty),
            Underlying::Enumeration(items) => {
                let number = |item: &&str| self.item_number(&item.to_ascii_uppercase());
                Base::Enumeration { items, numbers: items.iter().filter_map(number).collect() }
            }
            Underlying::Select(listed) => {
                Base::Select { id: last, listed, has_nested_rules: self.any_select_has_rules(listed) }
            }
        };
        let has_rules = chain.iter().any(|&id| !self.type_table(id).rules.is_empty());
        Defined { types: self.with_selects(&chain), chain, base, has_rules }
    }

    fn any_select_has_rules(&self, listed: &[TypeId]) -> bool {
        let mut seen = TypeSet::default();
        let mut pending = listed.to_vec();
        while let Some(id) = pending.pop() {
            if self.is_entity(id) || !seen.insert(id) || self.renamed_select(id).is_none() {
                continue;
            }
            let table = self.type_table(id);
            match table.underlying {
                _ if !table.rules.is_empty() => return true,
                Underlying::Select(members) => pending.extend(members),
                Underlying::Type(Type::Named(next)) => pending.push(next),
                _ => {}
            }
        }
        false
    }

    /// Looks through defined types, as far as an entity, an enumeration or a SELECT.
    pub(crate) fn underlying(&self, ty: &'static Type) -> &'static Type {
        match ty {
            Type::Named(id) => match self.defined(*id).map(|defined| &defined.base) {
                Some(Base::Type(base)) => base,
                _ => ty,
            },
            _ => ty,
        }
    }
}
