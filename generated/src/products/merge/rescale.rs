//! Puts the measures of one model in the units of another.

use std::borrow::Cow;

use express_runtime::{AnyId, AnyModel, AnyValue, Content, Field, Instance};
use foldhash::HashMap;

use super::parameters::Parameters;
use super::unconvertible;
use crate::Units;
use crate::by_name::{are_twins, field, get, has, id, instances, members, one, real};
use crate::products::ProductError;
use crate::read::measures::{CURRENCY, Scale, unit_attribute, unit_type};

/// How the values of one measure get from the second model's unit to the first's.
#[derive(Clone, Copy, PartialEq)]
enum Conversion {
    Factor(f64),
    /// No factor leads from this unit of the second model, as none leads from Celsius to kelvin. `None` stands for SI.
    Impossible(Option<AnyId>),
}

const SAME: Conversion = Conversion::Factor(1.0);

/// Returns `second` with its values in the units of `first`. Its unit assignment is not changed.
pub fn in_units_of<'m>(
    first: &AnyModel,
    second: &'m AnyModel,
    units: &[Units; 2],
) -> Result<Cow<'m, AnyModel>, ProductError> {
    let schema = second.schema();
    let types =
        ["IfcUnitEnum", "IfcDerivedUnitEnum"].into_iter().filter_map(|it| schema.enumeration_items(it)).flatten();
    let types = types.copied().chain([CURRENCY]).map(str::to_ascii_uppercase).filter(|it| it != "USERDEFINED");
    let by_unit: HashMap<_, _> = types.map(|it| (it.clone(), conversion([first, second], units, &it))).collect();
    let [length, angle] = ["LENGTHUNIT", "PLANEANGLEUNIT"].map(|it| by_unit.get(it).copied().unwrap_or(SAME));
    let has_length = units.each_ref().map(|it| it.assigned("LENGTHUNIT").is_some());
    let (Conversion::Factor(length), Conversion::Factor(angle), true) = (length, angle, has_length[0] == has_length[1])
    else {
        let reason = "one model has no unit of length or of angle that could be converted to the other's".to_owned();
        return Err(ProductError::Refused { instance: None, reason });
    };
    if by_unit.values().all(|&it| it == SAME) {
        return Ok(Cow::Borrowed(second));
    }
    let parameters = Parameters::new(second, length, angle)?;
    let mut rescaler = Rescaler { by_unit, by_measure: HashMap::default(), parameters, result: second.clone() };
    second.instances().try_for_each(|instance| rescaler.instance(instance))?;
    Ok(Cow::Owned(rescaler.result))
}

fn conversion(models: [&AnyModel; 2], units: &[Units; 2], unit_type: &str) -> Conversion {
    let [ours, theirs] = units.each_ref().map(|it| it.assigned(unit_type));
    let scale = |it: Option<&(_, Result<Scale, _>)>| it.map_or(Some(Scale::SI), |(_, scale)| scale.clone().ok());
    let instances = ours.and_then(|it| get(models[0], it.0).ok()).zip(theirs.and_then(|it| get(models[1], it.0).ok()));
    match (scale(ours), scale(theirs)) {
        // Programs round the size of a degree differently.
        (Some(to), Some(from)) if to.offset == from.offset && (from.factor / to.factor - 1.0).abs() < 1e-9 => SAME,
        (Some(to), Some(from)) if to.offset == from.offset => Conversion::Factor(from.factor / to.factor),
        _ if instances.map_or(unit_type == CURRENCY, |(ours, theirs)| are_twins(ours, theirs)) => SAME,
        _ => Conversion::Impossible(theirs.map(|it| it.0)),
    }
}

struct Rescaler<'m> {
    by_unit: HashMap<String, Conversion>,
    /// For each defined type that has occurred: its conversion, and whether it is a length.
    by_measure: HashMap<&'static str, (Conversion, bool)>,
    parameters: Parameters<'m>,
    result: AnyModel,
}

impl<'m> Rescaler<'m> {
    fn instance(&mut self, instance: Instance<'m>) -> Result<(), ProductError> {
        let length = self.parameters.length_in(instance);
        if instance.is_a("IfcCoordinateOperation") && one(instance, "TargetCRS").is_some_and(|it| has(it, "MapUnit")) {
            // The coordinates are in the map's own unit, and only the scale to that unit changes.
            if instance.is_a("IfcMapConversion") {
                self.result.set_named(id(instance), "Scale", real(instance, "Scale").unwrap_or(1.0) / length)?;
            }
            return Ok(());
        }
        if !instance.model().schema().has(instance.entity_name().split('+').next().unwrap_or_default()) {
            return Err(unconvertible(instance, "the schema lacks its entity"));
        }
        for name in instance.explicit_attributes().filter(|name| !has_own_unit(instance, name)) {
            let converted = match (name, field(instance, name)) {
                (_, None) => None,
                ("Precision", _) => real(instance, name).map(|it| (it * length).into()),
                ("DistanceAttenuation", _) => real(instance, name).map(|it| (it / length).into()),
                ("QuadricAttenuation", _) => real(instance, name).map(|it| (it / length / length).into()),
                ("CoefficientsX" | "CoefficientsY" | "CoefficientsZ", _) if has(instance, name) => {
                    let terms = members(instance, name).into_iter().zip(0..);
                    Some(
                        Vec::from_iter(
                            terms.map(|(it, power)| it.content().as_f64().map(|it| it * length.powi(1 - power))),
                        )
                        .into(),
                    )
                }
                ("RowCells", _) => self.row(instance)?,
                (_, Some(value)) => self.value(instance, name, value)?,
            };
            converted.map_or(Ok(()), |value| self.result.set_named(id(instance), name, value))?;
        }
        Ok(())
    }

    /// Converts those cells of a row whose column has no unit of its own.
    fn row(&mut self, row: Instance<'m>) -> Result<Option<AnyValue>, ProductError> {
        let columns: Vec<_> = row.referrers().take(1).flat_map(|table| instances(table, "Columns")).collect();
        let cells = members(row, "RowCells").into_iter().enumerate().map(|(position, cell)| {
            let has_unit = columns.get(position).is_some_and(|&column| has(column, "Unit"));
            Ok(if has_unit { None } else { self.value(row, "RowCells", cell)? }.unwrap_or_else(|| cell.into()))
        });
        Ok(Some(cells.collect::<Result<Vec<_>, ProductError>>()?).filter(|it| !it.is_empty()).map(Into::into))
    }

    /// Returns the converted value, or `None` if it stays as it is.
    fn value(&mut self, owner: Instance<'m>, name: &str, value: Field<'m>) -> Result<Option<AnyValue>, ProductError> {
        let converted: AnyValue = match (value.content(), value.type_name()) {
            (Content::List(members), _) => {
                let new = members.iter().map(|it| self.value(owner, name, it)).collect::<Result<Vec<_>, _>>()?;
                if new.iter().all(Option::is_none) {
                    return Ok(None);
                }
                Vec::from_iter(new.into_iter().zip(members).map(|(new, old)| new.unwrap_or_else(|| old.into()))).into()
            }
            (old @ (Content::Real(_) | Content::Integer(_)), Some(measure)) => {
                let old = old.as_f64().unwrap_or_default();
                match self.number(owner, name, measure, old)? {
                    new if new == old => return Ok(None),
                    new => new.into(),
                }
            }
            _ => return Ok(None),
        };
        Ok(Some(value.type_name().into_iter().fold(converted, |value, name| AnyValue::typed(name, value))))
    }

    fn number(
        &mut self,
        owner: Instance<'m>,
        name: &str,
        measure: &'static str,
        old: f64,
    ) -> Result<f64, ProductError> {
        let &mut (conversion, is_length) = self.by_measure.entry(measure).or_insert_with(|| {
            let unit_type = unit_type(owner.model().schema(), measure).unwrap_or_default();
            (self.by_unit.get(&unit_type).copied().unwrap_or(SAME), unit_type == "LENGTHUNIT")
        });
        let unit_attribute = unit_attribute(name);
        match conversion {
            _ if measure.eq_ignore_ascii_case("IfcParameterValue") => self.parameters.converted(owner, name, old),
            _ if is_length => Ok(old * self.parameters.length_in(owner)),
            // IFC2X3 writes -1 for a support that is fixed.
            _ if old == -1.0 && owner.is_a("IfcBoundaryCondition") => Ok(old),
            Conversion::Factor(factor) => Ok(old * factor),
            Conversion::Impossible(unit) => {
                let holder = one(owner, "EnumerationReference").unwrap_or(owner);
                let is_temperature = measure.eq_ignore_ascii_case("IfcThermodynamicTemperatureMeasure");
                let unit = match unit {
                    _ if field(holder, unit_attribute).is_none() => None,
                    None if is_temperature => Some(self.kelvin()?),
                    unit => unit,
                };
                let unit = unit.ok_or_else(|| unconvertible(owner, &format!("no factor converts its {measure}")))?;
                Ok(self.result.set_named(id(holder), unit_attribute, unit).map(|()| old)?)
            }
        }
    }

    fn kelvin(&mut self) -> Result<AnyId, ProductError> {
        let unit = [("UnitType", "THERMODYNAMICTEMPERATUREUNIT".into()), ("Name", "KELVIN".into())];
        Ok(self.result.insert_named("IfcSIUnit", unit)?)
    }
}

/// Whether the values in an attribute have a unit of their own, in place of the project's.
fn has_own_unit(instance: Instance<'_>, name: &str) -> bool {
    let has_unit = |it| has(it, unit_attribute(name));
    match name {
        "ListValues" => has_unit(instance) || instance.referrers().any(|it| it.is_a("IfcTimeSeries") && has_unit(it)),
        "EnumerationValues" => has_unit(one(instance, "EnumerationReference").unwrap_or(instance)),
        _ => (name.ends_with("Value") || name.ends_with("Values") || name == "ValueComponent") && has_unit(instance),
    }
}
