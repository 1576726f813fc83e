//! Building, reading and changing models through generated bindings.

mod building;
mod changing;
mod complex;
mod random;
mod reading;
mod repairing;
mod scale;

use express_model_tests::workshop::{Assembly, Id, Model, Part, Shelf};

use crate::support::{file, written};

const SHELF: Id<Shelf> = Id::new(1);
const BOLT: Id<Part> = Id::new(2);
const WASHER: Id<Part> = Id::new(3);
const JOINT: Id<Assembly> = Id::new(7);

fn model(data: &str) -> Model {
    Model::from_reader(file("WORKSHOP", data).as_bytes()).unwrap()
}

fn joint() -> Model {
    model("#1=SHELF(); #2=PART('bolt',#1,3.,.RAW.); #3=WASHER('washer',$,*,$); #7=ASSEMBLY('joint',#1,(#2,#3));")
}

/// The records as they are written.
fn records(model: &Model) -> Vec<String> {
    written(model).lines().filter(|line| line.starts_with('#')).map(str::to_owned).collect()
}
