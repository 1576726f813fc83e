//! Merges two IFC models of the same version into one project, in the units of the first.
//!
//! ```text
//! cargo run -p express-examples --example merge -- house.ifc garage.ifc both.ifc
//! ```

use anyhow::{Result, bail};
use express_interpreter::open_strict;

fn main() -> Result<()> {
    let [_, first, second, output] = &std::env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: merge FIRST SECOND OUT");
    };
    let mut model = open_strict(first)?;
    let merger = express_ifc::merge(&mut model, &open_strict(second)?)?;

    for clash in merger.clashes {
        println!("Both models have the GlobalId {:?}, so the second one is now {}.", clash.old, clash.new);
    }
    merger.notes.iter().for_each(|note| println!("{note}"));
    Ok(model.save(output)?)
}
