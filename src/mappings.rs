//! Reads the mappings that `convert` and `diff` follow.

use std::fs;
use std::path::PathBuf;

use express_runtime::convert::Mapping;
use express_runtime::{Schema, cli};

use crate::failure::{Failure, tell};

/// Joins our mapping for IFC and then the user's mapping files into one mapping.
pub fn joined(paths: &[PathBuf], from: &Schema, to: &Schema) -> Result<Mapping, Failure> {
    let mut all = vec![express_ifc::mapping()];
    for path in paths {
        let refuse = |reason: String| Failure::CouldNotRun(format!("{path:?}: {reason}"));
        let text = cli::decode(&fs::read(path).map_err(|error| refuse(error.to_string()))?);
        let own = Mapping::parse(&text).map_err(|error| refuse(error.to_string()))?;
        if let Some(mistake) = own.mistakes(from, to).first() {
            return Err(refuse(mistake.to_string()));
        }
        all.push(own);
    }
    let joined_without = |left_out: usize| {
        let others = all.iter().enumerate().filter(|&(position, _)| position != left_out);
        others.fold(Mapping::new(), |joined, (_, mapping)| joined.and(mapping.clone()))
    };
    let whole = joined_without(all.len());
    for (position, path) in (1..).zip(paths) {
        if joined_without(position).names_used(from, to) == whole.names_used(from, to) {
            tell(&format!("warning: {path:?} has no line for the way from {} to {}\n", from.name(), to.name()));
        }
    }
    Ok(whole)
}
