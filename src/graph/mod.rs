//! `express-gen graph`: an entity among its supertypes, subtypes and attribute types.

mod diagram;
mod dot;
mod mermaid;

use crate::arguments::{Graph, GraphFormat};
use crate::entity_names::{find, hint};
use crate::failure::{Failure, print};
use diagram::Diagram;

pub fn run(arguments: &Graph) -> Result<(), Failure> {
    let schema = arguments.reading.compile_quietly(&arguments.schema)?;
    let name = &arguments.entity;
    let unknown = || format!("{} has no entity {name:?}{}", schema.name, hint(&[&schema], name));
    let entity = find(&schema, name).ok_or_else(|| Failure::Input(Some(unknown())))?;
    let diagram = Diagram::around(&schema, entity);
    print(&match arguments.format {
        GraphFormat::Mermaid => mermaid::write(&diagram),
        GraphFormat::Dot => dot::write(&diagram),
    })
}
