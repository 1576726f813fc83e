//! Repairs the torus in `surfaces.ifc` that has no hole, and saves the model.
//!
//! ```text
//! cargo run -p express-examples --example repair -- repaired.ifc
//! ```

use anyhow::{Context, Result, ensure};
use express_ifc::ifc_geometry::{IfcToroidalSurface, Model};
use express_ifc::runtime::Logical;

fn main() -> Result<()> {
    let output = std::env::args_os().nth(1).context("usage: repair OUTPUT.ifc")?;
    let mut model = Model::open_strict(concat!(env!("CARGO_MANIFEST_DIR"), "/surfaces.ifc"))?;
    for finding in model.validate().findings {
        println!("{finding}");
    }

    let tori = model.all::<IfcToroidalSurface>();
    let broken: Vec<_> =
        tori.filter(|torus| torus.major_larger_minor() == Ok(Logical::False)).map(|it| it.id()).collect();
    for id in broken {
        model.update(id, |torus| torus.minor_radius.0 = torus.major_radius.0 / 2.0)?;
        println!("repaired {id}");
    }

    ensure!(model.validate().is_valid(), "the model is still invalid");
    Ok(model.save(output)?)
}
