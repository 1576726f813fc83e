//! Compiles and runs the rules that are written in EXPRESS.
//!
//! They are compiled against the outline of the model's own schema, once for each schema. So they need no schema file,
//! and work with any bindings.

use std::sync::{Mutex, PoisonError};

use express_ir::{Input, Options};
use express_runtime::{Batch, Finding, FindingKind, Instance, Schema, Severity};
use express_schemas::NORMATIVE;
use foldhash::{HashMap, HashSet};

use super::rules::code;

/// The service applies this rule only to models whose header names this view.
const COORDINATION_VIEW: (&str, &str) = ("SPS001", "CoordinationView_V2.0");

/// The rules that forbid attributes, whatever those hold.
const FOR_UNSET: [&str; 2] = ["IFC102_Attribute", "IFC102_Tension"];

struct Compiled {
    rules: &'static Schema,
    /// The description of each rule, by the name that reports give it.
    descriptions: HashMap<String, String>,
    warnings: HashSet<String>,
}

/// The name that reports give each rule. It is read from the layout of the text, so that no schema is needed.
pub fn names() -> impl Iterator<Item = String> {
    let (mut global, mut has_clauses) = (None, false);
    NORMATIVE.into_iter().flat_map(|(_, text)| text.lines()).filter_map(move |line| {
        match line.split_whitespace().take(5).collect::<Vec<_>>()[..] {
            ["RULE", name, ..] => (global, has_clauses) = (Some(name), false),
            ["WHERE"] => has_clauses = true,
            ["END_RULE;"] => global = None,
            [label, ":", ..] | ["ENTITY", _, "WHERE", label, ":"] if is_coded(label) => return Some(reported(label)),
            [label, ":", ..] if has_clauses => return Some(format!("{}.{label}", global?)),
            _ => {}
        }
        None
    })
}

/// Whether a label begins with a code of the service, as `GEM003_Identifiers` does.
fn is_coded(label: &str) -> bool {
    matches!(label.as_bytes(), [_, _, _, b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'_', ..])
}

/// Turns `IfcProduct.GEM003_Identifiers` into `GEM003.Identifiers`. The name of a global rule is in that form already.
fn reported(name: &str) -> String {
    name.rsplit('.').next().filter(|label| is_coded(label)).map_or(name.to_owned(), |it| it.replacen('_', ".", 1))
}

/// Compiles a schema with additions. The error is the first that the compiler has found.
pub fn compile(schema: &str, additions: &[(&str, &str)]) -> Result<express_ir::Schema, String> {
    let input = |&(name, text): &(&str, &str)| Input::Text { name: name.to_owned(), bytes: text.into() };
    let (inputs, additions) = (vec![input(&("schema.exp", schema))], additions.iter().map(input).collect());
    let compilation =
        express_ir::compile(&Options { inputs, additions, ..Options::default() }).map_err(|it| it.to_string())?;
    let error = compilation.diagnostics.into_iter().find(|it| it.is_error());
    compilation.schema.ok_or_else(|| error.map(|it| it.message).unwrap_or_default())
}

impl Compiled {
    /// The rules for a schema, or the reason why they do not fit it. Like a schema, they last as long as the program.
    fn of(schema: &'static Schema) -> &'static Result<Self, String> {
        static KNOWN: Mutex<Vec<(&Schema, &Result<Compiled, String>)>> = Mutex::new(Vec::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        known.iter().find(|(own, _)| std::ptr::eq(*own, schema)).map(|&(_, compiled)| compiled).unwrap_or_else(|| {
            let compiled = &*Box::leak(Box::new(Self::new(schema)));
            known.push((schema, compiled));
            compiled
        })
    }

    fn new(schema: &Schema) -> Result<Self, String> {
        let outline = schema.outline();
        let compiled = compile(&outline, &NORMATIVE)?;
        let rules = express_interpreter::load(&compiled);
        if rules.outline() != outline {
            return Err("its declarations are in another order".to_owned());
        }
        Ok(Self {
            rules,
            descriptions: compiled.rule_descriptions().into_iter().map(|(name, it)| (reported(&name), it)).collect(),
            warnings: compiled.warning_rules().into_iter().collect(),
        })
    }

    fn report<'m>(&self, batch: &mut Batch<'m>, findings: Vec<(Option<Instance<'m>>, Finding)>) {
        for (instance, mut finding) in findings {
            let own = finding.rule.take().unwrap_or_default();
            let name = reported(&own);
            if finding.kind == FindingKind::Evaluation {
                batch.skip(instance, code(&name), finding.message);
                continue;
            }
            finding.kind = FindingKind::Normative;
            finding.severity = if self.warnings.contains(&own) { Severity::Warning } else { Severity::Error };
            (finding.description, finding.rule) = (self.descriptions.get(&name).cloned(), Some(name));
            batch.report(instance, finding);
        }
    }
}

/// Returns the rules for the model's schema, or reports that they cannot be checked.
fn compiled(batch: &mut Batch<'_>) -> Option<&'static Compiled> {
    let compiled = Compiled::of(batch.model().schema());
    if let Err(error) = compiled {
        let reason = format!("the schema differs from the official one: {error}");
        names().for_each(|name| batch.skip(None, code(&name), &reason));
    }
    compiled.as_ref().ok()
}

pub fn check_entities(batch: &mut Batch<'_>) {
    if let Some(compiled) = compiled(batch) {
        compiled.report(batch, batch.run_entity_rules(compiled.rules, &FOR_UNSET));
    }
}

pub fn check_globals(batch: &mut Batch<'_>) {
    let Some(compiled) = compiled(batch) else { return };
    let ((rule, view), mut findings) = (COORDINATION_VIEW, batch.run_global_rules(compiled.rules));
    if !batch.model().header().description.iter().any(|line| line.contains(view)) {
        findings.retain(|(_, finding)| finding.rule.as_deref().map(code) != Some(rule));
    }
    compiled.report(batch, findings);
}
