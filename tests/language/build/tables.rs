//! Turns the tables in `cases/` into one schema, in which each case is a derived attribute.

use std::{fs, io};

/// The functions that mark an operand. The first six take a literal.
const OPERANDS: [&str; 11] = ["int", "flt", "num", "lgc", "str", "bits", "lst", "st", "bg", "arr", "hue"];
const LITERAL_OPERANDS: usize = 6;

pub struct Tables {
    pub schema: String,
    /// A line for each attribute: its name, where it is from, its expression and what is expected.
    pub index: String,
}

pub fn read(folder: &str) -> io::Result<Tables> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "txt"));
    paths.sort();
    let (mut declarations, mut attributes, mut index) = (String::new(), Vec::new(), String::new());
    for path in paths {
        for (number, line) in (1..).zip(fs::read_to_string(&path)?.lines()) {
            let Some((expression, expected)) = line.rsplit_once(" => ").filter(|_| !line.starts_with("--")) else {
                declarations += &format!("{line}\n");
                continue;
            };
            for variant in variants(expression.trim()) {
                let name = format!("case_{}", attributes.len());
                index += &format!("{name}\t{}:{number}\t{variant}\t{}\n", path.display(), expected.trim());
                attributes.push(format!("  {name} : GENERIC := {variant};\n"));
            }
        }
    }
    let entity = format!("ENTITY subject SUBTYPE OF (sample);\nDERIVE\n{}END_ENTITY;", attributes.concat());
    Ok(Tables { schema: format!("SCHEMA cases;\n{declarations}\n{entity}\nEND_SCHEMA;\n"), index })
}

/// With typed operands, with GENERIC ones, and with literals that the compiler can fold.
fn variants(expression: &str) -> Vec<String> {
    let mut variants = vec![
        expression.to_owned(),
        rename(expression, &OPERANDS, |name| format!("any_{name}")),
        rename(expression, &OPERANDS[..LITERAL_OPERANDS], |_| String::new()),
    ];
    // A literal takes no qualifier.
    if variants[2] == expression || expression.contains(")[") {
        variants.pop();
    }
    variants.dedup();
    variants
}

fn rename(expression: &str, functions: &[&str], new_name: impl Fn(&str) -> String) -> String {
    let pieces = expression.split_inclusive(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let renamed = pieces.map(|piece| match piece.strip_suffix('(') {
        Some(name) if functions.contains(&name) => new_name(name) + "(",
        _ => piece.to_owned(),
    });
    renamed.collect()
}
