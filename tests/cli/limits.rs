#![cfg(target_os = "linux")]

use crate::support::{COMMAND, Folder, Ran, run};

fn within_a_gigabyte(folder: &Folder, line: &str) -> Ran {
    let script = format!("ulimit -v 1048576 && exec \"$0\" {line}");
    run(folder.program("sh").args(["-c", &script, COMMAND]), 1)
}

fn nested(core: &str) -> String {
    format!("{}{core}{}", "(".repeat(100_000), ")".repeat(100_000))
}

#[test]
fn deep_brackets_in_a_schema_are_refused() {
    let folder = Folder::new();
    folder.derive("deep.exp", "rings.exp", "0.0", &nested("0.0"));
    let ran = within_a_gigabyte(&folder, "deep.exp").tells("deep.exp:5:").tells("nest");
    assert!(ran.err.len() < 1000, "{}", ran.err);
}

#[test]
fn deep_brackets_in_a_model_are_refused() {
    let folder = Folder::new();
    folder.derive("deep.stp", "good.stp", "2.", &nested("2."));
    within_a_gigabyte(&folder, "validate deep.stp").tells("line 8: values are nested more than");
}

#[test]
fn megabytes_of_garbage_are_one_finding() {
    let folder = Folder::new();
    folder.derive("garbage.stp", "good.stp", "DATA;", &format!("DATA;\n{}", ";".repeat(2 << 20)));
    within_a_gigabyte(&folder, "validate garbage.stp --threads 2").prints("1 error, 0 warnings");
}
