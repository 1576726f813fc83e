//! How far reading and evaluation go before they give up.
//!
//! Each is far above what real files need. Evaluation that passes one is an
//! [`EvalError`](crate::EvalError), which validation reports as a finding.

pub use crate::part21::{MAX_PROBLEMS, MAX_RECORD_BYTES, MAX_UNZIPPED_BYTES, MAX_ZIP_RATIO};
pub use crate::store::{MAX_NESTING, MAX_VALUES};

/// How deeply functions and derived attributes can call each other.
pub const MAX_EVALUATION_DEPTH: u32 = 250_000;

/// How many bytes of stack one evaluation can add to its thread's own.
pub const MAX_EVALUATION_STACK: usize = 512 << 20;

/// How many steps (calls, passes of a loop, members visited or built) one evaluation can take,
/// besides [`STEPS_PER_VALUE`].
pub const BASE_STEPS: u64 = 10_000_000;

/// How many more steps one evaluation gets for each value in the model.
pub const STEPS_PER_VALUE: u64 = 50;

/// How many more steps a global rule gets for each instance, since many compare all pairs.
pub const GLOBAL_STEPS_PER_INSTANCE: u64 = 100_000;

/// How many steps no evaluation passes, whatever the size of the model.
pub const MAX_STEPS: u64 = 4_000_000_000;

/// How many members an aggregate that a rule builds can have, and how many bytes a string.
pub const MAX_AGGREGATE_SIZE: usize = 4_000_000;

/// How deeply the aggregates and instances that a rule builds can nest.
pub const MAX_BUILT_NESTING: u8 = 200;

/// How many different combinations of entities the complex instances of one model can have.
pub const MAX_COMBINATIONS: usize = 10_000;
