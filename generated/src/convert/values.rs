//! Carries over the single values whose meaning, unit or convention differs between versions.

use std::collections::BTreeSet;

use express_runtime::convert::ChangeKind;
use express_runtime::{AnyId, AnyValue, Field, Instance};

use super::Version;
use super::work::{Outcome, Work};
use crate::by_name::{content, field, has, id, members, one, real, text, value};

/// Since IFC4, a change needs its date. Something that was added was last changed when it was created.
pub fn date_the_change(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    match text(old, "ChangeAction").filter(|_| !has(old, "LastModifiedDate")) {
        None | Some("NOCHANGE") => Ok(()),
        Some("ADDED") => {
            work.set(old, "LastModifiedDate", value(old, "CreationDate"))?;
            work.note(
                ChangeKind::Defaulted,
                old,
                "LastModifiedDate",
                "ADDED requires it, and it is now the CreationDate",
            );
            Ok(())
        }
        Some(_) => {
            work.note(ChangeKind::Generalised, old, "ChangeAction", "the change has no date, so it is now NOTDEFINED");
            work.set(old, "ChangeAction", "NOTDEFINED")
        }
    }
}

/// Since IFC4, north has two components. It gets a direction of its own, since others may use the old one.
pub fn flatten_north(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let Some(north) = one(old, "TrueNorth").filter(|_| !has(old, "ParentContext")) else { return Ok(()) };
    let ratios: Vec<_> = members(north, "DirectionRatios").iter().filter_map(|it| it.content().as_f64()).collect();
    let [x, y, _] = ratios[..] else { return Ok(()) };
    work.release([id(north)], "a direction with two components stands for it");
    if x == 0.0 && y == 0.0 {
        work.note(ChangeKind::ValueDropped, old, "TrueNorth", "it points straight up or down");
        return work.set(old, "TrueNorth", AnyValue::UNSET);
    }
    let flat = work.insert("IfcDirection", [("DirectionRatios", [x, y].into())])?;
    work.set(old, "TrueNorth", flat)?;
    work.rewritten(old, "TrueNorth", "it now has two components")
}

/// IFC2X3 writes a stiffness of -1 for a fixed support, and later versions write TRUE.
pub fn fixed_as_truth(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    for name in old.explicit_attributes().filter(|name| real(old, name) == Some(-1.0)) {
        work.set(old, &name.replace("Linear", "Translational"), AnyValue::typed("IfcBoolean", true))?;
        work.rewritten(old, name, "-1 stood for a fixed support, which is now TRUE")?;
    }
    Ok(())
}

pub fn fixed_as_number(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    for name in old.explicit_attributes() {
        if let Some(is_fixed) = content(old, name).as_bool() {
            work.set(old, &name.replace("Translational", "Linear"), if is_fixed { -1.0 } else { 0.0 })?;
            work.rewritten(old, name, "a fixed support is now -1, and a free one 0")?;
        } else if real(old, name) == Some(-1.0) {
            work.note(ChangeKind::Guessed, old, name, "IFC2X3 reads this stiffness of -1 as a fixed support");
        }
    }
    Ok(())
}

/// In IFC2X3 these sizes of a profile, if they are unset, equal another one. Since IFC4 they are then unknown.
const IMPLIED_SIZES: [(&str, &str, &str); 3] = [
    ("IfcLShapeProfileDef", "Width", "Depth"),
    ("IfcAsymmetricIShapeProfileDef", "TopFlangeThickness", "FlangeThickness"),
    ("IfcAsymmetricIShapeProfileDef", "TopFlangeFilletRadius", "FilletRadius"),
];

/// Each size that a profile of IFC2X3 leaves unset, with the name and the value of the size that it equals.
fn implied_sizes(profile: Instance<'_>) -> Vec<(&'static str, &'static str, f64)> {
    let unset = IMPLIED_SIZES.into_iter().filter(|(entity, name, _)| profile.is_a(entity) && !has(profile, name));
    unset.filter_map(|(_, name, same_as)| Some((name, same_as, real(profile, same_as)?))).collect()
}

pub fn complete_profile(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    for (name, same_as, size) in implied_sizes(old) {
        work.set(old, name, size)?;
        work.rewritten(old, name, &format!("it was unset, which meant the {same_as}"))?;
    }
    Ok(())
}

pub fn doubt_profile(work: &mut Work<'_, '_>, profile: AnyId) -> Outcome {
    for (name, same_as, _) in implied_sizes(work.get(profile)?) {
        work.note(ChangeKind::Guessed, profile, name, &format!("it is unset, which IFC2X3 reads as the {same_as}"));
    }
    Ok(())
}

/// IFC2X3 leaves a radius or a thickness unset where later versions can write 0.
pub fn unset_zeros(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let is_zero =
        |it: Field<'_>| it.type_name() == Some("IfcNonNegativeLengthMeasure") && it.content().as_f64() == Some(0.0);
    for name in old.explicit_attributes().filter(|name| field(old, name).is_some_and(is_zero)) {
        let new_name = name.replace("BottomFlangeFillet", "Fillet");
        if field(work.get(id(old))?, &new_name).is_some() {
            work.set(old, &new_name, AnyValue::UNSET)?;
        }
        if old.is_a("IfcProfileDef") {
            work.rewritten(old, name, "0 is now written as no value")?;
        } else {
            work.note(ChangeKind::ValueDropped, old, name, "IFC2X3 does not allow 0, which said that there is none");
        }
    }
    Ok(())
}

/// In IFC2X3 a lining's thickness needs its depth. Since IFC4 its depth needs its thickness.
pub fn pair_depth_and_thickness(work: &mut Work<'_, '_>, lining: AnyId) -> Outcome {
    let [was_old, is_old] = work.versions.map(|it| it == Version::Ifc2x3);
    let pairs = [("LiningThickness", "LiningDepth"), ("ThresholdThickness", "ThresholdDepth")];
    let pairs = pairs.map(|(thickness, depth)| if is_old { (thickness, depth) } else { (depth, thickness) });
    let transom =
        (is_old && work.get(lining)?.is_a("IfcDoorLiningProperties")).then_some(("TransomOffset", "TransomThickness"));
    for (name, needed) in pairs.into_iter().chain(transom).filter(|_| was_old != is_old) {
        if has(work.get(lining)?, name) && !has(work.get(lining)?, needed) {
            work.set(lining, name, AnyValue::UNSET)?;
            work.note(ChangeKind::ValueDropped, lining, name, &format!("it is now allowed only with a {needed}"));
        }
    }
    Ok(())
}

/// IFC2X3 gives the change of temperature at one outer fibre, and later versions the difference between both.
pub fn doubt_gradients(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let crosses = work.versions.contains(&Version::Ifc2x3) && work.versions[0] != work.versions[1];
    let gradients = ["DeltaT_Y", "DeltaT_Z", "DeltaTY", "DeltaTZ"];
    for name in gradients.into_iter().filter(|name| crosses && real(old, name).is_some_and(|it| it != 0.0)) {
        work.note(
            ChangeKind::Guessed,
            old,
            name,
            "it is the change at one fibre in IFC2X3, and between two since IFC4",
        );
    }
    Ok(())
}

/// The kinds of map in IFC2X3 and IFC 4.3. In IFC4, the Mode of a texture tells how it is blended instead.
const MAPS: [(&str, &str); 4] =
    [("TEXTURE", "DIFFUSE"), ("SELFILLUMINATION", "EMISSIVE"), ("SPECULAR", "SPECULAR"), ("SHININESS", "SHININESS")];

pub fn texture_kind(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let Some((name, kind)) = ["TextureType", "Mode"].into_iter().find_map(|name| Some((name, text(old, name)?))) else {
        return Ok(());
    };
    let known = MAPS.into_iter().find(|&(old, new)| kind == if name == "Mode" { new } else { old });
    match (work.versions, known) {
        ([from, to], _) if from == to => return Ok(()),
        ([_, Version::Ifc4x3], Some((_, mode))) => work.set(old, "Mode", mode)?,
        ([_, Version::Ifc2x3], Some((item, _))) => work.set(old, "TextureType", item)?,
        ([_, Version::Ifc4], Some(("TEXTURE", _))) => work.set(old, "Mode", AnyValue::UNSET)?,
        _ if kind == "NOTDEFINED" => {}
        _ if work.versions.contains(&Version::Ifc2x3) => return Ok(()),
        _ => {
            work.note(ChangeKind::Guessed, old, name, "it is a way of blending in IFC4, and a kind of map in IFC 4.3");
            return Ok(());
        }
    }
    work.rewritten(old, name, "the kind of map is now said in the target's words")
}

pub fn currency(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    match text(old, "Currency").map(|code| work.set(old, "Currency", code)) {
        Some(Ok(())) => work.rewritten(old, "Currency", "it is now an item"),
        _ => Ok(()),
    }
}

/// Carries over a resource's amount, which has become a quantity, and the texts that have become its LongDescription.
pub fn resource(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    for (name, words) in ["SkillSet", "JobDescription"].into_iter().filter_map(|name| Some((name, text(old, name)?))) {
        let group = text(old, "ResourceGroup");
        work.set(old, "LongDescription", group.map_or(words.to_owned(), |group| format!("{group}: {words}")))?;
        work.rewritten(old, name, "it is now in the LongDescription")?;
    }
    let Some(amount) = one(old, "BaseQuantity") else { return Ok(()) };
    let number = field(amount, "ValueComponent");
    let measure =
        number.and_then(|it| it.type_name()?.strip_prefix("Ifc")?.strip_suffix("Measure")).unwrap_or_default();
    let kind = measure.replace("Positive", "").replace("Mass", "Weight");
    let unit = one(amount, "UnitComponent").filter(|it| it.is_a("IfcNamedUnit"));
    if let Some(unit) = unit.filter(|_| work.target().has(&format!("IfcQuantity{kind}"))) {
        let number = (&*format!("{kind}Value"), real(amount, "ValueComponent").into());
        let quantity = [("Name", "BaseQuantity".into()), ("Unit", id(unit).into()), number];
        let quantity = work.insert(&format!("IfcQuantity{kind}"), quantity)?;
        work.set(old, "BaseQuantity", quantity)?;
        work.release([id(amount)], "it is now a quantity");
        work.rewritten(old, "BaseQuantity", "it is now a quantity")?;
    }
    Ok(())
}

/// Since IFC4, the priorities of the layers at a joint lie from 0 to 100. Only their order counts.
pub fn rank_priorities(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let names = ["RelatingPriorities", "RelatedPriorities"];
    let lists = names.map(|name| Vec::from_iter(members(old, name).iter().filter_map(|it| it.content().as_i64())));
    let distinct = BTreeSet::from_iter(lists.concat());
    if distinct.iter().all(|it| (0..=100).contains(it)) || distinct.len() > 101 {
        return Ok(());
    }
    for (name, list) in names.into_iter().zip(lists) {
        work.set(old, name, Vec::from_iter(list.into_iter().map(|it| distinct.range(..it).count() as i64)))?;
        work.rewritten(old, name, "they now lie from 0 to 100, in the same order")?;
    }
    Ok(())
}
