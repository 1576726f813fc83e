//! The arguments of `validate`.

use std::fs;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use crate::model::ReadOptions;
use crate::part21::Reading;
use crate::report::{BaselineError, Baselines, Located, Waivers};
use crate::text::decode;
use crate::validate::{Guide, Options};

/// The word that `--allow` takes, in place of a rule's name, to waive the known defects of the schema.
pub(super) const KNOWN_DEFECTS: &str = "known-defects";

/// Returns the definition of the `validate` command and its arguments.
pub fn command() -> Command {
    let option = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name).long(name).value_name(value).help(help)
    };
    let models = Arg::new("models")
        .value_name("MODEL")
        .help("Part 21 or ifcXML files, plain or compressed; * and ? are wildcards, and - is standard input");
    Command::new("validate").about("Check models against all that their schema says").args([
        models.required(true).num_args(1..).value_parser(value_parser!(PathBuf)),
        option("format", "FORMAT", "The form of the report")
            .value_parser(["text", "json", "sarif", "html"])
            .default_value("text"),
        Arg::new("all")
            .long("all")
            .action(ArgAction::SetTrue)
            .help("List every finding in text, waived ones too, and not a few of each rule"),
        Arg::new("strict").long("strict").action(ArgAction::SetTrue).help("Count a warning about a model as an error"),
        Arg::new("coverage")
            .long("coverage")
            .action(ArgAction::SetTrue)
            .help("Say how often each rule was TRUE, FALSE and UNKNOWN"),
        option("encoding", "LABEL", "The encoding of models that are not in UTF-8, such as gbk or windows-1251")
            .value_parser(|label: &str| ReadOptions::new().encoding(label)),
        option("threads", "N", "Use at most this many threads [default: one for each core]")
            .value_parser(value_parser!(u16).range(1..)),
        option("instance", "ID", "Check only this instance, such as 12 or #12")
            .value_parser(|id: &str| id.strip_prefix('#').unwrap_or(id).parse::<u64>()),
        option("rule", "NAME", "Check only this rule, such as Entity.Label, or all of one declaration"),
        option("allow", "RULE", "Waive the findings of a rule, or with known-defects those that come from the schema")
            .action(ArgAction::Append)
            .value_delimiter(','),
        option("baseline", "REPORT.json", "Waive the findings that an earlier report has")
            .value_parser(|path: &str| parsed(path, Baselines::parse)),
        option(
            "guide",
            "FILE",
            "Say what marks an element, what rules mean, and which findings are defects of the schema",
        )
        .value_parser(|path: &str| parsed(path, Guide::parse)),
        Arg::new("no-elements")
            .long("no-elements")
            .action(ArgAction::SetTrue)
            .help("Do not look for the element of each finding"),
    ])
}

fn parsed<T, E: ToString>(path: &str, parse: fn(&str) -> Result<T, E>) -> Result<T, String> {
    parse(&decode(&fs::read(path).map_err(|error| error.to_string())?)).map_err(|error| error.to_string())
}

/// How each file is checked.
pub(super) struct Settings<'a> {
    pub options: Options,
    pub reading: Reading,
    pub format: &'a str,
    /// All the models of this run, which share the entries of the baseline. The list is empty without a baseline.
    models: Vec<Located>,
    arguments: &'a ArgMatches,
}

impl<'a> Settings<'a> {
    pub fn of(arguments: &'a ArgMatches, options: Options, paths: impl Iterator<Item = &'a PathBuf>) -> Self {
        let mut options = options
            .threads(arguments.get_one::<u16>("threads").map_or(0, |&threads| threads.into()))
            .strict(arguments.get_flag("strict"))
            .coverage(arguments.get_flag("coverage"))
            .elements(!arguments.get_flag("no-elements"))
            .guide(arguments.get_one::<Guide>("guide").cloned().unwrap_or_default());
        if let Some(&number) = arguments.get_one::<u64>("instance") {
            options = options.instance(number);
        }
        if let Some(rule) = arguments.get_one::<String>("rule") {
            options = options.rule(rule);
        }
        let reading = arguments
            .get_one::<ReadOptions>("encoding")
            .cloned()
            .unwrap_or_default()
            .reading(Some(options.thread_count()));
        let models =
            paths.filter(|_| arguments.contains_id("baseline")).map(|path| Located::at(&path.to_string_lossy()));
        Self {
            models: models.collect(),
            options,
            reading,
            format: arguments.get_one::<String>("format").map_or("text", String::as_str),
            arguments,
        }
    }

    /// The names of rules after `--allow`.
    pub fn allowed_rules(&self) -> impl Iterator<Item = &str> {
        self.allowed().filter(|&name| name != KNOWN_DEFECTS)
    }

    fn allowed(&self) -> impl Iterator<Item = &str> {
        self.arguments.get_many::<String>("allow").into_iter().flatten().map(|name| name.trim())
    }

    pub fn waivers(&self, path: &str) -> Result<Waivers, BaselineError> {
        let baselines = self.arguments.get_one::<Baselines>("baseline");
        let baseline = baselines.map(|all| all.choose(&Located::at(path), &self.models)).transpose()?;
        let waivers = Waivers::new().known_defects(self.allowed().any(|name| name == KNOWN_DEFECTS));
        Ok(self.allowed_rules().fold(waivers.baseline(baseline.unwrap_or_default()), Waivers::rule))
    }
}
