//! Generates a module for each IFC version that is enabled as a feature, and the list of them.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if let Err(error) = write_modules() {
        // Unlike a panic, this fails the build with an error of Cargo's own, and no log around it.
        error.to_string().lines().for_each(|line| println!("cargo::error={line}"));
    }
}

fn write_modules() -> Result<(), Box<dyn Error>> {
    #[cfg(feature = "_generator")]
    let modules = official::modules()?;
    #[cfg(not(feature = "_generator"))]
    let modules = "";
    Ok(fs::write(folder("OUT_DIR")?.join("versions.rs"), modules)?)
}

fn folder(variable: &str) -> Result<PathBuf, String> {
    env::var_os(variable).map(PathBuf::from).ok_or_else(|| format!("Cargo did not set {variable}"))
}

#[cfg(feature = "_generator")]
mod official {
    use std::error::Error;
    use std::path::PathBuf;
    use std::{env, fs};

    use express_codegen::Config;
    use express_schemas::{GEOMETRY, GEOMETRY_FILE, Lookup, PATH_VARIABLE, docs_beside};

    /// Generates the bindings of each enabled version, and gives the Rust that declares their modules.
    pub fn modules() -> Result<String, Box<dyn Error>> {
        let package = super::folder("CARGO_MANIFEST_DIR")?;
        let lookup = Lookup::from_env(package.parent());
        println!("cargo::rerun-if-env-changed={PATH_VARIABLE}");
        // Cargo would take a missing folder for a changed one, and rebuild every time.
        for folder in lookup.folders().iter().filter(|folder| folder.is_dir()) {
            if let Some(folder) = folder.to_str().filter(|folder| !folder.contains(['\n', '\r'])) {
                println!("cargo::rerun-if-changed={folder}");
            }
        }

        let config = Config::new().serde(cfg!(feature = "serde")).quiet(true);
        // The checked-in bindings are without serde.
        if cfg!(feature = "serde") {
            let schema = super::folder("OUT_DIR")?.join(GEOMETRY_FILE);
            fs::write(&schema, GEOMETRY)?;
            fs::write(schema.with_extension("rs"), config.clone().schema(&schema).generate()?.rust)?;
        }

        let (mut modules, mut schemas) = (String::new(), String::new());
        for version in env::var("CARGO_CFG_FEATURE")?.split(',').filter(|feature| feature.starts_with("ifc")) {
            let name = version.to_ascii_uppercase();
            let schema = find(&lookup, &name)
                .map_err(|reason| format!("the feature `{version}` needs the official schema, but {reason}"))?;
            let config = docs_beside(&schema).into_iter().fold(config.clone(), Config::docs);
            config.schema(schema).out_file(format!("{version}.rs")).compile()?;
            modules += &format!("official_version!({version}, {name:?});\n");
            schemas += &format!("<{version}::Schema as runtime::Bindings>::schema(),");
        }
        if !schemas.is_empty() {
            modules += &format!("fn enabled() -> Vec<&'static runtime::Schema> {{ vec![{schemas}] }}\n");
        }
        Ok(modules)
    }

    /// The file of exactly this version: a module must not stand for another release than its name says.
    fn find(lookup: &Lookup, name: &str) -> Result<PathBuf, String> {
        let found = lookup.places().flatten().find(|it| it.name.eq_ignore_ascii_case(name));
        let version = name.split('_').next().unwrap_or(name);
        found.and_then(|it| it.path.clone()).ok_or_else(|| lookup.not_found(name, version).to_string())
    }
}
