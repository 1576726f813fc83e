//! Sets one property of one object of an IFC model. ENTITY is the object's GlobalId or its number.
//!
//! ```text
//! cargo run -p express-examples --example set_property -- house.ifc 15042 Pset_WallCommon FireRating EI60 out.ifc
//! ```

use anyhow::{Context, Result, bail};
use express_ifc::runtime::{AnyId, AnyValue};
use express_ifc::{GlobalId, property, set_property};

fn main() -> Result<()> {
    let [_, input, entity, set, name, text, output] = &std::env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: set_property MODEL ENTITY SET NAME VALUE OUT");
    };
    let mut model = express_interpreter::open_strict(input)?;
    let by_number = || model.instance(entity.trim_start_matches('#').parse().ok()?);
    let object = entity.parse::<GlobalId>().map_or_else(|_| by_number(), |id| id.find_in(&model));
    let object = object.context("the model has no such object")?;

    let was_text = property(&object, set, name).and_then(|old| old.single()?.content().as_str()).is_some();
    let value: AnyValue = match (text.to_lowercase().parse::<bool>(), text.parse::<i64>(), text.parse::<f64>()) {
        (Ok(flag), ..) if !was_text => flag.into(),
        (_, Ok(integer), _) if !was_text => integer.into(),
        (.., Ok(real)) if !was_text && real.is_finite() => real.into(),
        _ => text.as_str().into(),
    };
    let object = AnyId::from(object);
    set_property(&mut model, object, set, name, value)?;
    Ok(model.save(output)?)
}
