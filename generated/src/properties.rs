//! The properties and quantities of an object, with those of its type.

use std::collections::HashMap;

use express_runtime::{Content, Field, Instance};

/// The attributes of IfcRoot, which are no properties of a predefined set.
const ROOT_ATTRIBUTES: usize = 4;
/// Those of IfcPhysicalSimpleQuantity, after which its value stands.
const QUANTITY_ATTRIBUTES: usize = 3;

/// The properties or the quantities of one name.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PropertySet<'m> {
    /// Its name, or nothing.
    pub name: &'m str,
    /// Whether it is an IfcElementQuantity.
    pub has_quantities: bool,
    /// The type's first. Where the object has one of the same name, that takes its place.
    pub properties: Vec<Property<'m>>,
}

/// A property, a quantity, or an attribute of a predefined set such as IfcDoorLiningProperties.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Property<'m> {
    /// Its name, or nothing.
    pub name: &'m str,
    /// Its value.
    pub value: PropertyValue<'m>,
    /// The property or the quantity, which has its unit, or else the predefined set.
    pub instance: Instance<'m>,
    /// Whether the object has it from its type.
    pub is_inherited: bool,
}

/// What a [`Property`] holds. A [`Field`] has the value and the name of its type.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum PropertyValue<'m> {
    /// A single value, a quantity or a reference, whose content can be unset.
    Single(Field<'m>),
    /// The values of a list or of an enumerated property.
    List(Vec<Field<'m>>),
    /// The bounds and the set point of a bounded value.
    #[allow(missing_docs)]
    Bounded { lower: Option<Field<'m>>, upper: Option<Field<'m>>, set_point: Option<Field<'m>> },
    /// Each defining value of a table, with the value that it defines.
    Table(Vec<(Field<'m>, Field<'m>)>),
    /// It has others within it, which [`Property::members`] gives.
    Complex,
}

/// The property sets and quantity sets of an object or a type, of any version and from any bindings.
///
/// Sets of one name and sort are joined. What is not of its type is passed over, as a view would.
pub fn property_sets<'m>(object: &Instance<'m>) -> Vec<PropertySet<'m>> {
    let relations = || ["IsTypedBy", "IsDefinedBy"].into_iter().flat_map(|name| instances(*object, name));
    let inherited = relations()
        .flat_map(|relation| instances(relation, "RelatingType"))
        .flat_map(|ty| instances(ty, "HasPropertySets"));
    let own = instances(*object, "HasPropertySets")
        .chain(relations().flat_map(|it| instances(it, "RelatingPropertyDefinition")));
    let (mut sets, mut set_places, mut places) = (Vec::<PropertySet<'m>>::new(), HashMap::new(), HashMap::new());
    for (set, is_inherited) in inherited.map(|set| (set, true)).chain(own.map(|set| (set, false))) {
        let (name, has_quantities) = (name(set), set.is_a("IfcElementQuantity"));
        let at = *set_places.entry((name, has_quantities)).or_insert(sets.len());
        sets.extend((at == sets.len()).then(|| PropertySet { name, has_quantities, properties: Vec::new() }));
        for property in properties(set, is_inherited) {
            let all = &mut sets[at].properties;
            match *places.entry((at, property.name)).or_insert(all.len()) {
                place if place < all.len() => all[place] = property,
                _ => all.push(property),
            }
        }
    }
    sets
}

impl<'m> PropertySet<'m> {
    /// The property with this name.
    pub fn get(&self, name: &str) -> Option<&Property<'m>> {
        self.properties.iter().find(|property| property.name == name)
    }
}

impl<'m> Property<'m> {
    /// What a [complex](PropertyValue::Complex) one has within it. In a faulty model that can be itself.
    pub fn members(&self) -> Vec<Self> {
        if matches!(self.value, PropertyValue::Complex) { listed(self.instance, self.is_inherited) } else { Vec::new() }
    }

    fn of(instance: Instance<'m>, is_inherited: bool) -> Option<Self> {
        let all = |name| members(field(instance, name));
        let value = if instance.is_a("IfcComplexProperty") || instance.is_a("IfcPhysicalComplexQuantity") {
            PropertyValue::Complex
        } else if instance.is_a("IfcPhysicalSimpleQuantity") {
            PropertyValue::Single(field(instance, instance.explicit_attributes().nth(QUANTITY_ATTRIBUTES)?)?)
        } else if instance.is_a("IfcPropertyBoundedValue") {
            let [lower, upper, set_point] = ["LowerBoundValue", "UpperBoundValue", "SetPointValue"]
                .map(|name| field(instance, name).filter(is_set));
            PropertyValue::Bounded { lower, upper, set_point }
        } else if instance.is_a("IfcPropertyTableValue") {
            PropertyValue::Table(all("DefiningValues").into_iter().zip(all("DefinedValues")).collect())
        } else if instance.is_a("IfcPropertyListValue") || instance.is_a("IfcPropertyEnumeratedValue") {
            PropertyValue::List([all("ListValues"), all("EnumerationValues")].concat())
        } else {
            PropertyValue::Single(field(instance, "NominalValue").or_else(|| field(instance, "PropertyReference"))?)
        };
        Some(Self { name: name(instance), value, instance, is_inherited })
    }
}

fn properties(set: Instance<'_>, is_inherited: bool) -> Vec<Property<'_>> {
    if set.is_a("IfcPropertySet") || set.is_a("IfcElementQuantity") {
        return listed(set, is_inherited);
    }
    let attributes = set
        .explicit_attributes()
        .skip(ROOT_ATTRIBUTES)
        .filter_map(|name| Some((name, field(set, name).filter(is_set)?)));
    attributes
        .map(|(name, value)| Property { name, value: PropertyValue::Single(value), instance: set, is_inherited })
        .collect()
}

fn listed(holder: Instance<'_>, is_inherited: bool) -> Vec<Property<'_>> {
    let all = ["HasProperties", "Quantities", "HasQuantities"].into_iter().flat_map(|name| instances(holder, name));
    all.filter_map(|instance| Property::of(instance, is_inherited)).collect()
}

fn field<'m>(instance: Instance<'m>, name: &str) -> Option<Field<'m>> {
    instance.attribute(name).ok().flatten()
}

fn is_set(field: &Field<'_>) -> bool {
    field.content() != Content::Unset
}

fn name(instance: Instance<'_>) -> &str {
    field(instance, "Name").and_then(|name| name.content().as_str()).unwrap_or_default()
}

/// The members of an aggregate, or else the value itself.
fn members(field: Option<Field<'_>>) -> Vec<Field<'_>> {
    match field.map(Field::content) {
        Some(Content::List(members)) => members.iter().collect(),
        _ => field.filter(is_set).into_iter().collect(),
    }
}

fn instances<'m>(owner: Instance<'m>, name: &str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    members(field(owner, name)).into_iter().filter_map(|member| member.content().as_instance())
}
