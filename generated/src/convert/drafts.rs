//! Gives the products of a draft the entities and the kinds that IFC 4.3 has for them.

use express_runtime::Instance;

use super::work::{Outcome, Work};
use crate::by_name::{field, id, text};

const COMMON_PART: &str = "IfcFacilityPartCommon";

/// Returns whether the object was one that the draft sorts in another way.
pub fn sort_anew(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome<bool> {
    let (entity, target) = (old.entity_name(), work.target());
    let stratum = entity.strip_prefix("Ifc").and_then(|it| it.strip_suffix("Stratum"));
    if entity == "IfcFacilityPart" && target.has(COMMON_PART) {
        sort_part(work, old)?;
    } else if let Some(kind) = stratum.filter(|_| !target.has(&entity) && target.has(COMMON_PART)) {
        work.set(old, "PredefinedType", kind)?;
        work.rewritten(old, "", "its entity is now its PredefinedType")?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

/// A draft tells the sort of a facility's part by the type of its PredefinedType, and IFC 4.3 by its entity.
fn sort_part(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let sort = field(old, "PredefinedType").and_then(|it| it.type_name()?.strip_suffix("TypeEnum"));
    let entity = sort.filter(|entity| work.target().has(entity)).unwrap_or(COMMON_PART);
    work.recast(old, entity)?;
    work.set(old, "UsageType", text(old, "UsageType").unwrap_or("NOTDEFINED"))?;
    work.context.withdraw(id(old), "UsageType");
    if text(old, "PredefinedType").is_some_and(|item| work.set(old, "PredefinedType", item).is_ok()) {
        work.context.withdraw(id(old), "PredefinedType");
    }
    work.rewritten(old, "", &format!("it is now an {entity}"))
}
