//! The runtime of the Rust code that `express-gen` generates. It holds models, reads and writes them as Part 21
//! (STEP) files, evaluates rules and validates.
//!
//! Generated bindings have a struct and a view for each entity. A [`Model`] holds instances: views
//! read them in place, and structs build and edit them. [`AnyModel`], [`Instance`] and [`Field`]
//! do the same for any schema, by name.
//!
//! # Features
//!
//! - `serde`: `Serialize` and `Deserialize` for ids, [`Logical`] and [`Binary`]. Bindings that were
//!   generated with serde need this feature.
//! - `zip`: reads and writes zip and gzip archives, such as `.ifczip` and `.stpZ`.
//! - `xml`: reads ISO 10303-28, such as ifcXML.
//! - `convert`: the module `convert`, which takes a model from one schema to another.
//! - `json`: reads a [`Baseline`] from a JSON report.
//! - `cli`: the `validate` command, with its text, JSON, SARIF and HTML reports.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "convert")]
pub mod convert;
pub mod limits;

mod attachment;
mod edit;
mod eval;
mod logical;
mod model;
mod on_exit;
mod parallel;
mod part21;
mod report;
mod scan;
mod schema;
#[cfg(feature = "sources")]
mod sources;
mod stack;
mod store;
mod table;
mod text;
mod validate;
mod view;
#[cfg(feature = "xml")]
mod xml;

pub use edit::{Affected, AnyValue, Complex, Copier, Editable, EntityChange, Inverse, Purge, Removal, Transaction};
pub use eval::EvalError;
pub use logical::Logical;
pub use model::{AnyModel, OpenError, ReadOptions, UnknownEncoding};
pub use part21::{Header, Limit, ReadError};
#[cfg(feature = "json")]
pub use report::BaselineError;
pub use report::{Baseline, Coverage, Culprit, Element, Finding, FindingKind, Report, Severity, Unchecked, Waivers};
pub use schema::Schema;
pub use validate::{Batch, Check, Guide, GuideError, Options, SelectionError};
#[doc(hidden)]
pub use view::attribute;
pub use view::{
    AnyId, Argument, Attribute, Binary, BinaryRef, Bindings, Content, Data, EditError, Entity, Field, FromId, Generic,
    Id, Instance, InstanceId, Is, Iter, List, Model, Returned, Verdict, View,
};

/// The interface to generated code and the interpreter. It is no part of the public API:
/// `require_interface!` stops a build in which the two sides differ.
#[doc(hidden)]
pub mod __private {
    pub use crate::edit::any_model;
    pub use crate::part21::{Fit, maturity, version};
    pub use crate::text::{Printable, is_unsafe};
    pub use crate::validate::{Candidate, Choice, open_choosing};
    pub use crate::view::Writer;
    pub use crate::view::{
        Plain, Reader, ToContent, Visitor, call_exposed, check_global_rule, check_type_rule, debug_instance,
        debug_struct, hash_instance, is_same_instance, native, native_argument, read_fields,
    };

    #[cfg(feature = "serde")]
    pub use serde;

    pub mod eval {
        pub use crate::eval::*;
    }

    pub mod table {
        pub use crate::table::AggregateKind::{Array, Bag, List, Set, Undecided};
        pub use crate::table::Bound::{At, Computed, Open};
        pub use crate::table::Code::Compiled;
        pub use crate::table::Origin::{Derived, Inverse, Optional, Required};
        pub use crate::table::*;
    }

    #[cfg(feature = "sources")]
    pub mod sources {
        pub use crate::sources::*;
    }
}

/// Makes a property test try the same cases in every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, cases, ..Default::default() }
}
