//! The command line.

use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use express_runtime::ReadOptions;

use crate::schema::History;

const EXAMPLES: &str = "\
Examples:
  express-gen IFC4.exp -o src/ifc4.rs           Write bindings to a file
  express-gen IFC4.exp --crate ifc4             Write a crate with a validator
  express-gen IFC4.exp --docs pages             Put descriptions into the rustdoc
  express-gen page.html --base IFC4.exp         Lay a page's declarations over a schema
  express-gen check product.exp -I modules      Only look for errors
  express-gen validate house.ifc                Check a model, with no build step
  express-gen convert a.ifc -o b.ifc --to IFC4  Take a model to another schema
  express-gen diff IFC4.exp IFC4X3_ADD2.exp     List what changed
  express-gen graph IFC4.exp IfcWall            Draw an entity

Exit status: 0 fine, 1 errors in the input or stale output, 2 could not run.";

const VALIDATE_EXAMPLES: &str = "\
Examples:
  express-gen validate house.ifc bridge.ifczip
  express-gen validate part.stp --schema ap214.exp --format json
  express-gen validate house.ifc --rule IfcWall.CorrectPredefinedType --all
  express-gen validate house.ifc --check normative,geometry
  express-gen validate house.ifc --allow known-defects --baseline old.json
  express-gen validate house.ifc --rules project.exp --format html > report.html

Without --schema, the schema that FILE_SCHEMA names is looked for in the folders of
EXPRESS_SCHEMA_PATH, in schemas/official of a checkout, and in your data folder, and then among
those that EXPRESS_GEN_SCHEMAS listed when this command was built.";

const CONVERT_EXAMPLES: &str = "\
Examples:
  express-gen convert old.ifc -o new.ifc --to IFC4X3_ADD2
  express-gen convert a.stp -o b.stp --schema shop1.exp --to shop2.exp --mapping shop.map
  express-gen convert odd.ifczip -o strict.ifc

Exit status: 0 all was carried over, 1 written with losses or gaps, 2 nothing was written.";

const DIFF_EXAMPLES: &str = "\
Examples:
  express-gen diff IFC4.exp IFC4X3_ADD2.exp
  express-gen diff IFC4.exp IFC4X3_ADD2.exp --only IfcWall,IfcPropertySet
  express-gen diff old.exp new.exp --mapping renames.map --format json

The exit status is 0 whether or not the schemas differ.";

const GRAPH_EXAMPLES: &str = "\
Examples:
  express-gen graph IFC4.exp IfcWall > wall.mmd
  express-gen graph IFC4.exp IfcWall --format dot | dot -Tsvg > wall.svg";

/// Compiles EXPRESS (ISO 10303-11) schemas to Rust, and validates models against them
#[derive(Parser)]
#[command(name = "express-gen", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true, arg_required_else_help = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub generate: Generate,
}

/// The whole command line, including `validate`. The runtime defines that subcommand, since generated crates have it
/// too.
pub fn command() -> clap::Command {
    let validate = Validate::augment_args(express_runtime::cli::command());
    // A schema that is looked up is whole, and needs no base.
    let validate = validate.mut_arg("base", |base| base.requires("schemas"));
    Arguments::command().subcommand(validate.after_help(VALIDATE_EXAMPLES).display_order(0))
}

/// The subcommand that a file which does not exist was probably meant to be.
pub fn meant_subcommand(path: &Path) -> Option<String> {
    let word = path.to_str().filter(|_| !path.exists())?;
    let command = command();
    let mut names = command.get_subcommands().map(clap::Command::get_name);
    names.find(|name| strsim::osa_distance(word, name) <= name.len() / 4).map(str::to_owned)
}

#[derive(Subcommand)]
pub enum Command {
    /// Report the errors, warnings and lints of schemas, and generate nothing
    Check(Inputs),
    /// Write a model in another schema, or only as strict Part 21
    #[command(after_help = CONVERT_EXAMPLES)]
    Convert(Convert),
    /// List what changed between two versions of a schema, and what that breaks
    #[command(after_help = DIFF_EXAMPLES)]
    Diff(Diff),
    /// Draw an entity's supertypes, subtypes and attribute types
    #[command(after_help = GRAPH_EXAMPLES)]
    Graph(Graph),
    /// Print a script of completions for a shell
    Completions {
        /// The shell
        shell: Shell,
    },
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Write the Rust to this file, not to standard output
    #[arg(short, long, value_name = "FILE.rs", group = "target")]
    pub output: Option<PathBuf>,
    /// Write a crate that builds as it stands, with a `validate` binary
    #[arg(long = "crate", value_name = "DIR", group = "target")]
    pub package: Option<PathBuf>,
    /// Have the crate depend on the runtime in this folder, and copy none into it
    #[arg(long, value_name = "PATH", requires = "package", conflicts_with = "output")]
    pub runtime: Option<PathBuf>,
    /// Write nothing, and exit with 1 if the output is not up to date
    #[arg(long, requires = "target")]
    pub verify: bool,
    /// Implement Serialize and Deserialize for structs and enums
    #[arg(long)]
    pub serde: bool,
    /// Make an EXPRESS function a public Rust function; can be repeated
    #[arg(long = "expose", value_name = "FUNCTION", value_delimiter = ',')]
    pub exposed: Vec<String>,
    /// Write structs and views only for these entities and what they need; can be repeated
    #[arg(long, value_name = "ENTITY,...", value_delimiter = ',')]
    pub only: Option<Vec<String>>,
    /// Leave out WHERE rules and global rules, for programs that only read and write
    #[arg(long)]
    pub no_rules: bool,
}

#[derive(Args)]
pub struct Inputs {
    /// Schema files, or pages (text, Markdown, HTML) that quote declarations
    #[arg(value_name = "SCHEMA", required = true)]
    pub schemas: Vec<PathBuf>,
    /// Supply or replace an EXPRESS function with a Rust one
    #[arg(long = "bind", value_name = "FUNCTION=PATH", value_parser = binding)]
    pub bindings: Vec<(String, String)>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Validate {
    /// Use this schema file or page; of several schemas, each model gets the one that it names
    #[arg(long = "schema", value_name = "SCHEMA")]
    pub schemas: Vec<PathBuf>,
    /// Also check what the specification demands only in prose
    #[arg(long = "check", value_name = "WHAT", value_delimiter = ',')]
    pub checks: Vec<Check>,
    /// Take the property templates for `--check normative` from this IFC file; can be repeated
    #[arg(long, value_name = "FILE")]
    pub templates: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Check {
    /// The informal propositions of IFC's curves, surfaces, profiles and solids
    Geometry,
    /// The rules of buildingSMART's Validation Service
    Normative,
}

#[derive(Args)]
pub struct Convert {
    /// A model, plain or compressed; - is standard input
    pub model: PathBuf,
    /// The Part 21 file to write; .ifczip is zipped, and .stpZ and .gz are gzipped
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The schema to convert to: a name to look up, or a file
    #[arg(long, value_name = "SCHEMA")]
    pub to: Option<PathBuf>,
    /// The model's own schema, if it is not to be looked up
    #[arg(long = "schema", value_name = "SCHEMA")]
    pub schemas: Vec<PathBuf>,
    /// Say in this file what became of renamed things; can be repeated
    #[arg(long = "mapping", value_name = "FILE", requires = "to")]
    pub mappings: Vec<PathBuf>,
    /// The encoding of a model that is not in UTF-8, such as gbk or windows-1251
    #[arg(long, value_name = "LABEL", value_parser = |label: &str| ReadOptions::new().encoding(label))]
    pub encoding: Option<ReadOptions>,
    /// The form of the report
    #[arg(long, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Diff {
    /// The schema file or page to start from
    pub old: PathBuf,
    /// The one to move to
    pub new: PathBuf,
    /// Say in this file what became of renamed things; can be repeated
    #[arg(long = "mapping", value_name = "FILE")]
    pub mappings: Vec<PathBuf>,
    /// List only the changes to these entities and what they need; can be repeated
    #[arg(long, value_name = "ENTITY,...", value_delimiter = ',')]
    pub only: Option<Vec<String>>,
    /// The form of the list
    #[arg(long, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Args)]
pub struct Graph {
    /// A schema file or a page
    pub schema: PathBuf,
    /// The entity to draw, in any letter case
    pub entity: String,
    /// The language of the diagram
    #[arg(long, default_value = "mermaid")]
    pub format: GraphFormat,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum GraphFormat {
    Mermaid,
    Dot,
}

// The options of whatever reads a schema.
#[derive(Args)]
pub struct Reading {
    /// Look here for the schemas of USE FROM and REFERENCE FROM
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    pub include_dirs: Vec<PathBuf>,
    /// Lay the declarations of pages over this schema [default: the embedded IFC_GEOMETRY]
    #[arg(long, value_name = "SCHEMA")]
    pub base: Option<PathBuf>,
    /// Add the project rules in this file to the schema; can be repeated
    #[arg(long = "rules", value_name = "FILE")]
    pub additions: Vec<PathBuf>,
    /// Take descriptions from this page, or from the pages in this folder; can be repeated
    #[arg(long, value_name = "PATH")]
    pub docs: Vec<PathBuf>,
    /// Make an error in the body of a rule, function or derived attribute a warning
    #[arg(long)]
    pub lenient: bool,
    /// Make every warning about the schema an error, but no lint
    #[arg(long)]
    pub deny_warnings: bool,
    /// Make every lint in the --rules files an error or, without such files, every lint in the schema
    #[arg(long)]
    pub deny_lints: bool,
    #[arg(skip)]
    pub history: History,
}

fn binding(text: &str) -> Result<(String, String), &'static str> {
    let (function, path) = text.split_once('=').ok_or("write it as IfcCurveDim=crate::curve_dim")?;
    Ok((function.trim().to_owned(), path.trim().to_owned()))
}
