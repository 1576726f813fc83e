//! Converts measures of any kind to SI.

use std::collections::HashMap;

use express_runtime::{AnyId, AnyModel, Content, Schema};

use super::node::{Node, item, list};
use super::unit::{assignments, base, in_range, prefix};
use crate::Property;
use crate::by_name::{id, one};
use crate::geometry::{Error, ErrorKind};

const ZERO_CELSIUS: f64 = 273.15;
/// The measures that are bare numbers.
const NUMBERS: [&str; 6] = ["COUNT", "NUMERIC", "RATIO", "NORMALISEDRATIO", "REAL", "INTEGER"];
/// The measures that no factor converts: degrees with minutes and seconds, and logarithms.
const NOT_LINEAR: [&str; 4] = ["COMPOUNDPLANEANGLE", "PH", "SOUNDPOWERLEVEL", "SOUNDPRESSURELEVEL"];
/// What stands for the UnitType of a currency, which has none.
pub(crate) const CURRENCY: &str = "MONETARYUNIT";

/// The units that a model assigns to its measures.
///
/// The units come from the project's unit assignment or, in a model without a project, from any unit assignment. A
/// measure that has no unit there is taken to be in SI.
#[derive(Debug, Clone)]
pub struct Units {
    schema: &'static Schema,
    /// Each unit by its UnitType. A unit that cannot be converted is an error only when it is asked for.
    assigned: HashMap<String, (AnyId, Result<Scale, Error>)>,
}

/// How a value in a unit becomes one in SI: it is multiplied by the factor, and then the offset is added.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Scale {
    pub factor: f64,
    pub offset: f64,
}

impl Scale {
    pub const SI: Self = Self { factor: 1.0, offset: 0.0 };

    pub fn of(unit: Node<'_>) -> Result<Self, Error> {
        if let Some(zero) = unit.optional("ConversionOffset", Content::as_f64)?.filter(|&it| it != 0.0) {
            // The offset is the value, in this unit, of the zero of the unit that it rests on.
            let conversion = unit.one("ConversionFactor", "IfcMeasureWithUnit")?;
            let basis = conversion.one("UnitComponent", "IfcSIUnit").and_then(Self::of)?;
            let factor = in_range(unit, conversion.real("ValueComponent")? * basis.factor)?;
            return Ok(Self { factor, offset: basis.offset - zero * factor });
        }
        let is_celsius = unit.optional("Name", item).is_ok_and(|name| name.as_deref() == Some("DEGREE_CELSIUS"));
        Ok(Self { factor: in_range(unit, size(unit, 2)?)?, offset: if is_celsius { ZERO_CELSIUS } else { 0.0 } })
    }
}

/// The size of a unit in SI. A derived unit can rest on others to a depth of `levels`.
fn size(unit: Node<'_>, levels: usize) -> Result<f64, Error> {
    let (unit, factor) = base(unit)?;
    if unit.is("IfcSIUnit") {
        return Ok(match unit.required("Name", item)?.as_str() {
            "SQUARE_METRE" => factor * prefix(unit)?.powi(2),
            "CUBIC_METRE" => factor * prefix(unit)?.powi(3),
            "GRAM" => factor * prefix(unit)? / 1e3,
            _ => factor * prefix(unit)?,
        });
    }
    let levels = levels.checked_sub(1).filter(|_| unit.is("IfcDerivedUnit"));
    let levels = levels.ok_or_else(|| unit.error(ErrorKind::Unsupported))?;
    unit.many("Elements", "IfcDerivedUnitElement", 1)?.into_iter().try_fold(factor, |product, element| {
        Ok(product * size(element.one("Unit", "IfcNamedUnit")?, levels)?.powf(element.real("Exponent")?))
    })
}

/// The name of a defined type in upper case, without the words that do not change its unit.
fn stem(measure: &str) -> String {
    let name = measure.to_ascii_uppercase();
    let name = ["IFC", "POSITIVE", "NONNEGATIVE"].iter().fold(&*name, |name, it| name.strip_prefix(it).unwrap_or(name));
    name.strip_suffix("MEASURE").unwrap_or(name).to_owned()
}

/// The UnitType of the unit that a measure is in, if it has a unit that can be multiplied.
pub(crate) fn unit_type(schema: &Schema, measure: &str) -> Option<String> {
    let name = match stem(measure).as_str() {
        stem if NOT_LINEAR.contains(&stem) || !measure.to_ascii_uppercase().ends_with("MEASURE") => return None,
        "THERMALCONDUCTIVITY" => "THERMALCONDUCTANCEUNIT".to_owned(),
        "SECTIONALAREAINTEGRAL" => "SECTIONAREAINTEGRALUNIT".to_owned(),
        stem => format!("{stem}UNIT"),
    };
    let mut types = ["IfcUnitEnum", "IfcDerivedUnitEnum"].into_iter().filter_map(|it| schema.enumeration_items(it));
    (name == CURRENCY || types.any(|items| items.iter().any(|item| item.eq_ignore_ascii_case(&name)))).then_some(name)
}

impl Units {
    /// Reads the units of a model. This scans the model, so do it once.
    ///
    /// # Errors
    ///
    /// If a unit assignment cannot be read.
    pub fn of(model: &AnyModel) -> Result<Self, Error> {
        let mut assigned = HashMap::<_, (_, Result<Scale, _>)>::new();
        for assignment in assignments(model)? {
            for unit in assignment.required("Units", list(Content::as_instance))?.into_iter().map(Node) {
                let is_currency = unit.is("IfcMonetaryUnit");
                let unit_type = if is_currency { CURRENCY.to_owned() } else { unit.required("UnitType", item)? };
                let scale = Scale::of(unit);
                let (_, first) = assigned.entry(unit_type).or_insert((id(unit.0), scale.clone()));
                if first.is_ok() && *first != scale {
                    *first = Err(assignment.error(ErrorKind::Invalid("a measure is assigned different units")));
                }
            }
        }
        Ok(Self { schema: model.schema(), assigned })
    }

    /// Returns the factor that takes a measure, such as `IfcAreaMeasure`, to SI. It is 1 for a count or a ratio. It is
    /// `None` for any other type that has no SI unit, such as a label, money or decibels.
    ///
    /// For degrees Celsius or Fahrenheit, the factor converts only a difference of temperatures.
    /// [`in_si`](Self::in_si) also adds the offset.
    ///
    /// # Errors
    ///
    /// If the unit cannot be read or converted.
    pub fn factor(&self, measure: &str) -> Result<Option<f64>, Error> {
        Ok(self.scale(measure)?.map(|scale| scale.factor))
    }

    /// Returns the value of a property or a quantity in SI, or `None` unless it is a single number that has an SI unit
    /// or is bare. A unit that the property names for itself takes the place of the model's.
    ///
    /// # Errors
    ///
    /// If the unit cannot be read or converted.
    pub fn in_si(&self, property: &Property<'_>) -> Result<Option<f64>, Error> {
        let single = property.single().and_then(|it| Some((it.content().as_f64()?, it.type_name()?)));
        let Some((value, measure)) = single else { return Ok(None) };
        let holder = one(property.instance, "EnumerationReference").unwrap_or(property.instance);
        let scale = match one(holder, "Unit") {
            Some(unit) if unit.is_a("IfcMonetaryUnit") || NOT_LINEAR.contains(&&*stem(measure)) => None,
            Some(unit) => Some(Scale::of(Node(unit))?),
            None => self.scale(measure)?,
        };
        Ok(scale.map(|scale| value * scale.factor + scale.offset))
    }

    fn scale(&self, measure: &str) -> Result<Option<Scale>, Error> {
        match unit_type(self.schema, measure).filter(|it| it != CURRENCY) {
            Some(unit_type) => self.assigned(&unit_type).map_or(Ok(Scale::SI), |(_, scale)| scale.clone()).map(Some),
            None => Ok((self.schema.has(measure) && NUMBERS.contains(&&*stem(measure))).then_some(Scale::SI)),
        }
    }

    pub(crate) fn assigned(&self, unit_type: &str) -> Option<&(AnyId, Result<Scale, Error>)> {
        self.assigned.get(unit_type)
    }
}

/// The attribute that can give the unit for the values in the attribute `name`.
pub(crate) fn unit_attribute(name: &str) -> &'static str {
    match name {
        "DefiningValues" => "DefiningUnit",
        "DefinedValues" => "DefinedUnit",
        "ValueComponent" => "UnitComponent",
        _ => "Unit",
    }
}
