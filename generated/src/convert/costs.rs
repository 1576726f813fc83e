//! Keeps the links among costs and among constraints, which are relationships in IFC2X3 and attributes since IFC4.

use express_runtime::convert::ChangeKind;
use express_runtime::{AnyId, Instance};

use super::gaps::insert_owned;
use super::work::{Outcome, Work};
use crate::by_name::{has, id, instances, one, text};

fn note_merged(work: &mut Work<'_, '_>, relationship: Instance<'_>) {
    let (kind, message) = match has(relationship, "Name") || has(relationship, "Description") {
        true => (ChangeKind::Dropped, "it is now an attribute, which has no room for its name or description"),
        false => (ChangeKind::Merged, "it is now an attribute"),
    };
    work.context.note(kind, "", message, Some(id(relationship)));
}

/// Returns the instances that an attribute refers to in the source, without those that the conversion has dropped.
fn kept(work: &Work<'_, '_>, old: Instance<'_>, name: &str) -> Vec<AnyId> {
    instances(old, name).map(id).filter(|&it| work.get(it).is_ok()).collect()
}

pub fn value_of_item(work: &mut Work<'_, '_>, item: Instance<'_>) -> Outcome {
    for association in instances(item, "HasAssociations") {
        let Some(value) = one(association, "RelatingAppliedValue").filter(|it| it.is_a("IfcCostValue")) else {
            continue;
        };
        work.model.push_named(id(item), "CostValues", id(value))?;
        if instances(association, "RelatedObjects").all(|it| it.is_a("IfcCostItem")) {
            note_merged(work, association);
        }
    }
    Ok(())
}

pub fn associate_values(work: &mut Work<'_, '_>, item: Instance<'_>) -> Outcome {
    for value in kept(work, item, "CostValues") {
        let sides = [("RelatedObjects", [id(item)].into()), ("RelatingAppliedValue", value.into())];
        insert_owned(work, "IfcRelAssociatesAppliedValue", id(item), sides)?;
        work.rewritten(item, "CostValues", "each is now associated with the item")?;
    }
    Ok(())
}

pub fn list_components(work: &mut Work<'_, '_>, total: Instance<'_>) -> Outcome {
    let Some(sum) = one(total, "ValueOfComponents") else { return Ok(()) };
    work.set(total, "Components", kept(work, sum, "Components"))?;
    work.set(total, "ArithmeticOperator", text(sum, "ArithmeticOperator"))?;
    note_merged(work, sum);
    Ok(())
}

pub fn relate_components(work: &mut Work<'_, '_>, total: Instance<'_>) -> Outcome {
    let (components, operator) = (kept(work, total, "Components"), text(total, "ArithmeticOperator"));
    let Some(operator) = operator.filter(|_| !components.is_empty()) else { return Ok(()) };
    let sum = [
        ("ComponentOfTotal", id(total).into()),
        ("Components", components.into()),
        ("ArithmeticOperator", operator.into()),
    ];
    work.insert("IfcAppliedValueRelationship", sum)?;
    work.context.withdraw(id(total), "ArithmeticOperator");
    work.rewritten(total, "Components", "they are now in an IfcAppliedValueRelationship")
}

pub fn list_benchmarks(work: &mut Work<'_, '_>, objective: Instance<'_>) -> Outcome {
    let Some(group) = one(objective, "Aggregates").filter(|_| !has(objective, "BenchmarkValues")) else {
        return Ok(());
    };
    work.set(objective, "BenchmarkValues", kept(work, group, "RelatedConstraints"))?;
    work.set(objective, "LogicalAggregator", text(group, "LogicalAggregator"))?;
    note_merged(work, group);
    Ok(())
}
