//! Any bytes, as a schema file or a page, give a schema or an error that is safe to show.

#![no_main]

use express_ir::{Diagnostic, Input, Options, compile};

/// The extension decides how doubtful text is read.
const NAMES: [&str; 4] = ["input.exp", "input.txt", "input.md", "input.html"];
/// Small, since it is compiled again with every page.
const BASE: &str = "SCHEMA base; TYPE label = STRING; END_TYPE; ENTITY item; name : label; END_ENTITY; END_SCHEMA;";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks the variant, so that any plain file is a seed.
    let options = Options {
        inputs: vec![Input::Text { name: NAMES[bytes.len() % NAMES.len()].into(), bytes: bytes.into() }],
        default_base: Some(Input::Text { name: "base.exp".into(), bytes: BASE.into() }),
        lenient: bytes.len() % 3 == 0,
        ..Options::default()
    };
    let compilation = compile(&options).expect("no file is read");
    assert_eq!(compilation.schema.is_none(), compilation.diagnostics.iter().any(Diagnostic::is_error));
    express_fuzz::assert_safe_to_show(&compilation);
});
