//! `express-gen convert`.

use std::path::Path;
use std::sync::LazyLock;

use express_runtime::__private::table::SchemaTable;
use express_runtime::cli;
use express_runtime::convert::{Change, Conversion};
use express_runtime::{AnyModel, Schema};
use serde_json::json;

use crate::arguments::{Convert, Format};
use crate::failure::{Failure, print, tell};
use crate::find::finder;
use crate::mappings;

/// The empty schema with which a model is read when it is only rewritten, since rewriting needs no schema.
static NO_SCHEMA: LazyLock<Schema> =
    LazyLock::new(|| Schema::new(&SchemaTable { name: "", entities: &[], types: &[], rules: &[] }));

pub fn run(arguments: &Convert) -> Result<(), Failure> {
    // Status 1 promises that a file was written, so errors in the input must give status 2 here.
    let report = convert(arguments).map_err(|failure| match failure {
        Failure::Input(message) => Failure::CouldNotRun(message.unwrap_or_else(|| "a schema has errors".to_owned())),
        other => other,
    })?;
    let is_rewrite = arguments.to.is_none();
    let printed = print(&match arguments.format {
        Format::Text => report.to_string(),
        Format::Json => format!("{:#}\n", as_json(&report, is_rewrite)),
    });
    // A report that cannot be printed is only a warning, since status 2 would say that nothing was written.
    if let Err(Failure::CouldNotRun(reason)) = printed {
        tell(&format!("warning: {:?} was written, but its report is lost: {reason}\n", arguments.output));
    }
    if report.is_complete() { Ok(()) } else { Err(Failure::Input(None)) }
}

fn convert(arguments: &Convert) -> Result<Conversion, Failure> {
    let model = open(arguments)?;
    let target = arguments.to.as_ref().map_or(Ok(model.schema()), |to| target(to, arguments))?;
    let mapping = mappings::joined(&arguments.mappings, model.schema(), target)?;
    let inputs = arguments.mappings.iter().chain(&arguments.schemas);
    arguments.reading.protect_inputs(&arguments.output, inputs)?;
    let (result, mut report) =
        model.convert(target, &mapping).map_err(|error| Failure::CouldNotRun(error.to_string()))?;
    report.save(&result, &arguments.output).map_err(|error| Failure::CouldNotRun(error.to_string()))?;
    Ok(report)
}

fn open(arguments: &Convert) -> Result<AnyModel, Failure> {
    let (options, schema) =
        (arguments.encoding.clone().unwrap_or_default(), arguments.to.is_none().then_some(&*NO_SCHEMA));
    let model = cli::open(&arguments.model, &options, schema, &mut finder(&arguments.schemas, &arguments.reading)?);
    model.map_err(|message| Failure::CouldNotRun(format!("{:?}: {message}", arguments.model)))
}

/// Finds the schema that `--to` names. If several editions have that name, the one with the most entities is taken.
fn target(to: &Path, arguments: &Convert) -> Result<&'static Schema, Failure> {
    let is_file = to.is_file() || to.extension().is_some() || to.components().count() > 1;
    let files = if is_file { vec![to.to_owned()] } else { Vec::new() };
    let choice = finder(&files, &arguments.reading)?(&express_schemas::names_for(&to.to_string_lossy()));
    Ok(choice.map_err(|refusal| Failure::CouldNotRun(refusal.message))?.latest().schema)
}

fn as_json(report: &Conversion, is_rewrite: bool) -> serde_json::Value {
    let change = |change: &Change| {
        json!({
            "kind": change.kind.to_string(), "loss": change.kind.is_loss(), "subject": change.subject,
            "message": change.message, "count": change.count(), "instances": change.instances,
        })
    };
    let [changes, warnings] = [&report.changes, &report.warnings].map(|list| Vec::from_iter(list.iter().map(change)));
    let [from, to] = [report.from, report.to].map(|name| (!is_rewrite).then_some(name));
    json!({
        "from": from, "to": to, "complete": report.is_complete(), "read": report.read, "kept": report.kept,
        "added": report.added, "changes": changes, "warnings": warnings,
    })
}
