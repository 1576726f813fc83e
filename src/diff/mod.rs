//! `express-gen diff`: what changed between two versions of a schema, and what that breaks.

mod attributes;
mod change;
mod entities;
mod json;
mod layout;
mod matching;
mod part21;
mod renames;
mod rules;
mod rust;
mod selection;
mod text;
mod tokens;
mod types;
mod versions;

use crate::arguments::{Diff, Format};
use crate::failure::{Failure, print};
use crate::mappings;
use selection::Selection;
use versions::Versions;

pub fn run(arguments: &Diff) -> Result<(), Failure> {
    let old = arguments.reading.compile_quietly(&arguments.old)?;
    let new = arguments.reading.compile_quietly(&arguments.new)?;
    // Loading the schemas into the interpreter takes time, and only the check of the user's mappings needs it.
    let mapping = match &arguments.mappings[..] {
        [] => express_ifc::mapping(),
        paths => mappings::joined(paths, express_interpreter::load(&old), express_interpreter::load(&new))?,
    };
    let versions = Versions::new(&old, &new, &mapping);
    let mut changes = [versions.entities(), versions.attributes(), versions.types(), versions.algorithms()].concat();
    if let Some(names) = &arguments.only {
        let selection = Selection::new(&versions, names)?;
        changes.retain(|change| selection.has(change));
    }
    changes.sort_by_cached_key(|change| {
        let subject = &change.subject;
        (subject.kind, subject.declaration.to_ascii_lowercase(), subject.part.as_ref().map(|(part, _)| *part))
    });
    print(&match arguments.format {
        Format::Text => text::write(&versions, &changes),
        Format::Json => json::write(&versions, &changes),
    })
}
