//! Writes each record of the source into a new store, in which the instance keeps its index.

use std::rc::Rc;

use super::mapping::{Rules, Sort};
use super::plan::{Fate, Origin, Plan, Planner, Spill, Supply};
use super::reading;
use super::report::{ChangeKind, Log};
use super::typing::Typing;
use crate::model::AnyModel;
use crate::part21::{Area, Header};
use crate::schema::{Schema, Shape, Slot};
use crate::stack;
use crate::store::{Cell, Full, Kind, KindId, Parameter};
use crate::table::AttributeId;

pub(super) struct Converter<'a> {
    pub source: &'a AnyModel,
    pub target: &'static Schema,
    pub rules: &'a Rules<'a>,
    /// What becomes of each kind of record. It is `None` if both schemas are the same, since records are then copied.
    fates: Option<Rc<[Fate<'a>]>>,
    result: AnyModel,
    /// For each old kind of record: the new kind, and the slots in the order of the new kind's parameters.
    layouts: Vec<Option<(KindId, Vec<usize>)>>,
    log: Log,
    /// The instance and the attribute whose value is being converted.
    pub place: (u32, Option<AttributeId>),
    /// For each instance, whether it has become a value in one of its users.
    pub is_merged: Vec<bool>,
}

impl<'a> Converter<'a> {
    pub fn convert(
        source: &'a AnyModel,
        target: &'static Schema,
        rules: &'a Rules<'a>,
    ) -> Result<(AnyModel, Log), Full> {
        // Reserving ample stack here saves switching to a new stack segment for each value.
        stack::with_room(1 << 20, || Self::new(source, target, rules).run())
    }

    fn new(source: &'a AnyModel, target: &'static Schema, rules: &'a Rules<'a>) -> Self {
        let (store, is_same) = (source.store(), std::ptr::eq(source.schema(), target));
        let mut document = source.document.outline(is_same);
        if !is_same {
            document.set_header(Header { schemas: vec![target.name().to_ascii_uppercase()], ..source.header() });
        } else if has_faulty_header(source) {
            document.set_header(source.header());
        }
        let planner = Planner { source: source.schema(), target, rules };
        let is_known = |name| target.find_entity(store.symbol(name)).is_some();
        let has_second_schema = source.names_second_schema();
        let fate = |kind| match (source.shape_of_kind(kind), &store.kinds()[kind]) {
            (Some(shape), _) => planner.fate(shape),
            (_, Kind::Simple(name)) if has_second_schema && is_known(*name) => Fate::Foreign,
            (_, Kind::Complex(parts)) if has_second_schema && parts.iter().all(|it| is_known(it.0)) => Fate::Foreign,
            _ => Fate::Dropped,
        };
        Self {
            source,
            target,
            rules,
            fates: (!is_same).then(|| (0..store.kinds().len()).map(fate).collect()),
            result: AnyModel::from_document(target, document),
            layouts: vec![None; store.kinds().len()],
            log: Log::default(),
            place: (0, None),
            is_merged: vec![false; store.len() as usize],
        }
    }

    fn run(mut self) -> Result<(AnyModel, Log), Full> {
        let (store, fates) = (self.source.store(), self.fates.clone());
        for index in (0..store.len()).filter(|&index| self.source.is_readable(index)) {
            self.place = (index, None);
            match fates.as_ref().map(|fates| &fates[store.kind(index).index()]) {
                None | Some(Fate::Foreign) => self.copy_record(index)?,
                Some(Fate::Kept(plan)) => self.convert_record(index, plan)?,
                Some(_) => {}
            }
        }
        (0..store.len()).filter(|&index| !store.is_removed(index)).for_each(|index| self.account_for(index));
        let is_same = self.fates.is_none();
        reading::note_problems(self.source, !is_same || has_faulty_header(self.source), &mut self.log);
        for finding in self.source.schema_findings().into_iter().filter(|_| !is_same) {
            self.log.note(ChangeKind::Irregular, "FILE_SCHEMA".to_owned(), finding.message, None);
        }
        self.result.after_edit();
        Ok((self.result, self.log))
    }

    /// Returns what becomes of an instance, or `None` if both schemas are the same.
    pub fn fate(&self, index: u32) -> Option<&Fate<'a>> {
        Some(&self.fates.as_ref()?[self.source.store().kind(index).index()])
    }

    /// Notes a change to the instance or the attribute that is being converted.
    pub fn note(&mut self, kind: ChangeKind, message: impl Into<String>) {
        let (index, attribute) = self.place;
        let entity = self.source.entity_name(index);
        let subject = match attribute {
            Some(id) => format!("{entity}.{}", self.source.schema().attribute(id).name),
            None if entity.is_empty() => "a record".to_owned(),
            None => entity,
        };
        self.log.note(kind, subject, message.into(), Some(self.source.store().own_id(index)));
    }

    fn note_of_new(&mut self, kind: ChangeKind, slot: &Slot, message: String) {
        self.log.note(
            kind,
            self.target.attribute_name(slot.id),
            message,
            Some(self.source.store().own_id(self.place.0)),
        );
    }

    fn account_for(&mut self, index: u32) {
        let (store, from, to) = (self.source.store(), self.source.schema().name(), self.target.name());
        self.place = (index, None);
        match self.fate(index) {
            _ if !self.source.is_readable(index) => self.note(ChangeKind::Dropped, "its syntax is broken"),
            Some(Fate::Dropped) if self.source.shape(index).is_none() => {
                self.note(ChangeKind::Dropped, format!("it is not of {from}"))
            }
            Some(Fate::Dropped) => self.note(ChangeKind::Dropped, format!("{to} has nothing that could stand for it")),
            Some(Fate::Absorbed(_)) if self.is_merged[index as usize] => {
                self.note(ChangeKind::Merged, "it is now a value in its users")
            }
            Some(Fate::Absorbed(rules))
                if rules[0].sort == Sort::Inline && self.source.all_usages(index).is_empty() =>
            {
                self.note(ChangeKind::Merged, "it only wrapped values, and nothing used it")
            }
            Some(Fate::Absorbed(_)) => {
                self.note(ChangeKind::Dropped, format!("it is a value in {to}, and no user took it"))
            }
            _ if store.own_id(index) != store.id(index) => {
                self.note(ChangeKind::Renumbered, "an earlier record has its id")
            }
            _ => {}
        }
    }

    fn copy_record(&mut self, index: u32) -> Result<(), Full> {
        let store = self.source.store();
        let parameters: Vec<_> =
            store.cells(index).iter().map(|&cell| self.copied(cell).unwrap_or(Parameter::Null)).collect();
        let new = &mut self.result.document.store;
        let kind = match self.source.record_kind(index) {
            Kind::Simple(name) => new.simple_kind(store.symbol(*name)),
            Kind::Complex(parts) => {
                new.complex_kind(&parts.iter().map(|&(name, count)| (store.symbol(name), count)).collect::<Vec<_>>())
            }
            Kind::Broken | Kind::Removed => return Ok(()),
        };
        new.rewrite(index, kind, &parameters)
    }

    fn convert_record(&mut self, index: u32, plan: &Plan<'a>) -> Result<(), Full> {
        let (source, Some(old)) = (self.source, self.source.shape(index)) else { return Ok(()) };
        if plan.is_generalised {
            self.note(ChangeKind::Generalised, format!("it is now {}", plan.shape.name(self.target)));
        }
        if source.store().cells(index).len() > old.slots.len() || source.kind(index).has_unplaced_parts() {
            self.note(ChangeKind::ValueDropped, "the record has values that are of no attribute");
        }
        let mut values: Vec<_> = plan
            .shape
            .slots
            .iter()
            .zip(&plan.supplies)
            .map(|(slot, supply)| self.supplied(old, slot, supply))
            .collect();
        for leftover in &plan.leftovers {
            let slot = &old.slots[leftover.slot];
            self.place.1 = Some(slot.id);
            match (source.cell(index, leftover.slot).filter(|&cell| self.has_content(cell)), &plan.spill) {
                (None, _) => {}
                (Some(cell), Some(spill)) if !leftover.is_listed => {
                    let value =
                        self.carried(cell, Typing::of(source.schema(), slot.ty), spill.shape.slots[spill.value].ty);
                    value.map_or(Ok(()), |value| self.spill(spill, slot, value, &mut values[spill.slot]))?;
                }
                _ => self.note(ChangeKind::ValueDropped, format!("{} has no such attribute", self.target.name())),
            }
        }
        let mut values: Vec<_> = (plan.shape.slots.iter().zip(&plan.supplies).zip(values))
            .map(|((slot, supply), value)| self.completed(slot, supply, value))
            .collect();
        let layout = match &mut self.layouts[source.store().kind(index).index()] {
            Some(layout) => layout,
            unknown => unknown.insert(layout(&mut self.result, &plan.shape)?),
        };
        if !layout.1.is_sorted() {
            values = layout.1.iter().map(|&slot| std::mem::replace(&mut values[slot], Parameter::Null)).collect();
        }
        self.result.document.store.rewrite(index, layout.0, &values)
    }

    fn supplied(&mut self, old: &Shape, new: &Slot, supply: &Supply<'_>) -> Option<Parameter> {
        let (source, index) = (self.source, self.place.0);
        match supply.origin? {
            Origin::Slot(slot) => {
                self.place.1 = Some(old.slots[slot].id);
                self.carried(source.cell(index, slot)?, Typing::of(source.schema(), old.slots[slot].ty), new.ty)
            }
            Origin::Users(entity, role, ty) => {
                self.place.1 = None;
                let users = source.users(index, Some(source.schema().number(role))).iter().map(|usage| usage.user);
                let users: Vec<_> = users.filter(|&user| source.is(user, entity)).map(Cell::reference_to).collect();
                let element = source.schema().aggregate(ty).map_or(ty, |aggregate| aggregate.element);
                self.gathered(&users.iter().map(|&cell| (cell, element)).collect::<Vec<_>>(), new.ty)
            }
        }
    }

    /// Returns the final parameter for a slot, after every source of a value has been tried. It fills in `*`, `$` or
    /// the mapping's default, and notes what is lost or missing.
    fn completed(&mut self, slot: &Slot, supply: &Supply<'_>, value: Option<Parameter>) -> Parameter {
        let is_too_short = |value: &Parameter| matches!(value, Parameter::List(members) if members.is_empty() && slot.least_members(self.target) > 0);
        match value.filter(|value| !is_too_short(value)) {
            Some(_) if slot.is_derived => {
                self.note_of_new(ChangeKind::ValueDropped, slot, format!("{} derives it", self.target.name()));
                Parameter::Star
            }
            Some(value) => value,
            None if slot.is_derived => Parameter::Star,
            None if slot.is_optional => Parameter::Null,
            None => match supply.default.and_then(|name| self.item_of(slot.ty, name)) {
                Some(item) => {
                    self.note_of_new(ChangeKind::Defaulted, slot, format!("it is required, and is now {item}"));
                    Parameter::Item(item)
                }
                None if self.had_gap(supply) => Parameter::Null,
                None => {
                    self.note_of_new(
                        ChangeKind::Unset,
                        slot,
                        format!("{} requires it, and there is no value", self.target.name()),
                    );
                    Parameter::Null
                }
            },
        }
    }

    /// Whether the source lacked a value that its own schema required too.
    fn had_gap(&self, supply: &Supply<'_>) -> bool {
        let (index, Some(Origin::Slot(slot))) = (self.place.0, supply.origin) else { return false };
        self.source.shape(index).is_some_and(|shape| shape.slots[slot].is_required())
            && self.source.cell(index, slot).is_none_or(|cell| !self.has_content(cell))
    }

    fn spill(
        &mut self,
        spill: &Spill,
        old: &Slot,
        value: Parameter,
        holder: &mut Option<Parameter>,
    ) -> Result<(), Full> {
        let mut values = vec![Parameter::Null; spill.shape.slots.len()];
        values[spill.name] = Parameter::String(self.source.schema().attribute(old.id).name.to_owned());
        values[spill.value] = value;
        let (kind, _) = layout(&mut self.result, &spill.shape)?;
        let added = Parameter::Reference(self.result.document.store.push(kind, &values)?);
        match holder {
            Some(Parameter::List(members)) => members.push(added),
            _ => *holder = Some(Parameter::List(vec![added])),
        }
        Ok(())
    }
}

fn has_faulty_header(model: &AnyModel) -> bool {
    model.document.problems.iter().any(|problem| problem.area == Area::Header && problem.is_error)
}

fn layout(model: &mut AnyModel, shape: &Shape) -> Result<(KindId, Vec<usize>), Full> {
    let position = |slot: &Slot| shape.slots.iter().position(|other| other.id == slot.id);
    let order = model.in_file_order(shape).into_iter().filter_map(position).collect();
    Ok((model.kind_for(shape).or(Err(Full))?, order))
}
