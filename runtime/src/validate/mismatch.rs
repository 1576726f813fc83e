//! Says how a value differs from its type.

use super::checker::Checker;
use super::values::Site;
use super::{Finding, FindingKind};
use crate::eval::{self, Quoted, Repr, Value};
use crate::schema::Base;
use crate::store::{Cell, Kind, Raw};
use crate::table::{Type, TypeId};

impl Checker<'_> {
    /// `Coordinates[2]`.
    pub fn place(&self, site: Site<'_>) -> String {
        let name = self.model.schema().attribute(site.slot.id).name.to_owned();
        self.path.iter().fold(name, |place, index| format!("{place}[{index}]"))
    }

    /// Reports that the value being checked `complaint`.
    #[cold]
    pub fn fault(&mut self, site: Site<'_>, kind: FindingKind, complaint: &str) {
        let attribute = Some(self.model.schema().attribute_name(site.slot.id));
        let message = format!("{} {complaint}", self.place(site));
        self.report_structure(site.index, Finding { attribute, ..Finding::error(kind, message) });
    }

    /// Reports a number that has its evident value but is written as the other kind.
    #[inline]
    pub fn spelling(&mut self, site: Site<'_>, mut cell: Cell, value: &Value) {
        if !matches!(value.repr, Repr::Integer(_) | Repr::Real(_)) {
            return;
        }
        while let Raw::Typed(_, inner) = self.model.store().decode(cell) {
            cell = inner;
        }
        match (&value.repr, self.model.store().decode(cell)) {
            (Repr::Real(_), Raw::Integer(number)) => {
                self.fault(site, FindingKind::Type, &format!("is a REAL: write {number}. in place of {number}"));
            }
            (Repr::Integer(number), Raw::Real(_)) => {
                self.fault(site, FindingKind::Type, &format!("is an INTEGER: write {number} without a decimal point"));
            }
            _ => {}
        }
    }

    /// Reports a value that fits the first declaration of its attribute, but not a later one.
    #[cold]
    pub fn wrong_value(&mut self, site: Site<'_>, value: &Value, ty: &'static Type) {
        let (found, expected) = (eval::show(self.model, value), self.model.schema().describe(ty));
        let found = match value.tag.get() {
            Some(id) => format!("{found} ({})", self.model.schema().name_of(id)),
            None => found,
        };
        self.fault(site, FindingKind::Type, &format!("is redeclared as {expected} in this entity, and is {found}"));
    }

    /// Reports a cell that cannot be read as `ty`.
    #[cold]
    pub fn mismatch(&mut self, site: Site<'_>, cell: Cell, ty: &'static Type) {
        let select = match self.base(ty) {
            Some(Base::Select { id, .. }) => Some(*id),
            _ => None,
        };
        self.explain_mismatch(site, cell, &self.expectation(ty), select);
    }

    fn explain_mismatch(&mut self, site: Site<'_>, cell: Cell, expected: &str, select: Option<TypeId>) {
        let (model, store) = (self.model, self.model.store());
        let found = match store.decode(cell) {
            // The reader has reported it.
            Raw::Malformed(_) => return,
            Raw::Dangling(number) => return self.dangling(site, number),
            Raw::Reference(target) if *model.record_kind(target) == Kind::Removed => {
                return self.dangling(site, store.id(target));
            }
            // That record has a finding of its own.
            Raw::Reference(target) if model.shape(target).is_none() => return,
            Raw::Reference(target) => format!("#{} ({})", store.id(target), model.entity_name(target)),
            Raw::Typed(name, inner) => match select.and_then(|select| model.select_member(name, select)) {
                Some(member) => {
                    let expected = self.expectation(&Type::Named(member));
                    return self.explain_mismatch(
                        site,
                        inner,
                        &expected,
                        Some(member).filter(|&id| model.schema().is_select(id)),
                    );
                }
                None if select.is_some() => format!("{}(...), which is no member of it", store.symbol(name)),
                None => format!("{}(...), but only a SELECT takes the name of a type", store.symbol(name)),
            },
            Raw::Null => "$".to_owned(),
            Raw::Star => "*".to_owned(),
            raw => {
                let hint = if select.is_some() {
                    ", but a value in a SELECT needs the name of its type around it"
                } else {
                    ""
                };
                match raw {
                    Raw::Integer(number) => format!("the integer {number}{hint}"),
                    Raw::Real(number) => format!("the real {number:?}{hint}"),
                    Raw::String(text) => format!("the string {}{hint}", Quoted(text)),
                    Raw::Item(name) => format!(".{}.{hint}", store.symbol(name)),
                    Raw::Binary(_) => format!("a binary{hint}"),
                    _ => format!("a list{hint}"),
                }
            }
        };
        self.fault(site, FindingKind::Type, &format!("must be {expected}, and is {found}"));
    }

    fn dangling(&mut self, site: Site<'_>, number: u64) {
        self.fault(site, FindingKind::Reference, &format!("refers to #{number}, which is not in the model"));
    }

    fn base(&self, ty: &Type) -> Option<&'static Base> {
        let Type::Named(id) = ty else { return None };
        self.model.schema().defined(*id).map(|defined| &defined.base)
    }

    fn expectation(&self, ty: &Type) -> String {
        let schema = self.model.schema();
        match self.base(ty) {
            Some(Base::Type(base)) => format!("{} ({})", schema.describe(ty), schema.describe(base)),
            Some(Base::Enumeration { .. }) => format!("an item of {}", schema.describe(ty)),
            _ => schema.describe(ty),
        }
    }
}
