//! The properties and quantities of an object, including those that it inherits from its type.

mod joining;

use express_runtime::{Content, Field, Instance};

use crate::by_name::{field, instances, text};
use crate::products::types;

/// The number of IfcRoot's attributes. In a predefined set, the properties come after them.
const ROOT_ATTRIBUTES: usize = 4;
/// The number of IfcPhysicalSimpleQuantity's attributes. The value of a quantity comes after them.
const QUANTITY_ATTRIBUTES: usize = 3;
/// The relation of IFC2X3 that gives an object other values for some properties of a shared set.
pub(crate) const OVERRIDES: &str = "IfcRelOverridesProperties";

/// A set of properties or of quantities, as it applies to one object.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PropertySet<'m> {
    /// The name of the set, which is empty if it has none.
    pub name: &'m str,
    /// Whether the set is an IfcElementQuantity, and so holds quantities.
    pub has_quantities: bool,
    /// The properties, with those from the object's type first. A property of the object itself takes the place of an
    /// inherited one of the same name.
    pub properties: Vec<Property<'m>>,
    /// The instances in the model that were joined into this set, those of the type first. For a predefined set, they
    /// tell its entity.
    pub instances: Vec<Instance<'m>>,
}

/// A property, a quantity, or an attribute of a predefined set such as IfcDoorLiningProperties.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Property<'m> {
    /// The name of the property, which is empty if it has none.
    pub name: &'m str,
    /// The value of the property.
    pub value: PropertyValue<'m>,
    /// The instance of the property or the quantity, from which you can read the unit. For an attribute of a predefined
    /// set, it is the instance of the set.
    pub instance: Instance<'m>,
    /// Whether the object inherits the property, from its type or from the object that declares it.
    pub is_inherited: bool,
}

/// The value of a [`Property`]. Each [`Field`] in it has a value and the name of that value's type.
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
    /// A complex property or quantity, which contains others. [`Property::members`] returns them.
    Complex,
    /// A list or table with a member that is not of its type, or a table whose columns differ in length.
    Unreadable,
}

/// Returns the property sets and quantity sets of an object or a type. It works with any version of IFC and any
/// bindings.
///
/// Sets of the same entity and name are joined, and the object's values override those of its type. Each predefined set
/// of one owner, such as each panel of a door, stays a set of its own. A set or a property that is not of its
/// attribute's type is skipped, as a view would skip it.
pub fn property_sets<'m>(object: &Instance<'m>) -> Vec<PropertySet<'m>> {
    let declaring = || instances(*object, "IsDeclaredBy").flat_map(|relation| instances(relation, "RelatingObject"));
    let mut sets = joining::Sets::default();
    declaring().for_each(|declaring| sets.add(sets_of_type(declaring), true));
    sets.add(sets_of_type(*object), true);
    declaring().for_each(|declaring| sets.add(own_sets(declaring), true));
    let overrides: Vec<_> = instances(*object, "IsDefinedBy").filter(|it| it.is_a(OVERRIDES)).collect();
    // An override names a set that the object may have anyway, from its type or by another relation.
    let overridden = overrides.iter().flat_map(|&relation| instances(relation, "RelatingPropertyDefinition"));
    let only_overridden: Vec<_> = overridden.filter(|&set| !sets.has(set)).collect();
    sets.add(own_sets(*object).chain(only_overridden), false);
    sets.overridden(overrides.iter().flat_map(|&relation| {
        let properties = listed(relation, false);
        instances(relation, "RelatingPropertyDefinition").map(move |set| (set, properties.clone()))
    }))
}

/// Returns the property or the quantity `name` in the set `set` of an object or a type, as [`property_sets`] gives it.
pub fn property<'m>(object: &Instance<'m>, set: &str, name: &str) -> Option<Property<'m>> {
    property_sets(object).iter().rev().filter(|it| it.name == set).find_map(|set| set.get(name).cloned())
}

fn sets_of_type(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    types(object).flat_map(|ty| instances(ty, "HasPropertySets"))
}

pub(crate) fn own_sets(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let relations = instances(object, "IsDefinedBy").filter(|relation| !relation.is_a(OVERRIDES));
    instances(object, "HasPropertySets").chain(relations.flat_map(|it| instances(it, "RelatingPropertyDefinition")))
}

impl<'m> PropertySet<'m> {
    /// Returns the property with this name, or the last of them if the model gives the object several.
    pub fn get(&self, name: &str) -> Option<&Property<'m>> {
        self.properties.iter().rfind(|property| property.name == name)
    }
}

impl<'m> Property<'m> {
    /// Returns the value if there is exactly one: that of a single value or a quantity, or the only one of a list.
    pub fn single(&self) -> Option<Field<'m>> {
        match &self.value {
            PropertyValue::Single(value) => Some(*value).filter(is_set),
            PropertyValue::List(values) if values.len() == 1 => Some(values[0]),
            _ => None,
        }
    }

    /// Returns the properties within a [complex](PropertyValue::Complex) property, and none for any other. In a faulty
    /// model, a complex property can contain itself.
    pub fn members(&self) -> Vec<Self> {
        if matches!(self.value, PropertyValue::Complex) { listed(self.instance, self.is_inherited) } else { Vec::new() }
    }

    fn of(instance: Instance<'m>, is_inherited: bool) -> Option<Self> {
        let all = |name| match field(instance, name).map(Field::content) {
            Some(Content::List(members)) => members.views().filter(|all| all.iter().all(is_readable)),
            None | Some(Content::Unset) => Some(Vec::new()),
            Some(_) => None,
        };
        let value = if instance.is_a("IfcComplexProperty") || instance.is_a("IfcPhysicalComplexQuantity") {
            PropertyValue::Complex
        } else if instance.is_a("IfcPhysicalSimpleQuantity") {
            PropertyValue::Single(field(instance, value_of_quantity(instance)?)?)
        } else if instance.is_a("IfcPropertyBoundedValue") {
            let [lower, upper, set_point] = ["LowerBoundValue", "UpperBoundValue", "SetPointValue"]
                .map(|name| field(instance, name).filter(is_set));
            PropertyValue::Bounded { lower, upper, set_point }
        } else if instance.is_a("IfcPropertyTableValue") {
            let columns = all("DefiningValues").zip(all("DefinedValues")).filter(|(from, to)| from.len() == to.len());
            columns.map_or(PropertyValue::Unreadable, |(from, to)| {
                PropertyValue::Table(from.into_iter().zip(to).collect())
            })
        } else if instance.is_a("IfcPropertyListValue") || instance.is_a("IfcPropertyEnumeratedValue") {
            let values = if instance.is_a("IfcPropertyListValue") { "ListValues" } else { "EnumerationValues" };
            all(values).map_or(PropertyValue::Unreadable, PropertyValue::List)
        } else {
            PropertyValue::Single(field(instance, "NominalValue").or_else(|| field(instance, "PropertyReference"))?)
        };
        Some(Self { name: name(instance), value, instance, is_inherited })
    }
}

/// The name of the attribute that holds the value of a simple quantity.
pub(crate) fn value_of_quantity(quantity: Instance<'_>) -> Option<&'static str> {
    quantity.explicit_attributes().nth(QUANTITY_ATTRIBUTES)
}

/// Whether a set has attributes in the place of a list of properties. IFC2X3 has no supertype for such sets.
fn is_predefined(set: Instance<'_>) -> bool {
    !set.is_a("IfcPropertySet") && !set.is_a("IfcElementQuantity")
}

fn properties(set: Instance<'_>, is_inherited: bool) -> Vec<Property<'_>> {
    if !is_predefined(set) {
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
    let all = ["HasProperties", "Quantities", "HasQuantities", "OverridingProperties"]
        .into_iter()
        .flat_map(|name| instances(holder, name));
    all.filter_map(|instance| Property::of(instance, is_inherited)).collect()
}

fn is_set(field: &Field<'_>) -> bool {
    field.content() != Content::Unset
}

fn is_readable(field: &Field<'_>) -> bool {
    !matches!(field.content(), Content::Unset | Content::Invalid)
}

fn name(instance: Instance<'_>) -> &str {
    text(instance, "Name").unwrap_or_default()
}
