//! Corrects the typed values whose type has got another unit or a narrower range, in whatever instance holds them.

use express_runtime::convert::ChangeKind;
use express_runtime::{AnyId, AnyValue, Content, Field, Instance};

use super::Version;
use super::work::{Outcome, Work};
use crate::by_name::{all, field, id, instances, is_any, members, one, text};
use crate::read::measures::{Scale, unit_attribute};
use crate::read::node::Node;

/// The entities whose attributes can hold a typed measure or text. The first two can do without a unit of their own.
const HOLDERS: [&str; 8] = [
    "IfcSimpleProperty",
    "IfcPropertyEnumeration",
    "IfcMeasureWithUnit",
    "IfcMetric",
    "IfcTableRow",
    "IfcTimeSeriesValue",
    "IfcIrregularTimeSeriesValue",
    "IfcWaterProperties",
];

fn for_each_holder(work: &mut Work<'_, '_>, fix: fn(&mut Work<'_, '_>, Instance<'_>) -> Outcome) -> Outcome {
    for old in HOLDERS.into_iter().flat_map(|entity| all(work.source, entity)) {
        work.attempt(id(old), |work| fix(work, old));
    }
    Ok(())
}

/// Each attribute of an instance that has values of this type, with those values.
fn values_of<'m>(holder: Instance<'m>, ty: &str) -> Vec<(&'static str, Vec<Field<'m>>)> {
    let typed = |name| Vec::from_iter(members(holder, name).into_iter().filter(|it| it.type_name() == Some(ty)));
    holder.explicit_attributes().map(|name| (name, typed(name))).filter(|(_, values)| !values.is_empty()).collect()
}

/// The value of an attribute, with each of its values of the type `ty` replaced.
fn replaced(holder: Instance<'_>, name: &str, ty: &str, new: impl Fn(Content<'_>) -> AnyValue) -> AnyValue {
    let replace = |it: Field<'_>| if it.type_name() == Some(ty) { new(it.content()) } else { it.into() };
    match field(holder, name) {
        Some(only) if only.type_name() == Some(ty) => replace(only),
        _ => Vec::from_iter(members(holder, name).into_iter().map(replace)).into(),
    }
}

fn own_unit<'m>(holder: Instance<'m>, name: &str) -> Option<Instance<'m>> {
    one(one(holder, "EnumerationReference").unwrap_or(holder), unit_attribute(name))
}

/// IFC2X3 has sound only in decibels, above 1 picowatt or 20 micropascals.
pub fn watts_to_decibels(work: &mut Work<'_, '_>) -> Outcome {
    for_each_holder(work, |work, old| {
        to_decibels(work, old, ["IfcSoundPowerMeasure", "IfcSoundPowerLevelMeasure"], 10.0, 1e-12)?;
        to_decibels(work, old, ["IfcSoundPressureMeasure", "IfcSoundPressureLevelMeasure"], 20.0, 2e-5)
    })
}

fn to_decibels(
    work: &mut Work<'_, '_>,
    old: Instance<'_>,
    [measure, level]: [&str; 2],
    per_decade: f64,
    threshold: f64,
) -> Outcome {
    for (name, values) in values_of(old, measure) {
        if !is_any(old, &HOLDERS[..2]) {
            work.note(ChangeKind::Guessed, old, name, "IFC2X3 reads this measure of sound as decibels");
            continue;
        }
        let own = own_unit(old, name).map(|unit| Scale::of(Node(unit))).transpose()?;
        let factor = own.map_or_else(|| work.factor(measure), |scale| Ok(scale.factor))?;
        let decibels = |it: Content<'_>| {
            it.as_f64().map(|it| per_decade * (it * factor / threshold).log10()).filter(|it| it.is_finite())
        };
        if field(old, unit_attribute(name)).is_some() {
            work.set(old, unit_attribute(name), AnyValue::UNSET)?;
        }
        if values.iter().all(|it| decibels(it.content()).is_some()) {
            work.set(old, name, replaced(old, name, measure, |it| AnyValue::typed(level, decibels(it))))?;
            work.rewritten(old, name, "it is now in decibels")?;
        } else {
            work.note(ChangeKind::ValueDropped, old, name, "silence has no value in decibels");
            work.set(old, name, AnyValue::UNSET)?;
        }
    }
    Ok(())
}

/// In IFC2X3, the project's unit for watts or pascals of sound would be taken for that of its decibels.
pub fn drop_unit_of_watts(work: &mut Work<'_, '_>, unit: AnyId) -> Outcome {
    let instance = work.get(unit)?;
    if matches!(text(instance, "UnitType"), Some("SOUNDPOWERUNIT" | "SOUNDPRESSUREUNIT")) {
        let assignments = instance.referrers().filter(|&it| instances(it, "Units").count() > 1);
        for assignment in Vec::from_iter(assignments.map(id)) {
            work.model.pull_named(assignment, "Units", unit)?;
        }
        work.release([unit], "sound is now in decibels");
    }
    Ok(())
}

/// Gives a wider type to the values that their own type no longer admits, and doubts those whose unit has changed.
pub fn follow_types(work: &mut Work<'_, '_>) -> Outcome {
    for_each_holder(work, |work, old| {
        let [from, to] = work.versions;
        if from < to {
            let is_long = |it: Content<'_>| it.as_str().is_some_and(|it| it.chars().count() > 255);
            widen(work, old, ["IfcLabel", "IfcText"], is_long)?;
            widen(work, old, ["IfcIdentifier", "IfcText"], is_long)?;
        }
        if from == Version::Ifc4x3 || to == Version::Ifc4x3 {
            let is_fraction = |it: Content<'_>| it.as_f64().is_some_and(|it| it.fract() != 0.0);
            widen(work, old, ["IfcCountMeasure", "IfcNumericMeasure"], is_fraction)?;
        }
        if to == Version::Ifc2x3 {
            make_plain(work, old, "IfcAreaDensityMeasure");
            make_plain(work, old, "IfcTemperatureRateOfChangeMeasure");
        }
        if (from == Version::Ifc4x3) != (to == Version::Ifc4x3) {
            doubt_ions(work, old);
        }
        Ok(())
    })
}

/// Keeps the values of a measure that the target lacks as plain reals.
fn make_plain(work: &mut Work<'_, '_>, old: Instance<'_>, ty: &str) {
    for (name, _) in values_of(old, ty) {
        let plain = replaced(old, name, ty, |it| AnyValue::typed("IfcReal", it.as_f64()));
        if work.set(old, name, plain).is_ok() {
            work.context.withdraw(id(old), name);
            work.note(ChangeKind::Generalised, old, name, &format!("its {ty} is now an IfcReal"));
        }
    }
}

fn doubt_ions(work: &mut Work<'_, '_>, old: Instance<'_>) {
    let ions = values_of(old, "IfcIonConcentrationMeasure").into_iter();
    for (name, _) in ions.filter(|(name, _)| own_unit(old, name).is_none()) {
        work.note(ChangeKind::Guessed, old, name, "it is in mol/m3 by default since IFC 4.3, and was in mg/L before");
    }
}

/// If one value needs the wider type, all get it, since the bounds or the members of a property must have one type.
fn widen(
    work: &mut Work<'_, '_>,
    old: Instance<'_>,
    [ty, wider]: [&str; 2],
    needs: fn(Content<'_>) -> bool,
) -> Outcome {
    let found = values_of(old, ty);
    if !found.iter().flat_map(|(_, values)| values).any(|it| needs(it.content())) {
        return Ok(());
    }
    for (name, _) in found {
        let new = |it: Content<'_>| AnyValue::typed(wider, it.as_str().map_or(it.as_f64().into(), AnyValue::from));
        work.set(old, name, replaced(old, name, ty, new))?;
        work.rewritten(old, name, &format!("it does not fit its old type, and is now an {wider}"))?;
    }
    Ok(())
}
