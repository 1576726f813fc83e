//! Carries dates, durations and the times of tasks between IFC2X3, which has instances and numbers for them, and the
//! later versions, which have text. The mapping writes a date as text.

use express_runtime::convert::ChangeKind;
use express_runtime::{AnyId, AnyModel, AnyValue, EditError, Instance};

use super::gaps::insert_owned;
use super::iso8601::{Moment, duration_from_seconds, seconds_in_duration};
use super::work::{Outcome, Work};
use crate::by_name::{all, clone_instance, content, field, has, id, instances, one, real, text, users};

/// The entities that have a date or a duration in all versions.
const DATED: [&str; 12] = [
    "IfcControl",
    "IfcAsset",
    "IfcInventory",
    "IfcTaskTime",
    "IfcAppliedValue",
    "IfcApproval",
    "IfcConstraint",
    "IfcCurrencyRelationship",
    "IfcExternalInformation",
    "IfcTimeSeries",
    "IfcIrregularTimeSeriesValue",
    "IfcTimePeriod",
];

fn duration(work: &Work<'_, '_>, amount: f64) -> Outcome<AnyValue> {
    Ok(AnyValue::typed("IfcDuration", duration_from_seconds(amount * work.factor("IfcTimeMeasure")?)))
}

pub fn durations_as_text(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    for name in old.explicit_attributes() {
        let amount =
            field(old, name).filter(|it| it.type_name() == Some("IfcTimeMeasure")).and_then(|it| it.content().as_f64());
        if let Some(amount) = amount.filter(|_| work.get(id(old)).is_ok_and(|it| field(it, name).is_some())) {
            work.set(old, name, duration(work, amount)?)?;
            work.rewritten(old, name, "it is now an IfcDuration")?;
        }
    }
    Ok(())
}

pub fn lag_as_instance(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let Some(amount) = real(old, "TimeLag") else { return Ok(()) };
    let lag =
        work.insert("IfcLagTime", [("LagValue", duration(work, amount)?), ("DurationType", "NOTDEFINED".into())])?;
    work.set(old, "TimeLag", lag)?;
    work.rewritten(old, "TimeLag", "it is now an IfcLagTime")
}

pub fn lag_as_number(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let Some(lag) = one(old, "TimeLag") else { return Ok(()) };
    let Some(seconds) = text(lag, "LagValue").and_then(seconds_in_duration) else {
        return work.set(old, "TimeLag", 0.0);
    };
    work.set(old, "TimeLag", seconds / work.factor("IfcTimeMeasure")?)?;
    if text(lag, "DurationType") != Some("WORKTIME") {
        work.context.note(ChangeKind::Merged, "", "it is now a number", Some(id(lag)));
    }
    work.rewritten(old, "TimeLag", "it is now a number")
}

/// Since IFC4, a task has its time itself, and is assigned to its schedule as any object is.
pub fn attach_task_time(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    work.context.withdraw(id(old), "");
    let Some((task, time)) = one(old, "RelatedObjects").zip(one(old, "TimeForTask")) else { return Ok(()) };
    if has(work.get(id(task))?, "TaskTime") {
        return Ok(());
    }
    work.set(task, "TaskTime", id(time))?;
    ["GlobalId", "OwnerHistory"].into_iter().for_each(|name| work.context.withdraw(id(time), name));
    work.rewritten(old, "TimeForTask", "it is now the TaskTime of the task")
}

/// In IFC2X3, no two tasks can have the same time.
pub fn own_task_time(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    for task in users(old, "IfcTask").skip(1) {
        let copy = clone_instance(work.model, id(old))?;
        work.set(task, "TaskTime", copy)?;
    }
    Ok(())
}

/// In IFC2X3, the time of a task belongs to its assignment to a schedule.
pub fn assign_task_time(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let Some(time) = one(old, "TaskTime") else { return Ok(()) };
    let tasks = std::iter::successors(Some(old), crate::parent).take(64);
    let mut controls = tasks.flat_map(|it| instances(it, "HasAssignments")).filter_map(|it| one(it, "RelatingControl"));
    let Some(schedule) = controls.find(|it| it.is_a("IfcWorkControl")) else {
        work.lose(id(time), "its task is in no schedule, which IFC2X3 needs for it");
        return Ok(());
    };
    let sides = [
        ("RelatedObjects", [id(old)].into()),
        ("RelatingControl", id(schedule).into()),
        ("TimeForTask", id(time).into()),
    ];
    insert_owned(work, "IfcRelAssignsTasks", id(old), sides)?;
    work.rewritten(old, "TaskTime", "it is now in an IfcRelAssignsTasks")
}

pub fn as_instances_and_numbers(work: &mut Work<'_, '_>) -> Outcome {
    for old in DATED.into_iter().flat_map(|entity| all(work.source, entity)) {
        for name in old.explicit_attributes() {
            let typed = field(old, name).and_then(|it| Some((it.type_name()?, it.content().as_str()?)));
            let Some((ty @ ("IfcDate" | "IfcDateTime" | "IfcTime" | "IfcDuration"), text)) = typed else { continue };
            work.attempt(id(old), |work| carry_down(work, old, name, ty == "IfcDuration", text));
        }
    }
    Ok(())
}

fn carry_down(work: &mut Work<'_, '_>, old: Instance<'_>, name: &str, is_duration: bool, text: &str) -> Outcome {
    let new_name = if name == "TimeOfApproval" { "ApprovalDateTime" } else { name };
    if field(work.get(id(old))?, new_name).is_none() {
        return Ok(());
    }
    match (seconds_in_duration(text).filter(|_| is_duration), Moment::parse(text)) {
        (Some(seconds), _) => work.set(old, new_name, seconds / work.factor("IfcTimeMeasure")?)?,
        (_, Some(moment)) => {
            // An attribute can admit only a date, or only a date with a time.
            let fits = |work: &mut Work<'_, '_>, moment: &Moment| {
                let attempt = |model: &mut AnyModel| {
                    insert_moment(model, moment).and_then(|it| model.set_named(id(old), new_name, it))
                };
                work.model.transaction(attempt).is_ok()
            };
            let forms = [Some(moment), moment.at_midnight(), moment.as_date()];
            if !forms.iter().flatten().any(|form| fits(work, form)) {
                return Ok(());
            }
        }
        _ => return Ok(()),
    }
    work.rewritten(old, name, if is_duration { "it is now a number" } else { "it is now an instance" })
}

fn insert_moment(model: &mut AnyModel, moment: &Moment) -> Result<AnyId, EditError> {
    let mut insert =
        |entity, names: &[&str], values: Vec<AnyValue>| model.insert_named(entity, names.iter().copied().zip(values));
    let date = moment.date.map(|date| {
        insert("IfcCalendarDate", &["YearComponent", "MonthComponent", "DayComponent"], date.map(Into::into).into())
    });
    let zone = moment.zone.map(|minutes| {
        let sense = if minutes < 0 { "BEHIND" } else { "AHEAD" };
        let values = vec![(minutes.abs() / 60).into(), (minutes.abs() % 60).into(), sense.into()];
        insert("IfcCoordinatedUniversalTimeOffset", &["HourOffset", "MinuteOffset", "Sense"], values)
    });
    let (date, zone) = (date.transpose()?, zone.transpose()?);
    let time = moment.time.map(|(hour, minute, second)| {
        let values = vec![hour.into(), minute.into(), second.into(), zone.into()];
        insert("IfcLocalTime", &["HourComponent", "MinuteComponent", "SecondComponent", "Zone"], values)
    });
    match (date, time.transpose()?) {
        (Some(only), None) | (None, Some(only)) => Ok(only),
        (date, time) => insert("IfcDateAndTime", &["DateComponent", "TimeComponent"], vec![date.into(), time.into()]),
    }
}

/// Since IFC4, a date is a value, and a property cannot refer to one.
pub fn date_as_value(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let Some(referent) = one(old, "PropertyReference") else { return Ok(()) };
    let [date, time] = ["DateComponent", "TimeComponent"].map(|name| one(referent, name).unwrap_or(referent));
    let number = |owner, name| content(owner, name).as_i64().and_then(|it| i32::try_from(it).ok());
    let minutes = |zone| {
        Some(number(zone, "HourOffset")?.saturating_mul(60).saturating_add(number(zone, "MinuteOffset").unwrap_or(0)))
    };
    let sign = |zone| if text(zone, "Sense") == Some("BEHIND") { -1 } else { 1 };
    let moment = Moment {
        date: (|| {
            Some([number(date, "YearComponent")?, number(date, "MonthComponent")?, number(date, "DayComponent")?])
        })(),
        time: number(time, "HourComponent").map(|hour| {
            (hour, number(time, "MinuteComponent").unwrap_or(0), real(time, "SecondComponent").unwrap_or(0.0))
        }),
        zone: one(time, "Zone").and_then(|zone| minutes(zone)?.checked_mul(sign(zone))),
    };
    let ty = match (moment.date, moment.time) {
        (None, None) => return Ok(()),
        (_, None) => "IfcDate",
        (None, _) => "IfcTime",
        _ => "IfcDateTime",
    };
    work.recast(old, "IfcPropertySingleValue")?;
    work.set(old, "NominalValue", AnyValue::typed(ty, moment.to_string()))?;
    for part in
        [referent, date, time].into_iter().chain(one(time, "Zone")).filter(|&it| !has(it, "DaylightSavingOffset"))
    {
        work.context.note(ChangeKind::Merged, "", "it is now a value in its users", Some(id(part)));
    }
    if has(old, "UsageName") {
        work.note(ChangeKind::ValueDropped, old, "UsageName", "a single value has no such attribute");
    }
    work.rewritten(old, "PropertyReference", "the property is now a single value")
}
