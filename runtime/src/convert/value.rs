//! Converts one value from its old type to the type of its place in the new schema.

use std::borrow::Cow;

use super::converter::Converter;
use super::mapping::Sort;
use super::plan::Fate;
use super::report::ChangeKind;
use super::typing::{Typing, UNNAMED_TYPES};
use crate::eval::whole;
use crate::logical::Logical;
use crate::model::AnyModel;
use crate::schema::{Base, Schema, TypeSet};
use crate::stack;
use crate::store::{Cell, MAX_NESTING, Parameter, Raw};
use crate::table::{AggregateKind, AggregateType, Type, TypeId};

/// Why a value cannot be carried over.
pub(super) type Loss = Cow<'static, str>;

impl Converter<'_> {
    pub(super) fn has_content(&self, cell: Cell) -> bool {
        !matches!(self.source.store().decode(cell), Raw::Null | Raw::Star | Raw::List([]))
    }

    /// Converts a value to its new type. If it returns `None`, any loss has been noted. A value that did not fit its
    /// old type either is copied unchanged.
    pub(super) fn carried(&mut self, cell: Cell, from: Typing, to: &'static Type) -> Option<Parameter> {
        match self.source.store().decode(cell) {
            Raw::Null | Raw::Star => return None,
            Raw::Dangling(_) | Raw::Malformed(_) => return self.copied(cell),
            _ => {}
        }
        match stack::with_room(1 << 16, || self.value(cell, from, to)) {
            Ok(value) => value,
            Err(_) if !self.was_admitted(cell, from) => self.copied(cell),
            Err(loss) => self.lost(loss),
        }
    }

    fn lost(&mut self, loss: impl Into<String>) -> Option<Parameter> {
        self.note(ChangeKind::ValueDropped, loss);
        None
    }

    /// Copies a value unchanged, except that it drops malformed parts and references to what the result lacks.
    pub(super) fn copied(&mut self, cell: Cell) -> Option<Parameter> {
        let store = self.source.store();
        match store.decode(cell) {
            Raw::Dangling(id) if !self.source.document.is_external(id) => self.lost("it refers to nothing"),
            Raw::Malformed(_) => self.lost("it is no value of Part 21"),
            Raw::Reference(index)
                if !self.source.is_readable(index)
                    || matches!(self.fate(index), Some(Fate::Dropped | Fate::Absorbed(_))) =>
            {
                self.lost(self.gone(index))
            }
            Raw::List(members) => {
                Some(Parameter::List(members.iter().filter_map(|&member| self.copied(member)).collect()))
            }
            Raw::Typed(name, inner) => {
                Some(Parameter::Typed(store.symbol(name).to_owned(), self.copied(inner)?.into()))
            }
            _ => Some(store.parameter(cell)),
        }
    }

    fn gone(&self, index: u32) -> String {
        let entity = Some(self.source.entity_name(index)).filter(|name| !name.is_empty());
        format!("it refers to what was dropped: {}", entity.as_deref().unwrap_or("a broken record"))
    }

    fn was_admitted(&self, cell: Cell, from: Typing) -> bool {
        let schema = self.source.schema();
        match (self.source.store().decode(cell), from.defined(schema), from.base) {
            (Raw::Reference(index), ..) => self.source.shape(index).is_none_or(|shape| schema.admits(from.base, shape)),
            (Raw::Item(name), Some(Base::Enumeration { numbers, .. }), _) => {
                self.source.meaning(name).item.is_some_and(|it| numbers.contains(&it))
            }
            (Raw::Typed(name, _), Some(Base::Select { id, .. }), _) => self.source.select_member(name, *id).is_some(),
            (Raw::Item(_), _, Type::Boolean | Type::Logical)
            | (Raw::Integer(_), _, Type::Integer | Type::Real | Type::Number)
            | (Raw::Real(_), _, Type::Real | Type::Number)
            | (Raw::String(_), _, Type::String(_))
            | (Raw::Binary(_), _, Type::Binary(_))
            | (Raw::List(_), _, Type::Aggregate(_))
            | (_, _, Type::Generic) => true,
            _ => false,
        }
    }

    fn value(&mut self, cell: Cell, from: Typing, to: &'static Type) -> Result<Option<Parameter>, Loss> {
        let (source, target, base) = (self.source, self.target, self.target.underlying(to));
        let defined = if let Type::Named(id) = base { target.defined(*id).map(|it| &it.base) } else { None };
        Ok(Some(match (source.store().decode(cell), defined, base) {
            (Raw::Reference(index), ..) if matches!(self.fate(index), Some(Fate::Absorbed(_))) => {
                return self.absorbed(index, to);
            }
            (_, _, Type::Generic) => return Ok(self.copied(cell)),
            (Raw::Typed(name, inner), Some(Base::Select { id, .. }), _) => {
                let own = Typing::of_defined(source.schema(), source.meaning(name).ty);
                return match own.defined(source.schema()) {
                    Some(Base::Select { .. }) => self.value(inner, own, to),
                    Some(_) => self.wrapped(inner, own, *id),
                    None => Err("its type is unknown".into()),
                };
            }
            (Raw::Typed(name, inner), ..) => {
                return self.value(inner, Typing::of_defined(source.schema(), source.meaning(name).ty), to);
            }
            (Raw::List(members), _, Type::Aggregate(aggregate)) => {
                self.members(members.iter().map(|&cell| (cell, from.element())), aggregate)
            }
            (Raw::Reference(index), _, Type::Named(_) | Type::GenericEntity) => match self.fate(index) {
                Some(Fate::Kept(plan)) if target.admits(base, &plan.shape) => Parameter::Reference(index),
                Some(Fate::Foreign) => Parameter::Reference(index),
                Some(Fate::Kept(plan)) => {
                    return Err(format!("{} is no {}", plan.shape.name(target), target.describe(to)).into());
                }
                _ => return Err(self.gone(index).into()),
            },
            (Raw::List(members), Some(Base::Select { id, .. }), _) => {
                return self.wrapped(cell, from, *id).or_else(|loss| self.only_member(members, from, to).ok_or(loss));
            }
            (Raw::List(members), ..) => {
                return self.only_member(members, from, to).ok_or_else(|| "there is now room for only one".into());
            }
            (_, Some(Base::Select { id, .. }), _) => return self.wrapped(cell, from, *id),
            (_, _, Type::Aggregate(aggregate)) if self.was_admitted(cell, from) && !target.is_endless(aggregate) => {
                return Ok(self.value(cell, from, aggregate.element)?.map(|member| Parameter::List(vec![member])));
            }
            (Raw::Item(name), Some(Base::Enumeration { .. }), _) => {
                Parameter::Item(self.item(source.store().symbol(name), from, to)?)
            }
            (raw, ..) => {
                let is_enumerated = matches!(from.defined(source.schema()), Some(Base::Enumeration { .. }));
                let value = simple(raw, base, source, is_enumerated);
                let value = value.ok_or_else(|| format!("the value is no {}", target.describe(to)))?;
                if let (Raw::Real(_) | Raw::Integer(_), &Type::Named(new)) = (raw, to) {
                    self.note_new_type(from, new);
                }
                value
            }
        }))
    }

    /// Notes that a value keeps its digits under a type that may mean something else. The types are taken to mean the
    /// same if they rest on a common one, if the mapping says so, or if the old one is gone and so may be renamed.
    fn note_new_type(&mut self, from: Typing, to: TypeId) {
        let (schema, target) = (self.source.schema(), self.target);
        let Some(old) = from.named.map(|id| schema.name_of(id)).filter(|&old| old != target.name_of(to)) else {
            return;
        };
        let is_new =
            |name: &str| Typing::of_defined(target, Some(to)).names(target).any(|it| it.eq_ignore_ascii_case(name));
        let is_kin = from.names(schema).filter(|name| !UNNAMED_TYPES.contains(name)).any(is_new);
        let is_mapped = || self.rules.rename(Sort::Type, old, |_| true).name.is_some_and(is_new);
        if !is_kin && target.find(old).is_some() && !is_mapped() {
            self.note(ChangeKind::Guessed, format!("its {old} is now read as {}", target.name_of(to)));
        }
    }

    fn only_member(&mut self, members: &[Cell], from: Typing, to: &'static Type) -> Option<Option<Parameter>> {
        match *members {
            [] => Some(None),
            [only] => Some(self.carried(only, Typing::of(self.source.schema(), from.element()), to)),
            _ => None,
        }
    }

    /// Combines several values into one value of the type `to`. If `to` is not an aggregate, only the first is kept.
    pub(super) fn gathered(&mut self, cells: &[(Cell, &'static Type)], to: &'static Type) -> Option<Parameter> {
        let &(first, ty) = cells.first()?;
        if let Some(aggregate) = self.target.aggregate(to) {
            return Some(self.members(cells.iter().copied(), aggregate));
        }
        if cells.len() > 1 {
            self.lost("there is now room for only one");
        }
        self.carried(first, Typing::of(self.source.schema(), ty), to)
    }

    fn members(
        &mut self,
        cells: impl ExactSizeIterator<Item = (Cell, &'static Type)>,
        aggregate: &AggregateType,
    ) -> Parameter {
        let (mut members, mut has_inlined) = (Vec::with_capacity(cells.len()), false);
        let mut pending = Vec::new();
        for member in cells {
            let mut next = Some(member);
            while let Some((cell, ty)) = next.take().or_else(|| pending.pop()) {
                match cell.reference().and_then(|index| self.inlined(index)) {
                    Some(contents) => {
                        pending.extend(contents.into_iter().rev());
                        has_inlined = true;
                    }
                    None => {
                        let member = self.carried(cell, Typing::of(self.source.schema(), ty), aggregate.element);
                        members.extend(
                            member
                                .or((cell.is_null() || aggregate.kind == AggregateKind::Array)
                                    .then_some(Parameter::Null)),
                        );
                    }
                }
            }
        }
        if has_inlined && aggregate.is_unique() {
            let mut seen = foldhash::HashSet::default();
            members.retain(|member| seen.insert(member.clone()));
        }
        Parameter::List(members)
    }

    /// Converts a value into a member of a SELECT. It tries the value's own type, then each type that underlies it, and
    /// then the SELECT's only member of the same sort.
    fn wrapped(&mut self, cell: Cell, from: Typing, select: TypeId) -> Result<Option<Parameter>, Loss> {
        let (schema, target) = (self.source.schema(), self.target);
        let by_name = from.names(schema).enumerate().find_map(|(position, name)| {
            let renamed = self.rules.rename(Sort::Type, name, |_| true);
            let id =
                target.find(renamed.name?).filter(|&id| target.is_keyword(id, select) || target.narrows(select, id))?;
            Some((id, position > 0 && !renamed.is_mapped))
        });
        let (id, is_general) = by_name.or_else(|| Some((self.only_alike(from, select)?, false))).ok_or_else(|| {
            format!("{} has no member for {}", target.name_of(select), from.names(schema).next().unwrap_or("it"))
        })?;
        if by_name.is_none() {
            self.note_new_type(from, id);
        }
        let inner = match (target.defined(id).map(|it| &it.base), self.source.store().decode(cell)) {
            (Some(Base::Type(ty)), _) => self.carried(cell, from, ty),
            (Some(Base::Enumeration { items, .. }), Raw::Item(name)) => {
                Some(Parameter::Item(self.item_among(self.source.store().symbol(name), from, items)?))
            }
            _ => self.copied(cell),
        };
        if is_general {
            self.note(ChangeKind::Generalised, format!("its value is now of the type {}", target.name_of(id)));
        }
        Ok(inner.map(|inner| self.typed(inner, id, select)))
    }

    /// Wraps a value of `ty` in the type names that Part 21 writes around it in the SELECT.
    pub(super) fn typed(&self, value: Parameter, ty: TypeId, select: TypeId) -> Parameter {
        let names = self.target.keywords(ty, select).unwrap_or_else(|| vec![ty]).into_iter().rev();
        names.fold(value, |value, id| Parameter::Typed(self.target.name_of(id).to_ascii_uppercase(), value.into()))
    }

    /// Finds the SELECT's only member of the same sort as `from`, such as its only STRING. If `from` is a named type,
    /// members that the old schema has too do not count: they are other types, and not `from` under a new name.
    fn only_alike(&self, from: Typing, select: TypeId) -> Option<TypeId> {
        let (schema, target) = (self.source.schema(), self.target);
        let keywords: &TypeSet =
            if let Base::Select { keywords, .. } = &target.defined(select)?.base { keywords } else { return None };
        let sort = |schema, typing: Typing| {
            (
                typing.names(schema).last().filter(|it| UNNAMED_TYPES.contains(it)),
                matches!(typing.base, Type::Aggregate(_)),
            )
        };
        let is_new = |id| from.named.is_none() || schema.find(target.name_of(id)).is_none();
        let mut alike = keywords
            .iter()
            .filter(|&id| is_new(id) && sort(target, Typing::of_defined(target, Some(id))) == sort(schema, from));
        alike.next().filter(|_| alike.next().is_none())
    }
}

/// Converts a value that is neither a reference nor a list to the simple type `to`, if it fits.
fn simple(raw: Raw<'_>, to: &Type, source: &AnyModel, is_enumerated: bool) -> Option<Parameter> {
    let name = |symbol| source.store().symbol(symbol).to_owned();
    Some(match (raw, to) {
        (Raw::Real(value), Type::Real | Type::Number) => Parameter::real(value),
        (Raw::Real(value), Type::Integer) => Parameter::Integer(whole(value)?),
        (Raw::Integer(value), Type::Integer | Type::Number) => Parameter::Integer(value),
        (Raw::Integer(value), Type::Real) if whole(value as f64) == Some(value) => Parameter::real(value as f64),
        (Raw::String(text), Type::String(_)) => Parameter::String(text.to_owned()),
        (Raw::Binary(digits), Type::Binary(_)) => Parameter::Binary(digits.to_owned()),
        (Raw::Item(item), Type::String(_)) if is_enumerated => Parameter::String(name(item)),
        (Raw::Item(item), Type::Boolean | Type::Logical) if !is_enumerated => match (source.meaning(item).logical?, to)
        {
            (Logical::Unknown, Type::Boolean) => return None,
            _ => Parameter::Item(name(item)),
        },
        _ => return None,
    })
}

impl Schema {
    /// Whether an aggregate type contains itself, so that wrapping a single value in it would never end.
    fn is_endless(&self, aggregate: &AggregateType) -> bool {
        std::iter::successors(self.aggregate(aggregate.element), |outer| self.aggregate(outer.element))
            .nth(MAX_NESTING / 2)
            .is_some()
    }
}
