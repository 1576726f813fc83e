//! Generates the few bindings of AP242 that `bill_of_materials` needs, if the feature `ap242` is enabled.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "ap242")]
    {
        let name = express_schemas::names_for("AP242").pop().unwrap_or_default();
        println!("cargo::rerun-if-env-changed={}", express_schemas::PATH_VARIABLE);
        let lookup = express_schemas::Lookup::from_env(std::env::current_dir()?.parent());
        let editions = lookup.places().flatten().filter(|it| it.name.eq_ignore_ascii_case(&name));
        // Each edition is larger than the one before, and reads its files too.
        let latest = editions.filter_map(|it| it.path.clone()).max_by_key(|it| it.metadata().map_or(0, |it| it.len()));
        let config = express_codegen::Config::new().only(["next_assembly_usage_occurrence"]).no_rules(true);
        let schema = latest.ok_or_else(|| lookup.not_found(&name, &name).to_string())?;
        config.schema(schema).lenient(true).quiet(true).out_file("ap242.rs").compile()?;
    }
    Ok(())
}
