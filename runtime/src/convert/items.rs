//! Converts an item of an enumeration to its name in the new schema.

use super::converter::Converter;
use super::mapping::Sort;
use super::report::ChangeKind;
use super::typing::Typing;
use super::value::Loss;
use crate::schema::{Base, Schema};
use crate::table::Type;

impl Converter<'_> {
    pub(super) fn item(&mut self, name: &str, from: Typing, to: &'static Type) -> Result<String, Loss> {
        self.item_among(name, from, items_of(self.target, to))
    }

    pub(super) fn item_among(&mut self, name: &str, from: Typing, items: &[&str]) -> Result<String, Loss> {
        let owners: Vec<_> = from.names(self.source.schema()).collect();
        let is_there = |name: &str| items.iter().any(|item| item.eq_ignore_ascii_case(name));
        let renamed = self.rules.rename_member(Sort::Item, &owners, name, is_there);
        let found = renamed.name.filter(|new| is_there(new));
        let found = found.ok_or_else(|| format!("the item {name} is gone"))?.to_ascii_uppercase();
        if renamed.is_loose {
            self.note(ChangeKind::Generalised, format!("the item {name} is now {found}"));
        }
        Ok(found)
    }

    /// Returns the item `name` in upper case, as a file spells it, if the enumeration `ty` has it.
    pub(super) fn item_of(&self, ty: &'static Type, name: &str) -> Option<String> {
        items_of(self.target, ty)
            .iter()
            .find(|item| item.eq_ignore_ascii_case(name))
            .map(|item| item.to_ascii_uppercase())
    }
}

pub(super) fn items_of(schema: &Schema, ty: &'static Type) -> &'static [&'static str] {
    if let Some(Base::Enumeration { items, .. }) = Typing::of(schema, ty).defined(schema) { items } else { &[] }
}
