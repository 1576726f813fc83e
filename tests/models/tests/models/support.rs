//! Makes small files, loads schemas, and puts reports and models into a form that tests can compare.

use std::path::Path;

use express_runtime::{AnyModel, Finding, Report, Schema};
use proptest::test_runner::{Config, RngSeed};

/// The line on which [`file`] puts the first record.
pub const FIRST_LINE: u32 = 8;

/// A Part 21 file with each of the records in `data` on a line of its own.
pub fn file(schema: &str, data: &str) -> String {
    let records = data.split_inclusive(';').map(str::trim).filter(|record| !record.is_empty());
    let records: String = records.flat_map(|record| [record, "\n"]).collect();
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{records}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

pub fn interpret(path: &Path) -> &'static Schema {
    interpret_with(path, express_ir::Options::default())
}

pub fn interpret_with(path: &Path, options: express_ir::Options) -> &'static Schema {
    let inputs = vec![express_ir::Input::File(path.to_owned())];
    let compilation = express_ir::compile(&express_ir::Options { inputs, ..options }).unwrap();
    express_interpreter::load(compilation.schema.as_ref().unwrap_or_else(|| panic!("{}", compilation.render(false))))
}

pub fn read(schema: &'static Schema, text: &str) -> AnyModel {
    AnyModel::from_reader(schema, text.as_bytes()).unwrap()
}

pub fn written(model: &AnyModel) -> String {
    let mut bytes = Vec::new();
    model.write(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The kind, the instance, and the rule or else the attribute: `where #1 span.ordered`.
pub fn brief(finding: &Finding) -> String {
    let instance = finding.instance.map(|number| format!("#{number}"));
    let subject = finding.rule.clone().or(finding.attribute.clone());
    [Some(finding.kind.to_string()), instance, subject].into_iter().flatten().collect::<Vec<_>>().join(" ")
}

pub fn briefs(report: &Report) -> Vec<String> {
    report.findings.iter().map(brief).collect()
}

/// Every attribute of every instance, derived and inverse ones included.
pub fn all_values(model: &AnyModel) -> Vec<String> {
    let lines = model.instances().map(|instance| {
        let values: Vec<_> = instance.attributes().map(|name| (name, instance.attribute(name))).collect();
        format!("{instance:?} {values:?} {:?}", instance.referrers().collect::<Vec<_>>())
    });
    lines.collect()
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(10303), failure_persistence: None, ..Config::default() }
}
