//! Runs the examples, and holds what we write against IfcOpenShell.

mod converting;
#[cfg(all(feature = "ifc2x3", feature = "ifc4", feature = "ifc4x3_add2"))]
mod editing;
mod models;
#[cfg(all(feature = "ifc2x3", feature = "ifc4", feature = "ifc4x3_add2"))]
mod official;
mod own_schema;
mod products;
#[cfg(feature = "ap242")]
mod step;

use std::env::consts::EXE_EXTENSION;
use std::path::{Path, PathBuf};
use std::process::Command;

/// `cargo test` builds the examples beside the folder of this test, unless it is told to build certain targets only.
fn example(name: &str) -> Command {
    let this = std::env::current_exe().unwrap();
    let program = this.ancestors().nth(2).unwrap().join("examples").join(name).with_extension(EXE_EXTENSION);
    assert!(program.exists(), "{program:?} is not built: run `cargo test` without --test, --tests or --all-targets");
    Command::new(program)
}

/// Runs a command that must succeed, and gives its standard output and standard error.
#[track_caller]
fn run(command: &mut Command) -> [String; 2] {
    let output = command.output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(output.status.success(), "{command:?} failed:\n{out}{errors}");
    [out, errors]
}

fn shared(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(path)
}

fn real_models() -> PathBuf {
    shared("models/real")
}

fn python() -> Command {
    let mut python = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    // On Windows, Python would write to a pipe in the local code page.
    python.env("PYTHONUTF8", "1");
    python
}

/// The lines in which IfcOpenShell tells how the products of the results differ from those of their source.
fn differences(options: &[&str], source: &Path, results: &[PathBuf]) -> Vec<String> {
    let [out, _] = run(python().arg("tests/examples/differences.py").args(options).arg(source).args(results));
    out.lines().map(str::to_owned).collect()
}
