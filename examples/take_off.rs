//! Counts the elements of each storey of an IFC model, and adds up their quantities in SI units.
//!
//! ```text
//! cargo run -p express-examples --example take_off -- house.ifc
//! ```

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use express_ifc::{Units, property_sets, storey};

fn main() -> Result<()> {
    let model = express_interpreter::open_strict(std::env::args_os().nth(1).context("usage: take_off MODEL")?)?;
    let (units, mut totals) = (Units::of(&model)?, BTreeMap::<_, f64>::new());
    for element in model.instances_of("IfcElement").context("this is no IFC model")? {
        let storey = storey(&element).and_then(|storey| storey.attribute("Name").ok()??.content().as_str());
        let mut add = |name, amount| *totals.entry((storey, element.entity_name(), name)).or_default() += amount;
        add("count", 1.0);
        let sets = property_sets(&element).into_iter().filter(|set| set.has_quantities);
        for quantity in sets.flat_map(|set| set.properties) {
            units.in_si(&quantity)?.into_iter().for_each(|amount| add(quantity.name, amount));
        }
    }
    for ((storey, entity, name), total) in totals {
        println!("{}\t{entity}\t{}\t{total:.3}", storey.unwrap_or("-").escape_debug(), name.escape_debug());
    }
    Ok(())
}
