//! What generated Rust looks like. `UPDATE_GOLDEN=1` rewrites the file.

use std::{env, fs};

const GOLDEN: &str = "golden/shapes.rs.txt";

#[test]
fn the_generated_rust_is_as_reviewed() {
    let rust = express_codegen::Config::new().schema("golden/shapes.exp").generate().unwrap().rust;
    if env::var_os("UPDATE_GOLDEN").is_some() {
        fs::write(GOLDEN, &rust).unwrap();
    }
    let golden = fs::read_to_string(GOLDEN).unwrap();
    assert!(golden.lines().eq(rust.lines()), "{GOLDEN} differs: run with UPDATE_GOLDEN=1 and review the change");
}
