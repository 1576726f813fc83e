//! Lists the walls of a model of any enabled version of IFC, with their properties.
//!
//! ```text
//! cargo run -p express-examples --features ifc2x3,ifc4,ifc4x3_add2 --example walls -- house.ifc
//! ```

use std::io::{Write, stdout};

use anyhow::{Context, Result};
use express_ifc::ifc4x3_add2::*;

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1).context("usage: walls MODEL.ifc")?;
    let (model, report): (Model, _) = express_ifc::open_as(path)?;
    if !report.is_complete() {
        eprint!("{report}");
    }

    let mut out = stdout().lock();
    for wall in model.all::<IfcWall>() {
        writeln!(out, "{} {:?}", wall.id(), wall.name().unwrap_or_default())?;
        for set in property_sets(wall) {
            writeln!(out, "  {:?}", set.name().unwrap_or_default())?;
            for property in set.has_properties() {
                let name = property.name().unwrap_or_default();
                match property.downcast::<IfcPropertySingleValue>().and_then(|single| single.nominal_value()) {
                    Some(value) => writeln!(out, "    {name:?} = {}", value.to_string().escape_debug())?,
                    None => writeln!(out, "    {name:?}")?,
                }
            }
        }
    }
    Ok(())
}

fn property_sets(wall: IfcWallRef<'_>) -> impl Iterator<Item = IfcPropertySetRef<'_>> {
    let definitions = wall.is_defined_by().iter().filter_map(|relation| relation.relating_property_definition());
    definitions
        .flat_map(|definition| match definition {
            IfcPropertySetDefinitionSelectRef::IfcPropertySetDefinition(one) => vec![one],
            IfcPropertySetDefinitionSelectRef::IfcPropertySetDefinitionSet(several) => several.iter().collect(),
        })
        .filter_map(|definition| definition.downcast::<IfcPropertySet>())
}
