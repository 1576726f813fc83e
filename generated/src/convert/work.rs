//! Runs the fixes of a plan, and gives them what they share: the two models, the report and a few common instances.

use std::cell::OnceCell;

use express_runtime::convert::{ChangeKind, Context};
use express_runtime::{AnyId, AnyModel, AnyValue, Instance, Schema};
use foldhash::HashMap;

use super::Version;
use crate::by_name::{all, get, id, sweep};
use crate::products::purge_of;
use crate::{Geometry, ProductError, Units, geometry};

pub type Outcome<T = ()> = Result<T, ProductError>;

/// The conversions in which a fix runs.
#[derive(Clone, Copy)]
pub enum When {
    Always,
    /// From an earlier version to this one or a later one.
    UpTo(Version),
    /// From this version or a later one to an earlier one.
    DownFrom(Version),
}

pub enum Fix {
    /// Gets each instance of an entity in the source, which it reads in the old schema's terms.
    Old(&'static str, fn(&mut Work<'_, '_>, Instance<'_>) -> Outcome),
    /// Gets each instance of an entity in the model that is being edited.
    New(&'static str, fn(&mut Work<'_, '_>, AnyId) -> Outcome),
    Once(fn(&mut Work<'_, '_>) -> Outcome),
}

pub struct Work<'a, 'c> {
    /// The model as it was before this plan. Its instances have the same numbers as those of `model`.
    pub source: &'a AnyModel,
    pub model: &'a mut AnyModel,
    pub context: &'a mut Context<'c>,
    pub versions: [Version; 2],
    geometry: OnceCell<Result<Geometry, geometry::Error>>,
    units: OnceCell<Result<Units, geometry::Error>>,
    shared: HashMap<&'static str, AnyId>,
    /// The instances that may have lost their last user, each with what the report is to say of it then.
    released: Vec<(AnyId, ChangeKind, &'static str)>,
    doomed: Vec<AnyId>,
}

impl<'a, 'c> Work<'a, 'c> {
    pub fn new(
        source: &'a AnyModel,
        model: &'a mut AnyModel,
        context: &'a mut Context<'c>,
        versions: [Version; 2],
    ) -> Self {
        let (geometry, units, shared, released, doomed) = Default::default();
        Self { source, model, context, versions, geometry, units, shared, released, doomed }
    }

    pub fn run(&mut self, plan: &[(When, Fix)]) {
        let [from, to] = self.versions;
        let applies = |(when, _): &&(When, Fix)| match *when {
            When::Always => true,
            When::UpTo(version) => from < version && version <= to,
            When::DownFrom(version) => to < version && version <= from,
        };
        for (_, fix) in plan.iter().filter(applies) {
            match *fix {
                Fix::Old(entity, fix) => {
                    all(self.source, entity).for_each(|old| self.attempt(id(old), |work| fix(work, old)))
                }
                Fix::New(entity, fix) => {
                    let instances: Vec<_> = all(self.model, entity).map(id).collect();
                    instances.into_iter().for_each(|new| self.attempt(new, |work| fix(work, new)));
                }
                Fix::Once(fix) => {
                    if let Err(error) = fix(self) {
                        self.context.note(ChangeKind::Guessed, "the model", &error.to_string(), None);
                    }
                }
            }
            self.clear_away();
        }
    }

    /// Fixes one instance, unless it is gone. A failure is reported, since the instance may then mean something else.
    pub fn attempt(&mut self, instance: AnyId, fix: impl FnOnce(&mut Self) -> Outcome) {
        if let Some(Err(error)) = self.model.instance(instance.0).is_some().then(|| fix(self)) {
            self.note(
                ChangeKind::Guessed,
                instance,
                "",
                &format!("it could not be rewritten: {}", without_numbers(&error)),
            );
        }
    }

    fn clear_away(&mut self) {
        let (doomed, released) = (std::mem::take(&mut self.doomed), std::mem::take(&mut self.released));
        let doomed: Vec<_> = doomed.into_iter().filter(|it| self.model.instance(it.0).is_some()).collect();
        if let Some(Err(error)) = (!doomed.is_empty()).then(|| self.model.purge(purge_of(self.model, &doomed))) {
            self.context.note(ChangeKind::Guessed, "the model", &error.to_string(), None);
        }
        let mut by_reason = std::collections::BTreeMap::<_, Vec<_>>::new();
        released.into_iter().for_each(|(it, kind, reason)| by_reason.entry((kind, reason)).or_default().push(it));
        for ((kind, reason), instances) in by_reason {
            sweep(self.model, instances).into_iter().for_each(|it| self.context.note(kind, "", reason, Some(it)));
        }
    }

    pub fn target(&self) -> &'static Schema {
        self.context.target()
    }

    /// An instance of the model that is being edited.
    pub fn get(&self, instance: AnyId) -> Outcome<Instance<'_>> {
        Ok(get(self.model, instance)?)
    }

    pub fn geometry(&self) -> Outcome<Geometry> {
        Ok(self.geometry.get_or_init(|| Geometry::new(self.source)).clone()?)
    }

    /// The factor that takes a measure of the source to SI.
    pub fn factor(&self, measure: &str) -> Outcome<f64> {
        let units = self.units.get_or_init(|| Units::of(self.source)).as_ref().map_err(Clone::clone)?;
        Ok(units.factor(measure)?.unwrap_or(1.0))
    }

    pub fn insert<const N: usize>(&mut self, entity: &str, attributes: [(&str, AnyValue); N]) -> Outcome<AnyId> {
        Ok(self.model.insert_named(entity, attributes)?)
    }

    pub fn set(&mut self, instance: impl Into<AnyId>, attribute: &str, value: impl Into<AnyValue>) -> Outcome {
        Ok(self.model.set_named(instance.into(), attribute, value)?)
    }

    /// Gives an instance another entity, and keeps the values that fit.
    pub fn recast(&mut self, instance: impl Into<AnyId>, entity: &str) -> Outcome {
        Ok(self.model.change_entity_named(instance.into(), entity).map(drop)?)
    }

    /// Returns the one instance with this purpose, which `make` adds on first use.
    pub fn shared(&mut self, purpose: &'static str, make: fn(&mut Self) -> Outcome<AnyId>) -> Outcome<AnyId> {
        match self.shared.get(purpose).filter(|it| self.model.instance(it.0).is_some()) {
            Some(&instance) => Ok(instance),
            None => make(self).inspect(|&instance| _ = self.shared.insert(purpose, instance)),
        }
    }

    /// Reports a change to an attribute of an instance, or to the instance itself if `attribute` is empty.
    pub fn note(&mut self, kind: ChangeKind, instance: impl Into<AnyId>, attribute: &str, message: &str) {
        let instance = instance.into();
        let found = self.source.instance(instance.0).or(self.model.instance(instance.0));
        let (entity, dot) = (found.map(Instance::entity_name), if attribute.is_empty() { "" } else { "." });
        self.context.note(kind, &format!("{}{dot}{attribute}", entity.unwrap_or_default()), message, Some(instance));
    }

    /// Reports that the result says in another way what an attribute said, in place of any loss of it.
    pub fn rewritten(&mut self, instance: impl Into<AnyId>, attribute: &str, message: &str) -> Outcome {
        let instance = instance.into();
        self.context.withdraw(instance, attribute);
        self.note(ChangeKind::Rewritten, instance, attribute, message);
        Ok(())
    }

    /// Has instances removed after this fix if nothing uses them then, since what they said is now elsewhere.
    pub fn release(&mut self, instances: impl IntoIterator<Item = AnyId>, reason: &'static str) {
        self.released.extend(instances.into_iter().map(|it| (it, ChangeKind::Merged, reason)));
    }

    /// Has an instance removed after this fix, with what depends on it, and reports it as lost.
    pub fn lose(&mut self, instance: AnyId, reason: &str) {
        self.context.note(ChangeKind::Dropped, "", reason, Some(instance));
        self.doomed.push(instance);
    }

    /// Takes a member out of a relationship, which goes if that was its last.
    pub fn leave(&mut self, relationship: AnyId, attribute: &str, member: AnyId) -> Outcome {
        self.context.note(ChangeKind::Merged, "", "it has no members left", Some(relationship));
        Ok(crate::by_name::leave(self.model, relationship, attribute, member)?)
    }
}

/// The reason for an error, without the instance that it names, so that the report can group like failures.
fn without_numbers(error: &ProductError) -> String {
    let text = error.to_string();
    text.split_once('=').filter(|_| text.starts_with('#')).map_or(&*text, |(_, rest)| rest).to_owned()
}
