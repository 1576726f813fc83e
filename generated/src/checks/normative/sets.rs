//! Holds property sets and quantity sets against their templates.

use express_runtime::{Batch, Content, Field};

use super::rules::*;
use super::templates::{MemberTemplate, Owner, SetTemplate, Sources};
use super::version::Version;
use crate::read::node::Node;

/// What differs between property sets and quantity sets.
struct Sort {
    entity: &'static str,
    members: &'static str,
    /// The start of the name of each standard set.
    prefix: &'static str,
    /// A standard set, by which the standard templates are told from a project's own that have the same prefix.
    witness: &'static str,
    /// The versions that have standard sets.
    versions: &'static [Version],
    name: &'static Rule,
    owner: &'static Rule,
    member_name: &'static Rule,
    member_kind: &'static Rule,
}

const SORTS: [Sort; 2] = [
    Sort {
        entity: "IfcPropertySet",
        members: "HasProperties",
        prefix: "Pset_",
        witness: "Pset_WallCommon",
        versions: &Version::ALL,
        name: SET_NAME,
        owner: SET_OWNER,
        member_name: PROPERTY_NAME,
        member_kind: PROPERTY_KIND,
    },
    Sort {
        entity: "IfcElementQuantity",
        members: "Quantities",
        prefix: "Qto_",
        witness: "Qto_WallBaseQuantities",
        versions: &[Version::Ifc4, Version::Ifc4x3],
        name: QUANTITIES_NAME,
        owner: QUANTITIES_OWNER,
        member_name: QUANTITY_NAME,
        member_kind: QUANTITY_KIND,
    },
];

/// The attributes of properties whose values have the type that a template names.
const VALUES: [&str; 6] =
    ["NominalValue", "EnumerationValues", "ListValues", "LowerBoundValue", "UpperBoundValue", "SetPointValue"];

pub fn check(batch: &mut Batch<'_>, version: Version, sources: &Sources) {
    for sort in &SORTS {
        let templates = match sources.templates(version) {
            Ok(templates) => templates,
            Err(error) => {
                batch.skip(None, code(sort.name.name), error.to_string());
                continue;
            }
        };
        let has_standard = templates.contains_key(sort.witness);
        if !has_standard && sort.versions.contains(&version) {
            let file = format!("Pset_{}.ifc", version.short_name());
            batch.skip(
                None,
                code(sort.name.name),
                format!("it needs the standard templates, in a file such as {file}"),
            );
        }
        for set in batch.instances_of(sort.entity).map(Node) {
            let Some(name) = set.text("Name") else { continue };
            let faults = match templates.get(name) {
                Some(template) => faults(set, name, template, sort),
                None if has_standard && name.starts_with(sort.prefix) => {
                    vec![(sort.name, "no template has this name".to_owned())]
                }
                None => continue,
            };
            faults.into_iter().for_each(|(rule, message)| batch.report(Some(set.0), finding(rule, message)));
        }
    }
}

fn faults(set: Node<'_>, name: &str, template: &SetTemplate, sort: &Sort) -> Vec<(&'static Rule, String)> {
    // In IFC2X3, the inverse attribute has another name.
    let links = ["DefinesOccurrence", "PropertyDefinitionOf"].into_iter().flat_map(|inverse| set.follow(inverse));
    // IFC2X3 allows no type among a link's RelatedObjects, but the service holds such a type to the template too.
    let related = links.flat_map(|link| link.0.referents()).map(Node).filter(|it| it.is("IfcObjectDefinition"));
    let mut owners = related.chain(set.follow("DefinesType"));
    let misfit = owners.find(|&owner| !is_for(template, name, owner)).map(|owner| {
        let predefined = predefined_type(owner).map(|it| format!(" of the predefined type {it}")).unwrap_or_default();
        (sort.owner, format!("its template is not for {owner}, an {}{predefined}", owner.0.entity_name()))
    });
    let of_members = set.follow(sort.members).into_iter().filter_map(|member| {
        let name = member.text("Name").unwrap_or_default();
        let (rule, fault) = match template.members.get(name) {
            None => (sort.member_name, "is not in the template".to_owned()),
            Some(MemberTemplate { entity: Some(entity), .. }) if !member.is(entity) => {
                (sort.member_kind, format!("is an {}, and must be an {entity}", member.0.entity_name()))
            }
            Some(template) => (PROPERTY_VALUE, values(member).find_map(|value| wrong_value(value, template))?),
        };
        Some((rule, format!("{member} '{name}' {fault}")))
    });
    misfit.into_iter().chain(of_members).collect()
}

fn values(property: Node<'_>) -> impl Iterator<Item = Field<'_>> {
    let fields = VALUES.into_iter().filter_map(move |attribute| property.0.attribute(attribute).ok().flatten());
    fields.flat_map(|field| match field.content() {
        Content::List(members) if field.type_name().is_none() => members.iter().collect(),
        _ => vec![field],
    })
}

fn wrong_value(value: Field<'_>, template: &MemberTemplate) -> Option<String> {
    let (own, content) = (value.type_name()?, value.content());
    if let Some(listed) = &template.values {
        let is_listed = listed.iter().any(|it| content.as_str() == Some(it));
        return (!is_listed).then(|| format!("has the value '{content}', which is not one of {}", listed.join(", ")));
    }
    let wanted = template.measure.as_ref().filter(|wanted| !wanted.eq_ignore_ascii_case(own))?;
    Some(format!("has a value of the type {own}, and must have one of {wanted}"))
}

fn is_for(template: &SetTemplate, name: &str, object: Node<'_>) -> bool {
    let is_type = object.is("IfcTypeObject");
    // A template names either an occurrence or its type, and means the other too.
    let is_of = |Owner { entity, .. }: &Owner| match is_type {
        _ if object.is(entity) => true,
        true => type_entities(entity).iter().any(|it| object.is(it)),
        false => type_of(object).is_some_and(|it| it.is(entity)),
    };
    let has_predefined_type = |owner: &Owner| {
        let wanted = owner.predefined_type.as_deref().or_else(|| implied_predefined_type(name, owner, object));
        wanted.is_none_or(|wanted| predefined_type(object).is_some_and(|own| own.eq_ignore_ascii_case(wanted)))
    };
    let is_allowed = if is_type { template.is_for_types } else { template.is_for_occurrences };
    is_allowed && (template.owners.is_empty() || template.owners.iter().any(|it| is_of(it) && has_predefined_type(it)))
}

/// The names that the type of an entity's occurrences can have, as in IfcWallType, IfcDoorStyle and IfcTypeProduct.
fn type_entities(entity: &str) -> [String; 3] {
    [format!("{entity}Type"), format!("{entity}Style"), entity.replacen("Ifc", "IfcType", 1)]
}

/// The templates of IFC2X3 give the predefined type only in the set's name, as Pset_ActuatorTypeElectricActuator does.
fn implied_predefined_type(name: &str, owner: &Owner, object: Node<'_>) -> Option<&'static str> {
    let rest = name.strip_prefix("Pset_")?.strip_prefix(owner.entity.strip_prefix("Ifc")?)?;
    let items = object.0.model().schema().enumeration_items(&format!("{}Enum", owner.entity))?;
    items.iter().copied().find(|item| item.eq_ignore_ascii_case(rest))
}

fn type_of(object: Node<'_>) -> Option<Node<'_>> {
    crate::type_of(&object.0).map(Node)
}

/// The predefined type that an object has from its type, or else its own. For USERDEFINED, it is the user's name.
fn predefined_type(object: Node<'_>) -> Option<&str> {
    type_of(object).into_iter().chain([object]).find_map(|it| match it.text("PredefinedType") {
        None | Some("USERDEFINED") => it.text("ElementType").or(it.text("ObjectType")),
        own => own.filter(|&own| own != "NOTDEFINED"),
    })
}
