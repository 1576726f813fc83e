//! Compiles the schema files of `EXPRESS_GEN_SCHEMAS` into the command.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use express_codegen::Config;
use express_schemas::{docs_beside, from_caller_of_cargo};

/// Lists schema files, separated as in `PATH`.
const SCHEMAS: &str = "EXPRESS_GEN_SCHEMAS";

fn main() {
    println!("cargo::rerun-if-env-changed={SCHEMAS}");
    if let Err(error) = write_modules() {
        // Unlike a panic, this fails the build with an error of Cargo's own, and no log around it.
        error.to_string().lines().for_each(|line| println!("cargo::error={line}"));
    }
}

fn write_modules() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("Cargo did not set OUT_DIR")?);
    // Validating needs no struct.
    let config = Config::new().only([""; 0]).quiet(true);

    let mut modules = Vec::new();
    for path in listed() {
        let module = format!("schema_{}", modules.len());
        let alone = docs_beside(&path)
            .into_iter()
            .fold(config.clone(), Config::docs)
            .schema(&path)
            .out_file(format!("{module}.rs"));
        // A short form needs the schemas beside it. Cargo then watches their folder, so it is a second try.
        let beside = |error| match (error, path.parent()) {
            (express_codegen::Error::Schema(_), Some(folder)) => alone.clone().include_dir(folder).compile(),
            (error, _) => Err(error),
        };
        alone.compile().or_else(beside).map_err(|error| format!("{SCHEMAS} lists {path:?}, but {error}"))?;
        modules.push(module);
    }
    Ok(fs::write(out.join("compiled_in.rs"), format!("schemas!({});\n", modules.join(", ")))?)
}

fn listed() -> Vec<PathBuf> {
    let list = env::var_os(SCHEMAS).unwrap_or_default();
    env::split_paths(&list)
        .filter(|path| !path.as_os_str().is_empty())
        .map(|path| from_caller_of_cargo(&path))
        .collect()
}
