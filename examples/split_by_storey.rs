//! Writes each storey of an IFC model to a file of its own, which is named for the storey's number. The elements that
//! are on no storey go to `rest.ifc`.
//!
//! ```text
//! cargo run -p express-examples --example split_by_storey -- house.ifc storeys
//! ```

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail};
use express_ifc::{extract, parts, storey};

fn main() -> Result<()> {
    let [_, input, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: split_by_storey MODEL DIR");
    };
    let (model, mut files) = (express_interpreter::open_strict(input)?, BTreeMap::<_, Vec<_>>::new());
    for product in model.instances_of("IfcProduct").context("this is no IFC model")? {
        let name = storey(&product).map(|storey| format!("storey-{}.ifc", storey.number()));
        // A site or a building would bring all its storeys along. It comes anyway, as the parent of what it holds.
        if name.is_some() || !product.is_a("IfcSpatialStructureElement") || parts(&product).is_empty() {
            files.entry(name.unwrap_or("rest.ifc".to_owned())).or_default().push(product);
        }
    }
    std::fs::create_dir_all(folder)?;
    for (name, products) in files {
        println!("{name}: {} products", products.len());
        extract(&model, products)?.save(Path::new(folder).join(name))?;
    }
    Ok(())
}
