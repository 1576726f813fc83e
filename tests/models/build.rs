//! Generates the bindings of the schemas that the tests use.

fn main() -> Result<(), express_codegen::Error> {
    for schema in ["schemas/checks.exp", "schemas/workshop.exp"] {
        express_codegen::Config::new().schema(schema).quiet(true).compile()?;
    }
    Ok(())
}
