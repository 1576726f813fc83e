//! Has ifc-lite-core scan a model and tokenise each record, and checks nothing.

use ifc_lite_core::{EntityScanner, parse_entity};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bytes = std::fs::read(std::env::args_os().nth(1).ok_or("usage: tokenise MODEL")?)?;
    let mut scanner = EntityScanner::new(&bytes);
    let (mut records, mut values) = (0, 0);
    while let Some((_, _, start, end)) = scanner.next_entity() {
        records += 1;
        values += parse_entity(&bytes[start..end]).map_or(0, |(_, _, tokens)| tokens.len());
    }
    println!("{records} records, {values} values");
    Ok(())
}
