//! Removes a product, a type, a material or a group from an IFC model. ENTITY is its GlobalId or its number.
//!
//! ```text
//! cargo run -p express-examples --example remove -- house.ifc 15042 rest.ifc
//! ```

use anyhow::{Context, Result, bail};
use express_ifc::runtime::AnyId;
use express_ifc::{GlobalId, remove};

fn main() -> Result<()> {
    let [_, input, entity, output] = &std::env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: remove MODEL ENTITY OUT");
    };
    let mut model = express_interpreter::open_strict(input)?;
    let by_number = || model.instance(entity.trim_start_matches('#').parse().ok()?);
    let object = entity.parse::<GlobalId>().map_or_else(|_| by_number(), |id| id.find_in(&model));
    let object = AnyId::from(object.context("the model has no such object")?);

    let done = remove(&mut model, [object])?;
    println!("{} removed, {} changed, {} added", done.removed.len(), done.changed.len(), done.added.len());
    Ok(model.save(output)?)
}
