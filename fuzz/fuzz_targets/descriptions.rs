//! Any bytes, as a page that describes a schema, leave the schema whole and give messages that are safe to show.

#![no_main]

use std::sync::LazyLock;

use express_ir::{Input, Options, compile};
use tempfile::TempDir;

/// The extension decides which reader gets the page.
const NAMES: [&str; 3] = ["hex_bolt.md", "hex_bolt.html", "hex_bolt.txt"];
const SCHEMA: &str = "SCHEMA bolts;
    TYPE coating = ENUMERATION OF (zinc, bare); END_TYPE;
    ENTITY base_part; name : STRING; UNIQUE is_one : name; END_ENTITY;
    ENTITY hex_bolt SUBTYPE OF (base_part); size : REAL; finish : coating; DERIVE radius : REAL := size / 2.0;
    WHERE is_thick : size > 0.0; END_ENTITY;
    FUNCTION twice(x : REAL) : REAL; RETURN (2.0 * x); END_FUNCTION;
    RULE few_bolts FOR (hex_bolt); WHERE wr1 : SIZEOF(hex_bolt) < twice(5.0); END_RULE;
    END_SCHEMA;";

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().expect("there is a folder for temporary files"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for name in NAMES {
        let page = FOLDER.path().join(name);
        std::fs::write(&page, bytes).expect("the page can be written");
        let inputs = vec![Input::Text { name: "bolts.exp".into(), bytes: SCHEMA.into() }];
        let compilation = compile(&Options { inputs, docs: vec![page], ..Options::default() }).expect("the page exists");
        express_fuzz::assert_safe_to_show(&compilation);
        assert!(compilation.schema.is_some(), "{}", compilation.render(false));
    }
});
