//! Validation and editing, as a user of the runtime sees them.

mod editing;
mod editor;
mod mutation;
mod official;
mod subsets;
mod support;
mod validation;
mod xml;
