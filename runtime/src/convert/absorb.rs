//! Converts absorbed instances, which become values in the instances that refer to them. An `inline` rule puts an
//! instance's attribute values in its place, and a `text` rule puts a string there.

use super::converter::Converter;
use super::mapping::{Hole, Piece, Rule, Sort};
use super::plan::Fate;
use super::report::ChangeKind;
use super::value::Loss;
use crate::model::AnyModel;
use crate::schema::Source;
use crate::store::{Cell, Parameter, Raw};
use crate::table::{Type, TypeId};

/// How deeply the instances that make up one string may nest. The limit also stops a cycle of references.
const MOST_LEVELS: usize = 4;

impl<'a> Converter<'a> {
    fn absorbing(&self, index: u32, sort: Sort) -> Vec<&'a Rule> {
        let Some(Fate::Absorbed(rules)) = self.fate(index) else { return Vec::new() };
        rules.iter().copied().filter(|rule| rule.sort == sort).collect()
    }

    fn attribute(&self, index: u32, name: &str) -> Option<(Cell, &'static Type)> {
        let shape = self.source.shape(index)?;
        let Source::Slot(slot) = shape.member_named(self.source.schema(), name)?.source else { return None };
        Some((self.source.cell(index, slot).filter(|&cell| self.has_content(cell))?, shape.slots[slot].ty))
    }

    /// Returns the value of type `to` that replaces a reference to an absorbed instance.
    pub(super) fn absorbed(&mut self, index: u32, to: &'static Type) -> Result<Option<Parameter>, Loss> {
        if let Some(contents) = self.inlined(index) {
            return Ok(self.gathered(&contents, to));
        }
        let (target, rules) = (self.target, self.absorbing(index, Sort::Text));
        let place = if let Type::Named(id) = to { Some(*id) } else { None };
        let typed = rules.iter().filter_map(|&rule| Some((rule, target.find(&rule.targets[0])?)));
        let chosen = match place.and_then(|id| target.renamed_select(id)) {
            Some(select) => {
                typed.rev().find(|&(_, ty)| target.is_keyword(ty, select)).map(|(rule, ty)| (rule, Some((ty, select))))
            }
            None if !matches!(target.underlying(to), Type::String(_)) => None,
            None => typed
                .filter(|&(_, ty)| Some(ty) == place)
                .map(|(rule, _)| rule)
                .next()
                .or(rules.last().copied().filter(|_| !self.has_form(place)))
                .map(|rule| (rule, None)),
        };
        let refuse =
            |source: &AnyModel| format!("{} cannot be written as {}", source.entity_name(index), target.describe(to));
        let (rule, member) = chosen.ok_or_else(|| refuse(self.source))?;
        let mut used = Vec::new();
        let text =
            Parameter::String(self.spelt(index, rule, MOST_LEVELS, &mut used).ok_or_else(|| refuse(self.source))?);
        for (index, rule) in used {
            let written = rule.template.iter().filter(|piece| self.is_written(index, piece));
            let holes = written.flat_map(|piece| Piece::holes(std::slice::from_ref(piece)));
            self.merge(index, holes.map(|hole| hole.attribute.as_str()).collect());
        }
        Ok(Some(match member {
            Some((ty, select)) => self.typed(text, ty, select),
            None => text,
        }))
    }

    /// Whether a `text` rule makes strings of this type, which then has a form that other strings lack.
    fn has_form(&self, ty: Option<TypeId>) -> bool {
        ty.is_some() && self.rules.all(Sort::Text).any(|rule| self.target.find(&rule.targets[0]) == ty)
    }

    /// Returns the values that replace an instance, if the mapping inlines it. A value that refers to another inlined
    /// instance is dropped, so inlining always ends.
    pub(super) fn inlined(&mut self, index: u32) -> Option<Vec<(Cell, &'static Type)>> {
        let Some(Fate::Absorbed(_)) = self.fate(index) else { return None };
        let (rule, schema) = (*self.absorbing(index, Sort::Inline).first()?, self.source.schema());
        let mut contents = Vec::new();
        for (cell, ty) in rule.targets.iter().filter_map(|name| self.attribute(index, name)) {
            match (self.source.store().decode(cell), schema.aggregate(ty)) {
                (Raw::List(members), Some(aggregate)) => {
                    contents.extend(members.iter().map(|&member| (member, aggregate.element)))
                }
                _ => contents.push((cell, ty)),
            }
        }
        let count = contents.len();
        contents.retain(|&(cell, _)| {
            let mut nests = false;
            self.source
                .store()
                .for_each_reference(cell, |inner| nests |= !self.absorbing(inner, Sort::Inline).is_empty());
            !nests
        });
        if contents.len() < count {
            self.note(ChangeKind::ValueDropped, "what is inlined refers to more that is inlined");
        }
        self.merge(index, rule.targets.iter().map(String::as_str).collect());
        Some(contents)
    }

    /// Marks an instance as merged into a user, and notes the loss of each attribute value that is not in `taken`.
    fn merge(&mut self, index: u32, taken: Vec<&str>) {
        self.is_merged[index as usize] = true;
        for member in self.source.shape(index).into_iter().flat_map(|shape| &shape.members) {
            if !taken.iter().any(|name| name.eq_ignore_ascii_case(member.name))
                && self.attribute(index, member.name).is_some()
            {
                self.note(
                    ChangeKind::ValueDropped,
                    format!("it has no room for {}", self.source.schema().attribute_name(member.id)),
                );
            }
        }
    }

    /// Writes an instance as text by the template of `rule`. Each instance that the text draws on is added to `used`.
    fn spelt(&self, index: u32, rule: &'a Rule, levels: usize, used: &mut Vec<(u32, &'a Rule)>) -> Option<String> {
        used.push((index, rule));
        self.pieces(index, &rule.template, levels.checked_sub(1)?, used)
    }

    fn pieces(&self, index: u32, pieces: &[Piece], levels: usize, used: &mut Vec<(u32, &'a Rule)>) -> Option<String> {
        let spell = |piece: &Piece| match piece {
            Piece::Text(text) => Some(text.clone()),
            Piece::Hole(hole) => self.hole(index, hole, levels, used),
            Piece::Optional(inner) if self.is_written(index, piece) => self.pieces(index, inner, levels, used),
            Piece::Optional(_) => Some(String::new()),
        };
        pieces.iter().map(spell).collect()
    }

    /// Whether a piece is part of an instance's text. An optional piece is not, if one of its holes has no value.
    fn is_written(&self, index: u32, piece: &Piece) -> bool {
        let is_set = |hole: &&Hole| hole.if_unset.is_some() || self.attribute(index, &hole.attribute).is_some();
        if let Piece::Optional(inner) = piece { Piece::holes(inner).iter().all(is_set) } else { true }
    }

    fn hole(&self, index: u32, hole: &Hole, levels: usize, used: &mut Vec<(u32, &'a Rule)>) -> Option<String> {
        let (store, digits) = (self.source.store(), hole.digits);
        let Some((cell, _)) = self.attribute(index, &hole.attribute) else { return hole.if_unset.clone() };
        Some(match store.decode(cell) {
            Raw::Integer(value) => format!("{value:0digits$}"),
            Raw::Real(value) => {
                let plain = value.to_string();
                let (whole, fraction) = plain.split_at(plain.find('.').unwrap_or(plain.len()));
                format!("{whole:0>digits$}{fraction}")
            }
            Raw::String(text) => text.to_owned(),
            Raw::Item(name) => {
                let own = hole.items.iter().find(|(item, _)| item.eq_ignore_ascii_case(store.symbol(name)));
                own.map_or(store.symbol(name), |(_, text)| text).to_owned()
            }
            Raw::Reference(inner) => self.spelt(inner, self.absorbing(inner, Sort::Text).last()?, levels, used)?,
            _ => return None,
        })
    }
}
