//! Tests that have Cargo build generated Rust, as a user's project would.

mod downstream;
mod official;
mod pages;
mod support;
