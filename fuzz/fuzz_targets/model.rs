//! Part 21, with our geometry schema.

#![no_main]

use std::sync::LazyLock;

use express_runtime::Schema;

static SCHEMA: LazyLock<&Schema> = LazyLock::new(|| express_fuzz::load(express_schemas::GEOMETRY));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| express_fuzz::check_model(&SCHEMA, bytes));
