//! Parses the files named on the command line, and prints what each holds or what is wrong with it.

use std::process::ExitCode;

use express_parser::{Sources, parse, render};

fn main() -> std::io::Result<ExitCode> {
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args().skip(1) {
        let mut sources = Sources::new();
        let parsed = parse(&mut sources, &path, &std::fs::read(&path)?);
        eprint!("{}", render(&sources, &parsed.diagnostics, false));
        let declared: usize = parsed.schemas.iter().map(|schema| schema.declarations.len()).sum();
        println!("{path}: {declared} declarations in schemas, {} loose", parsed.loose.len());
        if parsed.has_errors() {
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}
