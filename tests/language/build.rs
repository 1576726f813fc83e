//! Generates the bindings of the test schemas, as a downstream crate would.

#[path = "build/random.rs"]
mod random;
#[path = "build/tables.rs"]
mod tables;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use express_codegen::Config;

/// Chooses another random schema.
const SEED: &str = "LANGUAGE_SEED";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=cases");
    println!("cargo::rerun-if-env-changed={SEED}");
    let tables = tables::read("cases")?;
    write("cases.tsv", &tables.index)?;
    let seed = env::var(SEED).map_or(Ok(1), |seed| seed.parse())?;
    generate("cases", &tables.schema)?;
    generate("random", &random::schema(seed))?;

    let own = |name: &str| Config::new().schema(format!("schemas/{name}.exp")).quiet(true);
    let mut bound = own("bound");
    for function in ["replaced", "supplied", "describe", "depth_of", "corners", "heavier", "infinite"] {
        bound = bound.bind(function, format!("crate::native::{function}"));
    }
    let configs = [
        own("structures").derive("point", "Default").attribute("point", "#[repr(align(64))]"),
        own("assembly").include_dir("schemas/modules"),
        own("collisions"),
        own("graphs"),
        own("keywords"),
        own("lookups"),
        own("oddities"),
        own("faulty").lenient(true),
        own("runaways"),
        bound,
    ];
    Ok(configs.iter().try_for_each(Config::compile)?)
}

/// Not by `compile`, which would have Cargo watch a file that this script writes.
fn generate(name: &str, schema: &str) -> Result<(), Box<dyn Error>> {
    let generated = Config::new().schema(write(&format!("{name}.exp"), schema)?).generate()?;
    write(&format!("{name}.rs"), &generated.rust).map(drop)
}

fn write(name: &str, text: &str) -> Result<PathBuf, Box<dyn Error>> {
    let path = PathBuf::from(env::var("OUT_DIR")?).join(name);
    fs::write(&path, text)?;
    Ok(path)
}
