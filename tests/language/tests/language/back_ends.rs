//! One schema, as generated code and in the interpreter.

use std::path::Path;

use express_ir::{Input, Options};
use express_runtime::{AnyModel, Bindings, Finding, Schema};

use crate::notation::Notation;

pub struct BackEnds([&'static Schema; 2]);

/// One population in each back end.
pub struct Models(pub [AnyModel; 2]);

impl BackEnds {
    /// `path` is the schema that `B` was generated from.
    pub fn of<B: Bindings>(path: impl AsRef<Path>) -> Self {
        let inputs = vec![Input::File(path.as_ref().to_owned())];
        let include_dirs = vec!["schemas/modules".into()];
        Self([B::schema(), interpret(&Options { inputs, include_dirs, lenient: true, ..Options::default() })])
    }

    pub fn read(&self, records: &str) -> Models {
        Models(self.0.map(|schema| read(schema, records)))
    }
}

impl Models {
    /// An attribute, on which the back ends must agree.
    #[track_caller]
    pub fn value(&self, instance: u64, attribute: &str) -> String {
        let [compiled, interpreted] = self.0.each_ref().map(|model| Notation::Plain.of(model, instance, attribute));
        assert_eq!(compiled, interpreted, "#{instance}.{attribute}");
        compiled
    }

    /// The findings, on which the back ends must agree.
    #[track_caller]
    pub fn findings(&self) -> Vec<Finding> {
        let options = express_runtime::Options::new().threads(1);
        let [compiled, interpreted] = self.0.each_ref().map(|model| model.validate_with(&options).unwrap());
        assert_eq!(compiled, interpreted);
        compiled.findings
    }

    /// Each finding as its instance, its kind, and its rule or attribute.
    #[track_caller]
    pub fn summary(&self) -> Vec<String> {
        let summary = |finding: Finding| {
            let subject = finding.rule.or(finding.attribute).unwrap_or_default();
            format!("#{} {} {subject}", finding.instance.unwrap_or(0), finding.kind).trim_end().to_owned()
        };
        self.findings().into_iter().map(summary).collect()
    }
}

pub fn interpret(options: &Options) -> &'static Schema {
    let compilation = express_ir::compile(options).unwrap();
    express_interpreter::load(compilation.schema.as_ref().unwrap_or_else(|| panic!("{}", compilation.render(false))))
}

pub fn read(schema: &'static Schema, records: &str) -> AnyModel {
    let file = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');\
         FILE_SCHEMA(('{}'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;",
        schema.name().to_uppercase()
    );
    AnyModel::from_reader(schema, file.as_bytes()).unwrap()
}

/// The records that a model writes.
pub fn records(model: &AnyModel) -> String {
    let mut file = Vec::new();
    model.write(&mut file).unwrap();
    let file = String::from_utf8(file).unwrap();
    file.lines().filter(|line| line.starts_with('#')).collect::<Vec<_>>().join("\n")
}
