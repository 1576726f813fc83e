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

    let own = |name: &str| Config::new().schema(format!("schemas/{name}.exp")).quiet(true);
    let mut bound = own("bound");
    for function in ["replaced", "supplied", "describe", "depth_of", "corners", "heavier", "infinite"] {
        bound = bound.bind(function, format!("crate::native::{function}"));
    }
    let configs = [
        Config::new().schema(write("cases.exp", &tables.schema)?).quiet(true),
        Config::new().schema(write("random.exp", &random::schema(seed))?).quiet(true),
        own("structures").derive("point", "Default").attribute("point", "#[repr(align(64))]"),
        own("assembly").include_dir("schemas/modules"),
        own("collisions"),
        own("faulty").lenient(true),
        own("runaways"),
        bound,
    ];
    Ok(configs.iter().try_for_each(Config::compile)?)
}

/// Leaves an unchanged file alone, since Cargo watches each schema that is read.
fn write(name: &str, text: &str) -> Result<PathBuf, Box<dyn Error>> {
    let path = PathBuf::from(env::var("OUT_DIR")?).join(name);
    if !fs::read_to_string(&path).is_ok_and(|old| old == text) {
        fs::write(&path, text)?;
    }
    Ok(path)
}
