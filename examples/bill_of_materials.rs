//! Prints the assembly tree of a STEP file of AP203, AP214 or AP242. build.rs generates the bindings from AP242.
//!
//! ```text
//! cargo run -p express-examples --features ap242 --example bill_of_materials -- assembly.stp
//! ```

use anyhow::{Context, Result, ensure};
use express_examples::ap242::{Model, NextAssemblyUsageOccurrence as Usage, ProductDefinition, ProductDefinitionRef};

fn main() -> Result<()> {
    let path = std::env::args_os().nth(1).context("usage: bill_of_materials MODEL")?;
    // Many CAD files have small faults far from their assembly, so this program only warns of what does not fit.
    let model =
        Model::open_fitting(&path).inspect_err(|it| eprintln!("warning: {it}")).or_else(|_| Model::open(&path))?;
    let is_used =
        |part: &ProductDefinitionRef<'_>| part.used_in(Usage::RELATED_PRODUCT_DEFINITION).any(|it| it.is::<Usage>());
    model.all::<ProductDefinition>().filter(|part| !is_used(part)).try_for_each(|root| print(root, 1, &[]))
}

fn print(part: ProductDefinitionRef<'_>, count: usize, above: &[ProductDefinitionRef<'_>]) -> Result<()> {
    ensure!(!above.contains(&part), "{part:?} is a component of itself");
    let product = part.formation().and_then(|version| version.of_product()).context("a part has no product")?;
    println!("{}{count} x {:?}", "  ".repeat(above.len()), product.id_().unwrap_or_default());

    let usages = part.used_in(Usage::RELATING_PRODUCT_DEFINITION).filter(|it| it.is::<Usage>());
    let components =
        usages.filter_map(|it| it.related_product_definition()?.as_instance()?.downcast::<ProductDefinition>());
    let mut components: Vec<_> = components.collect();
    components.sort_by_key(|component| component.id());
    components.chunk_by(PartialEq::eq).try_for_each(|same| print(same[0], same.len(), &[above, &[part]].concat()))
}
