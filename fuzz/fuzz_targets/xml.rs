//! The data of a document, put within a root element, so that every input reaches the reader of XML.

#![no_main]

use std::sync::LazyLock;

use express_runtime::Schema;

static SCHEMA: LazyLock<&Schema> =
    LazyLock::new(|| express_fuzz::load(include_str!("../../tests/models/schemas/orchard.exp")));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| express_fuzz::check_model(&SCHEMA, &[b"<uos>", bytes, b"</uos>"].concat()));
