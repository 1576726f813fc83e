//! Copies a wall of an IFC4 model to a new one, with its geometry, openings, material and
//! properties, and with the storey and the project that it stands in.
//!
//! ```text
//! cargo run -p express-examples --features ifc4 --example copy_wall -- house.ifc 15042 wall.ifc
//! ```

use anyhow::{Context, Result, bail};
use express_ifc::ifc4::*;
use express_ifc::runtime::Copier;

fn main() -> Result<()> {
    let [_, input, number, output] = &std::env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: copy_wall MODEL.ifc NUMBER OUTPUT.ifc");
    };
    let source = Model::open_strict(input)?;
    let wall = source.get(Id::<IfcWall>::new(number.parse()?)).context("no wall has that number")?;

    let mut copier = Copier::new()
        .follow(IfcObjectDefinition::HAS_ASSOCIATIONS)
        .follow(IfcObject::IS_DEFINED_BY)
        .follow(IfcObject::IS_TYPED_BY)
        .follow(IfcElement::HAS_OPENINGS)
        .follow(IfcElement::CONTAINED_IN_STRUCTURE)
        .follow(IfcObjectDefinition::DECOMPOSES)
        .follow(IfcRepresentation::LAYER_ASSIGNMENTS)
        .follow(IfcRepresentationItem::STYLED_BY_ITEM);
    let mut target = Model::new();
    let copy = copier.copy(wall, &mut target)?;

    println!("{} is now {copy}, among {} instances", wall.id(), copier.copies().len());
    Ok(target.save(output)?)
}
