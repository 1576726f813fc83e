//! [`Config`], the builder through which a build script generates bindings.

use std::path::{Path, PathBuf};

use express_ir::{Compilation, Input, Options, Severity};

use crate::Error;
use crate::bindings::{self, Settings};
use crate::output::write_if_changed;

/// A builder that says which schemas to generate bindings from, and how. Finish it with [`compile`](Self::compile) or
/// [`generate`](Self::generate).
///
/// ```no_run
/// express_codegen::Config::new()
///     .schema("schemas/product.exp")
///     .include_dir("schemas/modules")
///     .bind("curve_length", "crate::geometry::curve_length")
///     .expose("cross_product")
///     .serde(true)
///     .derive("point", "Default")
///     .compile()?;
/// # Ok::<(), express_codegen::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Config {
    options: Options,
    settings: Settings,
    out_file: Option<PathBuf>,
    is_quiet: bool,
}

/// Bindings that [`Config::generate`] has made and that are not written to any file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Generated {
    /// The Rust source, which can be used with `include!` or as the file of a module.
    pub rust: String,
    /// The warnings and notes about the schema, as a compiler would show them. The text is empty if there are none.
    pub warnings: String,
}

impl Config {
    /// Starts a configuration with no schema and the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a schema file, or a page of documentation that quotes declarations. All the files that you add become one
    /// set of bindings.
    pub fn schema(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.inputs.push(Input::File(path.into()));
        self
    }

    /// Adds a folder in which to look for the schemas that USE FROM and REFERENCE FROM name. A schema is found by the
    /// name that it declares, whatever its file is called.
    pub fn include_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.options.include_dirs.push(folder.into());
        self
    }

    /// Sets the base schema, in place of the built-in `IFC_GEOMETRY`. The declarations that pages quote are added to
    /// the base, and replace its declarations of the same names.
    ///
    /// There is only one base, so a later call replaces an earlier one.
    pub fn base(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.base = Some(Input::File(path.into()));
        self
    }

    /// Adds a file of your own rules and functions, which are compiled in beside those of the schema.
    pub fn rules(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.additions.push(Input::File(path.into()));
        self
    }

    /// Adds a page that describes the schema, or a folder of such pages. Their sentences become rustdoc and the
    /// descriptions of findings, and keep their owner's licence.
    ///
    /// A page is Markdown, HTML or text, and is matched to a declaration by name. If several describe the same thing,
    /// the one that was added last is used.
    pub fn docs(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.docs.push(path.into());
        self
    }

    /// Supplies or replaces an EXPRESS function with a Rust function, given by its path from `crate::` or from another
    /// crate.
    ///
    /// The Rust function takes an `Option` of each argument, in the type that a view's method gives. It returns an
    /// `Option` of the result, in the type that a struct's field has. `None` stands for `?`.
    ///
    /// Call `bind` once for each function. A second call for the same function replaces the first.
    pub fn bind(mut self, function: impl Into<String>, rust_path: impl Into<String>) -> Self {
        self.options.bindings.push((function.into(), rust_path.into()));
        self
    }

    /// Generates a public Rust function that calls this EXPRESS function. The Rust function takes the model, and then
    /// the arguments of the EXPRESS function.
    pub fn expose(mut self, function: impl Into<String>) -> Self {
        self.settings.exposed.push(function.into());
        self
    }

    /// Implements `Serialize` and `Deserialize` for every struct, newtype and enum, but for no view.
    /// The bindings then need the feature `serde` of `express-runtime`.
    pub fn serde(mut self, has_serde: bool) -> Self {
        self.settings.has_serde = has_serde;
        self
    }

    /// Generates structs and views only for these entities, their supertypes, and the entities and types that the
    /// attributes of those need. Models are still read, validated and written whole. Each call adds to the list.
    pub fn only(mut self, entities: impl IntoIterator<Item: Into<String>>) -> Self {
        self.settings.only.get_or_insert_default().extend(entities.into_iter().map(Into::into));
        self
    }

    /// Leaves out WHERE rules and global rules, for programs that only read and write. Derived
    /// attributes still work. Validation then reports that the rules were not checked, as an error.
    pub fn no_rules(mut self, are_left_out: bool) -> Self {
        self.settings.lacks_rules = are_left_out;
        self
    }

    /// Makes an error in the body of a rule, a function or a derived attribute a warning. Any rule or attribute that
    /// depends on that body then reports that it could not be evaluated.
    pub fn lenient(mut self, is_lenient: bool) -> Self {
        self.options.lenient = is_lenient;
        self
    }

    /// Makes every warning about the schema an error. Lints are not affected.
    pub fn deny_warnings(mut self, are_denied: bool) -> Self {
        self.options.deny_warnings = are_denied;
        self
    }

    /// Makes every lint an error. A lint is valid EXPRESS that cannot mean what its author wanted, such as a rule that
    /// can never fail. If you add [rules](Self::rules), this concerns only their files, and otherwise the whole schema.
    pub fn deny_lints(mut self, are_denied: bool) -> Self {
        self.options.deny_lints = are_denied;
        self
    }

    /// Keeps warnings about the schema out of Cargo's output, which suits a schema that you cannot change. Warnings
    /// about your own [rules](Self::rules) are still shown.
    pub fn quiet(mut self, is_quiet: bool) -> Self {
        self.is_quiet = is_quiet;
        self
    }

    /// Adds derives, such as `"Eq, Hash"`, to the struct or enum of the entity or type `name`. This is short for a
    /// `#[derive(...)]` given to [`attribute`](Self::attribute).
    pub fn derive(self, name: impl Into<String>, derives: impl AsRef<str>) -> Self {
        self.attribute(name, format!("#[derive({})]", derives.as_ref()))
    }

    /// Adds a Rust attribute, such as `"#[must_use]"`, to the struct or enum of the entity or type with this EXPRESS
    /// name. The name `"*"` stands for every entity and type. Views never get the attribute.
    pub fn attribute(mut self, name: impl Into<String>, attribute: impl Into<String>) -> Self {
        self.settings.attributes.push((name.into(), attribute.into()));
        self
    }

    /// Sets the file that [`compile`](Self::compile) writes. A relative path starts at `OUT_DIR`. By default the file
    /// has the name of the first schema file, with the extension `.rs`.
    pub fn out_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.out_file = Some(path.into());
        self
    }

    /// Generates the bindings and writes them, unless they are unchanged. Tells Cargo about each
    /// file that was read, and about each warning.
    ///
    /// # Errors
    ///
    /// Fails if the schema has errors, a file cannot be read or written, or an option is wrong. Earlier output is then
    /// left as it was.
    pub fn compile(&self) -> Result<(), Error> {
        let compilation = self.resolve()?;
        let target = self.target()?;
        if let Ok(real) = target.canonicalize()
            && compilation.files_read.iter().any(|input| input.canonicalize().is_ok_and(|input| input == real))
        {
            return Err(Error::Config(format!("{target:?} is an input, and would be overwritten")));
        }
        let watched = compilation.files_read.iter().chain(&self.options.include_dirs).chain(&self.options.docs);
        // A line break in a name would start another instruction to Cargo.
        for path in watched.map(|path| path.to_string_lossy()).filter(|path| !path.contains(['\n', '\r'])) {
            println!("cargo::rerun-if-changed={path}");
        }
        let generated = self.emit(&compilation)?;
        let has_warnings = compilation.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Warning);
        let shown =
            if self.is_quiet { compilation.warnings_about_additions(false).join("\n") } else { generated.warnings };
        shown.lines().filter(|_| has_warnings).for_each(|line| println!("cargo::warning={line}"));
        write_if_changed(&target, generated.rust.as_bytes())
    }

    /// Generates the bindings, and neither writes nor prints anything.
    ///
    /// # Errors
    ///
    /// Fails if the schema has errors, a file cannot be read, or an option is wrong.
    pub fn generate(&self) -> Result<Generated, Error> {
        self.emit(&self.resolve()?)
    }

    fn resolve(&self) -> Result<Compilation, Error> {
        if self.options.inputs.is_empty() {
            return Err(Error::Config("there is no schema: add one with `Config::schema`".to_owned()));
        }
        let options = Options { default_base: Some(default_base()), ..self.options.clone() };
        express_ir::compile(&options).map_err(|error| Error::io(error.path)(error.error))
    }

    fn emit(&self, compilation: &Compilation) -> Result<Generated, Error> {
        let diagnostics = compilation.render(false);
        match &compilation.schema {
            Some(schema) => Ok(Generated { rust: bindings::generate(schema, &self.settings)?, warnings: diagnostics }),
            None => Err(Error::Schema(diagnostics)),
        }
    }

    fn target(&self) -> Result<PathBuf, Error> {
        let first = match self.options.inputs.first() {
            Some(Input::File(path)) => path.file_name(),
            _ => None,
        };
        let file = self.out_file.clone().unwrap_or_else(|| Path::new(first.unwrap_or_default()).with_extension("rs"));
        match std::env::var_os("OUT_DIR") {
            _ if file.is_absolute() => Ok(file),
            Some(folder) => Ok(Path::new(&folder).join(file)),
            None => Err(Error::Config(
                "OUT_DIR is not set: outside build.rs, give `Config::out_file` an absolute path".to_owned(),
            )),
        }
    }
}

/// The schema that pages are laid over unless the user names another.
pub fn default_base() -> Input {
    Input::Text { name: express_schemas::GEOMETRY_FILE.to_owned(), bytes: express_schemas::GEOMETRY.into() }
}
