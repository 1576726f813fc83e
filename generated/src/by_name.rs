//! Reads and writes instances by the names of their attributes. An attribute that a version of IFC lacks reads as
//! unset, so the same code serves every version.

use express_runtime::{AnyId, AnyModel, AnyValue, Content, EditError, Field, Instance};

use crate::GlobalId;

pub fn id(instance: Instance<'_>) -> AnyId {
    instance.into()
}

pub fn get(model: &AnyModel, id: AnyId) -> Result<Instance<'_>, EditError> {
    model.instance(id.0).ok_or(EditError::NoSuchInstance(id.0))
}

/// All instances of an entity, and none if the schema lacks it.
pub fn all<'m>(model: &'m AnyModel, entity: &str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    model.instances_of(entity).into_iter().flatten()
}

pub fn is_any(instance: Instance<'_>, entities: &[&str]) -> bool {
    entities.iter().any(|entity| instance.is_a(entity))
}

/// The instances of `entity` that refer to an instance in any attribute.
pub fn users<'m>(instance: Instance<'m>, entity: &'static str) -> impl Iterator<Item = Instance<'m>> {
    instance.referrers().filter(move |user| user.is_a(entity))
}

pub fn field<'m>(instance: Instance<'m>, name: &str) -> Option<Field<'m>> {
    instance.attribute(name).ok().flatten()
}

pub fn content<'m>(instance: Instance<'m>, name: &str) -> Content<'m> {
    field(instance, name).map_or(Content::Unset, Field::content)
}

pub fn has(instance: Instance<'_>, name: &str) -> bool {
    content(instance, name) != Content::Unset
}

/// The value of an attribute, if it is a string or an item of an enumeration.
pub fn text<'m>(instance: Instance<'m>, name: &str) -> Option<&'m str> {
    if let Content::String(text) | Content::Item(text) = content(instance, name) { Some(text) } else { None }
}

pub fn real(instance: Instance<'_>, name: &str) -> Option<f64> {
    content(instance, name).as_f64()
}

/// The members of an aggregate, or else the value itself.
pub fn members<'m>(instance: Instance<'m>, name: &str) -> Vec<Field<'m>> {
    match field(instance, name).map(|field| (field, field.content())) {
        Some((_, Content::List(members))) => members.iter().collect(),
        None | Some((_, Content::Unset)) => Vec::new(),
        Some((field, _)) => vec![field],
    }
}

/// The instances that an attribute refers to, whether it holds one or an aggregate of them.
pub fn instances<'m>(owner: Instance<'m>, name: &str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    members(owner, name).into_iter().filter_map(|member| member.content().as_instance())
}

pub fn one<'m>(owner: Instance<'m>, name: &str) -> Option<Instance<'m>> {
    instances(owner, name).next()
}

/// The value of an attribute, to be written into the same model.
pub fn value(instance: Instance<'_>, name: &str) -> AnyValue {
    field(instance, name).filter(|it| it.content() != Content::Unset).map_or(AnyValue::UNSET, AnyValue::from)
}

/// Adds a subtype of IfcRoot with a new GlobalId, and with the owner history of `like`.
pub fn insert_rooted<'a>(
    model: &mut AnyModel,
    entity: &str,
    like: AnyId,
    attributes: impl IntoIterator<Item = (&'a str, AnyValue)>,
) -> Result<AnyId, EditError> {
    let root = [("GlobalId", new_global_id()), ("OwnerHistory", value(get(model, like)?, "OwnerHistory"))];
    model.insert_named(entity, root.into_iter().chain(attributes))
}

pub fn new_global_id() -> AnyValue {
    GlobalId::random().to_string().into()
}

/// Adds a copy of one instance, which shares all that the original refers to. A GlobalId is made anew.
pub fn clone_instance(model: &mut AnyModel, original: AnyId) -> Result<AnyId, EditError> {
    let original = get(model, original)?;
    let copied = |name| (name, if name == "GlobalId" { new_global_id() } else { value(original, name) });
    let attributes: Vec<_> = original.explicit_attributes().map(copied).collect();
    model.insert_named(&original.entity_name(), attributes)
}

/// Takes a member out of an aggregate of a relationship, and removes the relationship if that was the last.
pub fn leave(model: &mut AnyModel, relationship: AnyId, name: &str, member: AnyId) -> Result<(), EditError> {
    model.pull_named(relationship, name, member)?;
    match content(get(model, relationship)?, name) {
        Content::List(rest) if !rest.is_empty() => Ok(()),
        _ => model.remove(relationship),
    }
}

/// Removes those of the instances that nothing uses, and then whatever only they have used, except for objects.
/// Returns what was removed.
pub fn sweep(model: &mut AnyModel, suspects: impl IntoIterator<Item = AnyId>) -> Vec<AnyId> {
    let (mut suspects, mut removed): (Vec<_>, _) = (suspects.into_iter().collect(), Vec::new());
    // Each round asks once about each instance, since listing the users of a much-used one takes long.
    while !suspects.is_empty() {
        suspects.sort_unstable();
        suspects.dedup();
        for suspect in std::mem::take(&mut suspects) {
            let Ok(instance) = get(model, suspect) else { continue };
            let is_needed = |it: &Instance<'_>| is_any(*it, &["IfcObjectDefinition", "IfcRepresentationContext"]);
            let used: Vec<_> = instance.referents().filter(|it| !is_needed(it)).map(id).collect();
            if model.remove(suspect).is_ok() {
                suspects.extend(used);
                removed.push(suspect);
            }
        }
    }
    removed
}

/// Whether two instances, which can be in different models, have the same values in these attributes.
pub fn agree(one: Instance<'_>, other: Instance<'_>, attributes: &[&str]) -> bool {
    attributes.iter().all(|name| are_equal(content(one, name), content(other, name), 6))
}

/// Whether two instances have the same entity and the same values.
pub fn are_twins(one: Instance<'_>, other: Instance<'_>) -> bool {
    are_equal(Content::Instance(one), Content::Instance(other), 6)
}

/// Compares two values, and follows references to a depth of `levels`.
fn are_equal(one: Content<'_>, other: Content<'_>, levels: usize) -> bool {
    let Some(levels) = levels.checked_sub(1) else { return false };
    match (one, other) {
        (Content::Instance(one), Content::Instance(other)) => {
            let is_same = |name| are_equal(content(one, name), content(other, name), levels);
            one.entity_name() == other.entity_name() && one.explicit_attributes().all(is_same)
        }
        (Content::List(one), Content::List(other)) => {
            let mut pairs = one.iter().zip(other);
            one.len() == other.len() && pairs.all(|(one, other)| are_equal(one.content(), other.content(), levels + 1))
        }
        (Content::Real(one), Content::Real(other)) => (one - other).abs() <= 1e-12 * one.abs().max(1.0),
        _ => one == other,
    }
}
