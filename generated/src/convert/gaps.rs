//! Closes the gaps of a conversion, which are the required attributes that have got no value.

use express_runtime::convert::ChangeKind;
use express_runtime::{AnyId, AnyValue, Content, Instance};
use glam::DAffine3;

use super::objects::{make_proxy, name_kind};
use super::work::{Outcome, Work};
use crate::by_name::{all, content, field, has, id, insert_rooted, instances, is_any, new_global_id, one, text, value};
use crate::products::placements::insert_axes;
use crate::read::frame::coordinates;
use crate::read::node::Node;

/// The gaps that are still open, each with the bare name of its attribute.
fn open(work: &Work<'_, '_>) -> Vec<(AnyId, String)> {
    let mut gaps = work.context.gaps();
    gaps.iter_mut().for_each(|(_, name)| *name = name.rsplit('.').next().unwrap_or_default().to_owned());
    gaps.retain(|(it, name)| work.get(*it).is_ok_and(|it| field(it, name).is_some() && !has(it, name)));
    // Other values are made with the owner history of their instance.
    gaps.sort_by_key(|(_, name)| name != "OwnerHistory");
    gaps
}

/// Supplies a value that adds no meaning, wherever there is one.
pub fn fill(work: &mut Work<'_, '_>) -> Outcome {
    for (instance, name) in open(work) {
        let Some(old) = work.source.instance(instance.0) else { continue };
        work.attempt(instance, |work| {
            let Some((value, what)) = neutral(work, old, &name)? else { return Ok(()) };
            work.set(instance, &name, value)?;
            // An axis turns the member's profile, so no value for it is neutral.
            let kind = if name.starts_with("Axis") { ChangeKind::Guessed } else { ChangeKind::Defaulted };
            work.note(kind, instance, &name, &format!("it is required, and is now {what}"));
            Ok(())
        });
    }
    Ok(())
}

fn neutral(work: &mut Work<'_, '_>, old: Instance<'_>, name: &str) -> Outcome<Option<(AnyValue, &'static str)>> {
    let of_type = crate::type_of(&old).filter(|&it| has(it, name) && old.is_a("IfcReinforcingElement"));
    Ok(Some(match name {
        "OwnerHistory" => (history(work)?.into(), "one that names no owner"),
        "GlobalId" => (new_global_id(), "a new one"),
        "Position" if old.is_a("IfcProfileDef") => (work.shared("origin in 2D", origin_2d)?.into(), "the origin"),
        "Position" => (work.shared("origin", origin)?.into(), "the origin"),
        "StartParam" | "EndParam" => {
            let domain = work.geometry()?.curve(&Node(old).one("Directrix", "IfcCurve")?.0)?.domain();
            (if name == "StartParam" { domain.start() } else { domain.end() }.into(), "that end of the directrix")
        }
        "Operator" if old.is_a("IfcMirroredProfileDef") => (work.shared("mirror", mirror)?.into(), "the mirroring"),
        "Sizeable" | "ParameterTakesPrecedence" | "DestabilizingLoad" | "IsHeading" => (false.into(), "FALSE"),
        "TimeLag" if !has(old, name) => (0.0.into(), "zero"),
        "RequestID" | "AssetID" | "ID" | "PermitID" | "ProcedureID" | "TaskId" | "Identifier"
            if has(old, "GlobalId") =>
        {
            (value(old, "GlobalId"), "the GlobalId")
        }
        "Name" | "Identifier" | "Source" | "Edition" | "Intent" | "CostType" => ("".into(), "empty"),
        "FontFamily" => ([value(old, "Name")].into(), "the name of the font"),
        "UnitsInContext" => (metres(work)?.into(), "metres"),
        "RepresentationContexts" => (contexts(work)?.into(), "the contexts of the model"),
        "ProfileDefinition" => {
            let profile = [("ProfileType", "AREA".into()), ("ProfileName", value(old, "ProfileName"))];
            work.context.withdraw(id(old), "ProfileName");
            (work.insert("IfcProfileDef", profile)?.into(), "a profile that has only a name")
        }
        "RelatedBuildingElement" if !has(old, name) && text(old, "PhysicalOrVirtualBoundary") != Some("PHYSICAL") => {
            (insert_rooted(work.model, "IfcVirtualElement", id(old), [])?.into(), "a new IfcVirtualElement")
        }
        "Axis" | "AxisDirection" if old.is_a("IfcStructuralItem") => {
            let ratios = if is_upright(old) { [1, 0, 0] } else { [0, 0, 1] };
            (work.insert("IfcDirection", [("DirectionRatios", ratios.into())])?.into(), "upwards, or x if the edge is")
        }
        "UnitType" if old.is_a("IfcDerivedUnit") => {
            work.set(old, "UserDefinedType", text(old, name))?;
            ("USERDEFINED".into(), "USERDEFINED")
        }
        _ => match of_type {
            Some(ty) => (value(ty, name), "the value of its type"),
            None if admits_unknown(work, old, name) => ("NOTDEFINED".into(), "NOTDEFINED"),
            None => return Ok(None),
        },
    }))
}

/// Whether an attribute is of an enumeration that has the item NOTDEFINED, which only a trial can tell.
fn admits_unknown(work: &mut Work<'_, '_>, old: Instance<'_>, name: &str) -> bool {
    let is_item = work.set(old, name, "NOTDEFINED").is_ok()
        && work.get(id(old)).is_ok_and(|it| matches!(content(it, name), Content::Item(_)));
    work.set(old, name, AnyValue::UNSET).is_ok() && is_item
}

/// Gives up what cannot be valid with its gap. A product or a group keeps its identity under a plainer entity, and a
/// property keeps its name. Any other object stays with its gap.
pub fn give_up(work: &mut Work<'_, '_>) -> Outcome {
    for (gap, name) in open(work) {
        work.attempt(gap, |work| {
            let (instance, target) = (work.get(gap)?, work.target().name());
            let (entity, reason) = (instance.entity_name(), format!("{target} requires its {name}, and there is none"));
            if field(instance, &name).is_none() {
                return Ok(());
            } else if instance.is_a("IfcProduct") {
                return make_proxy(work, gap, &reason);
            }
            let plainer = [("IfcGroup", "IfcGroup"), ("IfcSimpleProperty", "IfcPropertySingleValue")];
            match plainer.into_iter().find(|&(from, to)| instance.is_a(from) && entity != to) {
                Some((_, to)) => {
                    work.recast(gap, to)?;
                    name_kind(work, gap, &entity)?;
                    work.note(ChangeKind::Generalised, gap, "", &format!("it is now {to}, since {reason}"));
                }
                None if is_any(instance, &["IfcObjectDefinition", "IfcRepresentationContext"]) => {}
                None => work.lose(gap, &reason),
            }
            Ok(())
        });
    }
    Ok(())
}

/// In IFC2X3, a person needs a name, and an identifier is not enough.
pub fn name_person(work: &mut Work<'_, '_>, person: AnyId) -> Outcome {
    let instance = work.get(person)?;
    if has(instance, "Id") && !has(instance, "FamilyName") && !has(instance, "GivenName") {
        work.set(person, "FamilyName", value(instance, "Id"))?;
        work.note(ChangeKind::Defaulted, person, "FamilyName", "a name is required, and is now the identifier");
    }
    Ok(())
}

/// Since IFC4, a curve style must say something. A curve with no font was drawn without breaks.
pub fn give_font(work: &mut Work<'_, '_>, style: AnyId) -> Outcome {
    let instance = work.get(style)?;
    if !["CurveFont", "CurveWidth", "CurveColour"].into_iter().any(|name| has(instance, name)) {
        let font = work.insert("IfcDraughtingPreDefinedCurveFont", [("Name", "continuous".into())])?;
        work.set(style, "CurveFont", font)?;
        work.note(ChangeKind::Defaulted, style, "CurveFont", "the style must say something, and is now continuous");
    }
    Ok(())
}

/// In IFC2X3, a product that has a shape needs a placement.
pub fn place_shape(work: &mut Work<'_, '_>, product: AnyId) -> Outcome {
    let instance = work.get(product)?;
    if has(instance, "Representation") && !has(instance, "ObjectPlacement") {
        let axes = ("RelativePlacement", work.shared("origin", origin)?.into());
        let placement = work.insert("IfcLocalPlacement", [axes])?;
        work.set(product, "ObjectPlacement", placement)?;
        work.note(ChangeKind::Defaulted, product, "ObjectPlacement", "a shape requires it, and it is now the origin");
    }
    Ok(())
}

/// Adds a relationship with the owner history of `like`, or else with the one that names no owner.
pub fn insert_owned<const N: usize>(
    work: &mut Work<'_, '_>,
    entity: &str,
    like: AnyId,
    attributes: [(&str, AnyValue); N],
) -> Outcome {
    let relationship = insert_rooted(work.model, entity, like, attributes)?;
    if !has(work.get(relationship)?, "OwnerHistory") {
        let owner = history(work)?;
        work.set(relationship, "OwnerHistory", owner)?;
    }
    Ok(())
}

/// The owner history for the instances that have none.
fn history(work: &mut Work<'_, '_>) -> Outcome<AnyId> {
    work.shared("owner history", owner_history)
}

fn owner_history(work: &mut Work<'_, '_>) -> Outcome<AnyId> {
    let person = work.insert("IfcPerson", [("FamilyName", "Unknown".into())])?;
    let organisation = work.insert("IfcOrganization", [("Name", "Unknown".into())])?;
    let user = [("ThePerson", person.into()), ("TheOrganization", organisation.into())];
    let user = work.insert("IfcPersonAndOrganization", user)?;
    let earlier = all(work.model, "IfcApplication").find(|&it| text(it, "ApplicationIdentifier") == Some(APPLICATION));
    let application = [
        ("ApplicationDeveloper", organisation.into()),
        ("Version", env!("CARGO_PKG_VERSION").into()),
        ("ApplicationFullName", APPLICATION.into()),
        ("ApplicationIdentifier", APPLICATION.into()),
    ];
    let application = earlier.map(id).map_or_else(|| work.insert("IfcApplication", application), Ok)?;
    let history = [
        ("OwningUser", user.into()),
        ("OwningApplication", application.into()),
        ("ChangeAction", "NOCHANGE".into()),
        // The start of 1970 stands for an unknown date.
        ("CreationDate", 0.into()),
    ];
    work.insert("IfcOwnerHistory", history)
}

const APPLICATION: &str = "express-gen";

fn origin(work: &mut Work<'_, '_>) -> Outcome<AnyId> {
    Ok(insert_axes(work.model, DAffine3::IDENTITY)?)
}

fn origin_2d(work: &mut Work<'_, '_>) -> Outcome<AnyId> {
    let point = work.insert("IfcCartesianPoint", [("Coordinates", [0, 0].into())])?;
    work.insert("IfcAxis2Placement2D", [("Location", point.into())])
}

fn mirror(work: &mut Work<'_, '_>) -> Outcome<AnyId> {
    let [x, y] = [[-1, 0], [0, 1]].map(|ratios| work.insert("IfcDirection", [("DirectionRatios", ratios.into())]));
    let point = work.insert("IfcCartesianPoint", [("Coordinates", [0, 0].into())])?;
    let axes = [("Axis1", x?.into()), ("Axis2", y?.into()), ("LocalOrigin", point.into())];
    work.insert("IfcCartesianTransformationOperator2D", axes)
}

fn metres(work: &mut Work<'_, '_>) -> Outcome<AnyId> {
    let metre = work.insert("IfcSIUnit", [("UnitType", "LENGTHUNIT".into()), ("Name", "METRE".into())])?;
    work.insert("IfcUnitAssignment", [("Units", [metre].into())])
}

fn contexts(work: &mut Work<'_, '_>) -> Outcome<Vec<AnyId>> {
    let main: Vec<_> =
        all(work.model, "IfcRepresentationContext").filter(|&it| !has(it, "ParentContext")).map(id).collect();
    if !main.is_empty() {
        return Ok(main);
    }
    let axes = ("WorldCoordinateSystem", work.shared("origin", origin)?.into());
    let context = [("ContextType", "Model".into()), ("CoordinateSpaceDimension", 3.into()), axes];
    Ok(vec![work.insert("IfcGeometricRepresentationContext", context)?])
}

/// Whether the edge of a structural member or connection runs along z.
fn is_upright(item: Instance<'_>) -> bool {
    let shapes = instances(item, "Representation").flat_map(|it| instances(it, "Representations"));
    let edges = shapes.flat_map(|it| instances(it, "Items")).map(|it| one(it, "EdgeElement").unwrap_or(it));
    let end = |edge, name| coordinates(Node(one(one(edge, name)?, "VertexGeometry")?)).ok();
    let mut directions = edges.filter_map(|edge| (end(edge, "EdgeEnd")? - end(edge, "EdgeStart")?).try_normalize());
    directions.next().is_some_and(|it| it.z.abs() > 1.0 - 1e-9)
}
