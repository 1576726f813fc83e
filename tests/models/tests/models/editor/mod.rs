//! What an editor needs of the bindings.

mod by_name;
mod copying;
mod elements;
mod functions;
mod gained_errors;
mod ids;
mod members;
mod opening;
mod plain_model;
mod purging;
mod random;
mod refusals;
mod rewiring;
mod transactions;
mod updating;
mod values;

use express_model_tests::studio::Model;
use express_runtime::AnyModel;

use crate::support::{file, written};

fn model(data: &str) -> Model {
    Model::from_reader(file("STUDIO", data).as_bytes()).unwrap()
}

fn estate(data: &str) -> express_model_tests::estate::Model {
    express_model_tests::estate::Model::from_reader(file("ESTATE", data).as_bytes()).unwrap()
}

/// The records as they are written, with blanks between them.
fn records(model: &AnyModel) -> String {
    written(model).lines().filter(|line| line.starts_with('#')).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn refusal<T: std::fmt::Debug>(result: Result<T, express_runtime::EditError>) -> String {
    result.unwrap_err().to_string()
}
